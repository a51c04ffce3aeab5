package bound

import (
	"math"

	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// SecondOrder returns the paper's second-order rule: the tangent plane at the
// best corner, plus κ₂ times half the squared distance. With gradient, it also
// looks for a proof that the slope of η vanishes nowhere in the cell.
func SecondOrder(kappa *Kappa, gradient bool) Rule { return secondOrder{cornerRule{kappa}, gradient} }

type secondOrder struct {
	cornerRule
	gradient bool
}

func (r secondOrder) judge(f *Field, box tree.Box, t *[3]*table, s []sums) Verdict {
	var c corners
	c.read(f, box, s)
	kappa, norm := r.kappa.two(f, t, c.diameter)

	// The majorant from corner v is convex, so it peaks at a corner w.
	bound, tilt := math.Inf(1), 0.0
	for v := range c.count {
		top := math.Inf(-1)
		for w := range c.count {
			plane, square := c.value[v], 0.0
			for d := range f.space.Dim {
				step := float64(w>>d&1-v>>d&1) * c.edge[d]
				plane += c.gradient[v][d] * step
				square += step * step
			}
			top = vec.Max(top, f.problem.Height(plane)+kappa*square/2)
			tilt = vec.Max(tilt, math.Abs(plane-c.value[v]))
		}
		if top < bound {
			bound = top
		}
	}
	bend := c.diameter * c.diameter / 2
	rounding := f.rounding(t, s[0].size+kappa*bend)
	x, y, z := t[0].slopeNorm*t[1].norm*t[2].norm, t[0].norm*t[1].slopeNorm*t[2].norm, t[0].norm*t[1].norm*t[2].slopeNorm
	verdict := Verdict{
		Bound:       bound + rounding,
		Attained:    c.highest(f),
		Sensitivity: t[0].norm*t[1].norm*t[2].norm + math.Sqrt(x*x+y*y+z*z)*c.diameter + norm*bend,
		Detail:      tilt + kappa*bend - rounding,
	}
	if r.gradient {
		noise := f.rounding(t, f.length*(x+y+z))
		verdict.Gradient = leastSlope(f.space, box, &c, kappa) - noise
	}
	return verdict
}

// leastSlope bounds the slope of η from below, over the cell and over each face
// and edge of the domain that it touches. The paper tests the cell alone, but at
// a maximiser on the boundary only the slope along the boundary vanishes.
func leastSlope(space *tree.Space, box tree.Box, c *corners, kappa float64) float64 {
	low, high := 0, 0 // the axes on which the cell touches 0, and 1
	for d := range space.Dim {
		interval := space.Interval(box, d)
		if interval.Lo == 0 {
			low |= 1 << d
		}
		if interval.Hi == 1 {
			high |= 1 << d
		}
	}
	least := math.Inf(1)
	// A face fixes some axes, each at a side. The domain's corners, which fix
	// all, are vertices already.
	for fixed := range c.count - 1 {
		for side := range c.count {
			if side&^(fixed&high) != 0 || fixed&^side&^low != 0 {
				continue
			}
			steepest := 0.0
			for v := range c.count {
				if v&fixed == side {
					steepest = vec.Max(steepest, freeNorm(&c.gradient[v], fixed))
				}
			}
			least = min(least, steepest-kappa*freeNorm(&c.edge, fixed))
		}
	}
	return least
}

// freeNorm returns the length of v along the axes that are not fixed.
func freeNorm(v *[3]float64, fixed int) float64 {
	sum := 0.0
	for d, x := range v {
		if fixed>>d&1 == 0 {
			sum += x * x
		}
	}
	return math.Sqrt(sum)
}
