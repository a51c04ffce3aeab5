package method

import (
	"slices"

	"example.org/spikegrid/core/internal/operator"
)

// completeLeaves adds what the lattice cleared to the cells on show.
func (h *hybrid) completeLeaves() {
	if !h.shown.tiled {
		h.shown.leaves, h.shown.tiled = h.lattice.cleared(h.shown.leaves, h.shown.certificate), true
	}
}

func (h *hybrid) Cells() []Cell {
	h.completeLeaves()
	return h.gridless.Cells()
}

func (h *hybrid) CellAt(x operator.Point) (Cell, bool) {
	h.completeLeaves()
	return h.gridless.CellAt(x)
}

// Vertices returns the sources, and the vertices of the lattice on which more are sought.
func (h *hybrid) Vertices() []operator.Point {
	points := h.gridless.Vertices()
	for i := 0; h.lattice != nil && h.descent != nil && i < h.lattice.Vertices(); i++ {
		points = append(points, h.lattice.Vertex(i))
	}
	return points
}

// Trials returns the sources' slides, and then the climbs that found new ones.
func (h *hybrid) Trials() []Trial {
	trials := slices.Clone(h.shown.trials)
	for i := range h.shown.points {
		trials[i].Height = h.height(h.shown.certificate, trials[i].To)
	}
	return trials
}
