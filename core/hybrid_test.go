package core_test

import (
	"flag"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/kernel"
	"example.org/spikegrid/verify"
)

var hybridSeeds = flag.Int("hybrid-seeds", 60, "random problems on which hybrid is held against refine")

func TestHybridProvesThePapersExamplesWithFewVertices(t *testing.T) {
	for dim, optimum := range paperOptima {
		r := newSolver(t, paperProblem(dim), core.Settings{Method: "hybrid"}).Solve(t.Context())
		if last := r.History[len(r.History)-1]; r.Status != core.Converged || len(r.Spikes) != dim+1 || len(r.History) > 5 || last.Vertices >= 400 ||
			math.Abs(r.Objective-optimum) > 1e-10 || r.Gap > 1e-9*optimum || r.LowerBound > optimum+1e-11 {
			t.Errorf("%dD: %s with %d spikes, objective %v and gap %v, after %+v", dim, r.Status, len(r.Spikes), r.Objective, r.Gap, last)
		}
	}
}

// mixedProblem draws a kernel, constraint, loss, background and weights.
func mixedProblem(seed int) core.Problem {
	r := testkit.Seed(seed)
	drawn := r.Problem(r.Kernel(seed), r.IntN(3), 1+r.IntN(8))
	p := core.Problem{Kernel: drawn.Op.Axes, Measurements: drawn.Y, Lambda: drawn.Lambda * r.Between(0.05, 3), Constraint: drawn.Name}
	shape := drawn.Op.Size[:drawn.Op.Dim]
	if r.IntN(4) == 0 {
		shape = makeGeneral(r, &p)
	}
	n := len(p.Measurements)
	ones, ramp := slices.Repeat([]float64{1}, n), make([]float64, n)
	for m := range ramp {
		ramp[m] = float64(m) / float64(n)
	}
	if r.IntN(2) == 0 {
		p.Weights = make([]float64, n)
		for m := range p.Weights {
			p.Weights[m] = r.Between(0.3, 3) * float64(min(r.IntN(20), 1))
		}
	}
	switch r.IntN(6) {
	case 0:
		p.Loss, p.HuberDelta = "huber", r.Between(0.02, 1)
		p.Measurements[r.IntN(n)] += 10
	case 1:
		counts := p
		counts.Loss, counts.Baseline, counts.Measurements = "poisson", ones, make([]float64, n)
		for m, y := range p.Measurements {
			counts.Measurements[m] = math.Round(max(0, 1+y+0.3*r.NormFloat64()))
		}
		if core.Validate(counts, core.Settings{}) == nil {
			return counts
		}
	}
	switch r.IntN(4) {
	case 0:
		p.Background = [][]float64{ones, ramp}
	case 1:
		p.Smooth = &core.Smooth{Floor: []float64{2.2}} // which the ramp runs into
		for _, samples := range shape {
			p.Smooth.Intervals = append(p.Smooth.Intervals, 1+samples/25)
		}
	default:
		return p
	}
	for m := range ramp {
		p.Measurements[m] += 3 - ramp[m]
	}
	return p
}

// makeGeneral gives a problem a general kernel and data for it, and returns the samples' shape.
func makeGeneral(r testkit.Random, p *core.Problem) []int {
	n := 30 + 400*r.IntN(2)
	line, side := kernel.Regular(n), kernel.Regular(10)
	which := r.IntN(5) / 2
	k := []kernel.General{
		kernel.VariableWidth{Positions: line, Widths: [2]float64{1.5 / float64(n), 6 / float64(n)}, Amplitude: 1},
		kernel.Neuron{Positions: kernel.Regular(30), Slopes: [2]float64{2, 30}, Amplitude: 1},
		kernel.Astigmatic{Positions: [2][]float64{side, side}, Sigma: 0.12, Stretch: 1.4, Amplitude: 1},
	}[which]
	op := operator.NewGeneral(k)
	p.Kernel, p.General, p.Measurements = nil, k, r.Vector(op.Len)
	floats.Scale(0.02, p.Measurements)
	for range 3 {
		column := op.Column(r.Point(op.Dim))
		op.Add(p.Measurements, r.Between(0.3, 3), &column)
	}
	return op.Size[:op.Rank]
}

