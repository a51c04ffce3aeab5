package model

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/vec"
)

// kernelError is the rounding allowed for in a kernel's values, relative to their norm.
const kernelError = 256 * vec.Epsilon

// Answer is a measure as the user gets it.
type Answer struct {
	Measure
	Coefficients []float64 // of the background, in its documented basis

	// Misfit bounds f from above for exactly these atoms and coefficients under the
	// exact kernel, and Objective bounds J.
	Misfit, Objective float64
}

// Assess works out a measure's objective afresh. The one that a method reports
// rests on cut-off tails, on a residual that was updated many times, and on a
// background that its documented coefficients may not be able to express.
func (p *Problem) Assess(m Measure) Answer {
	residual := slices.Clone(p.Target)
	spread, tails := 0.0, 0.0
	for _, a := range m.Atoms {
		column := p.Op.Column(a.Position)
		p.Op.Add(residual, -a.Weight, &column)
		spread += math.Abs(a.Weight) * column.Norm()
		tails += math.Abs(a.Weight) * p.Op.Tail(a.Position)
	}
	slip := (kernelError+float64(len(m.Atoms))*vec.Epsilon)*spread + float64(len(m.Atoms)+4)*vec.Epsilon*p.presentNorm(p.Target)
	slip += p.SubtractFar(residual, m.Atoms)
	// Only huge weights on samples that they barely reach make the tails count.
	if tails > 4*slip && float64(len(m.Atoms))*float64(p.Op.Len) <= 1e7 {
		for _, a := range m.Atoms {
			p.Op.AddTail(residual, -a.Weight, a.Position)
		}
		tails *= 8 * kernelError
	}
	slip += tails

	best := Answer{Measure: m, Misfit: math.Inf(1)}
	if space := p.Background.space; space == nil {
		best.Misfit = p.misfitBound(residual, slip)
	} else {
		beta := p.feasible(m.Beta)
		left := slices.Clone(residual)
		space.Subtract(left, beta, 1)
		ideal := p.misfitBound(left, slip)
		space.Roundings(beta, func(beta, coefficients []float64) bool {
			copy(left, residual)
			each := space.Remove(left, coefficients)
			if misfit := p.misfitBound(left, slip+each*math.Sqrt(float64(p.Op.Len))); misfit < best.Misfit {
				best.Beta, best.Coefficients, best.Misfit = beta, coefficients, misfit
			}
			return best.Misfit <= 1.001*ideal || best.Coefficients != nil && p.Op.Len > 1<<16 && p.Halted()
		})
	}
	mass := m.Mass() * (1 + float64(len(m.Atoms)+2)*vec.Epsilon)
	if p.UnitMass {
		mass = 1 // which the weights sum to, but for rounding
	}
	best.Objective = (p.Lambda*mass + best.Misfit) * (1 + 2*vec.Epsilon)
	if p.Ball != nil {
		if best.Objective = p.Lambda * mass; !(math.Sqrt(2*best.Misfit) <= p.Ball.Allowed) {
			best.Objective = math.Inf(1)
		}
	}
	return best
}

// misfitBound bounds f over the residuals that are within slip of one, in norm.
func (p *Problem) misfitBound(residual []float64, slip float64) float64 {
	var value, slopes, curvature float64
	quadratic := p.Quadratic()
	for m, r := range residual {
		switch trust := p.trust(m); {
		case quadratic:
			slope := trust * r
			value, slopes = value+slope*r/2, slopes+slope*slope
		case trust != 0:
			slope := trust * p.Loss.Slope(p.Y[m], r)
			value, slopes = value+trust*p.Loss.Value(p.Y[m], r), slopes+slope*slope
			curvature = vec.Max(curvature, trust*p.Loss.Curvature(p.Y[m], r, 1))
		}
	}
	if quadratic {
		curvature = p.sizes().heaviest
	}
	change := math.Sqrt(slopes)*slip + curvature*slip*slip
	// A loss that turns linear within the slip is better bounded by its ends.
	if !quadratic && change > 1e-9*value {
		ends := 0.0
		for m, r := range residual {
			if !p.missing(m) {
				ends += p.trust(m) * vec.Max(p.Loss.Value(p.Y[m], r-slip), p.Loss.Value(p.Y[m], r+slip))
			}
		}
		change = min(change, ends*(1+1e-12)-value)
	}
	return (value + change) * (1 + float64(len(residual)+256)*vec.Epsilon)
}

// presentNorm returns the plain norm of v over the samples that are present.
func (p *Problem) presentNorm(v []float64) float64 {
	sum := 0.0
	for m, x := range v {
		if !p.missing(m) {
			sum += x * x
		}
	}
	return math.Sqrt(sum)
}

// Prediction returns what a measure and the backgrounds give at each sample, missing ones too.
func (p *Problem) Prediction(m Measure) []float64 {
	prediction := p.NewFit(m).Residual
	for m, y := range p.Y {
		prediction[m] = y - prediction[m]
	}
	return prediction
}
