package core_test

import (
	"context"
	"math"
	"reflect"
	"testing"
	"time"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/internal/testkit"
)

const optimum2D = 21.876206500628

func TestALimitEndsTheRunWithItsStatusTheBestMeasureAndAValidBound(t *testing.T) {
	p := paperProblem(2)
	p.Lambda = 1
	for want, settings := range map[core.Status]core.Settings{
		core.CellLimit:      {Selector: "first-order", MaxCells: 3000},
		core.IterationLimit: {MaxIterations: 5},
		core.TimeLimit:      {TimeLimit: time.Nanosecond},
		core.PrecisionLimit: {Precision: core.MaxPrecision},
	} {
		solver := newSolver(t, p, settings)
		r := solver.Solve(t.Context())
		if r.Status != want || r.LowerBound > optimum2D+1e-11 || r.Objective < optimum2D-1e-11 ||
			!testkit.Near(r.Objective, plainObjective(p, r.Spikes), 1e-12) || len(solver.Cells()) > 3000 {
			t.Errorf("want %s, got %s with objective %v, bound %v and %d cells", want, r.Status, r.Objective, r.LowerBound, len(solver.Cells()))
		}
		if solver.Step(t.Context()) != want || len(solver.Result().History) != len(r.History) {
			t.Errorf("%s: a further step did something", want)
		}
	}
}

// countdown is a context that is cancelled once it has been asked n times.
type countdown struct {
	context.Context
	n *int
}

func (c countdown) Err() error {
	if *c.n--; *c.n < 0 {
		return context.Canceled
	}
	return nil
}

func TestARunCancelledAtAnyPointHasAValidResultAndCanGoOn(t *testing.T) {
	image := testkit.Seed(4).Problem(testkit.Gaussian(1, 40, 40), 1, 8)
	ones := make([]float64, len(image.Y))
	for m := range ones {
		ones[m] = 1
	}
	for name, p := range map[string]core.Problem{
		"small": paperProblem(2),
		"image": {Kernel: image.Op.Axes, Measurements: image.Y, Lambda: 0.3, Constraint: "nonnegative", Background: [][]float64{ones}},
	} {
		want := newSolver(t, p, core.Settings{}).Solve(t.Context())
		solver, cancels := newSolver(t, p, core.Settings{}), 0
		var got core.Result
		for ; cancels < 1000; cancels++ {
			polls := cancels
			got = solver.Solve(countdown{t.Context(), &polls})
			if got.LowerBound > want.Objective || got.Objective < want.LowerBound || len(solver.Cells()) == 0 {
				t.Fatalf("%s, cancel %d: objective %v and bound %v, for the optimum %v", name, cancels, got.Objective, got.LowerBound, want.Objective)
			}
			if got.Status != core.Cancelled {
				break
			}
		}
		if cancels < 10 || got.Status != core.Converged || !testkit.Near(got.Objective, want.Objective, 1e-10) || got.Gap > 1e-6*got.Objective {
			t.Errorf("%s, after %d cancels: %s with objective %v and gap %v, want %v", name, cancels, got.Status, got.Objective, got.Gap, want.Objective)
		}
	}
}

func TestResetAndViewsLeaveARunAsItWouldHaveBeen(t *testing.T) {
	timeless := func(r core.Result) core.Result {
		for i := range r.History {
			r.History[i].Elapsed = 0
		}
		return r
	}
	solver := newSolver(t, paperProblem(2), core.Settings{})
	start, want := solver.Result(), timeless(solver.Solve(t.Context()))
	if solver.Reset(); !reflect.DeepEqual(solver.Result(), start) || start.Status != core.Running || len(start.History) != 0 {
		t.Fatalf("after a reset: %+v, want %+v", solver.Result(), start)
	}
	for solver.Cells(); solver.Step(t.Context()) == core.Running; {
		solver.Cells()
	}
	if got := timeless(solver.Result()); !reflect.DeepEqual(got, want) {
		t.Errorf("stepping gives %+v, want %+v", got, want)
	}
}

func TestRefitUndoesTheShrinkage(t *testing.T) {
	p := paperProblem(1)
	spikes, _, err := core.Refit(t.Context(), p, newSolver(t, p, core.Settings{}).Solve(t.Context()).Spikes)
	if err != nil || len(spikes) != 2 || math.Abs(spikes[0].Weight-8) > 1e-9 || math.Abs(spikes[1].Position[0]-2./3) > 1e-10 {
		t.Errorf("got %v, error %v", spikes, err)
	}
}

func TestMassStaysOneWhenColumnsAreDependentOrZero(t *testing.T) {
	for seed := range 40 {
		r := testkit.Seed(seed)
		k := testkit.Gaussian(r.Between(0.05, 1), 1+r.IntN(6), 1+r.IntN(4))
		p := core.Problem{Kernel: k, Measurements: r.Vector(k.Len()), Lambda: r.Between(0.01, 3), Constraint: "probability", Loss: []string{"squares", "huber"}[seed%2]}
		if seed%8 == 7 {
			p.Lambda, p.Background = core.MaxMagnitude, [][]float64{r.Vector(k.Len())}
		}
		result, mass := newSolver(t, p, core.Settings{MaxCells: 3000}).Solve(t.Context()), 0.0
		for _, s := range result.Spikes {
			mass += s.Weight
		}
		if math.Abs(mass-1) > 1e-13 || result.Gap < 0 {
			t.Errorf("seed %d: mass %v, gap %v", seed, mass, result.Gap)
		}
	}
}

func TestABackgroundIsFittedWhenEveryResidualIsAnOutlier(t *testing.T) {
	for seed := range 30 {
		r := testkit.Seed(seed)
		k := testkit.Gaussian(2, 8)
		p := core.Problem{
			Kernel: k, Measurements: r.Vector(8), Loss: "huber", HuberDelta: r.Between(0.001, 0.1),
			Background: [][]float64{{1, 1, 1, 1, 1, 1, 1, 1}, {0, 1, 2, 3, 4, 5, 6, 7}},
		}
		if result := newSolver(t, p, core.Settings{}).Solve(t.Context()); result.Gap < 0 || result.Gap > 1e-8*result.Objective {
			t.Errorf("seed %d: objective %v, gap %v", seed, result.Objective, result.Gap)
		}
	}
}
