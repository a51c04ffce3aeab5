package method

import (
	"math"

	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/tree"
)

func (r *refine) Certificate() model.Certificate { return r.survey.Certificate() }
func (r *refine) Points() []model.Atom           { return nil }
func (r *refine) Trials() []Trial                { return nil }
func (r *refine) Cells() []Cell                  { return r.describe(r.tree.Leaves()) }

func (r *refine) CellAt(x operator.Point) (Cell, bool) {
	cells := r.tree.AppendCellsAt(nil, x)
	if len(cells) == 0 {
		return Cell{}, false
	}
	return r.describe(cells[:1])[0], true
}

func (r *refine) Vertices() []operator.Point {
	points := make([]operator.Point, len(r.tree.Vertices))
	for i := range points {
		points[i] = r.tree.Position(int32(i))
	}
	return points
}

// describe judges the cells afresh, since the survey keeps of most only that
// their bound is below 1.
func (r *refine) describe(nodes []int32) []Cell {
	const suspect, candidate, splitting = 1, 2, 4
	marks := make([]uint8, len(r.tree.Nodes))
	for _, s := range r.survey.Suspects {
		marks[s.Cell] |= suspect
	}
	for _, c := range r.candidates {
		marks[c.Cell] |= candidate
	}
	for _, cell := range r.splitting {
		marks[cell] |= splitting
	}
	boxes := make([]tree.Box, len(nodes))
	for i, node := range nodes {
		boxes[i] = r.tree.Nodes[node].Box
	}
	cells := make([]Cell, len(nodes))
	tail := r.survey.Field.Tail()
	_ = r.survey.Field.Judge(boxes, model.Never, func(i int, v bound.Verdict) { // only a poll can make it fail
		mark := marks[nodes[i]]
		if r.settled && mark&suspect == 0 && v.Bound >= 1 {
			v.Bound = math.Nextafter(1, 0) - tail // an earlier verdict still proves this
		}
		lo, hi := r.tree.Extent(boxes[i])
		cells[i] = Cell{
			Lo: lo, Hi: hi, Level: int(boxes[i].Level),
			Bound: v.Bound + tail, Gradient: v.Gradient, HasGradient: r.settings.Selector.UsesGradient,
			Candidate: mark&candidate != 0, Splitting: mark&splitting != 0,
		}
	})
	return cells
}
