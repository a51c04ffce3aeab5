package method

import (
	"fmt"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
)

// finest is the level of the smallest cell that a hand can make, which is that of
// the smallest that any precision calls for.
const finest = 31

// cellAt returns the cell that holds a point of the domain, the lowest if it is on a face.
func (r *refine) cellAt(x operator.Point) int32 { return r.tree.AppendCellsAt(nil, x)[0] }

// layOut makes the starting partition, Ω₀.
func (r *refine) layOut(poll model.Poll) error {
	for len(r.partition) > 0 {
		if cell := r.cellAt(r.partition[0]); r.tree.Nodes[cell].Level < finest {
			r.split(cell)
		}
		r.partition = r.partition[1:]
		if err := every(256, len(r.partition), poll); err != nil {
			return err
		}
	}
	return nil
}

// Choose implements [Splitter].
func (r *refine) Choose(points []operator.Point) error {
	_ = r.layOut(model.Never) // only a poll can make it fail
	cells := make([]int32, len(points))
	for i, x := range points {
		if cells[i] = r.cellAt(x); r.tree.Nodes[cells[i]].Level >= finest {
			return fmt.Errorf("point %d lies in a cell of edge 2^−%d, the smallest there is", i, finest)
		}
	}
	slices.Sort(cells)
	cells = slices.Compact(cells)
	total := r.tree.Cells
	for _, cell := range cells {
		total += r.tree.Fanout(r.tree.Nodes[cell].Level) - 1
	}
	if total > r.settings.MaxCells {
		return fmt.Errorf("would make %d cells, and the limit is %d", total, r.settings.MaxCells)
	}
	r.splitting = cells
	return nil
}
