package study_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
	"example.org/spikegrid/internal/study"
)

// paper returns the paper's one-dimensional example.
func paper() core.Problem {
	k := kernel.Kernel{kernel.Gaussian{Positions: kernel.Regular(20), Sigma: 0.1, Amplitude: 10 / math.Sqrt(2*math.Pi)}}
	truth := []core.Spike{{Position: []float64{1.0 / 3}, Weight: 8}, {Position: []float64{2.0 / 3}, Weight: -9}}
	return core.Problem{Kernel: k, Measurements: core.Simulate(k, truth)}
}

func run(t *testing.T, p core.Problem, settings core.Settings) study.Study {
	t.Helper()
	s, err := study.Run(t.Context(), p, settings)
	if err == nil {
		_, err = json.Marshal(s)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRowsFollowTheLinearConvergenceTheorem(t *testing.T) {
	s := run(t, paper(), core.Settings{Selector: "second-order", Precision: 16})
	if s.Status != core.Converged || math.Abs(s.Optimum.Objective-16.980479353875) > 1e-10 || len(s.Rows) < 17 {
		t.Fatalf("%s after %d iterations, against %+v", s.Status, len(s.Rows), s.Optimum)
	}
	// Iteration 2 has the vertices i/4, and the optimum has a source at 0.666729242746.
	if row := s.Rows[2]; row.Vertices != 5 || row.UniformVertices != 5 ||
		math.Abs(row.Distance-(0.75-0.666729242746)) > 1e-9 || math.Abs(row.ObjectiveError-(939.226-16.9805)) > 1e-3 {
		t.Errorf("got %+v", row)
	}
	for _, row := range s.Rows[6:] {
		edge := 1 / (row.UniformVertices - 1)
		if row.Vertices > 8*row.Iteration || row.Distance > edge || row.DualError > 100*edge ||
			row.ObjectiveError > 2000*edge*edge || row.Gap < row.ObjectiveError-1e-12 || row.DualError == 0 {
			t.Errorf("at edge %v: %+v", edge, row)
		}
	}
}

func TestEveryMethodIsMeasuredAgainstTheSameOptimum(t *testing.T) {
	for _, method := range core.Methods() {
		s := run(t, paper(), core.Settings{Method: method.Name, Precision: 10})
		first, last := s.Rows[0], s.Rows[len(s.Rows)-1]
		if math.Abs(s.Optimum.Objective-16.980479353875) > 1e-10 || last.Iteration != len(s.Rows)-1 ||
			last.ObjectiveError > 0.02 || last.Distance > 0.01 || last.DualError > first.DualError/10 {
			t.Errorf("%s went from %+v to %+v", method.Name, first, last)
		}
	}
}

func TestTheDualErrorVanishesForEveryLossAndConstraint(t *testing.T) {
	for _, p := range []core.Problem{
		{Loss: "huber", HuberDelta: 0.1},
		{Loss: "poisson", Constraint: "nonnegative", Baseline: slices.Repeat([]float64{2}, 20)},
		{Constraint: "probability"},
		{Lambda: 0.5, Background: [][]float64{slices.Repeat([]float64{1}, 20)}},
	} {
		p.Kernel, p.Measurements = paper().Kernel, paper().Measurements
		for m, y := range p.Measurements {
			p.Measurements[m] = math.Abs(y)
		}
		rows := run(t, p, core.Settings{Precision: 16}).Rows
		if first, last := rows[0], rows[len(rows)-1]; !(last.DualError < 1e-4*first.DualError) {
			t.Errorf("%s %s: from %v to %v", p.Loss, p.Constraint, first.DualError, last.DualError)
		}
	}
}

func TestALimitEndsTheRowsButNotTheOptimum(t *testing.T) {
	s := run(t, paper(), core.Settings{MaxIterations: 3})
	if s.Status != core.IterationLimit || len(s.Rows) != 3 || s.Optimum.Status != core.Converged {
		t.Errorf("got %+v", s)
	}
}

func TestAnEmptyOptimumIsAtNoDistance(t *testing.T) {
	p := paper()
	p.Lambda = 1e6
	if s := run(t, p, core.Settings{}); len(s.Optimum.Spikes) != 0 || s.Rows[0].Distance != 0 || s.Rows[0].DualError > 1e-18 {
		t.Errorf("got %+v", s)
	}
}

func TestCancellingGivesTheContextsError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := study.Run(ctx, paper(), core.Settings{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
