package method

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/polish"
)

// crawl is how many iterations of [hybrid] may pass without halving the gap.
const crawl = 10

// relay is [hybrid] with the paper's method in reserve. With a λ far below the noise,
// J has narrow, curved valleys along which Newton's method crawls, and an exact solve
// on a grid does not. Refinement then has one turn, and hands its answer back.
type relay struct {
	Method // the one that did the last iteration

	hybrid  *hybrid
	refine  Method  // while it is its turn
	refined *Report // its last iteration, until hybrid has taken that over
	spent   bool

	gap  float64 // when it last halved
	idle int
}

func newRelay(p *model.Problem, s Settings) Method {
	h := newHybrid(p, s)
	return &relay{Method: h, hybrid: h, gap: math.Inf(1)}
}

// Step implements [Method].
func (r *relay) Step(poll model.Poll) (Report, error) {
	if r.refine != nil {
		return r.stepRefine(poll)
	}
	h := r.hybrid
	if r.refined != nil {
		atoms, err := polish.Merge(h.problem.Op, r.refined.Measure.Atoms, r.refined.Spread, poll)
		if err == nil {
			err = h.restart(model.Measure{Atoms: atoms, Beta: r.refined.Measure.Beta}, poll)
		}
		if err != nil {
			return Report{}, err
		}
		r.refined, r.gap = nil, math.Inf(1)
	}
	report, err := h.Step(poll)
	if err != nil {
		return report, err
	}
	if r.Method, r.idle = h, r.idle+1; report.Objective-h.lowerBound < r.gap/2 {
		r.gap, r.idle = report.Objective-h.lowerBound, 0
	}
	stuck := report.Outcome == PrecisionLimit && report.Objective-h.lowerBound > 1e-3*report.Objective
	switch {
	case !stuck && (report.Outcome != Running || r.idle < crawl):
	case r.spent:
		report.Outcome = PrecisionLimit
	default:
		r.refine, r.spent = newRefine(h.problem, h.settings), true
		report.Outcome, report.Polished = Running, false
	}
	return report, nil
}

func (r *relay) stepRefine(poll model.Poll) (Report, error) {
	report, err := r.refine.Step(poll)
	if err != nil {
		return report, err
	}
	r.Method, r.hybrid.lowerBound = r.refine, max(r.hybrid.lowerBound, report.Proof.Bound)
	if report.Outcome != Running {
		report.Outcome, r.refine, r.refined = Running, nil, &report
	}
	return report, nil
}

// Interim implements [Interim].
func (r *relay) Interim() (model.Measure, float64) {
	h := r.hybrid
	if h.descent == nil {
		return model.Measure{}, math.Inf(1)
	}
	m := h.descent.Measure()
	return m, h.problem.NewFit(m).Objective(m.Mass())
}
