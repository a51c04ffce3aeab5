package bound

import (
	"math"

	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
	"example.org/spikegrid/core/kernel"
)

// SecondOrder returns the paper's second-order rule: the tangent plane at the
// best corner, plus κ₂ times half the squared distance. With gradient, it also
// looks for a proof that the slope of η vanishes nowhere in the cell.
func SecondOrder(kappa *Kappa, gradient bool) Rule { return secondOrder{cornerRule{kappa}, gradient} }

type secondOrder struct {
	cornerRule
	gradient bool
}

func (r secondOrder) tabulate(b *tabulator, axis kernel.Axis, lo, hi float64) *table {
	t := r.cornerRule.tabulate(b, axis, lo, hi)
	if r.kappa.separable {
		r.kappa.widen(t, hi-lo)
	}
	return t
}

func (r secondOrder) judge(f *Field, box tree.Box, t *[3]*table, s []sums) Verdict {
	var c corners
	c.read(f, box, t, s)
	if f.sifting && r.kappa.separable {
		kappa, norm := r.kappa.twoAtMost(t, s[0].size)
		if verdict := r.fromCorners(f, box, &c, constant{}, constant{kappa, norm}); verdict.Bound < 1 {
			return verdict
		}
	}
	kappa, norm := r.kappa.two(f, t, c.diameter)
	return r.fromCorners(f, box, &c, constant{}, constant{kappa, norm})
}

func (r secondOrder) fromCorners(f *Field, box tree.Box, c *corners, _, two constant) Verdict {
	// The majorant from a corner is convex and a sum over the axes, so it peaks
	// where it has crossed the cell along each axis on which that raises it.
	kappa, bound, tilt := two.kappa, math.Inf(1), 0.0
	for v := range c.count {
		var up, down, sum, total float64
		for d := range f.space.Dim {
			step, bend := float64(1-2*(v>>d&1))*c.edge[d]*c.gradient[v][d], kappa*c.edge[d]*c.edge[d]/2
			up, down = up+(bend+step+math.Abs(bend+step)), down+(bend-step+math.Abs(bend-step))
			sum, total = sum+step, total+math.Abs(step)
		}
		top := c.value[v] + up/2
		if !f.problem.Nonnegative {
			top = vec.Max(top, down/2-c.value[v])
		}
		if top < bound {
			bound = top
		}
		tilt = vec.Larger(tilt, (total+math.Abs(sum))/2)
	}
	bend := c.diameter * c.diameter / 2
	rounding := f.rounding(c.additions, c.size+kappa*bend)
	verdict := Verdict{
		Bound:       orInfinity(bound + rounding),
		Attained:    c.highest(f),
		Sensitivity: c.norm + c.slopeNorm*c.diameter + two.norm*bend,
		Detail:      tilt + kappa*bend - rounding,
	}
	if r.gradient {
		noise := f.rounding(c.additions, 2*f.length*c.slopeNorm)
		verdict.Gradient = leastSlope(f.space, box, c, kappa) - noise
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
