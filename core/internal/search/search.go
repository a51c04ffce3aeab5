// Package search looks for maximisers of the certificate by local ascent. It is
// a heuristic: it proves nothing, and misses what no start leads to.
package search

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

// Peak is where an ascent ended, and the certificate's height there.
type Peak struct {
	Position operator.Point
	Height   float64
}

// Domain returns the unit cube's highest corner. Its lowest is the zero Point.
func Domain(dim int) (hi operator.Point) {
	for d := range dim {
		hi[d] = 1
	}
	return hi
}

// Ascend climbs from start to a local maximum of the height within the box from
// lo to hi, by Newton steps in a trust region.
func Ascend(p *model.Problem, c model.Certificate, start, lo, hi operator.Point) Peak {
	op := p.Op
	at := func(x operator.Point) operator.Local {
		jet := op.Jet(x)
		local := op.Local(&jet, c.Q)
		local.Value += c.Offset
		return local
	}
	x, here := start, at(start)
	sign, radius := p.Sign(here.Value), 0.7
	for range 100 {
		step, length, newton := direction(op, &here, sign, x, lo, hi)
		if length == 0 || radius < 1e-9 {
			break
		}
		if !newton || length > radius {
			for d := range step {
				step[d] *= radius / length
			}
			length, newton = radius, false
		}
		next := x
		for d := range op.Dim {
			next[d] = vec.Clamp(x[d]+step[d]*op.Scale[d], lo[d], hi[d])
		}
		there := at(next)
		// The gain of so short a Newton step is below rounding, and what it leaves is too.
		if newton && length < 1e-6 {
			x, here = next, there
			break
		}
		if sign*there.Value > sign*here.Value {
			x, here = next, there
		} else {
			radius = length / 4
		}
	}
	return Peak{x, sign * here.Value}
}

// direction returns Newton's step where the height is concave, and else the
// gradient, in units of the kernel's scale. Axes pressed against the box stay put.
func direction(op *operator.Operator, f *operator.Local, sign float64, x, lo, hi operator.Point) (step [3]float64, length float64, newton bool) {
	var gradient [3]float64
	curvature := [3][3]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	var free [3]bool
	for d := range op.Dim {
		g := sign * f.Gradient[d] * op.Scale[d]
		if free[d] = !(x[d] <= lo[d] && g <= 0 || x[d] >= hi[d] && g >= 0); free[d] {
			gradient[d] = g
		}
	}
	for d := range op.Dim {
		for e := range op.Dim {
			if free[d] && free[e] {
				curvature[d][e] = -sign * f.Hessian[d][e] * op.Scale[d] * op.Scale[e]
			}
		}
	}
	if step, newton = solveDefinite(curvature, gradient); !newton {
		step = gradient
	}
	return step, math.Sqrt(step[0]*step[0] + step[1]*step[1] + step[2]*step[2]), newton
}

// solveDefinite solves a·x = b by elimination, if a is positive definite.
func solveDefinite(a [3][3]float64, b [3]float64) (x [3]float64, ok bool) {
	for k := range 3 {
		if !(a[k][k] > 0) {
			return x, false
		}
		for i := k + 1; i < 3; i++ {
			factor := a[i][k] / a[k][k]
			b[i] -= factor * b[k]
			for j := k; j < 3; j++ {
				a[i][j] -= factor * a[k][j]
			}
		}
	}
	for k := 2; k >= 0; k-- {
		for j := k + 1; j < 3; j++ {
			b[k] -= a[k][j] * x[j]
		}
		x[k] = b[k] / a[k][k]
	}
	return x, true
}

// Lattice returns the centres of the boxes that divide the box from lo to hi
// into pieces of at most spacing times the kernel's scale, or of limit a side.
func Lattice(op *operator.Operator, lo, hi operator.Point, spacing float64, limit int) []operator.Point {
	points := []operator.Point{{}}
	for d := range op.Dim {
		n := int(vec.Clamp(math.Ceil((hi[d]-lo[d])/(spacing*op.Scale[d])), 1, float64(limit)))
		next := make([]operator.Point, 0, n*len(points))
		for i := range n {
			for _, x := range points {
				x[d] = lo[d] + (hi[d]-lo[d])*(float64(i)+0.5)/float64(n)
				next = append(next, x)
			}
		}
		points = next
	}
	return points
}
