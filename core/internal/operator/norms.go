package operator

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/general"
	"example.org/spikegrid/core/kernel"
)

// Norm returns a bound on ‖a(x)‖₂ over the domain. The first call goes over the
// samples along each axis a few times, and later ones cost nothing.
func (op *Operator) Norm() float64 { return op.norm() }

func (op *Operator) productNorm() float64 {
	product := 1.0
	for d, axis := range op.Axes {
		largest, pieces := 0.0, op.pieces(d)
		for i := range pieces {
			lo, hi := float64(i)/float64(pieces), float64(i+1)/float64(pieces)
			first, end, tail := axis.Support(lo, hi)
			largest = max(largest, sumOfSquares(axis, first, end, lo, hi, 0)+tail*tail)
		}
		product *= largest
	}
	return math.Sqrt(product)
}

// pieces cuts axis d into pieces about as long as a source reaches, or into fewer
// if they would see the samples more than four times over between them.
func (op *Operator) pieces(d int) int {
	for pieces := min(op.Size[d]/op.reach[d], 1<<14); pieces > 1; pieces /= 2 {
		seen := 0
		for i := range pieces {
			first, end := op.Slab(d, float64(i)/float64(pieces), float64(i+1)/float64(pieces))
			seen += end - first
		}
		if seen <= 4*op.Size[d] {
			return pieces
		}
	}
	return 1
}

func (op *Operator) generalNorm() float64 { return op.generalLimit(false).Value }

// generalLimit bounds the 2-norms over the samples of a general kernel's limits, over
// the domain. It splits the box with the largest ones for as long as that is cheap.
// A tail says nothing of derivatives, so those hold only if they are asked for.
func (op *Operator) generalLimit(derivatives bool) (top general.Limit) {
	budget, size := 20_000, func(l *general.Limit) float64 { return l.Value }
	if derivatives {
		budget, size = 1_000_000, func(l *general.Limit) float64 { return l.Curvature }
	}
	type piece struct {
		lo, hi Point
		general.Limit
	}
	work := 0
	measure := func(lo, hi Point) piece {
		w, tail := op.General.Support(lo, hi)
		if derivatives || op.Grouped() {
			w = general.Window(op.All())
		}
		sum := general.Limit{Value: tail * tail}
		op.General.Limits(w, lo, hi, [3]float64{1, 1, 1}, func(_ int, l general.Limit) {
			sum = general.Limit{Value: sum.Value + l.Value*l.Value, Slope: sum.Slope + l.Slope*l.Slope, Curvature: sum.Curvature + l.Curvature*l.Curvature}
		})
		work += 500 + w.Len()
		return piece{lo, hi, sum}
	}
	pieces := []piece{measure(Point{}, op.corner())}
	for work+2*op.Len < budget {
		worst := slices.MaxFunc(pieces, func(a, b piece) int { return cmp.Compare(size(&a.Limit), size(&b.Limit)) })
		d := 0
		for e := range op.Dim {
			if (worst.hi[e]-worst.lo[e])/op.Scale[e] > (worst.hi[d]-worst.lo[d])/op.Scale[d] {
				d = e
			}
		}
		below, above := worst.hi, worst.lo
		below[d] = (worst.lo[d] + worst.hi[d]) / 2
		above[d] = below[d]
		pieces = slices.DeleteFunc(pieces, func(p piece) bool { return p.lo == worst.lo })
		pieces = append(pieces, measure(worst.lo, below), measure(above, worst.hi))
	}
	for _, p := range pieces {
		top = general.Limit{Value: max(top.Value, p.Value), Slope: max(top.Slope, p.Slope), Curvature: max(top.Curvature, p.Curvature)}
	}
	const up = 1 + 1e-8
	return general.Limit{Value: up * math.Sqrt(top.Value), Slope: up * math.Sqrt(top.Slope), Curvature: up * math.Sqrt(top.Curvature)}
}

// Kappa returns bounds on the paper's κ₁ and κ₂: the largest gradient and the
// largest Hessian that A*q can have anywhere, for ‖q‖₂ = 1.
func (op *Operator) Kappa() (first, second float64) {
	if op.General != nil {
		l := op.generalLimit(true)
		return l.Slope, l.Curvature
	}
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
	var x Point
	for d := range op.Dim {
		x[d] = 0.48
	}
	c := op.Column(x)
	return c.sum()
}

// sum returns Σ|c_m|.
func (c *Column) sum() float64 {
	if c[0].block != nil {
		return floats.Norm(c[0].block.values, 1)
	}
	return floats.Norm(c[0].Values, 1) * floats.Norm(c[1].Values, 1) * floats.Norm(c[2].Values, 1)
}
