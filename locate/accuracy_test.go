package locate

// These tests print the accuracy figures of docs/locate.md.

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func hills(x, y float64) float64 {
	return 20 + 150*math.Exp(-((x-20)*(x-20)+(y-40)*(y-40))/(2*16*16)) + 0.5*x
}

func TestNoiseAloneRarelyYieldsASource(t *testing.T) {
	image, signal := []int{64, 48}, []int{500}
	for _, c := range []struct {
		name string
		experiment
		Options
	}{
		{"image", experiment{size: image, ground: level(100), noise: 5}, Options{Sigma: 1.2}},
		{"image, σ unknown", experiment{size: image, noise: 5}, Options{}},
		{"image, signed", experiment{size: image, noise: 5}, Options{Sigma: 1.2, Constraint: "signed"}},
		{"photons on hills", experiment{size: image, ground: hills, photons: true}, Options{Sigma: 1.2}},
		{"2 photons a pixel", experiment{size: image, ground: level(2), photons: true}, Options{Sigma: 1.2}},
		{"0.1 photon a pixel", experiment{size: image, ground: level(0.1), photons: true}, Options{Sigma: 1.2}},
		{"2 photons, poisson", experiment{size: image, ground: level(2), photons: true}, Options{Sigma: 1.2, Loss: "poisson"}},
		{"0.1 photon, poisson", experiment{size: image, ground: level(0.1), photons: true}, Options{Sigma: 1.2, Loss: "poisson"}},
		{"hills, poisson", experiment{size: image, ground: hills, photons: true}, Options{Sigma: 1.2, Loss: "poisson"}},
		{"signal", experiment{size: signal, noise: 1}, Options{Sigma: 5}},
		{"signal, σ unknown", experiment{size: signal, noise: 1}, Options{}},
		{"signal, lorentzian", experiment{size: signal, noise: 1}, Options{Sigma: 5, Shape: "lorentzian"}},
		{"photons on a decay", experiment{size: signal, ground: func(x, _ float64) float64 { return 20 + 1000*math.Exp(-x/90) }, photons: true}, Options{}},
		{"40 samples", experiment{size: []int{40}, noise: 1}, Options{}},
	} {
		alarms := 0
		for seed := range *trials {
			if _, sources := mustLocate(t, c.frame(random(seed)), c.Options); len(sources) > 0 {
				alarms++
			}
		}
		t.Logf("%-20s a source in %d of %d frames", c.name, alarms, *trials)
		if alarms > *trials/100 {
			t.Errorf("%s: too many", c.name)
		}
	}
}

func TestFramesAreLocatedWithNoOptions(t *testing.T) {
	size := []int{64, 64}
	for _, c := range []struct {
		name string
		experiment
		Options
		count                     int
		lo, hi, jaccard, mostRMSE float64
	}{
		{"10 sources", experiment{ground: level(100), noise: 5}, Options{}, 10, 100, 300, 0.97, 0.08},
		{"40 sources", experiment{ground: level(100), noise: 5}, Options{}, 40, 100, 300, 0.93, 0.12},
		{"100 sources", experiment{ground: level(100), noise: 5}, Options{}, 100, 100, 300, 0.85, 0.2},
		{"photons on hills", experiment{ground: hills, photons: true}, Options{}, 20, 100, 300, 0.93, 0.2},
		{"few photons, squares", experiment{ground: level(1), photons: true}, Options{}, 20, 10, 30, 0.85, 0.3},
		{"few photons, poisson", experiment{ground: level(1), photons: true}, Options{Loss: "poisson"}, 20, 10, 30, 0.88, 0.3},
	} {
		var s score
		var sigmas []float64
		for seed := range max(*trials/10, 3) {
			r, e := random(seed), c.experiment
			e.size, e.sigma, e.emitters = size, 1.2, scatter(r, c.count, size, 0, c.lo, c.hi)
			estimates, sources := mustLocate(t, e.frame(r), c.Options)
			s.add(e.emitters, sources, e.sigma)
			sigmas = append(sigmas, estimates.Sigma/e.sigma)
		}
		sigma, deviation := stat.MeanStdDev(sigmas, nil)
		t.Logf("%-20s Jaccard %.3f (%g missed, %g false), RMSE %.3f px, height ×%.3f, σ ×%.3f ± %.3f",
			c.name, s.jaccard(), s.misses, s.false, s.rmse(), s.heightRatio(), sigma, deviation)
		// Heights make up for an error in σ, so as to keep the area.
		if s.jaccard() < c.jaccard || s.rmse() > c.mostRMSE || math.Abs(sigma-1) > 0.05 || math.Abs(s.heightRatio()*sigma-1) > 0.06 {
			t.Errorf("%s: not accurate enough", c.name)
		}
	}
}

