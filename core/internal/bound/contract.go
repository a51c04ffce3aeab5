package bound

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/vec"
)

// sums holds, for a plane of samples and the tables x and y of its two axes,
// terms[b][a] = Σ q_ij·x_i[a]·y_j[b] for a + b ≤ order, and size = Σ |q_ij| times
// both envelopes.
type sums struct {
	terms [order + 1][order + 1]float64
	size  float64
}

// sweep computes sums in two stages. The first sums out y, and is kept while
// successive cells lie in one row of the tree and move towards higher x.
type sweep struct {
	values, sizes []float64 // q and |q| on the plane
	stride        int

	y          *table // whose partial sums are in rows[first:end]
	first, end int
	rows       []entry
}

// use points the sweep at a plane of the given width.
func (s *sweep) use(values, sizes []float64, stride int) {
	s.values, s.sizes, s.stride, s.y = values, sizes, stride, nil
	s.rows = slices.Grow(s.rows[:0], stride)[:stride]
}

func (s *sweep) contract(x, y *table, out *sums) {
	first, end := x.first, x.first+len(x.entries)
	if y != s.y || first < s.first || first > s.end {
		s.y, s.first, s.end = y, first, first
	}
	if end > s.end {
		at := y.first*s.stride + s.end
		if len(y.entries) == 0 {
			clear(s.rows[s.end:end])
		} else {
			sumColumns(s.rows[s.end:end], s.values[at:], s.sizes[at:], s.stride, y.entries)
		}
		s.end = end
	}
	sumRow(out, s.rows[first:end], x.entries)
}

// sumColumns is a tuned loop: rows[i][k] = Σ_j values[j·stride + i]·y[j][k], with
// sizes in place of values for the envelope. It keeps eight columns in registers,
// and lets the last eight overlap those before.
func sumColumns(rows []entry, values, sizes []float64, stride int, y []entry) {
	if len(rows) < 8 {
		for i := range rows {
			var s0, s1, s2, s3, s4, s5 float64
			for j := range y {
				e, v := &y[j], values[j*stride+i]
				s0, s1, s2, s3, s4, s5 = s0+v*e[0], s1+v*e[1], s2+v*e[2], s3+v*e[3], s4+v*e[4], s5+sizes[j*stride+i]*e[5]
			}
			r := &rows[i]
			r[0], r[1], r[2], r[3], r[4], r[5] = s0, s1, s2, s3, s4, s5
		}
		return
	}
	for i := 0; i < len(rows); i += 8 {
		i = min(i, len(rows)-8)
		r := (*[8]entry)(rows[i:])
		for k := range len(entry{}) {
			source := values
			if k == envelope {
				source = sizes
			}
			var s0, s1, s2, s3, s4, s5, s6, s7 float64
			for j, at := 0, i; j < len(y); j, at = j+1, at+stride {
				a, w := (*[8]float64)(source[at:at+8:at+8]), y[j][k]
				s0, s1, s2, s3 = s0+w*a[0], s1+w*a[1], s2+w*a[2], s3+w*a[3]
				s4, s5, s6, s7 = s4+w*a[4], s5+w*a[5], s6+w*a[6], s7+w*a[7]
			}
			r[0][k], r[1][k], r[2][k], r[3][k], r[4][k], r[5][k], r[6][k], r[7][k] = s0, s1, s2, s3, s4, s5, s6, s7
		}
	}
}

// sumRow is a tuned loop: it sums out x from partial sums. It takes two passes
// so that each one's accumulators fit the sixteen floating-point registers.
func sumRow(out *sums, rows, x []entry) {
	x = x[:len(rows)]
	var c00, c01, c02, c03, c04, c10, c11, c12, c13 float64
	for i := range rows {
		r, e := &rows[i], &x[i]
		u, v := r[0], r[1]
		c00, c10 = c00+u*e[0], c10+v*e[0]
		c01, c11 = c01+u*e[1], c11+v*e[1]
		c02, c12 = c02+u*e[2], c12+v*e[2]
		c03, c13 = c03+u*e[3], c13+v*e[3]
		c04 += u * e[4]
	}
	t := &out.terms
	t[0][0], t[0][1], t[0][2], t[0][3], t[0][4] = c00, c01, c02, c03, c04
	t[1][0], t[1][1], t[1][2], t[1][3] = c10, c11, c12, c13
	var c20, c21, c22, c30, c31, c40, size float64
	for i := range rows {
		r, e := &rows[i], &x[i]
		u, v := e[0], e[1]
		c20, c21, c22 = c20+r[2]*u, c21+r[2]*v, c22+r[2]*e[2]
		c30, c31 = c30+r[3]*u, c31+r[3]*v
		c40, size = c40+r[4]*u, size+r[5]*e[5]
	}
	t[2][0], t[2][1], t[2][2], t[3][0], t[3][1], t[4][0], out.size = c20, c21, c22, c30, c31, c40, size
}

// contraction computes the sums of a cell in any dimension. A volume is first
// flattened along z into one plane per column of z's table.
type contraction struct {
	size     [3]int
	q, sizes []float64
	sweeps   [order + 1]sweep

	z      *table // flattened into planes, over the ranges below
	ranges [2][2]int
	planes [order + 2][]float64

	out [order + 1]sums // by term in z
}

func (c *contraction) use(q []float64, size [3]int) {
	c.q, c.size, c.z = q, size, nil
	c.sizes = slices.Grow(c.sizes[:0], len(q))[:len(q)]
	for m, v := range q {
		c.sizes[m] = math.Abs(v)
	}
	c.sweeps[0].use(q, c.sizes, size[0])
}

// contract returns the cell's sums, one for each term in z. Each has the whole size.
func (c *contraction) contract(t *[3]*table) []sums {
	out := c.out[:1]
	if t[2] != unitTable {
		c.flatten(t)
		out = c.out[:]
	}
	for k := range out {
		c.sweeps[k].contract(t[0], t[1], &out[k])
	}
	return out
}

func (c *contraction) flatten(t *[3]*table) {
	covered := t[2] == c.z
	var ranges [2][2]int
	for d := range ranges {
		ranges[d] = [2]int{t[d].first, t[d].first + len(t[d].entries)}
		covered = covered && ranges[d][0] >= c.ranges[d][0] && ranges[d][1] <= c.ranges[d][1]
	}
	if covered {
		return
	}
	// The next cells with this z are mostly close by, so flatten a margin too.
	for d, r := range ranges {
		margin := 1 + (r[1]-r[0])/4
		ranges[d] = [2]int{max(r[0]-margin, 0), min(r[1]+margin, c.size[d])}
	}
	c.z, c.ranges = t[2], ranges
	nx, area := c.size[0], c.size[0]*c.size[1]
	for k := range c.planes {
		if c.planes[k] == nil {
			c.planes[k] = make([]float64, area)
		}
		source := c.q
		if k == envelope {
			source = c.sizes
		}
		for j := ranges[1][0]; j < ranges[1][1]; j++ {
			first, end := j*nx+ranges[0][0], j*nx+ranges[0][1]
			clear(c.planes[k][first:end])
			for m := range c.z.entries {
				vec.AddScaled(c.planes[k][first:end], c.z.entries[m][k], source[(c.z.first+m)*area:][first:end])
			}
		}
	}
	for k := range c.sweeps {
		c.sweeps[k].use(c.planes[k], c.planes[envelope], nx)
	}
}
