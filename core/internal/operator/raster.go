package operator

import (
	"math"

	"example.org/spikegrid/core/internal/lanes"
	"example.org/spikegrid/core/internal/vec"
	"example.org/spikegrid/core/kernel"
)

// lattice is a regular grid from lo to hi, ends included. An axis of size 1 stays at lo.
type lattice struct {
	lo, hi Point
	size   [3]int
}

func (g *lattice) len() int { return g.size[0] * g.size[1] * g.size[2] }

func (g *lattice) coordinate(d, i int) float64 {
	if g.size[d] == 1 {
		return g.lo[d]
	}
	return g.lo[d] + (g.hi[d]-g.lo[d])*float64(i)/float64(g.size[d]-1)
}

// Raster returns A*v on a regular grid from lo to hi, ends included, with the
// first axis fastest. An axis of size 1 stays at lo. If the points would reach more
// than rasterBudget samples between them, it interpolates linearly between fewer.
func (op *Operator) Raster(v []float64, lo, hi Point, size [3]int) []float64 {
	g := lattice{lo, hi, size}
	out := make([]float64, g.len())
	if op.General == nil && op.Dim > 1 {
		op.sweep(out, v, &g)
		return out
	}
	if d, work := op.longest(&g); work > rasterBudget && size[d] > 2 && len(op.lines) < 2 {
		fewer := size
		fewer[d] = size[d]/2 + 1
		stretch(out, op.Raster(v, lo, hi, fewer), size, d, fewer[d])
		return out
	}
	far := op.NewFar()
	far.Set(v)
	op.slices(out, v, far, g, op.Dim-1)
	return out
}

// rasterBudget is about a second's work. Nothing can interrupt a raster.
const rasterBudget = 2e8

// longest returns the axis along which slices evaluates the most points, and about
// how many samples all its points reach.
func (op *Operator) longest(g *lattice) (axis int, work float64) {
	work, most := float64(Window{End: op.reach}.Len()), 0.0
	for d := range op.Dim {
		n := float64(g.size[d])
		if op.analytic() {
			n = min(n, nodes*math.Ceil(math.Abs(g.hi[d]-g.lo[d])/op.Scale[d]+1e-9))
		}
		if work *= n; n > most {
			axis, most = d, n
		}
	}
	return axis, work
}

// stretch fills a raster of the given size from one that has only n points along axis d.
func stretch(dst, src []float64, size [3]int, d, n int) {
	run := 1
	for _, count := range size[:d] {
		run *= count
	}
	for line := range len(dst) / run {
		at := float64(line%size[d]*(n-1)) / float64(size[d]-1)
		below := min(int(at), n-2)
		from, share := src[(line/size[d]*n+below)*run:], at-float64(below)
		for i := range run {
			dst[line*run+i] = (1-share)*from[i] + share*from[run+i]
		}
	}
}

// slices fills out with a raster whose axes beyond d have size 1, a slice at a time.
func (op *Operator) slices(out, v []float64, far *Far, g lattice, d int) {
	switch {
	case d < 0:
		column := op.Column(g.lo)
		out[0] = op.Dot(&column, v) + far.Value(g.lo)
		return
	case d == 1 && len(op.lines) == 2:
		op.sweep(out, v, &g)
		return
	}
	slice := g
	slice.size[d] = 1
	scale := 0.0
	if op.analytic() {
		scale = op.ScaleAt(g.lo)[d]
	}
	curve := chebyshev{width: slice.len(), scale: scale, at: func(dst []float64, x float64) {
		slice.lo[d] = x
		op.slices(dst, v, far, slice, d-1)
	}}
	curve.fill(out, 0, g.size[d], func(i int) float64 { return g.coordinate(d, i) })
}

// analytic reports whether the kernel is known to be analytic well beyond its scale.
func (op *Operator) analytic() bool {
	if op.General != nil {
		return op.lines != nil
	}
	switch op.Axes[0].(type) {
	case kernel.Gaussian, kernel.Lorentzian, kernel.PseudoVoigt:
		return true
	}
	return false
}

// sweep fills out with a raster along the axes of the samples. It sums out one of
// them at a time, so that a point costs one short sum.
func (op *Operator) sweep(out, v []float64, g *lattice) {
	size := g.size
	span := func(d, i int) *Span {
		x := g.lo
		x[d] = g.coordinate(d, i)
		return op.factor(d, &x)
	}
	nx, area := op.Size[0], op.Size[0]*op.Size[1]
	rows := make([]float64, size[2]*size[1]*nx)
	plane := make([]float64, area)
	for k := range size[2] {
		clear(plane)
		z := span(2, k)
		for m, weight := range z.Values {
			vec.AddScaled(plane, weight, v[(z.First+m)*area:][:area])
		}
		for j := range size[1] {
			y := span(1, j)
			for m, weight := range y.Values {
				vec.AddScaled(rows[(k*size[1]+j)*nx:], weight, plane[(y.First+m)*nx:][:nx])
			}
		}
	}
	// Neighbouring points see much the same samples, so they go through lanes.Sum together.
	const group = 8
	var table []float64
	for i := 0; i < size[0]; i += group {
		n, first, end := min(group, size[0]-i), nx, 0
		var spans [group]*Span
		for k := range n {
			spans[k] = span(0, i+k)
			first, end = min(first, spans[k].First), max(end, spans[k].end())
		}
		table = vec.Zeros(table, group*(end-first))
		for k, s := range spans[:n] {
			for m, value := range s.Values {
				table[(s.First+m-first)*group+k] = value
			}
		}
		var sums [group]float64
		for row := range size[1] * size[2] {
			lanes.Sum(sums[:], table, group, rows[row*nx+first:row*nx+end])
			copy(out[row*size[0]+i:], sums[:n])
		}
	}
}
