// Package study measures a run against the optimum: the quantities that the
// paper's linear convergence theorem bounds, iteration by iteration.
package study

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// Study is a measured run.
type Study struct {
	Status  core.Status `json:"status"` // how the run ended
	Optimum Optimum     `json:"optimum"`
	Rows    []Row       `json:"rows"`
}

// Optimum is what the rows are measured against. It minimises J, so λ biases it
// away from the true sources. Errors below its Gap mean nothing, and where
// several measures are optimal it is only one of them.
type Optimum struct {
	Status    core.Status   `json:"status"`
	Spikes    []scene.Spike `json:"spikes"`
	Objective float64       `json:"objective"`
	Gap       float64       `json:"gap"`
}

// Row is one iteration, before any polish.
type Row struct {
	Iteration       int     `json:"iteration"`
	Vertices        int     `json:"vertices"`
	Level           int     `json:"level"`           // the smallest cell has the edge 2^−Level
	UniformVertices float64 `json:"uniformVertices"` // of the uniform grid that is as fine as the smallest cell
	Distance        float64 `json:"distance"`        // the farthest that an optimal position is from a vertex
	DualError       float64 `json:"dualError"`       // ‖q_k − q*‖
	ObjectiveError  float64 `json:"objectiveError"`  // J(μ_k) − J(μ*)
	Gap             float64 `json:"gap"`             // J(μ_k) − the proven lower bound
	Seconds         float64 `json:"seconds"`         // solving time so far, without the measuring
}

// Run solves the problem twice: with the default method and polish for the
// optimum, then step by step with the given settings. Each run keeps to the
// settings' time limit. Once ctx is done, Run returns its error.
func Run(ctx context.Context, p core.Problem, settings core.Settings) (Study, error) {
	settings.NoPolish = true
	solver, err := core.New(p, settings)
	if err != nil {
		return Study{}, err
	}
	best, err := findOptimum(ctx, p, settings)
	if err != nil {
		return Study{}, err
	}
	study := Study{Status: core.Running, Optimum: best.Optimum, Rows: []Row{}}
	for study.Status == core.Running {
		// A step that a limit cuts short leaves no row.
		if study.Status = solver.Advance(ctx); solver.Progress().Iteration == len(study.Rows) && solver.Progress() != (core.Iteration{}) {
			study.Rows = append(study.Rows, best.measure(solver, solver.Progress()))
		}
	}
	if err := ctx.Err(); err != nil {
		return Study{}, err
	}
	return study, nil
}

type reference struct {
	Optimum
	dimension float64
	positions [][]float64
	dual      []float64
}

func findOptimum(ctx context.Context, p core.Problem, settings core.Settings) (reference, error) {
	solver, err := core.New(p, core.Settings{Precision: max(settings.Precision, p.Precision()), MaxMemory: settings.MaxMemory, TimeLimit: settings.TimeLimit})
	if err != nil {
		return reference{}, err
	}
	r := scene.NewResult(solver.Solve(ctx))
	best := reference{
		Optimum:   Optimum{r.Status, r.Spikes, r.Objective, r.Gap},
		dimension: float64(p.Dim()),
	}
	for _, spike := range r.Spikes {
		best.positions = append(best.positions, spike.Position)
	}
	best.dual = solver.Proof()
	floats.Scale(1/cmp.Or(p.Lambda, 1), best.dual)
	return best, nil
}

func (best reference) measure(solver *core.Solver, row core.Iteration) Row {
	return Row{
		Iteration:       row.Iteration,
		Vertices:        row.Vertices,
		Level:           row.Level,
		UniformVertices: math.Pow(math.Ldexp(1, row.Level)+1, best.dimension),
		// A method that has no point yet is as far off as the domain allows.
		Distance:       min(solver.Distance(best.positions), math.Sqrt(best.dimension)),
		DualError:      floats.Distance(solver.Dual(), best.dual, 2),
		ObjectiveError: min(max(row.Objective-best.Objective, 0), math.MaxFloat64),
		Gap:            min(max(row.Objective-row.LowerBound, 0), math.MaxFloat64),
		Seconds:        row.Elapsed.Seconds(),
	}
}
