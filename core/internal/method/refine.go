package method

import (
	"math"

	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// refine is the paper's Algorithm 2.
type refine struct {
	*grid
	settings   Settings
	prover     *prover
	candidates []bound.Suspect  // Ω*_k
	splitting  []int32          // the largest of them, which the next iteration splits
	partition  []operator.Point // what is still to be done of Ω₀
}

func newRefine(p *model.Problem, s Settings) Method {
	space := p.Space()
	rule := s.Selector.rule(bound.NewKappa(p.Op, s.GlobalConstants))
	r := &refine{grid: newGrid(p, space, rule), settings: s, partition: s.Partition}
	r.prover = newProver(p, space, r.survey.Field)
	return r
}

// Step subdivides, solves and selects.
func (r *refine) Step(poll model.Poll) (Report, error) {
	if err := r.layOut(poll); err != nil {
		return Report{}, err
	}
	if err := r.subdivide(poll); err != nil {
		return Report{}, err
	}
	if err := r.solve(poll); err != nil {
		return Report{}, err
	}
	ceiling, err := r.selectCandidates(poll)
	if err != nil {
		return Report{}, err
	}
	splitting, outcome := r.largestCandidates()
	if r.inner.Held() && (outcome != Running || ceiling < 1.5) {
		r.releaseBackground()
		return r.Step(poll)
	}
	report := r.report(ceiling)
	if report.Outcome = outcome; outcome != Running && r.settings.RestrictFinal {
		if report.Final, err = r.solveRestricted(r.candidates, poll); err != nil {
			return Report{}, err
		}
	}
	r.splitting = splitting
	return report, nil
}

func (r *refine) subdivide(poll model.Poll) error {
	r.candidates = nil
	for len(r.splitting) > 0 {
		r.split(r.splitting[0])
		r.splitting = r.splitting[1:]
		if err := every(1024, len(r.splitting), poll); err != nil {
			return err
		}
	}
	return nil
}

// selectCandidates sets Ω*_k, and returns a proven bound on the certificate's height.
func (r *refine) selectCandidates(poll model.Poll) (ceiling float64, err error) {
	r.candidates, ceiling = r.survey.Suspects, 1
	if sieve := r.settings.Selector.sieve; sieve != nil {
		if r.candidates, err = sieve(r, poll); err != nil {
			return 0, err
		}
	}
	// A cell that the sieve clears is never split, so its own bound would hold
	// the gap open for good. It gets a closer look.
	if len(r.candidates) < len(r.survey.Suspects) {
		boxes := make([]tree.Box, len(r.survey.Suspects))
		for i, s := range r.survey.Suspects {
			boxes[i] = r.tree.Nodes[s.Cell].Box
		}
		ceiling, err = r.prover.ceiling(r.survey.Certificate(), boxes, roughly, poll)
	} else {
		for _, s := range r.survey.Suspects {
			ceiling = vec.Max(ceiling, s.Bound)
		}
	}
	return ceiling + r.survey.Field.Tail(), err
}

// largestCandidates returns the cells to split next, or why the run ends.
func (r *refine) largestCandidates() (cells []int32, outcome Outcome) {
	level, outcome := int32(r.settings.Precision), Converged
	cells = make([]int32, 0, len(r.candidates))
	for _, c := range r.candidates {
		switch l := r.tree.Nodes[c.Cell].Level; {
		case l > level:
		case c.Detail <= r.inner.Stall():
			// Over a large cell it is η that is flat at 1, and nothing is left to find.
			if c.Bound > 1+1e-9 || math.Ldexp(1e3, -int(l)) < r.problem.Op.Finest() {
				outcome = PrecisionLimit
			}
		case l < level:
			level, cells = l, append(cells[:0], c.Cell)
		default:
			cells = append(cells, c.Cell)
		}
	}
	switch {
	case len(cells) == 0:
		return nil, outcome
	case r.tree.Cells+len(cells)*(r.tree.Fanout(level)-1) > r.settings.MaxCells:
		return nil, CellLimit
	}
	return cells, Running
}

func (r *refine) report(ceiling float64) Report {
	measure := r.inner.Measure()
	objective := r.inner.Objective(measure.Mass())
	return Report{
		Measure:    measure,
		Objective:  objective,
		Proof:      r.problem.Prove(r.survey.Certificate(), ceiling, objective),
		Vertices:   len(r.tree.Vertices),
		Candidates: len(r.candidates),
		Level:      int(r.tree.Depth),
		Spread:     vec.Clamp(3*r.edge(), 0.01, 0.75),
	}
}

// Ceiling implements [Method]. Only cells with too little margin for the change in q are looked at.
func (r *refine) Ceiling(c model.Certificate, poll model.Poll) (float64, error) {
	ceiling, err := r.prover.ceiling(c, r.survey.Doubtful(c), closely, poll)
	if err != nil {
		return math.Inf(1), err
	}
	return ceiling + r.survey.Field.TailOf(c), nil
}
