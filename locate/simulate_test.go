package locate

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/spikegrid/input"
	"gonum.org/v1/gonum/stat/distuv"
)

var trials = flag.Int("trials", 10, "seeded frames per statistical test; the docs quote 500")

// emitter is a true source, in the units in which sources are reported.
type emitter struct{ x, y, height float64 }

// experiment simulates frames without the project's kernels.
type experiment struct {
	size     []int
	x        []float64 // of a signal; nil for 0, 1, 2, …
	sigma    float64
	mix      float64 // Lorentzian share
	emitters []emitter
	ground   func(x, y float64) float64
	noise    float64
	photons  bool
}

func level(v float64) func(x, y float64) float64 { return func(_, _ float64) float64 { return v } }

func random(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

func (e experiment) frame(r *rand.Rand) *input.Frame {
	f := &input.Frame{Size: e.size, X: e.x}
	rows := 1
	if len(e.size) == 2 {
		rows = e.size[1]
	}
	for i := range e.size[0] * rows {
		x, y, v := float64(i), 0.0, 0.0
		if len(e.size) == 2 {
			x, y = float64(i%e.size[0])+0.5, float64(i/e.size[0])+0.5
		} else if e.x != nil {
			x = e.x[i]
		}
		if e.ground != nil {
			v = e.ground(x, y)
		}
		for _, s := range e.emitters {
			t2 := ((x-s.x)*(x-s.x) + (y-s.y)*(y-s.y)) / (e.sigma * e.sigma)
			v += s.height * ((1-e.mix)*math.Exp(-t2/2) + e.mix/(1+t2/(2*math.Ln2)))
		}
		if e.photons {
			v = distuv.Poisson{Lambda: v, Src: r}.Rand()
		}
		f.Values = append(f.Values, v+e.noise*r.NormFloat64())
	}
	return f
}

// scatter places n emitters of heights from lo to hi in an image, at least apart from each other.
func scatter(r *rand.Rand, n int, size []int, apart, lo, hi float64) (emitters []emitter) {
	for len(emitters) < n {
		e := emitter{float64(size[0]) * r.Float64(), float64(size[1]) * r.Float64(), lo + (hi-lo)*r.Float64()}
		if !slices.ContainsFunc(emitters, func(o emitter) bool { return math.Hypot(o.x-e.x, o.y-e.y) < apart }) {
			emitters = append(emitters, e)
		}
	}
	return emitters
}

func mustPlan(t testing.TB, frame *input.Frame, options Options) *Plan {
	t.Helper()
	l, err := New(t.Context(), Frames{frame}, options)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := l.Plan(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// mustLocate also checks the certificate, which every test relies on.
func mustLocate(t testing.TB, frame *input.Frame, options Options) (Estimates, []Source) {
	t.Helper()
	plan := mustPlan(t, frame, options)
	report, err := Solve(t.Context(), plan.Scene)
	if err != nil {
		t.Fatal(err)
	}
	if report.Status != "converged" || !(report.Gap >= 0) || report.Gap > 1e-3*math.Abs(report.Objective)+1e-9 {
		t.Errorf("the solve is %s, with a gap of %g in %g", report.Status, report.Gap, report.Objective)
	}
	return plan.Estimates, report.Sources
}

func (e emitter) distanceTo(s Source) float64 {
	if len(s.Position) == 1 {
		return math.Abs(s.Position[0] - e.x)
	}
	return math.Hypot(s.Position[0]-e.x, s.Position[1]-e.y)
}

// score sums up how sources match emitters, nearest pairs first.
type score struct {
	hits, misses, false, squares float64
	heights                      []float64 // found over true
}

func (s *score) add(emitters []emitter, sources []Source, radius float64) {
	emitters, sources = slices.Clone(emitters), slices.Clone(sources)
	for {
		bestI, bestJ, best := -1, -1, radius
		for i, e := range emitters {
			for j, source := range sources {
				if d := e.distanceTo(source); d <= best {
					bestI, bestJ, best = i, j, d
				}
			}
		}
		if bestI < 0 {
			break
		}
		s.hits, s.squares, s.heights = s.hits+1, s.squares+best*best, append(s.heights, sources[bestJ].Weight/emitters[bestI].height)
		emitters, sources = slices.Delete(emitters, bestI, bestI+1), slices.Delete(sources, bestJ, bestJ+1)
	}
	s.misses, s.false = s.misses+float64(len(emitters)), s.false+float64(len(sources))
}

func (s score) jaccard() float64     { return s.hits / (s.hits + s.misses + s.false) }
func (s score) rmse() float64        { return math.Sqrt(s.squares / s.hits) }
func (s score) heightRatio() float64 { return quantile(s.heights, 0.5) }

func expectNear(t testing.TB, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g ± %.2g", name, got, want, tolerance)
	}
}

// expectEmitters wants exactly these sources, to a distance and to a share of their heights.
func expectEmitters(t testing.TB, sources []Source, emitters []emitter, radius, share float64) {
	t.Helper()
	for _, e := range emitters {
		if len(sources) != len(emitters) || !slices.ContainsFunc(sources, func(s Source) bool {
			return e.distanceTo(s) <= radius && math.Abs(s.Weight/e.height-1) <= share
		}) {
			t.Fatalf("found %v, want %v", sources, emitters)
		}
	}
}
