package operator

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/kernel"
)

// Norm returns a bound on ‖a(x)‖₂ over the domain.
func (op *Operator) Norm() float64 {
	product, reach := 1.0, op.Reach()
	for d, axis := range op.Axes {
		largest, pieces := 0.0, max(1, axis.Len()/reach[d])
		for i := range pieces {
			lo, hi := float64(i)/float64(pieces), float64(i+1)/float64(pieces)
			first, end, tail := axis.Support(lo, hi)
			largest = max(largest, sumOfSquares(axis, first, end, lo, hi, 0)+tail*tail)
		}
		product *= largest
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
			for i := range pieces {
				lo, hi := float64(i)/float64(pieces), float64(i+1)/float64(pieces)
				norms[d][order] = max(norms[d][order], sumOfSquares(axis, 0, axis.Len(), lo, hi, order))
			}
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

// sumOfSquares bounds Σ φ_m^(order)(x)² over some functions, for x in [lo, hi].
func sumOfSquares(axis kernel.Axis, first, end int, lo, hi float64, order int) (sum float64) {
	for m := first; m < end; m++ {
		b := axis.Bound(m, lo, hi, order)
		sum += b * b
	}
	return sum * (1 + 1e-8)
}

// TypicalSum returns Σ|a_m(x)| at a point in the middle of the domain. It bounds nothing.
func (op *Operator) TypicalSum() float64 {
	product := 1.0
	for d := range op.Dim {
		product *= floats.Norm(op.Span(d, 0.48).Values, 1)
	}
	return product
}
