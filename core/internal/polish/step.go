package polish

import (
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/vec"
)

// ridge is the share of the diagonal that keeps dependent columns apart.
const ridge = 1e-13

// stepper finds a step that stays within a system's limits.
type stepper struct {
	system

	step     []float64
	held     []bool // the step of these unknowns is given
	diagonal []float64
	towards  []float64
}

// setDiagonal picks the model. The exact one need not be convex. Damping, after
// Levenberg and Marquardt, shortens the step.
func (s *stepper) setDiagonal(exact bool, damping float64) {
	s.diagonal = append(s.diagonal[:0], s.matrix.diagonal...)
	for i, gram := range s.gram {
		s.diagonal[i] += (ridge+damping)*gram + (1+damping)*s.caution[i]
		if !exact {
			s.diagonal[i] += s.relief[i]
		}
	}
}

// solve sets step to the minimum of the model, or near it: unknowns that would pass
// their limits are pinned there, all at once, until none does. It fails if the model
// has no minimum, or if the step does not lead down; enough damping mends both.
func (s *stepper) solve(poll model.Poll) (bool, error) {
	s.step, s.held = vec.Zeros(s.step, len(s.gram)), s.held[:0]
	for i, descent := range s.descent {
		blocked := s.lo[i] == 0 && descent <= 0 || s.hi[i] == 0 && descent >= 0
		s.held = append(s.held, blocked && !s.isWeight(i) || !(s.gram[i] > 1e-280))
	}
	for {
		if ok, err := s.solveFree(poll); !ok {
			return false, err
		}
		if !s.pin() {
			return vec.Dot(s.step, s.descent) >= 0, nil
		}
	}
}

func (s *stepper) isWeight(i int) bool { return i < s.sources*s.width && i%s.width == 0 }

// pin holds the unknowns that have passed their limits, and reports whether there were any.
// A source without weight has nothing to move.
func (s *stepper) pin() (pinned bool) {
	for i, v := range s.step {
		limit := vec.Clamp(v, s.lo[i], s.hi[i])
		if limit == v || s.held[i] {
			continue
		}
		s.step[i], s.held[i], pinned = limit, true, true
		for d := 1; s.isWeight(i) && d < s.width; d++ {
			s.step[i+d], s.held[i+d] = 0, true
		}
	}
	return pinned
}

// solveFree makes the step optimal in the unknowns that are not held.
func (s *stepper) solveFree(poll model.Poll) (bool, error) {
	if ok, err := s.matrix.factorise(s.diagonal, s.held, poll); !ok {
		return false, err
	}
	for i, held := range s.held {
		if !held {
			s.step[i] = 0
		}
	}
	s.towards = append(s.towards[:0], s.descent...)
	if slices.ContainsFunc(s.step, func(v float64) bool { return v != 0 }) {
		s.matrix.subtract(s.towards, s.step)
	}
	for i, held := range s.held {
		if !held {
			s.step[i] = s.towards[i]
		}
	}
	s.matrix.divide(s.step)
	if s.keepMass {
		s.balance()
	}
	return true, nil
}

// balance makes the steps of the weights sum to 0, at the least cost.
func (s *stepper) balance() {
	clear(s.towards)
	for k := range s.sources {
		if !s.held[k*s.width] {
			s.towards[k*s.width] = 1
		}
	}
	s.matrix.divide(s.towards)
	// With dependent columns once leaves more than rounding.
	for range 2 {
		growth, along := 0.0, 0.0
		for k := range s.sources {
			growth, along = growth+s.step[k*s.width], along+s.towards[k*s.width]
		}
		if along > 0 {
			vec.AddScaled(s.step, -growth/along, s.towards)
		}
	}
}