func TestOverlappingPairsAreBothFound(t *testing.T) {
	const sigma = 1.2
	for _, height := range []float64{10, 20, 40} {
		line := fmt.Sprintf("height %g noise deviations:", height)
		for _, apart := range []float64{1.5, 2, 2.5, 3} {
			both := 0
			for seed := range *trials {
				r := random(seed)
				x, y := 12+r.Float64(), 12+r.Float64()
				dx, dy := math.Sincos(math.Pi * r.Float64())
				dx, dy = dx*apart*sigma/2, dy*apart*sigma/2
				e := experiment{size: []int{25, 25}, sigma: sigma, ground: level(100), noise: 1,
					emitters: []emitter{{x: x - dx, y: y - dy, height: height}, {x: x + dx, y: y + dy, height: height}}}
				_, sources := mustLocate(t, e.frame(r), Options{Sigma: sigma})
				var s score
				if s.add(e.emitters, sources, sigma/2); s.jaccard() == 1 {
					both++
				}
			}
			line += fmt.Sprintf("  %gσ %.1f%%", apart, 100*float64(both)/float64(*trials))
			if height*apart >= 40 && both < *trials*9/10 {
				t.Errorf("height %g, %gσ apart: both found in %d of %d", height, apart, both, *trials)
			}
		}
		t.Log(line)
	}
}

func TestASourceOnTheEdgeIsUnbiased(t *testing.T) {
	for _, x := range []float64{0, 0.5, 1.5} {
		var errors []float64
		for seed := range 4 * *trials {
			e := experiment{size: []int{24, 16}, sigma: 1.2, ground: level(100), noise: 5, emitters: []emitter{{x: x, y: 8.3, height: 300}}}
			_, sources := mustLocate(t, e.frame(random(seed)), Options{Sigma: e.sigma})
			if len(sources) == 1 {
				errors = append(errors, sources[0].Position[0]-x)
			}
		}
		bias, deviation := stat.MeanStdDev(errors, nil)
		t.Logf("%g px from the edge: alone in %d of %d, mean error %+.4f px, deviation %.3f px", x, len(errors), 4**trials, bias, deviation)
		// Least squares itself has a bias of the order of the variance over σ.
		expectNear(t, "the bias", bias, 0, 3*deviation/math.Sqrt(float64(len(errors)))+deviation*deviation)
	}
}

// bound is the Cramér-Rao bound on x for a camera's lone emitter of known width, with its height and y unknown.
func (e experiment) bound(s emitter) float64 {
	const step = 1e-4
	information := mat.NewSymDense(3, nil)
	for y := math.Floor(s.y) - 7.5; y < s.y+8; y++ {
		for x := math.Floor(s.x) - 7.5; x < s.x+8; x++ {
			v := e.value(s, x, y)
			gradient := []float64{(e.value(s, x-step, y) - v) / step, (e.value(s, x, y-step) - v) / step, v / s.height}
			information.SymRankOne(information, 1/(v+e.ground(x, y)+readNoise*readNoise/4.0), mat.NewVecDense(3, gradient))
		}
	}
	var covariance mat.Dense
	if err := covariance.Inverse(information); err != nil {
		return math.NaN()
	}
	return math.Sqrt(covariance.At(0, 0))
}

