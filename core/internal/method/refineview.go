package method

import (
	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/tree"
)

func (r *refine) Certificate() model.Certificate { return r.survey.Certificate() }
func (r *refine) Points() []model.Atom           { return nil }
func (r *refine) Trials() []Trial                { return nil }

// Cells judges afresh only a short line, whose bounds are drawn as a curve.
func (r *refine) Cells() []Cell {
	return r.describe(r.tree.Leaves(), r.tree.Dim == 1 && r.tree.Cells*(20+r.problem.Op.Reach()[0]) < 200_000)
}

func (r *refine) CellAt(x operator.Point) (Cell, bool) {
	cells := r.tree.AppendCellsAt(nil, x)
	if len(cells) == 0 {
		return Cell{}, false
	}
	return r.describe(cells[:1], true)[0], true
}

func (r *refine) Vertices() []operator.Point {
	points := make([]operator.Point, len(r.tree.Vertices))
	for i := range points {
		points[i] = r.tree.Position(int32(i))
	}
	return points
}

// describe reports on some cells. The survey's bound on a cell far from the
// action is old and has slackened. If fresh is set, the rule is asked again.
func (r *refine) describe(nodes []int32, fresh bool) []Cell {
	const candidate, splitting = 1, 2
	marks := make([]uint8, len(r.tree.Nodes))
	for i := range r.candidates {
		marks[r.candidates[i].Cell] |= candidate
	}
	for _, cell := range r.splitting {
		marks[cell] |= splitting
	}
	bounds, cells := r.survey.Bounds(), make([]Cell, len(nodes))
	for i, node := range nodes {
		cell, box := &cells[i], r.tree.Nodes[node].Box
		cell.Lo, cell.Hi = r.tree.Extent(box)
		cell.Level, cell.Bound = int(box.Level), bounds[node]
		cell.Candidate, cell.Splitting = marks[node]&candidate != 0, marks[node]&splitting != 0
	}
	if !fresh {
		return cells
	}
	boxes := make([]tree.Box, len(nodes))
	for i, node := range nodes {
		boxes[i] = r.tree.Nodes[node].Box
	}
	_ = r.survey.Field.Judge(boxes, model.Never, func(i int, v bound.Verdict) { // only a poll can make it fail
		cells[i].Bound = min(cells[i].Bound, v.Bound+r.survey.Field.Tail())
		cells[i].Gradient, cells[i].HasGradient = v.Gradient, r.settings.Selector.UsesGradient
	})
	return cells
}
