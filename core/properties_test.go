package core_test

import (
	"math"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/internal/testkit"
)

func seededProblem(seed int) (testkit.Random, core.Problem) {
	r := testkit.Seed(seed)
	p := r.Problem(r.Kernel(seed), seed/testkit.Kinds%2, 3)
	return r, core.Problem{Kernel: p.Op.Axes, Measurements: p.Y, Lambda: p.Lambda, Constraint: p.Name}
}

// plainObjective works J out from the spikes alone, for a least-squares problem.
func plainObjective(p core.Problem, spikes []core.Spike) (value float64) {
	residual := append([]float64{}, p.Measurements...)
	for _, s := range spikes {
		var x [3]float64
		copy(x[:], s.Position)
		for m, a := range testkit.Column(p.Kernel, x) {
			residual[m] -= s.Weight * a
		}
		value += p.Lambda * math.Abs(s.Weight)
	}
	return value + testkit.Dot(residual, residual)/2
}

func checkCells(t *testing.T, r testkit.Random, p core.Problem, solver *core.Solver) {
	t.Helper()
	q, cells, volume, candidates := solver.Dual(), solver.Cells(), 0.0, 0
	for i, cell := range cells {
		size := 1.0
		for d := range p.Kernel {
			size *= cell.Hi[d] - cell.Lo[d]
		}
		volume += size
		if cell.Candidate {
			candidates++
		}
		if cell.Candidate && cell.Bound < 1 || cell.Splitting && !cell.Candidate {
			t.Fatalf("cell %+v", cell)
		}
		for j := 0; j < 6 && i%(1+len(cells)/25) == 0; j++ {
			eta := testkit.Dot(testkit.Column(p.Kernel, r.In(cell.Lo, cell.Hi)), q)
			if eta > cell.Bound || p.Constraint == "signed" && -eta > cell.Bound {
				t.Fatalf("η is %v in the cell %+v", eta, cell)
			}
		}
	}
	if math.Abs(volume-1) > 1e-12 || candidates != solver.Progress().Candidates {
		t.Fatalf("the cells have the volume %v and %d candidates, in the row %+v", volume, candidates, solver.Progress())
	}
}

func TestAtEveryIterationBoundsHoldCellsTileAndTheObjectiveNeverRises(t *testing.T) {
	for seed := range 2 * testkit.Kinds {
		r, p := seededProblem(seed)
		optimum := newSolver(t, p, core.Settings{Precision: 16}).Solve(t.Context())
		if optimum.Status != core.Converged || optimum.Gap < 0 || optimum.Gap > 1e-6*optimum.Objective {
			t.Fatalf("seed %d: %s with objective %v and gap %v", seed, optimum.Status, optimum.Objective, optimum.Gap)
		}
		for _, selector := range core.Selectors() {
			solver := newSolver(t, p, core.Settings{Selector: selector.Name, Precision: 9, MaxCells: 1500, MaxIterations: 16})
			previous := core.Iteration{Objective: math.Inf(1)}
			for status := core.Running; status == core.Running; {
				status = solver.Step(t.Context())
				checkCells(t, r, p, solver)
				row, result := solver.Progress(), solver.Result()
				switch {
				case row.Objective > previous.Objective*(1+1e-12), row.LowerBound < previous.LowerBound, row.Vertices <= previous.Vertices:
					t.Fatalf("seed %d, %s: the row %+v follows %+v", seed, selector.Name, row, previous)
				case result.LowerBound > optimum.Objective, result.Objective > row.Objective, result.Gap != result.Objective-result.LowerBound:
					t.Fatalf("seed %d, %s: objective %v and bound %v, for the optimum %v", seed, selector.Name, result.Objective, result.LowerBound, optimum.Objective)
				case !testkit.Near(result.Objective, plainObjective(p, result.Spikes), 1e-11):
					t.Fatalf("seed %d, %s: objective %v, but the spikes give %v", seed, selector.Name, result.Objective, plainObjective(p, result.Spikes))
				}
				previous = row
			}
		}
	}
}

func TestInspectExplainsTheCellThatHoldsAPoint(t *testing.T) {
	solver := newSolver(t, paperProblem(2), core.Settings{Selector: "second-order-gradient", NoPolish: true})
	source := solver.Solve(t.Context()).Spikes[0].Position
	for _, c := range []struct {
		at        []float64
		candidate bool
	}{{source, true}, {[]float64{0.95, 0.05}, false}} {
		report, err := solver.Inspect(c.at)
		if err != nil || report.Candidate != c.candidate || !report.HasGradient || report.Peak > report.Bound {
			t.Fatalf("at %v: %+v, error %v", c.at, report, err)
		}
		values, err := solver.Certificate(report.Lo[:2], report.Hi[:2], []int{9, 9})
		if err != nil || len(values) != 81 {
			t.Fatalf("%d values, error %v", len(values), err)
		}
		for _, eta := range values {
			if math.Abs(eta) > report.Peak+1e-12 {
				t.Fatalf("at %v: η reaches %v, above the peak %v", c.at, eta, report.Peak)
			}
		}
	}
}
