package core

import (
	"cmp"

	"example.org/spikegrid/core/internal/method"
)

// What a run holds in memory, measured as the live heap, with the garbage
// collector's headroom and a copy of the cells for drawing.
const (
	bytesPerSample = 128 // the data, residuals and dual vectors of the grid, the polish and the proof
	bytesPerTerm   = 16  // per sample, for each dense term of the background
	bytesPerReach  = 400 // per sample along an axis that one source reaches, for the tables of the cell bounds
	bytesPerCell   = 640
)

// budget shares a run's memory out. Of what the samples leave, three quarters go
// to the cells, and the rest to the factorisation of the atoms' columns.
type budget struct {
	spare       float64
	limitsCells bool // it, and not Settings.MaxCells, is what stops the cells
}

func newBudget(p *posed, maxMemory int64, settings *method.Settings) budget {
	samples := float64(p.Op.Len)
	// The default leaves room for about a cell per sample, within what a small machine has.
	total := cmp.Or(float64(maxMemory), min(1<<30+1024*samples, 3<<30))
	reach := p.Op.Reach()
	b := budget{spare: total - samples*float64(bytesPerSample+bytesPerTerm*p.terms) - bytesPerReach*float64(reach[0]+reach[1]+reach[2])}
	if cells := 0.75 * b.spare / bytesPerCell; cells < float64(settings.MaxCells) {
		settings.MaxCells, b.limitsCells = max(int(cells), 1), true
	}
	p.Memory = b.spare / 4
	return b
}
