package core

import (
	"context"
	"time"

	"example.org/spikegrid/core/internal/method"
)

// Split is a [Solver.Advance] that splits the cells which hold the points, each once,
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
	var refusal error
	before := s.status
	s.timed(ctx, func(clock func() time.Duration) error {
		if grid, ok := s.stepper.(method.Splitter); !ok {
			refusal = refuse("method", "%s has no grid to split by hand", s.entry.Name)
		} else if err := grid.Choose(chosen); err != nil {
			refusal = refuse("points", "%v", err)
		}
		if refusal != nil {
			return nil
		}
		s.finished, s.shown, s.last.Outcome = false, nil, method.Running
		return s.iterate(clock)
	})
	if refusal != nil {
		s.status = before
	}
	return s.status, refusal
}
