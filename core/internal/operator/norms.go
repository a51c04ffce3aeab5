package operator

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/kernel"
)

// Tail bounds Σ|a_m(x)| over the samples that the column of x leaves out.
func (op *Operator) Tail(x Point) float64 {
	kept, tail := 1.0, 0.0
	for d, axis := range op.Axes {
		_, _, beyond := axis.Support(x[d], x[d])
		within := 0.0
		if op.Dim > 1 {
			within = floats.Norm(op.Span(d, x[d]).Values, 1)
		}
		kept, tail = kept*within, tail*(within+beyond)+kept*beyond
	}
	return tail * (1 + 1e-8)
}

// Norm returns a bound on ‖a(x)‖₂ over the domain. The first call goes over the
// samples along each axis a few times, and later ones cost nothing.
func (op *Operator) Norm() float64 { return op.norm() }

func (op *Operator) productNorm() float64 {
	product := 1.0
	for d, axis := range op.Axes {
		largest, pieces := 0.0, piecesFor(axis, op.reach[d])
		for i := range pieces {
			lo, hi := float64(i)/float64(pieces), float64(i+1)/float64(pieces)
			first, end, tail := axis.Support(lo, hi)
			largest = max(largest, sumOfSquares(axis, first, end, lo, hi, 0)+tail*tail)
		}
		product *= largest
	}
	return math.Sqrt(product)
}

// piecesFor cuts an axis into pieces about as long as a source reaches, or into
// fewer if they would see the samples more than four times over between them.
func piecesFor(axis kernel.Axis, reach int) int {
	for pieces := min(axis.Len()/reach, 1<<14); pieces > 1; pieces /= 2 {
		seen := 0
		for i := range pieces {
			first, end, _ := axis.Support(float64(i)/float64(pieces), float64(i+1)/float64(pieces))
			seen += end - first
		}
		if seen <= 4*axis.Len() {
			return pieces
		}
	}
	return 1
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
