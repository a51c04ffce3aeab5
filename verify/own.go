package verify

import (
	"math"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
	"example.org/spikegrid/verify/internal/taylor"
)

// This file alone calls a kernel's methods, for [Problem]. It takes what Eval
// returns as exact, and what Bound and Curvature return as true.

func own(p core.Problem) operator {
	if p.General != nil {
		return general(p.General)
	}
	return product(p.Kernel)
}

// general sees all the samples as one axis.
func general(k kernel.General) operator {
	space := taylor.Spaces[k.Dim()]
	return operator{
		dim: k.Dim(), shape: []int{k.Len()}, amplitude: one,
		length: func(int, box) float64 { return k.Scale() },
		at: func(_ int, x []float64) func(int) interval {
			var point kernel.Point
			copy(point[:], x)
			return func(m int) interval { return of(k.Eval(m, point).Value) }
		},
		on: func(_ int, b box) func(int) taylor.Model {
			var lo, hi kernel.Point
			reach := 0.0
			for d, r := range b.radius[:k.Dim()] {
				lo[d], hi[d], reach = b.centre[d]-r, b.centre[d]+r, reach+r*r
			}
			// The tangent plane, give or take the curvature times half the squared distance.
			return func(m int) taylor.Model {
				jet := k.Eval(m, b.centre)
				plane := space.Constant(jet.Value, taylor.Up(k.Curvature(m, lo, hi)*reach/2))
				for d := range k.Dim() {
					plane = plane.Add(space.Variable(d, 0, jet.Gradient[d]*b.radius[d]))
				}
				return plane
			}
		},
	}
}

func product(k kernel.Kernel) operator {
	op := operator{dim: len(k), amplitude: one, peak: 1}
	for _, axis := range k {
		highest := 1.0
		for i := range axis.Len() {
			highest = max(highest, axis.Bound(i, 0, 1, 0))
		}
		op.shape, op.peak = append(op.shape, axis.Len()), taylor.Up(op.peak*highest)
	}
	op.length = func(d int, _ box) float64 { return k[d].Scale() }
	op.at = func(d int, x []float64) func(int) interval {
		return func(i int) interval {
			var value [1]float64
			k[d].Eval(i, x[d], value[:])
			return of(value[0])
		}
	}
	space := taylor.Spaces[op.dim]
	op.on = func(d int, b box) func(int) taylor.Model {
		centre, radius := b.centre[d], b.radius[d]
		// Taylor's formula, to the highest order whose remainder has a bound.
		return func(i int) taylor.Model {
			order := kernel.MaxOrder
			for order > 1 && math.IsInf(k[d].Bound(i, centre-radius, centre+radius, order), 1) {
				order--
			}
			derivatives := make([]float64, order)
			k[d].Eval(i, centre, derivatives)
			sum := space.Constant(0, k[d].Bound(i, centre-radius, centre+radius, order))
			for n := order; n > 0; n-- {
				step := space.Constant(ball(of(float64(n)).Inv())).Mul(space.Variable(d, 0, radius))
				sum = sum.Mul(step).Add(space.Constant(derivatives[n-1], 0))
			}
			return sum
		}
	}
	return op
}

// evenlySpaced returns the positions of a smooth background that gives none.
func evenlySpaced(p core.Problem) [][]float64 {
	shape := own(p).shape
	if local, ok := p.General.(kernel.Local); ok {
		array := local.Shape()
		shape = array[:len(p.Smooth.Intervals)]
	}
	positions := make([][]float64, len(shape))
	for d, n := range shape {
		for i := range n {
			positions[d] = append(positions[d], float64(i))
		}
	}
	return positions
}
