package operator

import (
	"example.org/spikegrid/core/internal/vec"
)

// Pricer takes the dot products of many columns that share spans, as the vertices
// of a grid do, and keeps the recent parts that others can use again.
type Pricer struct {
	op            *Operator
	rows          [64]pricedRow
	slab, scratch []float64
}

// pricedRow is a vector, summed against a column over all axes but the first.
type pricedRow struct {
	y, z    *Span
	version int
	first   int
	sums    []float64
}

// NewPricer returns a pricer for the operator.
func (op *Operator) NewPricer() *Pricer { return &Pricer{op: op} }

// Dot returns ⟨c, v⟩. Pass a new version, above 0, whenever v has changed.
func (p *Pricer) Dot(c *Column, v []float64, version int) float64 {
	x, y, z := c[0], c[1], c[2]
	if y == Unit || !p.op.Factored() || len(x.Values) == 0 || len(y.Values) == 0 || len(z.Values) == 0 {
		return p.op.Dot(c, v)
	}
	row := &p.rows[(y.Hash+z.Hash)>>58]
	if row.y != y || row.z != z || row.version != version || x.First < row.first || x.end() > row.first+len(row.sums) {
		// A neighbour's window may start or end one sample further on.
		first, end := max(x.First-1, 0), min(x.end()+1, p.op.Size[0])
		row.y, row.z, row.version, row.first = y, z, version, first
		if cap(row.sums) < end-first {
			if len(p.slab) < end-first {
				p.slab = make([]float64, 16*(end-first))
			}
			row.sums, p.slab = p.slab[:0:end-first], p.slab[end-first:]
		}
		row.sums = row.sums[:end-first]
		if z == Unit {
			sumDown(row.sums, v[p.op.Row(y.First, 0)+first:], p.op.Size[0], y.Values)
		} else {
			clear(row.sums)
			p.scratch = vec.Zeros(p.scratch, end-first)
			for k, weight := range z.Values {
				sumDown(p.scratch, v[p.op.Row(y.First, z.First+k)+first:], p.op.Size[0], y.Values)
				vec.AddScaled(row.sums, weight, p.scratch)
			}
		}
	}
	return vec.Dot(x.Values, row.sums[x.First-row.first:])
}

// sumDown is a tuned loop: dst[i] = Σ_j weights[j]·v[j·stride + i]. It keeps eight
// sums in registers, and lets the last eight overlap those before.
func sumDown(dst, v []float64, stride int, weights []float64) {
	if len(dst) < 8 {
		clear(dst)
		for j, w := range weights {
			vec.AddScaled(dst, w, v[j*stride:][:len(dst)])
		}
		return
	}
	for i := 0; i < len(dst); i += 8 {
		i = min(i, len(dst)-8)
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		at := i
		for _, w := range weights {
			a := (*[8]float64)(v[at : at+8 : at+8])
			s0, s1, s2, s3 = s0+w*a[0], s1+w*a[1], s2+w*a[2], s3+w*a[3]
			s4, s5, s6, s7 = s4+w*a[4], s5+w*a[5], s6+w*a[6], s7+w*a[7]
			at += stride
		}
		d := (*[8]float64)(dst[i : i+8])
		d[0], d[1], d[2], d[3], d[4], d[5], d[6], d[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}
