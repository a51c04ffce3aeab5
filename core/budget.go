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
	bytesPerCell   = 800
)

// budget shares a run's memory out. What the samples leave goes half to the
// cells, and half to the factorisation of the atoms' columns.
type budget struct {
	spare       float64
	limitsCells bool // it, and not Settings.MaxCells, is what stops the cells
}

func newBudget(p *posed, maxMemory int64, settings *method.Settings) budget {
	samples := float64(p.Op.Len)
	// The default's share per sample covers a cubic background, or a cell for every 16 samples.
	total := cmp.Or(float64(maxMemory), 1<<30+288*samples)
	b := budget{spare: total - samples*float64(bytesPerSample+bytesPerTerm*p.terms)}
	if cells := b.spare / 2 / bytesPerCell; cells < float64(settings.MaxCells) {
		settings.MaxCells, b.limitsCells = max(int(cells), 1), true
	}
	p.Memory = b.spare / 2
	return b
}
