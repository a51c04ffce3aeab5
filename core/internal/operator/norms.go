package operator

import (
	"math"

	"example.org/spikegrid/core/kernel"
)

// CrudeNorm returns a bound on ‖a(x)‖₂ over the domain, in one pass over each axis.
func (op *Operator) CrudeNorm() float64 {
	product := 1.0
	for _, axis := range op.Axes {
		product *= squaredNorm(axis, 0, 1)
	}
	return math.Sqrt(product)
}

// Kappa returns bounds on the paper's κ₁ and κ₂: the largest gradient and the
// largest Hessian that A*q can have anywhere, for ‖q‖₂ = 1.
func (op *Operator) Kappa() (first, second float64) {
	var norms [3][3]float64
	for d, axis := range op.Axes {
		// More pieces give a tighter bound; any number gives a valid one.
		pieces := int(min(8/op.Scale[d], 1024, 1+1e6/float64(axis.Len())))
		for order := range 3 {
			norms[d][order] = squaredNorm(axis, order, pieces)
		}
	}
	derivative := func(axes ...int) float64 {
		var order [3]int
		for _, d := range axes {
			order[d]++
		}
		product := 1.0
		for d := range op.Dim {
			product *= norms[d][order[d]]
		}
		return product
	}
	for d := range op.Dim {
		first += derivative(d)
		for e := range op.Dim {
			second += derivative(d, e)
		}
	}
	return math.Sqrt(first), math.Sqrt(second)
}

// squaredNorm bounds Σ_m φ_m^(order)(x)² over [0, 1], piece by piece.
func squaredNorm(axis kernel.Axis, order, pieces int) float64 {
	largest := 0.0
	for i := range pieces {
		lo, hi := float64(i)/float64(pieces), float64(i+1)/float64(pieces)
		sum := 0.0
		for m := range axis.Len() {
			b := axis.Bound(m, lo, hi, order)
			sum += b * b
		}
		largest = max(largest, sum)
	}
	return largest * (1 + 1e-8)
}
