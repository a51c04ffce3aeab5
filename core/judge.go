package core

import (
	"context"
	"math"
	"slices"

	"example.org/spikegrid/core/internal/method"
	"example.org/spikegrid/core/internal/model"
)

// Judgement is what a guess at the answer costs, and what its certificate proves.
type Judgement struct {
	Objective  float64 // J of the guess, with the best fitted background; +Inf outside a "ball"
	LowerBound float64 // on the optimum, proven by the guess's own certificate

	Fit, Baseline []float64 // as [Solver.Fit] and [Solver.Baseline]

	// Peak is the greatest height of that certificate that a search finds, and
	// PeakAt its place. If it is above 1, a source added there lowers J.
	Peak   float64
	PeakAt []float64

	solver      *Solver
	certificate model.Certificate
}

// Certificate is [Solver.Certificate] for the guess.
func (j Judgement) Certificate(lo, hi []float64, size []int) ([]float64, error) {
	return j.solver.raster(j.certificate, lo, hi, size)
}

// Judge weighs any measure that meets the constraint, and leaves the run as it
// is. The error is a *[FieldError], or that of ctx.
func (s *Solver) Judge(ctx context.Context, guess []Spike) (Judgement, error) {
	p := s.problem
	measure, err := s.posed.measure(guess)
	switch {
	case err != nil:
		return Judgement{}, err
	case len(guess) > MaxPoints || measure.Mass() > MaxMagnitude:
		return Judgement{}, refuse("spikes", "must be at most %d, and weigh at most %g in all", MaxPoints, float64(MaxMagnitude))
	case p.UnitMass && math.Abs(measure.Mass()-1) > 1e-12:
		return Judgement{}, refuse("spikes", "must have weights that sum to 1 under the %s constraint, not to %v", p.Name, measure.Mass())
	}
	defer s.haltWith(ctx.Err)()
	if err := s.posed.complete(s.poll); err != nil {
		return Judgement{}, err
	}
	fit := p.NewFit(measure)
	fit.FitBackground()
	measure.Beta = fit.Beta
	answer, certificate := p.Assess(measure), fit.Certificate(nil, measure.Atoms)
	ceiling, peak, err := method.Summit(p, certificate, s.poll)
	if err != nil {
		return Judgement{}, err
	}
	return Judgement{
		Objective:  answer.Objective,
		LowerBound: min(p.Prove(certificate, ceiling, answer.Objective).Bound, answer.Objective),
		Fit:        p.Prediction(answer.Measure), Baseline: s.posed.baseline(answer.Measure),
		Peak: peak.Height, PeakAt: slices.Clone(peak.Position[:p.Op.Dim]),
		solver: s, certificate: certificate,
	}, nil
}
