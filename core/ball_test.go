package core_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/kernel"
)

func TestABallOfRadiusZeroGivesThePapersTrueSources(t *testing.T) {
	truths := map[int][]core.Spike{
		1: {{Position: []float64{1.0 / 3}, Weight: 8}, {Position: []float64{2.0 / 3}, Weight: -9}},
		2: {{Position: []float64{1.0 / 3, 1.0 / 3}, Weight: -9}, {Position: []float64{1.0 / 3, 2.0 / 3}, Weight: 8}, {Position: []float64{2.0 / 3, 2.0 / 3}, Weight: 5}},
	}
	for dim, truth := range truths {
		for _, method := range core.Methods() {
			p := paperProblem(dim)
			p.Loss = "ball"
			r := newSolver(t, p, core.Settings{Method: method.Name, MaxCells: 20_000}).Solve(t.Context())
			found := 0
			for _, source := range truth {
				for _, spike := range r.Spikes {
					if floats.Distance(spike.Position, source.Position, 2) < 1e-8 && math.Abs(spike.Weight-source.Weight) < 1e-8 {
						found++
					}
				}
			}
			if r.Status != core.Converged || len(r.Spikes) != len(truth) || found != len(truth) || r.Gap > 1e-8 {
				t.Errorf("%dD, %s: %s with %v and the gap %v", dim, method.Name, r.Status, r.Spikes, r.Gap)
			}
		}
	}
}

func TestABallAtAPenalisedResidualHasThatProblemsMass(t *testing.T) {
	for seed := range 2 * testkit.Kinds {
		r := testkit.Seed(seed)
		made := r.Problem(r.Kernel(seed), seed/testkit.Kinds, 3)
		p := core.Problem{Kernel: made.Op.Axes, Measurements: made.Y, Lambda: made.Lambda, Constraint: made.Name}
		solver := newSolver(t, p, core.Settings{})
		penalised := solver.Solve(t.Context())
		p.Loss, p.Radius = "ball", floats.Distance(solver.Fit(), p.Measurements, 2)
		want := penalised.Objective - p.Radius*p.Radius/2
		solver = newSolver(t, p, core.Settings{})
		got := solver.Solve(t.Context())
		if distance := floats.Distance(solver.Fit(), p.Measurements, 2); got.Status != core.Converged || !testkit.Near(got.Objective, want, 1e-6) ||
			got.LowerBound > want*(1+1e-12) || got.Gap > 1e-6*want || distance > p.Radius+1e-9*floats.Norm(p.Measurements, 2) {
			t.Errorf("seed %d: %s with objective %v and gap %v at the distance %v; want %v at %v", seed, got.Status, got.Objective, got.Gap, distance, want, p.Radius)
		}
	}
}

func TestDataThatNoMeasureFitsAreInfeasible(t *testing.T) {
	twice := paperProblem(1)
	twice.Kernel = kernel.Kernel{kernel.Gaussian{Positions: []float64{0.5, 0.5}, Sigma: 0.2, Amplitude: 1}}
	twice.Measurements = []float64{1, 2}
	for constraint, p := range map[string]core.Problem{"signed": twice, "nonnegative": paperProblem(1), "probability": paperProblem(2)} {
		p.Loss, p.Radius, p.Constraint = "ball", 0.1, constraint
		if r := newSolver(t, p, core.Settings{}).Solve(t.Context()); r.Status != core.Infeasible || !math.IsInf(r.Objective, 1) || !math.IsInf(r.Gap, 1) {
			t.Errorf("%s: %s with objective %v", constraint, r.Status, r.Objective)
		}
	}
}
