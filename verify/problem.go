package verify

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
	"example.org/spikegrid/verify/internal/precise"
	"example.org/spikegrid/verify/internal/taylor"
)

type interval = precise.Interval

var (
	of             = precise.Of
	zero, one, two = of(0), of(1), of(2)
)

// problem is the data of min λ‖μ‖ + f(Aμ + b + Bβ + smooth). Every float64 in it
// stands for itself, exactly.
type problem struct {
	kernel     operator
	y          []float64 // NaN where missing
	weights    []float64 // nil for ones
	level      float64   // with values, which may be nil, the known background b
	values     []float64
	lambda     float64
	constraint string
	loss       string
	delta      float64
	radius     float64
	terms      func(m int) []*big.Float // row m of B
	smooth     *spline                  // nil for none

	samples []sample // those present; set by prepare
}

// sample is a measurement that counts.
type sample struct {
	m                 int
	y, weight, target interval // target is y − b
}

var degrees = map[string]int{"none": -1, "constant": 0, "linear": 1, "cubic": 3}

// fromScene takes the scene's own numbers, and nothing of the problem posed for the solver.
func fromScene(setup *scene.Setup) (*problem, error) {
	s := setup.Scene
	p := &problem{
		y: setup.Measurements, level: s.Background.Level, values: s.Background.Values,
		lambda: s.Lambda, constraint: s.Constraint, loss: s.Loss.Type, delta: s.Loss.Delta, radius: s.Loss.Radius,
	}
	if s.Loss.Weights != nil {
		p.weights = *s.Loss.Weights
	}
	if smooth := s.Background.Smooth; smooth != nil {
		p.smooth = &spline{intervals: smooth.Intervals, positions: setup.Positions, floor: smooth.Floor, ceiling: smooth.Ceiling}
	}
	degree, known := degrees[s.Background.Fit]
	if !known {
		return nil, misfit("background.fit", "verify does not know %q", s.Background.Fit)
	}
	p.terms = monomials(setup.Positions, degree)
	var err error
	p.kernel, err = builtIn(s.Kernel, setup.Positions)
	return p, err
}

// monomials returns the powers of u = 2z − 1 at each sample, exactly.
func monomials(positions [][]float64, degree int) func(m int) []*big.Float {
	exponents := taylor.Exponents(len(positions), degree)
	return func(m int) (row []*big.Float) {
		for range exponents {
			row = append(row, big.NewFloat(1))
		}
		for d, axis := range positions {
			u := exact().Sub(big.NewFloat(2*axis[m%len(axis)]), big.NewFloat(1))
			m /= len(axis)
			for k, term := range exponents {
				for range term[d] {
					row[k] = exact().Mul(row[k], u)
				}
			}
		}
		return row
	}
}

func fromCore(c core.Problem) *problem {
	p := &problem{
		kernel: own(c), weights: c.Weights, values: c.Baseline, lambda: cmp.Or(c.Lambda, 1),
		constraint: cmp.Or(c.Constraint, "signed"), loss: cmp.Or(c.Loss, "squares"), delta: cmp.Or(c.HuberDelta, 1), radius: c.Radius,
	}
	for m, y := range c.Measurements {
		if c.Missing != nil && c.Missing[m] {
			y = math.NaN()
		}
		p.y = append(p.y, y)
	}
	p.terms = func(m int) (row []*big.Float) {
		for _, column := range c.Background {
			row = append(row, big.NewFloat(column[m]))
		}
		return row
	}
	if s := c.Smooth; s != nil {
		p.smooth = &spline{intervals: s.Intervals, positions: s.Positions, floor: s.Floor, ceiling: s.Ceiling}
		if s.Positions == nil {
			p.smooth.positions = evenlySpaced(c)
		}
	}
	return p
}

func (p *problem) weight(m int) float64 {
	switch {
	case math.IsNaN(p.y[m]):
		return 0
	case p.weights == nil:
		return 1
	}
	return p.weights[m]
}

// prepare lists the samples that are present, and sets up the smooth background.
func (p *problem) prepare(ctx context.Context) error {
	for m, y := range p.y {
		if err := ctx.Err(); err != nil {
			return err
		}
		if p.weight(m) == 0 {
			continue
		}
		target := of(y).Sub(of(p.level))
		if p.values != nil {
			target = target.Sub(of(p.values[m]))
		}
		p.samples = append(p.samples, sample{m, of(y), of(p.weight(m)), target})
	}
	return p.smooth.prepare(ctx, p.samples)
}
