package inner

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

// gram gets R from inner products of columns, which factor by axis and so cost
// nothing that grows with the image. It has half the digits of [qr]; each round
// starts from the true residual, which wins them back while cells are above
// about a millionth of the kernel's width.
type gram struct {
	triangle
	fit     *model.Fit
	pricer  *operator.Pricer
	massRow float64
}

func (f *gram) upper() *triangle           { return &f.triangle }
func (f *gram) free() int                  { return 0 }
func (f *gram) reset()                     { f.columns = f.columns[:0] }
func (f *gram) drop(i int)                 { f.remove(i) }
func (f *gram) begin()                     {}
func (f *gram) stepped([]float64, float64) {}

func (f *gram) inner(a, b *Site) float64 {
	if f.fit.Weights == nil {
		return f.pricer.Inner(&a.Column, &b.Column)
	}
	return f.fit.Op.WeightedInner(&a.Column, &b.Column, f.fit.Weights)
}

func (f *gram) push(site *Site, active []*Site) {
	column, mass := f.grow(), f.massRow*f.massRow
	n := len(column) - 1
	for j, other := range active {
		column[j] = f.inner(site, other) + mass
	}
	f.forward(column[:n])
	square := f.inner(site, site) + mass
	// A ridge just above rounding keeps the matrix definite when columns are dependent.
	ridge := 4*float64(n+16)*vec.Epsilon*square + 1e-280
	column[n] = math.Sqrt(vec.Max(square-vec.Dot(column[:n], column), 0) + ridge)
}

func (f *gram) relief(site *Site, moved []*Site) float64 {
	sum := 0.0
	for _, other := range moved {
		sum += other.delta * f.inner(site, other)
	}
	return sum
}
