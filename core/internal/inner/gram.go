package inner

import (
	"math"
	"slices"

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
	massRow float64
	recent  [512]pair // the sites of a grid share their spans
	scratch []float64
}

type pair struct {
	s, t    *operator.Span
	product float64
}

func (f *gram) upper() *triangle           { return &f.triangle }
func (f *gram) free() int                  { return 0 }
func (f *gram) reset()                     { f.columns = f.columns[:0] }
func (f *gram) drop(i int)                 { f.remove(i) }
func (f *gram) begin()                     {}
func (f *gram) stepped([]float64, float64) {}

// inners sets dst to the inner products of a site's column with those of others.
func (f *gram) inners(dst []float64, site *Site, others []*Site) {
	dst = dst[:len(others)]
	if f.fit.Weights != nil || !f.fit.Op.Factored() {
		for j, other := range others {
			dst[j] = f.fit.Op.WeightedInner(&site.Column, &other.Column, f.fit.Weights)
		}
		return
	}
	for j := range dst {
		dst[j] = 1
	}
	for d, s := range site.Column[:f.fit.Op.Rank] {
		for j, other := range others {
			t := other.Column[d]
			known := &f.recent[(s.Hash+3*t.Hash)>>55]
			if known.s != s || known.t != t {
				known.s, known.t, known.product = s, t, s.Inner(t)
			}
			dst[j] *= known.product
		}
	}
}

func (f *gram) push(site *Site, active []*Site) {
	column, n := f.grow(), len(active)
	f.inners(column, site, active)
	f.inners(column[n:], site, []*Site{site})
	for j := range column {
		column[j] += f.massRow * f.massRow
	}
	f.forward(column[:n])
	square := column[n]
	// A ridge just above rounding keeps the matrix definite when columns are dependent.
	ridge := 4*float64(n+16)*vec.Epsilon*square + 1e-280
	column[n] = math.Sqrt(vec.Max(square-vec.Dot(column[:n], column), 0) + ridge)
}

func (f *gram) relief(site *Site, moved []*Site) float64 {
	f.scratch = slices.Grow(f.scratch[:0], len(moved))[:len(moved)]
	f.inners(f.scratch, site, moved)
	sum := 0.0
	for j, other := range moved {
		sum += other.delta * f.scratch[j]
	}
	return sum
}
