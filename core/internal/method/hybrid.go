package method

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/polish"
	"example.org/spikegrid/core/internal/screen"
	"example.org/spikegrid/core/internal/search"
	"example.org/spikegrid/core/internal/vec"
)

const (
	// hybridTolerance is the gap that hybrid aims for by default, as a share of the objective.
	hybridTolerance = 1e-9

	// glaring is the height of a peak whose source is likely to uncover others, so
	// that the next proof will fail too.
	glaring = 1.5

	// mostLooks ends an iteration all the same, so that a run that is cut short has something to show.
	mostLooks = 4
)

// hybrid joins refinement and descent. Cells find every place where the measure
// lacks a source, and prove that there is no other; Newton's method finds the digits.
type hybrid struct {
	gridless
	cells   coverer
	lattice *latticeCover // the same, if the kernel has a use for one
	descent *polish.Descent

	// strictness scales the tolerance down. It falls if a proof holds and the gap is
	// still too wide, for as long as that helps.
	strictness float64
	shortGap   float64 // the gap when it last fell

	highest    float64   // the highest peak that was found last
	lowerBound float64   // the best so far
	spare      []float64 // memory for a certificate

	looks     int  // in this iteration
	descended bool // likewise, before it was interrupted
	progress
}

func newHybrid(p *model.Problem, s Settings) *hybrid {
	s.Tolerance = cmp.Or(s.Tolerance, hybridTolerance)
	h := &hybrid{gridless: newGridless(p, s), strictness: 1, highest: math.Inf(1)}
	if !p.Local() {
		h.strictness /= 32 // in a small problem one more digit costs next to nothing
	}
	if lattice := screen.New(p, h.space, s.MaxCells); lattice != nil {
		h.lattice = &latticeCover{Lattice: lattice, space: h.space, field: h.prover.field, maxCells: s.MaxCells}
		h.cells = h.lattice
	} else {
		h.cells = &treeCover{problem: p, space: h.space, field: h.prover.field, maxCells: s.MaxCells}
	}
	return h
}

// Step descends, and tries to prove the result. Where that fails, the next iteration
// has a new source.
func (h *hybrid) Step(poll model.Poll) (Report, error) {
	if err := h.descend(poll); err != nil {
		return Report{}, err
	}
	measure := h.descent.Measure()
	objective := h.descent.Fit.Objective(measure.Mass())
	margin := h.margin(objective, measure.Mass())
	s := snapshot{certificate: h.lowered(measure, margin), points: measure.Atoms, trials: h.slides(), tiled: h.lattice == nil}
	p := newProof(h.problem, &s, margin/4, poll)
	if err := p.attempt(h.cells); err != nil {
		return Report{}, err
	}
	report, err := h.publish(s, measure, objective, poll)
	if err != nil {
		return Report{}, err
	}
	h.looks, h.descended, h.spare, h.lowerBound = 0, false, nil, max(h.lowerBound, report.Proof.Bound)
	if h.lattice != nil {
		report.Vertices += h.lattice.Vertices()
		report.Level = max(report.Level, int(h.lattice.Level()))
	}
	report.Outcome, report.Spread = h.outcome(p, objective), 0.01
	report.Polished = report.Outcome == Converged || report.Outcome != Running && len(p.peaks) == 0
	for _, source := range h.descent.Sources {
		source.From = source.Position
	}
	h.adopt(p)
	return report, nil
}

// margin returns an excess ε of η over 1 that costs at most half of the tolerance. It
// takes ε·λ‖μ‖ from the lower bound, and ε² of the data term. It is a power of two, so
// that it stays the same from one iteration to the next.
func (h *hybrid) margin(objective, mass float64) float64 {
	tolerance, share := h.settings.Tolerance, h.problem.Lambda*mass/(objective+1e-300)
	bearable := vec.Clamp(h.strictness*tolerance/(2*share+2*math.Sqrt(tolerance)), 1e-15, plain-1)
	return math.Ldexp(1, math.Ilogb(bearable))
}

