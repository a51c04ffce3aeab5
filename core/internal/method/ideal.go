package method

import (
	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/search"
)

// summitCells keeps the suspects in which ascents, started all over the suspects,
// end at a height of 1 or more. Those ends stand in for the paper's X_k.
func summitCells(r *refine, poll model.Poll) ([]bound.Suspect, error) {
	p, climber := r.problem, search.NewClimber(r.problem, r.survey.Certificate())
	holds := map[int32]bool{}
	var cells []int32
	for _, s := range r.survey.Suspects {
		lo, hi := r.tree.Extent(r.tree.Nodes[s.Cell].Box)
		for _, start := range search.Lattice(p.Op, lo, hi, 1.5, 8) {
			peak, err := climber.From(start, poll)
			if err != nil {
				return nil, err
			}
			if peak.Height < 1-1e-9 {
				continue
			}
			cells = r.tree.AppendCellsAt(cells[:0], peak.Position)
			for _, cell := range cells {
				holds[cell] = true
			}
		}
	}
	var kept []bound.Suspect
	for _, s := range r.survey.Suspects {
		if holds[s.Cell] {
			kept = append(kept, s)
		}
	}
	return kept, nil
}
