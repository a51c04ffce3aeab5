package operator

import "example.org/spikegrid/core/internal/vec"

// Raster returns A*v on a regular grid from lo to hi, ends included, with the
// first axis fastest. An axis of size 1 stays at lo. It sums out one axis at a
// time, so that a point costs one short sum.
func (op *Operator) Raster(v []float64, lo, hi Point, size [3]int) []float64 {
	coordinate := func(d, i int) float64 {
		if size[d] == 1 {
			return lo[d]
		}
		return lo[d] + (hi[d]-lo[d])*float64(i)/float64(size[d]-1)
	}
	nx, area := op.Size[0], op.Size[0]*op.Size[1]
	rows := make([]float64, size[2]*size[1]*nx)
	plane := make([]float64, area)
	for k := range size[2] {
		clear(plane)
		z := op.Span(2, coordinate(2, k))
		for m, weight := range z.Values {
			vec.AddScaled(plane, weight, v[(z.First+m)*area:][:area])
		}
		for j := range size[1] {
			y := op.Span(1, coordinate(1, j))
			for m, weight := range y.Values {
				vec.AddScaled(rows[(k*size[1]+j)*nx:], weight, plane[(y.First+m)*nx:][:nx])
			}
		}
	}
	out := make([]float64, size[0]*size[1]*size[2])
	// Neighbouring points see much the same samples, so they go through sumDown together.
	const group = 8
	var table []float64
	for i := 0; i < size[0]; i += group {
		n, first, end := min(group, size[0]-i), nx, 0
		var spans [group]*Span
		for g := range n {
			spans[g] = op.Span(0, coordinate(0, i+g))
			first, end = min(first, spans[g].First), max(end, spans[g].end())
		}
		table = vec.Zeros(table, group*(end-first))
		for g, span := range spans[:n] {
			for m, value := range span.Values {
				table[(span.First+m-first)*group+g] = value
			}
		}
		var sums [group]float64
		for row := range size[1] * size[2] {
			sumDown(sums[:], table, group, rows[row*nx+first:row*nx+end])
			copy(out[row*size[0]+i:], sums[:n])
		}
	}
	return out
}
