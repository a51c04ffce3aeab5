package bound

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/vec"
)

// sweep computes sums in two stages. The first sums out x, and is kept while
// successive cells lie in one column of the tree and move towards higher y.
type sweep struct {
	values, sizes []float64 // q and |q| on the plane
	stride        int

	x          *table // whose partial sums are in rows[first:end]
	first, end int
	rows       []entry
}

// use points the sweep at a plane of the given size.
func (s *sweep) use(values, sizes []float64, width, height int) {
	s.values, s.sizes, s.stride, s.x = values, sizes, width, nil
	s.rows = slices.Grow(s.rows[:0], height)[:height]
}

func (s *sweep) contract(x, y *table, out *sums) {
	first, end := y.first, y.first+len(y.entries)
	if x != s.x || first < s.first || first > s.end {
		s.x, s.first, s.end = x, first, first
	}
	if end > s.end {
		at := s.end*s.stride + x.first
		sumRows(s.rows[s.end:end], s.values[at:], s.sizes[at:], s.stride, x.entries)
		s.end = end
	}
	sumColumn(out, y.entries, s.rows[first:end])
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
	c.sweeps[0].use(q, c.sizes, size[0], size[1])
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
		c.sweeps[k].use(c.planes[k], c.planes[envelope], nx, c.size[1])
	}
}
