package core

import (
	"context"

	"example.org/spikegrid/core/internal/method"
)

// Split is a [Solver.Step] that splits the cells which hold the points, each once,
// in place of those that the selector picked. A point on a face stands for the cell
// that [Solver.Inspect] reports on. The lower bound holds on any partition, and Step
// and Solve take over from this one. A run that had converged goes on.
//
// The error is a *[FieldError], and then nothing has changed. Only "refine" and
// "uniform" have cells to split.
func (s *Solver) Split(ctx context.Context, points [][]float64) (Status, error) {
	chosen, err := inDomain("points", points, s.problem.Op.Dim)
	if err != nil {
		return s.status, err
	}
	grid, ok := s.method.(method.Splitter)
	if !ok {
		return s.status, refuse("method", "%s has no grid to split by hand", s.settings.Method)
	}
	if err := grid.Choose(chosen); err != nil {
		return s.status, refuse("points", "%v", err)
	}
	s.finished, s.shown, s.last.Outcome = false, nil, method.Running
	return s.Step(ctx), nil
}
