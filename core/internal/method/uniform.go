package method

import (
	"math"

	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
)

// newUniform is refinement with every cell a candidate. The selector's rule
// still gives the lower bound, and shows which vertices need a look.
func newUniform(p *model.Problem, s Settings) Method {
	s.Selector.sieve, s.Selector.UsesGradient = everyCell, false
	return newRefine(p, s)
}

func everyCell(r *refine, poll model.Poll) ([]bound.Suspect, error) {
	verdicts := make(map[int32]bound.Verdict, len(r.survey.Suspects))
	for i, s := range r.survey.Suspects {
		if err := every(light, i, poll); err != nil {
			return nil, err
		}
		verdicts[s.Cell] = s.Verdict
	}
	cells := make([]bound.Suspect, 0, r.tree.Cells)
	for i, cell := range r.tree.Leaves() {
		if err := every(light, i, poll); err != nil {
			return nil, err
		}
		verdict := verdicts[cell]
		verdict.Detail = math.Inf(1)
		cells = append(cells, bound.Suspect{Cell: cell, Verdict: verdict})
	}
	return cells, nil
}
