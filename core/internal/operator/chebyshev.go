package operator

import (
	"math"

	"example.org/spikegrid/core/internal/lanes"
	"example.org/spikegrid/core/internal/vec"
)

// nodes is the number of Chebyshev points in a panel. An analytic kernel's nearest
// singularity is a scale away or more, so on a panel of two scales they interpolate
// to 2.4^−32, below 1e-12 of its size.
const nodes = 32

// chebyshev evaluates a smooth function with vector values at many points, by
// interpolation where they lie dense. A raster's cost then does not grow with the
// kernel's width, nor with the number of rows along a width or a depth.
type chebyshev struct {
	at    func(dst []float64, x float64)
	width int     // of a value
	scale float64 // over which the function changes; 0 if it is not to be interpolated

	values []float64
}

// fill sets the values for the points from first to end, which lie in order.
func (c *chebyshev) fill(out []float64, first, end int, point func(i int) float64) {
	lo, hi := point(first), point(end-1)
	switch {
	case end-first <= nodes || c.scale == 0:
		for i := first; i < end; i++ {
			c.at(out[i*c.width:][:c.width], point(i))
		}
		return
	case math.Abs(hi-lo) > 2*c.scale:
		c.fill(out, first, (first+end)/2, point)
		c.fill(out, (first+end)/2, end, point)
		return
	}
	var xs, shares [nodes]float64
	c.values = vec.Zeros(c.values, nodes*c.width)
	for k := range xs {
		xs[k] = lo + (hi-lo)*(1-math.Cos(math.Pi*float64(k)/(nodes-1)))/2
		c.at(c.values[k*c.width:][:c.width], xs[k])
	}
	for i := first; i < end; i++ {
		barycentric(&shares, &xs, point(i))
		dst := out[i*c.width:][:c.width]
		if c.width == 1 {
			dst[0] = vec.Dot(shares[:], c.values)
		} else {
			lanes.Sum(dst, c.values, c.width, shares[:])
		}
	}
}

// barycentric sets the share that each Chebyshev point has in the value at x.
func barycentric(shares, xs *[nodes]float64, x float64) {
	sum := 0.0
	for k, node := range xs {
		if math.Abs(x-node) < 1e-200 {
			*shares = [nodes]float64{}
			shares[k] = 1
			return
		}
		if shares[k] = float64(1-k%2*2) / (x - node); k == 0 || k == nodes-1 {
			shares[k] /= 2
		}
		sum += shares[k]
	}
	for k := range shares {
		shares[k] /= sum
	}
}
