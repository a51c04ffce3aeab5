package method

import (
	"cmp"
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/polish"
	"example.org/spikegrid/core/internal/screen"
	"example.org/spikegrid/core/internal/search"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// hybridTolerance is the gap that hybrid aims for by default, as a share of the objective.
const hybridTolerance = 1e-9

// While peaks are this high the next proof is sure to fail too, and in a large image it
// costs far more than a look at the lattice. After a few looks an iteration ends all
// the same, so that a run that is cut short has something to show.
const glaring, mostLooks = 1.5, 4

// hybrid joins refinement and descent. Cells find every place where the measure
// lacks a source, and prove that there is no other; Newton's method finds the digits.
type hybrid struct {
	gridless
	lattice *screen.Lattice // nil if the kernel has no use for one
	roots   []tree.Box      // then the boxes that take its place
	descent *polish.Descent

	// margin is the excess of η over 1 that the tolerance can bear, times strictness.
	// That falls if a proof holds and the gap is still too wide, for as long as it helps.
	margin, strictness float64
	shortGap           float64 // the gap when that last happened

	highest    float64   // the highest peak that was found last
	lowerBound float64   // the best so far
	spare      []float64 // memory for a certificate

	looks     int  // in this iteration
	descended bool // likewise, before it was interrupted
	screened  bool // the lattice holds the bounds of the certificate on show
	progress
}

func newHybrid(p *model.Problem, s Settings) *hybrid {
	s.Tolerance = cmp.Or(s.Tolerance, hybridTolerance)
	h := &hybrid{gridless: newGridless(p, s), margin: s.Tolerance, strictness: 1, shortGap: math.Inf(1), highest: math.Inf(1)}
	h.lattice = screen.New(p, h.space, s.MaxCells)
	return h
}

// Step descends, and tries to prove the result. Where that fails, the next iteration
// has a new source.
func (h *hybrid) Step(poll model.Poll) (Report, error) {
	if err := h.descend(poll); err != nil {
		return Report{}, err
	}
	fit, measure := h.descent.Fit, h.descent.Measure()
	objective := fit.Objective(measure.Mass())
	s := snapshot{certificate: fit.Certificate(h.spare, measure.Atoms), points: measure.Atoms, trials: h.slides()}
	h.margin = h.strictness * h.bearable(objective, measure.Mass())
	p := h.newProof(&s, poll)
	if err := p.attempt(); err != nil {
		return Report{}, err
	}
	report, err := h.publish(s, measure, objective, poll)
	if err != nil {
		return Report{}, err
	}
	h.looks, h.descended, h.screened, h.spare = 0, false, true, nil
	h.lowerBound, report.Spread = max(h.lowerBound, report.Proof.Bound), 0.01
	if h.lattice != nil {
		report.Vertices += h.lattice.Vertices()
		report.Level = max(report.Level, int(h.lattice.Level()))
	}
	report.Outcome = h.outcome(p, objective)
	report.Polished = report.Outcome != Running && len(p.peaks) == 0 || report.Outcome == Converged
	for _, source := range h.descent.Sources {
		source.From = source.Position
	}
	h.adopt(p)
	return report, nil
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
	h.strictness, h.shortGap = h.strictness/30, gap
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

// restart makes the next iteration descend from a measure.
func (h *hybrid) restart(m model.Measure, poll model.Poll) error {
	descent, err := polish.NewDescent(h.problem, m, poll)
	if err == nil {
		h.descent, descent.Grows, h.progress = descent, true, newProgress()
	}
	return err
}

// look descends roughly, and adds the peaks that the lattice shows, with no attempt at a proof.
func (h *hybrid) look(poll model.Poll) error {
	if err := h.descent.Approach(plain-1, poll); err != nil {
		return err
	}
	s := snapshot{certificate: h.descent.Fit.Certificate(h.spare, nil)}
	h.spare, h.screened = s.certificate.Q, false
	p := h.newProof(&s, poll)
	err := h.lattice.Look(s.certificate, poll)
	if err == nil {
		err = p.climbLattice()
	}
	if err == nil {
		h.adopt(p)
	}
	return err
}

// adopt gives the descent the peaks at which a proof has failed.
func (h *hybrid) adopt(p *proof) {
	for _, peak := range p.peaks {
		h.descent.Offer(peak.Position, math.Copysign(1, peak.Weight))
	}
	h.highest = p.highest
}

// bearable returns the excess ε that costs about half of the tolerance. A ceiling of
// 1 + ε takes ε·λ‖μ‖ from the lower bound, and ε² of the data term.
func (h *hybrid) bearable(objective, mass float64) float64 {
	tolerance := h.settings.Tolerance
	share := h.problem.Lambda * mass / (objective + 1e-300)
	return vec.Max(tolerance/(2*share+2*math.Sqrt(tolerance)), 1e-15)
}

// slides returns the moves of the descent. Their heights wait for [hybrid.Trials].
func (h *hybrid) slides() []Trial {
	trials := make([]Trial, len(h.descent.Sources))
	for i, s := range h.descent.Sources {
		trials[i] = Trial{From: s.From, To: s.Position}
	}
	return trials
}