// Each method's lower bound is held against the other's objective.
func TestHybridMeetsItsToleranceAndAgreesWithRefine(t *testing.T) {
	seeds := *hybridSeeds
	if testing.Short() {
		seeds /= 4
	}
	for seed := range seeds {
		p, tolerance := mixedProblem(seed), []float64{1e-3, 1e-6, 1e-8}[seed/testkit.Kinds%3]
		got := newSolver(t, p, core.Settings{Method: "hybrid", Tolerance: tolerance}).Solve(t.Context())
		want := newSolver(t, p, core.Settings{MaxCells: 20_000}).Solve(t.Context())
		if got.LowerBound > want.Objective*(1+1e-13) || want.LowerBound > got.Objective*(1+1e-13) ||
			got.Gap > max(tolerance*got.Objective, 10*want.Gap) || got.Status != core.Converged && want.Gap < tolerance*want.Objective/10 {
			t.Errorf("seed %d (%s, %s): %s after %d rows with objective %v and gap %.2g; refine has %v and %.2g",
				seed, p.Constraint, p.Loss, got.Status, len(got.History), got.Objective, got.Gap, want.Objective, want.Gap)
		}
	}
}

// frame is a camera's: counts with their weights, on a smooth background with a floor.
func frame(seed, side, emitters int) core.Problem {
	r, k := testkit.Seed(seed), testkit.Gaussian(1.2, side, side)
	var spikes []core.Spike
	for range emitters {
		spikes = append(spikes, core.Spike{Position: []float64{r.Float64(), r.Float64()}, Weight: r.Between(100, 2000)})
	}
	p := core.Problem{Kernel: k, Measurements: core.Simulate(k, spikes), Lambda: 1.2, Constraint: "nonnegative",
		Smooth: &core.Smooth{Intervals: []int{side / 16, side / 16}, Floor: []float64{35}}}
	for m := range p.Measurements {
		mean := p.Measurements[m] + 50 + 20*math.Sin(float64(m/side)/20)
		p.Measurements[m], p.Weights = mean+math.Sqrt(mean)*r.NormFloat64(), append(p.Weights, 1/mean)
	}
	return p
}

func TestTheCheckerAcceptsHybridsFramesFromEmptyToCrowded(t *testing.T) {
	for seed, emitters := range []int{0, 6, 25, 120} {
		p := frame(seed, 48, emitters)
		solver := newSolver(t, p, core.Settings{Method: "hybrid", Tolerance: 1e-4})
		r := solver.Solve(t.Context())
		if r.Status != core.Converged || r.Gap > 1e-4*r.Objective || len(r.History) > 3+emitters/12 || len(r.Spikes) < emitters*2/3 {
			t.Errorf("%d emitters: %s with %d spikes after %d rows, objective %v and gap %v", emitters, r.Status, len(r.Spikes), len(r.History), r.Objective, r.Gap)
		}
		if testing.Short() && emitters > 6 {
			continue
		}
		if err := verify.Problem(t.Context(), p, r, solver.Proof()); err != nil {
			t.Errorf("%d emitters: %v", emitters, err)
		}
	}
}

// With so small a λ the noise itself has to be fitted, by nearly as many atoms as samples.
func TestRefinementTakesOverWhereDescentCrawls(t *testing.T) {
	r := testkit.Seed(1)
	k := kernel.Kernel{kernel.Lorentzian{Positions: kernel.Regular(25), Sigma: 0.05, Amplitude: 1}}
	solver := newSolver(t, core.Problem{Kernel: k, Measurements: r.Vector(25), Lambda: 1e-8}, core.Settings{Method: "hybrid", Tolerance: 1e-3})
	refined := false
	for solver.Step(t.Context()) == core.Running {
		refined = refined || solver.Points() == nil
	}
	if got := solver.Result(); !refined || got.Status != core.Converged || got.Gap > 1e-3*got.Objective || len(got.History) > 100 {
		t.Errorf("%s after %d rows with objective %v and gap %v; refined: %v", got.Status, len(got.History), got.Objective, got.Gap, refined)
	}
}

