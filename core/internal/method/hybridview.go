package method

import (
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/tree"
)

// completeLeaves adds what the lattice cleared to the cells on show. A run that
// nobody watches has no need to list those.
func (h *hybrid) completeLeaves() {
	if h.lattice == nil || h.shown.tiled {
		return
	}
	if !h.screened {
		_ = h.lattice.Set(h.shown.certificate, model.Never) // only a poll can make it fail
	}
	h.lattice.Clear(func(box tree.Box, bound float64) { h.shown.leaves = append(h.shown.leaves, leaf{box, bound}) })
	h.shown.tiled, h.screened = true, true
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