// lowered returns the measure's certificate, less a margin at its peaks. Any q gives
// a lower bound, and this one can be proven to stay below 1 even at the sources.
func (h *hybrid) lowered(m model.Measure, margin float64) model.Certificate {
	c := h.descent.Fit.Certificate(h.spare, m.Atoms)
	if h.problem.UnitMass {
		c.Offset -= margin
	} else if len(m.Atoms) > 0 {
		floats.Scale(1-margin, c.Q)
	}
	return c
}

// outcome says whether the run goes on after an attempt at a proof.
func (h *hybrid) outcome(p *proof, objective float64) Outcome {
	gap, stalled := objective-h.lowerBound, h.stalled(objective, p.ceiling-1)
	switch {
	case gap <= h.settings.Tolerance*objective:
		return Converged
	case p.exhausted && (stalled || len(p.peaks) == 0):
		return CellLimit
	case stalled:
		return PrecisionLimit
	case len(p.peaks) > 0:
		return Running
	case math.Sqrt(2*objective) <= 64*vec.Epsilon*h.problem.Norm(h.problem.Y):
		return Converged // all of J is the data's rounding
	case gap > 0.9*h.shortGap:
		return PrecisionLimit
	}
	h.strictness, h.shortGap = h.strictness/30, gap // no source is missing, so the descent has to do better
	return Running
}

// descend moves the sources to a local minimum. It starts from none, or from one at
// the centre if the mass has to lie somewhere.
func (h *hybrid) descend(poll model.Poll) (err error) {
	if h.descent == nil {
		var start model.Measure
		if h.problem.UnitMass {
			start.Atoms = []model.Atom{{Position: search.Spread(h.problem.Op.Dim, 1)[0], Weight: 1}}
		}
		if err := h.restart(start, poll); err != nil {
			return err
		}
	}
	for ; h.lattice != nil && h.problem.Local() && h.highest > glaring && h.looks < mostLooks; h.looks++ {
		if err := h.look(poll); err != nil {
			return err
		}
	}
	if !h.descended {
		err = h.descent.Run(h.strictness*h.settings.Tolerance/8, poll)
		h.descended = err == nil
	}
	return err
}

// look descends roughly, and adds the peaks that the lattice shows. In a large image
// that costs far less than a proof.
func (h *hybrid) look(poll model.Poll) error {
	if err := h.descent.Approach(plain-1, poll); err != nil {
		return err
	}
	s := snapshot{certificate: h.descent.Fit.Certificate(h.spare, nil)}
	h.spare = s.certificate.Q
	p := newProof(h.problem, &s, (plain-1)/4, poll)
	err := h.lattice.look(p)
	if err == nil {
		h.adopt(p)
		h.descent.Hasty = true // the lattice does not show every peak
	}
	return err
}

// restart makes the next iteration descend from a measure.
func (h *hybrid) restart(m model.Measure, poll model.Poll) error {
	descent, err := polish.NewDescent(h.problem, m, poll)
	if err == nil {
		descent.Grows, descent.Hasty = true, true
		h.descent, h.progress, h.shortGap = descent, newProgress(), math.Inf(1)
	}
	return err
}

// adopt gives the descent the peaks at which a proof has failed.
func (h *hybrid) adopt(p *proof) {
	for _, peak := range p.peaks {
		h.descent.Offer(peak.Position, math.Copysign(1, peak.Weight))
	}
	h.highest, h.descent.Hasty = p.highest, len(p.peaks) > 0
}

// slides returns the moves of the descent. Their heights wait for [hybrid.Trials].
func (h *hybrid) slides() []Trial {
	trials := make([]Trial, len(h.descent.Sources))
	for i, s := range h.descent.Sources {
		trials[i] = Trial{From: s.From, To: s.Position}
	}
	return trials
}