func TestDataThatTheBackgroundFitsToRoundingHaveConverged(t *testing.T) {
	k := testkit.Gaussian(1.2, 20, 20)
	p := core.Problem{Kernel: k, Background: [][]float64{slices.Repeat([]float64{1}, k.Len()), floats.Span(make([]float64, k.Len()), 0, 1)}}
	p.Measurements = floats.Span(make([]float64, k.Len()), 100, 103)
	if r := newSolver(t, p, core.Settings{Method: "hybrid"}).Solve(t.Context()); r.Status != core.Converged || len(r.Spikes) > 0 || r.Objective > 1e-20 {
		t.Errorf("%s with %v and objective %v", r.Status, r.Spikes, r.Objective)
	}
}

func TestDescentAllowsForTheFarWingsOfLongLines(t *testing.T) {
	r, z := testkit.Seed(3), kernel.Regular(1500)
	for _, k := range []kernel.Axis{kernel.Lorentzian{Positions: z, Sigma: 1.5e-3, Amplitude: 1}, kernel.PseudoVoigt{Positions: z, Sigma: 2e-3, Amplitude: 1, Mix: 0.5}} {
		drawn := r.Problem(kernel.Kernel{k}, 1, 12)
		p := core.Problem{Kernel: kernel.Kernel{k}, Measurements: drawn.Y, Lambda: 0.5, Constraint: drawn.Name}
		for _, method := range []string{"hybrid", "refine", "sliding-frank-wolfe"} {
			got := newSolver(t, p, core.Settings{Method: method}).Solve(t.Context())
			if !drawn.Op.Grouped() || got.Status != core.Converged || got.Gap > 1e-7*got.Objective || !testkit.Near(got.Objective, plainObjective(p, got.Spikes), 1e-10) {
				t.Errorf("%T, %s: %s with objective %v and gap %v", k, method, got.Status, got.Objective, got.Gap)
			}
		}
	}
}

func TestHybridShowsCellsThatBoundItsCertificateAndAddsTheChosenPeaks(t *testing.T) {
	for seed := range 2 * testkit.Kinds {
		random, p := seededProblem(seed)
		solver := newSolver(t, p, core.Settings{Method: "hybrid"})
		for status, previous := core.Running, math.Inf(1); status == core.Running; previous = solver.Progress().Objective {
			status = solver.Advance(t.Context())
			checkCells(t, random, p, solver)
			points, trials, objective := solver.Points(), solver.Trials(), solver.Progress().Objective
			if objective > previous*(1+1e-12) || !testkit.Near(objective, plainObjective(p, points), 1e-11) {
				t.Fatalf("seed %d: the objective goes from %v to %v, and the points have %v", seed, previous, objective, plainObjective(p, points))
			}
			for i, trial := range trials {
				if slide := i < len(points); slide == trial.Chosen || slide && !slices.Equal(trial.To, points[i].Position) || !slide && trial.Height <= 1 {
					t.Fatalf("seed %d: trial %d of %d points is %+v", seed, i, len(points), trial)
				}
			}
		}
	}
}

func TestACancelledHybridShowsItsLastIterationAndGoesOn(t *testing.T) {
	image := testkit.Seed(4).Problem(testkit.Gaussian(1, 48, 48), 1, 60)
	p := core.Problem{Kernel: image.Op.Axes, Measurements: image.Y, Lambda: 0.3, Constraint: image.Name, Background: [][]float64{slices.Repeat([]float64{1}, len(image.Y))}}
	settings := core.Settings{Method: "hybrid", Tolerance: 1e-7}
	want := newSolver(t, p, settings).Solve(t.Context())
	solver, cancels := newSolver(t, p, settings), 0
	for polls, status := 0, core.Running; status == core.Running || status == core.Cancelled; {
		view := func() []any { return []any{solver.Cells(), solver.Points(), solver.Trials(), solver.Dual()} }
		before, rows, left := view(), len(solver.Result().History), polls
		if status = solver.Advance(countdown{t.Context(), &left}); len(solver.Result().History) > rows {
			polls = 0
		} else if polls, cancels = polls+1, cancels+1; rows > 0 && !reflect.DeepEqual(view(), before) {
			t.Fatalf("a cancel after %d rows changed the view", rows)
		}
	}
	if got := solver.Result(); cancels < 10 || got.Status != core.Converged || got.LowerBound > want.Objective || !testkit.Near(got.Objective, want.Objective, 1e-7) {
		t.Errorf("after %d cancels: %s with objective %v and bound %v, want %v", cancels, got.Status, got.Objective, got.LowerBound, want.Objective)
	}
}