// expectUnit wants errors, each over what it should be, to have a root mean square from lo to hi, but for chance.
func expectUnit(t *testing.T, name string, ratios []float64, lo, hi float64) {
	t.Helper()
	rms, chance := floats.Norm(ratios, 2)/math.Sqrt(float64(len(ratios))), 2/math.Sqrt(2*float64(len(ratios)))
	if t.Logf("%s: %.3f, of %d", name, rms, len(ratios)); !(rms >= lo-chance && rms <= hi+chance) {
		t.Errorf("%s: want %g to %g", name, lo, hi)
	}
}

func TestLoneEmittersReachTheBoundAndKnowTheirErrors(t *testing.T) {
	for _, c := range []struct{ photons, ground, sigma float64 }{{250, 2, 1.2}, {500, 20, 1}, {2000, 100, 1.5}, {5000, 2, 1.3}, {50000, 10, 1.1}} {
		var overBound, overStated, areas []float64
		for seed := range max(*trials/10, 2) {
			r := random(seed)
			e := onLattice(r, 6, 36, c.sigma, func(_ int, s *emitter) { s.height = c.photons / (2 * math.Pi * c.sigma * c.sigma) })
			e.ground = level(c.ground)
			_, sources := mustLocate(t, e.frame(r), Options{})
			for _, truth := range e.emitters {
				s := slices.MinFunc(sources, func(a, b Source) int { return cmp.Compare(truth.distanceTo(a), truth.distanceTo(b)) })
				dx, dy := s.Position[0]-truth.x, s.Position[1]-truth.y
				overBound = append(overBound, dx/e.bound(truth), dy/e.bound(truth))
				overStated, areas = append(overStated, dx/s.PositionError[0], dy/s.PositionError[1]), append(areas, (s.Area-2*c.photons)/s.AreaError)
			}
		}
		name := fmt.Sprintf("%g photons on %g, σ %g: ", c.photons, c.ground, c.sigma)
		expectUnit(t, name+"error over the bound", overBound, 0.9, 1.15)
		expectUnit(t, name+"over the stated error", overStated, 1/1.2, 1/0.8)
		expectUnit(t, name+"the area's over the stated", areas, 1/1.2, 1/0.8)
	}
}

func TestLinesKnowTheirErrors(t *testing.T) {
	for name, e := range map[string]experiment{
		"alike": {noise: 1, ground: level(10)}, "unequal": {noise: 1, ground: level(10)}, "tailing": {noise: 0.3}, "counts": {photons: true, ground: level(20)},
	} {
		var positions, areas []float64
		for seed := range max(*trials/10, 3) {
			r := random(seed)
			e.size, e.sigma, e.emitters = []int{1500}, 4, inRow(r, 10, 0, 1500, func(int) emitter { return emitter{height: between(r, 50, 300)} })
			for k := range e.emitters {
				if name == "unequal" {
					e.emitters[k].sigma[0] = between(r, 2, 7)
				} else if name == "tailing" {
					e.emitters[k].tail = 6
				}
			}
			_, sources := mustLocate(t, e.frame(r), Options{})
			for _, l := range e.lines() {
				s := slices.MinFunc(sources, func(a, b Source) int {
					return cmp.Compare(math.Abs(a.Position[0]-l.summit), math.Abs(b.Position[0]-l.summit))
				})
				positions, areas = append(positions, (s.Position[0]-l.summit)/s.PositionError[0]), append(areas, (s.Area-l.area)/s.AreaError)
			}
		}
		expectUnit(t, name+": the summit's error over the stated", positions, 1/1.2, 1/0.8)
		expectUnit(t, name+": the area's", areas, 1/1.2, 1/0.8)
	}
}
