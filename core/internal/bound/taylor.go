package bound

import (
	"math"

	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
	"example.org/spikegrid/core/kernel"
)

// Taylor expands η about the cell's centre to the fourth order. The bound is the
// exact maximum of the quadratic part, plus the absolute values of the higher
// terms, plus a remainder. Only the remainder ignores cancellation in q.
type Taylor struct{}

func (Taylor) tabulate(b *tabulator, axis kernel.Axis, lo, hi float64) *table {
	return b.taylor(axis, lo, hi)
}

func (Taylor) judge(f *Field, _ tree.Box, t *[3]*table, s []sums) Verdict {
	m := f.marginsOf(t, s[0].size)
	return f.verdict(s, &m)
}

// margins is what must be added to a Taylor polynomial to bound η on its box.
type margins struct {
	remainder, rounding, sensitivity float64

	blur float64 // the part of the remainder that is missed at the centre too
}

func (f *Field) marginsOf(t *[3]*table, size float64) margins {
	kept, missed := remainder(t, f.space.Dim)
	x, y, z := t[0], t[1], t[2]
	trimmed := x.trimmed*y.sum*z.sum + x.sum*(y.trimmed*z.sum+y.sum*z.trimmed)
	return margins{missed*size + f.largest*trimmed, f.rounding(additions(t), (kept+missed)*size), x.norm * y.norm * z.norm, f.largest * trimmed}
}

// verdict bounds the polynomial whose terms are in s.
func (f *Field) verdict(s []sums, m *margins) Verdict {
	c := &s[0].terms
	centre := c[0][0] + f.offset
	sign := f.problem.Sign(centre)
	higher := m.remainder + math.Abs(c[0][3]) + math.Abs(c[1][2]) + math.Abs(c[2][1]) + math.Abs(c[3][0]) +
		(math.Abs(c[0][4]) + math.Abs(c[1][3]) + math.Abs(c[2][2]) + math.Abs(c[3][1]) + math.Abs(c[4][0]))
	x, y, xx, yy, xy := c[0][1], c[1][0], c[0][2], c[2][0], c[1][1]
	size := math.Abs(x) + math.Abs(y) + math.Abs(xx) + math.Abs(yy) + math.Abs(xy)
	var top float64
	if len(s) == 1 {
		top = sign*centre + maxOnSquare(sign*x, sign*y, sign*xx, sign*yy, sign*xy)
		if !f.problem.Nonnegative && size-sign*centre > top {
			top = vec.Max(top, maxOnSquare(-sign*x, -sign*y, -sign*xx, -sign*yy, -sign*xy)-sign*centre)
		}
	} else {
		p := quadratic{
			linear: [3]float64{x, y, s[1].terms[0][0]},
			square: [3]float64{xx, yy, s[2].terms[0][0]},
			cross:  [3]float64{s[1].terms[1][0], s[1].terms[0][1], xy},
		}
		for k := 1; k <= order; k++ {
			for j := 0; j+k <= order; j++ {
				for i := max(0, 3-j-k); i+j+k <= order; i++ {
					higher += math.Abs(s[k].terms[j][i])
				}
			}
		}
		size, top = p.size(), sign*centre+p.maximum(sign)
		if !f.problem.Nonnegative && size-sign*centre > top {
			top = vec.Max(top, p.maximum(-sign)-sign*centre)
		}
	}
	// A cell too wide for an expansion has only the offset at its centre, which η need not reach.
	attained := top - higher
	if c[0][0] != 0 {
		attained = vec.Max(attained, sign*centre-m.blur)
	}
	return Verdict{
		Bound:       orInfinity(top + higher + m.rounding),
		Attained:    attained,
		Sensitivity: m.sensitivity,
		Detail:      size + higher - m.rounding,
	}
}

// remainder multiplies the axes' Taylor models. Per unit of envelope, kept bounds
// the terms up to the fourth order, and missed bounds all else: the products of
// higher order, and whatever includes an axis's own remainder.
func remainder(t *[3]*table, dim int) (kept, missed float64) {
	g, missed := t[0].growth, t[0].rest
	for _, next := range t[1:dim] {
		h := &next.growth
		h3 := h[3] + h[4]
		h2 := h[2] + h3
		h1 := h[1] + h2
		missed = missed*(h[0]+h1+next.rest) + (g[0]+g[1]+g[2]+g[3]+g[4])*next.rest +
			g[1]*h[4] + g[2]*h3 + g[3]*h2 + g[4]*h1
		g[4] = g[4]*h[0] + g[3]*h[1] + g[2]*h[2] + g[1]*h[3] + g[0]*h[4]
		g[3] = g[3]*h[0] + g[2]*h[1] + g[1]*h[2] + g[0]*h[3]
		g[2] = g[2]*h[0] + g[1]*h[1] + g[0]*h[2]
		g[1] = g[1]*h[0] + g[0]*h[1]
		g[0] *= h[0]
	}
	return g[0] + g[1] + g[2] + g[3] + g[4], missed
}
