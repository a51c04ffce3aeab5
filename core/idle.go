package core

import (
	"example.org/spikegrid/core/internal/method"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/search"
)

// idle is the view before a method has been set up: one cell, and no certificate.
type idle struct {
	op   *operator.Operator
	grid bool // the cell's corners are vertices
}

func (i idle) Certificate() model.Certificate {
	return model.Certificate{Q: make([]float64, i.op.Len)}
}

func (i idle) Cells() []method.Cell { return []method.Cell{{Hi: search.Domain(i.op.Dim)}} }
func (i idle) CellAt(x operator.Point) (method.Cell, bool) {
	return i.Cells()[0], min(x[0], x[1], x[2]) >= 0 && max(x[0], x[1], x[2]) <= 1
}
func (idle) Trials() []method.Trial { return nil }

func (i idle) Points() []model.Atom {
	if i.grid {
		return nil
	}
	return []model.Atom{}
}

func (i idle) Vertices() (corners []operator.Point) {
	for k := 0; i.grid && k < 1<<i.op.Dim; k++ {
		corners = append(corners, operator.Point{float64(k & 1), float64(k >> 1 & 1), float64(k >> 2)})
	}
	return corners
}
