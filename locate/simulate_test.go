package locate

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/spikegrid/input"
	"example.org/spikegrid/locate/internal/field"
	"gonum.org/v1/gonum/stat/distuv"
)

var trials = flag.Int("trials", 10, "seeded frames per statistical test; the docs quote 100")

func TestMain(m *testing.M) {
	if flag.Parse(); testing.Short() {
		*trials, *seeds = 2, 1
	}
	m.Run()
}

// emitter is a true source, in the units in which sources are reported.
type emitter struct {
	x, y, height float64
	sigma        [2]float64 // 0 for the experiment's
	tail         float64    // decay length of an exponential that the line is convolved with
}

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
	camera   bool // photons on pixels that integrate, at 2 counts each, with an offset of 100 and read noise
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
			v += e.value(s, x, y)
		}
		if e.photons || e.camera {
			v = distuv.Poisson{Lambda: v, Src: r}.Rand()
		}
		if e.camera {
			v = math.Round(100 + 2*v + readNoise*r.NormFloat64())
		}
		f.Values = append(f.Values, v+e.noise*r.NormFloat64())
	}
	return f
}

const readNoise = 3

// value is what an emitter gives the sample at x, y.
func (e experiment) value(s emitter, x, y float64) (sum float64) {
	sx, sy := cmp.Or(s.sigma[0], e.sigma), cmp.Or(s.sigma[1], s.sigma[0], e.sigma)
	if e.camera {
		across := func(offset, sigma float64) float64 {
			return sigma * math.Sqrt(math.Pi/2) * (math.Erf((offset+0.5)/sigma/math.Sqrt2) - math.Erf((offset-0.5)/sigma/math.Sqrt2))
		}
		if math.Abs(x-s.x) > 7*sx || math.Abs(y-s.y) > 7*sy {
			return 0
		}
		return s.height * across(x-s.x, sx) * across(y-s.y, sy)
	}
	at := func(x float64) float64 {
		t2 := (x-s.x)*(x-s.x)/(sx*sx) + (y-s.y)*(y-s.y)/(sy*sy)
		return s.height * ((1-e.mix)*math.Exp(-t2/2) + e.mix/(1+t2/(2*math.Ln2)))
	}
	if s.tail == 0 {
		return at(x)
	}
	const step = 0.05
	for u := step / 2; u < 14; u += step {
		sum += step * math.Exp(-u) * at(x-u*s.tail)
	}
	return sum
}

// line is a true peak of a signal.
type line struct{ summit, height, area float64 }

// lines sums each emitter by itself, in fine steps.
func (e experiment) lines() (lines []line) {
	for _, s := range e.emitters {
		var l line
		sigma := cmp.Or(s.sigma[0], e.sigma)
		reach, step := 7*sigma+10*math.Abs(s.tail)+400*e.mix*sigma, sigma/8
		for x := s.x - reach; x < s.x+reach; x += step {
			v := e.value(s, x, 0)
			if l.area += v * step; v > l.height {
				l.summit, l.height = x, v
			}
		}
		for ; step > 1e-5*sigma; step /= 2 {
			for _, x := range []float64{l.summit - step, l.summit + step} {
				if v := e.value(s, x, 0); v > l.height {
					l.summit, l.height = x, v
				}
			}
		}
		lines = append(lines, l)
	}
	return lines
}

// linesFault says how the sources from some x on fall short of one per line,
// within half its σ and with its area within 10%.
func linesFault(sources []Source, lines []line, from float64) string {
	sources = slices.DeleteFunc(slices.Clone(sources), func(s Source) bool { return s.Position[0] < from })
	lines = slices.SortedFunc(slices.Values(lines), func(a, b line) int { return cmp.Compare(a.summit, b.summit) })
	if len(sources) != len(lines) {
		return fmt.Sprintf("%d sources for %d lines", len(sources), len(lines))
	}
	for k, l := range lines {
		s, sigma := sources[k], l.area/l.height/math.Sqrt(2*math.Pi)
		if math.Abs(s.Position[0]-l.summit) > sigma/2 || math.Abs(s.Area/l.area-1) > 0.1 {
			return fmt.Sprintf("the line at %.5g of area %.5g is at %.5g with %.5g", l.summit, l.area, s.Position[0], s.Area)
		}
	}
	return ""
}

// scatter places n emitters of heights from lo to hi in an image, at least apart from each other.
func scatter(r *rand.Rand, n int, size []int, apart, lo, hi float64) (emitters []emitter) {
	for len(emitters) < n {
		e := emitter{x: float64(size[0]) * r.Float64(), y: float64(size[1]) * r.Float64(), height: lo + (hi-lo)*r.Float64()}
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

// mustSolve also checks the certificate, which every test relies on.
func mustSolve(t testing.TB, plan *Plan) *Report {
	t.Helper()
	report, err := Solve(t.Context(), plan.Scene)
	if err != nil {
		t.Fatal(err)
	}
	if report.Status != "converged" || !(report.Gap >= 0) || report.Gap > 1.001e-3*math.Abs(report.Objective)+1e-9 {
		t.Errorf("the solve is %s, with a gap of %g in %g", report.Status, report.Gap, report.Objective)
	}
	return report
}

func mustLocate(t testing.TB, frame *input.Frame, options Options) (Estimates, []Source) {
	t.Helper()
	plan := mustPlan(t, frame, options)
	return plan.Estimates, mustSolve(t, plan).Sources
}

func mustLocateAll(t testing.TB, stack Stack, options Options) (reports []*Report) {
	t.Helper()
	l, err := New(t.Context(), stack, options)
	if err != nil {
		t.Fatal(err)
	}
	for index := range stack.Len() {
		plan, err := l.Plan(t.Context(), index)
		if err != nil {
			t.Fatal(err)
		}
		reports = append(reports, mustSolve(t, plan))
	}
	return reports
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
func (s score) heightRatio() float64 { return field.Quantile(s.heights, 0.5) }

func (s score) String() string {
	return fmt.Sprintf("Jaccard %.3f (%g found, %g missed, %g false), RMSE %.3g", s.jaccard(), s.hits, s.misses, s.false, s.rmse())
}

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
