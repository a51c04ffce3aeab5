package bound

import (
	"math"

	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/kernel"
)

// limit bounds one function over one interval.
type limit struct {
	sup [3]float64 // of its value and first two derivatives

	// For a Gaussian: its least value, and the squared distances from its sample
	// to the interval's nearest and furthest point.
	least, near, far float64
}

// cornerRule is the base of the paper's rules, which start from η and its
// gradient at a cell's corners.
type cornerRule struct{ kappa *Kappa }

// tabulate fills each entry with the values at lo and hi, then the slopes there.
// In that order every product that a gradient needs is among the terms of [sums].
func (cornerRule) tabulate(b *tabulator, axis kernel.Axis, lo, hi float64) *table {
	t := b.start(axis, lo, hi)
	t.limits = make([]limit, len(t.entries))
	gaussian, isGaussian := axis.(kernel.Gaussian)
	for i := range t.entries {
		e, l, m := &t.entries[i], &t.limits[i], t.first+i
		axis.Eval(m, lo, e[0:2])
		axis.Eval(m, hi, e[2:4])
		e[1], e[2], e[4] = e[2], e[1], 0
		for k := range l.sup {
			l.sup[k] = axis.Bound(m, lo, hi, k)
		}
		e[envelope] = l.sup[0] + l.sup[1]*(hi-lo)
		if isGaussian {
			z := gaussian.Positions[m]
			near, far := max(lo-z, z-hi, 0), max(z-lo, hi-z)
			l.least, l.near, l.far = min(e[0], e[1]), near*near, far*far
		}
		t.sum += l.sup[0]
		t.norm += l.sup[0] * l.sup[0]
		t.slopeNorm += l.sup[1] * l.sup[1]
	}
	t.norm, t.slopeNorm = math.Sqrt(t.norm), math.Sqrt(t.slopeNorm)
	return b.keep(t)
}

// corners is η at a cell's corners. Bit d of a corner's number says whether it is high along axis d.
type corners struct {
	count    int
	value    [8]float64
	gradient [8][3]float64
	edge     [3]float64
	diameter float64

	size            float64 // bounds the sum of the absolute terms of a value, or of a step along a gradient
	additions       int     // in such a sum
	norm, slopeNorm float64 // bound the 2-norms of the functions, and of their gradients' lengths
}

// constant is κ₁ or κ₂ on a cell, with the norm by which it follows a change in q.
type constant struct{ kappa, norm float64 }

// cornerJudge is a rule that starts from the corners.
type cornerJudge interface {
	// fromCorners is given the kernel's constants over the cell.
	fromCorners(f *Field, box tree.Box, c *corners, one, two constant) Verdict
	constants() *Kappa
}

func (r cornerRule) constants() *Kappa { return r.kappa }

func (c *corners) read(f *Field, box tree.Box, t *[3]*table, s []sums) {
	x, y, z := t[0].slopeNorm*t[1].norm*t[2].norm, t[0].norm*t[1].slopeNorm*t[2].norm, t[0].norm*t[1].norm*t[2].slopeNorm
	c.size, c.additions, c.norm, c.slopeNorm = s[0].size, additions(t), t[0].norm*t[1].norm*t[2].norm, math.Sqrt(x*x+y*y+z*z)
	c.count = 1 << f.space.Dim
	for d := range f.space.Dim {
		interval := f.space.Interval(box, d)
		c.edge[d] = interval.Hi - interval.Lo
		c.diameter += c.edge[d] * c.edge[d]
	}
	c.diameter = math.Sqrt(c.diameter)
	for v := range c.count {
		i, j, k := v&1, v>>1&1, v>>2
		c.value[v] = s[k].terms[j][i] + f.offset
		c.gradient[v][0], c.gradient[v][1] = s[k].terms[j][2+i], s[k].terms[2+j][i]
		if len(s) > 1 {
			c.gradient[v][2] = s[2+k].terms[j][i]
		}
	}
}

// highest returns the largest height at a corner.
func (c *corners) highest(f *Field) float64 {
	top := math.Inf(-1)
	for _, v := range c.value[:c.count] {
		if h := f.problem.Height(v); h > top {
			top = h
		}
	}
	return top
}
