package operator

import (
	"example.org/spikegrid/core/internal/lanes"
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
			lanes.Sum(row.sums, v[p.op.Row(y.First, 0)+first:], p.op.Size[0], y.Values)
		} else {
			clear(row.sums)
			p.scratch = vec.Zeros(p.scratch, end-first)
			for k, weight := range z.Values {
				lanes.Sum(p.scratch, v[p.op.Row(y.First, z.First+k)+first:], p.op.Size[0], y.Values)
				vec.AddScaled(row.sums, weight, p.scratch)
			}
		}
	}
	return vec.Dot(x.Values, row.sums[x.First-row.first:])
}
