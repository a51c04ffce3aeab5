package core_test

import (
	"math"
	"slices"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/kernel"
)

func withPolynomial(p core.Problem, degree int) core.Problem {
	p.Polynomial = &core.Polynomial{Degree: degree}
	for _, axis := range p.Kernel {
		p.Polynomial.Positions = append(p.Polynomial.Positions, kernel.Regular(axis.Len()))
	}
	p.Background = p.Polynomial.Columns()
	return p
}

func TestAnOffsetUnderAFittedBackgroundChangesNeitherTheSourcesNorTheBound(t *testing.T) {
	for name, fit := range map[string]func(core.Problem) core.Problem{
		"constant": func(p core.Problem) core.Problem { return withPolynomial(p, 0) },
		"cubic":    func(p core.Problem) core.Problem { return withPolynomial(p, 3) },
		"columns":  func(p core.Problem) core.Problem { p = withPolynomial(p, 1); p.Polynomial = nil; return p },
		"smooth":   func(p core.Problem) core.Problem { p.Smooth = &core.Smooth{Intervals: []int{1}}; return p },
	} {
		var results []core.Result
		for _, offset := range []float64{0, 1 << 36} {
			p := paperProblem(1)
			for m, y := range p.Measurements {
				p.Measurements[m] = math.Round(y*1024)/1024 + offset
			}
			results = append(results, newSolver(t, fit(p), core.Settings{}).Solve(t.Context()))
		}
		plain, raised := results[0], results[1]
		same := slices.EqualFunc(plain.Spikes, raised.Spikes, func(a, b core.Spike) bool {
			return testkit.Near(a.Weight, b.Weight, 1e-9) && testkit.Near(a.Position[0], b.Position[0], 1e-9)
		})
		// Coefficients near 2³⁶ are rounded to 1e-5, which costs the square of that.
		if !same || !testkit.Near(plain.LowerBound, raised.LowerBound, 1e-10) || raised.Gap > 1e-8 {
			t.Errorf("%s: %v with the gap %v became %v with %v", name, plain.Spikes, plain.Gap, raised.Spikes, raised.Gap)
		}
	}
}

func TestASplineOfOneIntervalIsACubicPolynomial(t *testing.T) {
	for _, method := range core.Methods() {
		p := paperProblem(1)
		want := newSolver(t, withPolynomial(p, 3), core.Settings{}).Solve(t.Context())
		p.Smooth = &core.Smooth{Intervals: []int{1}}
		got := newSolver(t, p, core.Settings{Method: method.Name}).Solve(t.Context())
		if !testkit.Near(got.Objective, want.Objective, 1e-8) || got.LowerBound > want.Objective || got.Gap > 1e-6*got.Objective || len(got.Smooth) != 4 {
			t.Errorf("%s: objective %v with the gap %v, want %v", method.Name, got.Objective, got.Gap, want.Objective)
		}
	}
}

// rolling returns sources of weight 5 on a rolling background, with a little noise.
func rolling(sources int, samples ...int) (core.Problem, []float64) {
	r, k := testkit.Seed(sources), testkit.Gaussian(1.5, samples...)
	var spikes []core.Spike
	for i := range sources {
		x := r.Point(len(samples))
		x[0] = (float64(i) + 0.5) / float64(sources)
		spikes = append(spikes, core.Spike{Position: x[:len(samples)], Weight: 5})
	}
	y, level := core.Simulate(k, spikes), make([]float64, k.Len())
	for m, noise := range r.Vector(len(y)) {
		level[m] = 10 + 3*math.Sin(float64(m%samples[0])/25) + 2*math.Cos(float64(m/samples[0])/20)
		y[m] += level[m] + 0.02*noise
	}
	smooth := &core.Smooth{}
	for _, n := range samples {
		smooth.Intervals = append(smooth.Intervals, n/20)
	}
	return core.Problem{Kernel: k, Measurements: y, Lambda: 0.25, Constraint: "nonnegative", Smooth: smooth}, level
}

