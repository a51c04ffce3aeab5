package core

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/core/internal/background"
	"example.org/spikegrid/core/internal/ball"
	"example.org/spikegrid/core/internal/inner"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/twofold"
	"example.org/spikegrid/core/internal/vec"
)

// posed is a problem in the solver's form.
type posed struct {
	*model.Problem
	terms       int  // of a background that is not smooth
	smooth      bool // the background's coefficients are a spline's
	backgrounds bool // there is a known or a fitted one

	// pending makes the rest of the background's space. Until it has, the space
	// holds the offset alone.
	pending spacer
}

// pose checks the problem and copies it, in a few passes over the samples.
func (p Problem) pose() (*posed, error) {
	constraint, term, err := p.check()
	if err != nil {
		return nil, err
	}
	built := &model.Problem{
		Constraint: constraint,
		Op:         p.operator(),
		Y:          slices.Clone(p.Measurements),
		Lambda:     cmp.Or(p.Lambda, 1),
		Loss:       term.New(cmp.Or(p.HuberDelta, 1)),
	}
	if p.Weights != nil || slices.Contains(p.Missing, true) {
		built.Trust = make([]float64, len(built.Y))
		for m := range built.Y {
			switch {
			case p.missing(m):
				built.Y[m] = 0
			case p.Weights != nil:
				built.Trust[m] = p.Weights[m]
			default:
				built.Trust[m] = 1
			}
		}
	}
	offset, space, rest := p.background(background.Samples{Size: built.Op.Size, Trust: built.Trust, Halted: built.Halted})
	if space != nil {
		built.SetBackground(space)
	}
	built.Target = p.target(built.Y, offset)
	if p.General == nil && built.Op.General != nil && len(p.Background) > 0 && drownsInWings(built) {
		built.Op = operator.NewWhole(slices.Clone(p.Kernel))
	}
	if term.Ball {
		// An offset buys no room, beyond what it has cost the data in digits.
		size := built.Norm(built.Y)
		spare := max(0.99*ball.Rounding*min(size, built.Norm(built.Target)), 8*vec.Epsilon*size)
		built.Ball = &model.Ball{Radius: p.Radius, Allowed: p.Radius + spare}
	}
	return &posed{built, len(p.Background), p.Smooth != nil, space != nil || p.Baseline != nil, rest}, nil
}

// drownsInWings reports whether long wings would pass for so much background that
// they call for a carpet of negative atoms. Summed in groups, the background is
// fitted in turn with the sources and that carpet takes long to clear. Whole
// columns cost more, but fit both at once.
func drownsInWings(p *model.Problem) bool {
	level := 0.0
	for m, y := range p.Target {
		if p.Trust != nil {
			y *= p.Trust[m]
		}
		level += math.Abs(y) / float64(p.Op.Len)
	}
	// The mean overstates the level between the lines some tenfold.
	return !p.Nonnegative && p.Op.Len <= inner.DenseSignal && level*p.Op.TypicalSum() > 20*p.Lambda
}

// target returns y less the baseline and an offset, with one rounding however much cancels.
func (p Problem) target(y []float64, offset float64) []float64 {
	if p.Baseline == nil && p.BaselineRounding == nil && offset == 0 {
		return y
	}
	target := make([]float64, len(y))
	for m, v := range y {
		if target[m] = v - offset; p.Baseline == nil && p.BaselineRounding == nil {
			continue
		}
		rest := twofold.Sum(-offset, 0)
		if p.BaselineRounding != nil {
			rest = twofold.Sum(-offset, -p.BaselineRounding[m])
		}
		target[m] = twofold.Sum(v, -p.baseline(m)).Add(rest).Hi
	}
	return target
}

// complete makes the background's whole space, if that is still to do.
func (p *posed) complete(poll model.Poll) error {
	if p.pending == nil {
		return nil
	}
	space, err := p.pending(poll)
	if err == nil {
		p.SetBackground(space)
		p.pending = nil
	}
	return err
}

// baseline returns the known and the fitted background at each sample, or nil if there is neither.
func (p *posed) baseline(m model.Measure) []float64 {
	if !p.backgrounds {
		return nil
	}
	return p.Prediction(model.Measure{Beta: m.Beta})
}
