package core

import (
	"context"
	"slices"

	"example.org/spikegrid/core/internal/degeneracy"
	"example.org/spikegrid/core/internal/polish"
)

// Degeneracy says whether the assumption of the paper's linear convergence
// theorem appears to hold: that the optimum's certificate reaches 1 at its
// sources alone, and curves away from each. It is a heuristic, from local search
// on the certificate of the best answer so far.
type Degeneracy struct {
	Holds  bool
	Reason string // why not, in words

	Sources []SourceCurvature // sorted by position

	// OtherPeak is the greatest height found at a local maximum that is no source,
	// and OtherPeakAt its place, or nil if none was found.
	OtherPeak   float64
	OtherPeakAt []float64
}

// SourceCurvature is the paper's γ at one source: the least downward curvature of
// the certificate's height. On the boundary it counts the directions in which
// that height is level, and is +Inf if there is none.
type SourceCurvature struct {
	Spike
	Curvature float64
}

// Degeneracy examines the answer, polishing a copy if need be. The error is that of ctx.
func (s *Solver) Degeneracy(ctx context.Context) (Degeneracy, error) {
	if len(s.history) == 0 {
		return Degeneracy{Reason: "the run has no answer yet"}, nil
	}
	defer s.haltWith(ctx.Err)()
	p, measure, certificate := s.problem, s.best.measure, s.certificate()
	if p.Ball == nil && (!s.finished || s.settings.NoPolish) {
		polished, _, fit, err := polish.Polish(p, measure, s.best.objective, s.last.Spread, s.poll)
		if err != nil {
			return Degeneracy{}, err
		}
		if fit != nil {
			measure, certificate = polished, fit.Certificate(nil, polished.Atoms)
		}
	}
	found, err := degeneracy.Examine(p, certificate, measure.Atoms, s.poll)
	if err != nil {
		return Degeneracy{}, err
	}
	d := Degeneracy{Holds: found.Reason == "", Reason: found.Reason}
	for i, spike := range spikes(measure.Atoms, p.Op.Dim) {
		d.Sources = append(d.Sources, SourceCurvature{spike, found.Curvatures[i]})
	}
	slices.SortFunc(d.Sources, func(a, b SourceCurvature) int { return slices.Compare(a.Position, b.Position) })
	if found.Other != nil {
		d.OtherPeak, d.OtherPeakAt = found.Other.Height, slices.Clone(found.Other.Position[:p.Op.Dim])
	}
	return d, nil
}