func TestASmoothBackgroundIsFoundWithTheSources(t *testing.T) {
	for _, samples := range [][]int{{2000}, {80, 60}} {
		for _, method := range []string{"refine", "hybrid"} {
			p, level := rolling(12, samples...)
			solver := newSolver(t, p, core.Settings{Method: method})
			r := solver.Solve(t.Context())
			off := 0.0
			for m, b := range solver.Baseline() {
				off = max(off, math.Abs(b-level[m]))
			}
			if r.Status != core.Converged || r.Gap > 1e-6*r.Objective || len(r.Spikes) != 12 || off > 0.08 {
				t.Errorf("%v, %s: %s with %d sources, a gap of %v in %v, and the background off by %v", samples, method, r.Status, len(r.Spikes), r.Gap, r.Objective, off)
			}
		}
	}
}

func TestAFloorKeepsTheBackgroundFromSinkingIntoADip(t *testing.T) {
	p := core.Problem{Kernel: testkit.Gaussian(2, 100), Measurements: slices.Repeat([]float64{10}, 100), Lambda: 0.01, Constraint: "nonnegative"}
	p.Measurements[50], p.Measurements[51] = 0, 0
	p.Smooth = &core.Smooth{Intervals: []int{2}}
	sunk := newSolver(t, p, core.Settings{}).Solve(t.Context())
	p.Smooth.Floor = []float64{10}
	held := newSolver(t, p, core.Settings{}).Solve(t.Context())
	if len(sunk.Spikes) < 10 || len(held.Spikes) != 0 || slices.Min(held.Smooth) < 10 || !testkit.Near(held.Objective, 100, 1e-12) || held.Gap > 1e-8 {
		t.Errorf("%d sources without the floor; %d with it, on %v, at a cost of %v", len(sunk.Spikes), len(held.Spikes), held.Smooth, held.Objective)
	}
}

func TestAWholeWeightCountsASampleThatManyTimes(t *testing.T) {
	for _, loss := range []string{"squares", "huber", "poisson", "ball"} {
		r := testkit.Seed(3)
		axis := kernel.Gaussian{Positions: kernel.Regular(20), Sigma: 0.1, Amplitude: 4}
		y := core.Simulate(kernel.Kernel{axis}, []core.Spike{{Position: []float64{0.4}, Weight: 3}})
		weighted := core.Problem{Kernel: kernel.Kernel{axis}, Measurements: y, Loss: loss, Constraint: "nonnegative", HuberDelta: 0.1, Radius: 2}
		repeated := weighted
		repeated.Measurements, axis.Positions = nil, nil
		for m, noise := range r.Vector(20) {
			y[m] += 1 + 0.2*noise
			weighted.Weights, weighted.Baseline = append(weighted.Weights, float64(m%4)), append(weighted.Baseline, 1)
			for range m % 4 {
				repeated.Measurements, repeated.Baseline = append(repeated.Measurements, y[m]), append(repeated.Baseline, 1)
				axis.Positions = append(axis.Positions, float64(m)/20)
			}
		}
		repeated.Kernel = kernel.Kernel{axis}
		got, want := newSolver(t, weighted, core.Settings{}).Solve(t.Context()), newSolver(t, repeated, core.Settings{}).Solve(t.Context())
		if !testkit.Near(got.Objective, want.Objective, 1e-9) || got.Gap > 1e-7*got.Objective || got.LowerBound > want.Objective*(1+1e-9) {
			t.Errorf("%s: objective %v with the gap %v, want %v", loss, got.Objective, got.Gap, want.Objective)
		}
	}
}

func TestLongWingsOverAFittedBackgroundAreSolvedAtASmallPenalty(t *testing.T) {
	k := kernel.Kernel{kernel.Lorentzian{Positions: kernel.Regular(1100), Sigma: 1.5 / 1100, Amplitude: 1}}
	y := core.Simulate(k, []core.Spike{{Position: []float64{0.3}, Weight: 5}, {Position: []float64{0.71}, Weight: 9}})
	for _, constraint := range []string{"signed", "nonnegative"} {
		p := withPolynomial(core.Problem{Kernel: k, Measurements: y, Lambda: 1e-3, Constraint: constraint}, 1)
		if r := newSolver(t, p, core.Settings{Method: "hybrid", MaxIterations: 15}).Solve(t.Context()); len(r.Spikes) != 2 || r.Gap > 1e-6*r.Objective {
			t.Errorf("%s: %s with %d sources and the gap %v", constraint, r.Status, len(r.Spikes), r.Gap)
		}
	}
}
