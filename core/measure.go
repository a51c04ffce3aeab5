package core

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/polish"
	"example.org/spikegrid/core/kernel"
)

// Simulate returns Aμ: the noiseless measurements of the spikes, which may lie
// outside the domain. It panics if a position's length is not the number of axes.
func Simulate(k kernel.Kernel, spikes []Spike) []float64 {
	return simulate(operator.New(k), spikes)
}

// Refit undoes the shrinkage that λ causes. From the given spikes it moves
// weights, positions and background to a local minimum of f alone, keeping the
// signs; a spike whose weight reaches zero is dropped. It is a local search, and
// no bound certifies its answer. The error is a *[FieldError], or that of ctx.
func Refit(ctx context.Context, p Problem, from []Spike) (refitted []Spike, background []float64, err error) {
	problem, err := p.pose()
	if err != nil {
		return nil, nil, err
	}
	problem.Lambda, problem.Ball, problem.Halt = 0, nil, ctx.Err
	start, err := problem.measure(from)
	if err != nil {
		return nil, nil, err
	}
	if err := problem.complete(ctx.Err); err != nil {
		return nil, nil, err
	}
	fit := problem.NewFit(start)
	fit.FitBackground()
	start.Beta = fit.Beta
	end, _, err := polish.Descend(problem.Problem, start, ctx.Err)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, nil, err
	}
	return sorted(spikes(end.Atoms, problem.Op.Dim)), problem.Assess(end).Coefficients, nil
}

// measure checks a user's spikes against the domain and the constraint's signs.
func (p *posed) measure(spikes []Spike) (m model.Measure, err error) {
	for i, s := range spikes {
		field := fmt.Sprintf("spikes[%d]", i)
		x, err := point(field+".position", s.Position, p.Op.Dim)
		switch {
		case err != nil:
			return m, err
		case min(x[0], x[1], x[2]) < 0 || max(x[0], x[1], x[2]) > 1:
			return m, refuse(field+".position", "must lie between 0 and 1 on each axis, not at %v", s.Position)
		case !(math.Abs(s.Weight) <= math.MaxFloat64) || s.Weight < 0 && p.Nonnegative:
			return m, refuse(field+".weight", "must be a number that the %s constraint allows, not %v", p.Name, s.Weight)
		case s.Weight != 0:
			m.Atoms = append(m.Atoms, model.Atom{Position: x, Weight: s.Weight})
		}
	}
	return m, nil
}

func point(field string, x []float64, dim int) (p operator.Point, err error) {
	if len(x) != dim {
		return p, refuse(field, "must have %d coordinates, one per axis, not %d", dim, len(x))
	}
	for _, v := range x {
		if !(math.Abs(v) <= 1e6) {
			return p, refuse(field, "must hold numbers of size at most 1e6, not %v", v)
		}
	}
	copy(p[:], x)
	return p, nil
}
