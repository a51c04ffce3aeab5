package general

import (
	"math"

	"example.org/spikegrid/core/internal/general/line"
	"example.org/spikegrid/core/internal/vec"
	"example.org/spikegrid/core/kernel"
)

// authored is a kernel of which only the public methods are known.
type authored struct {
	kernel kernel.General
	local  kernel.Local // nil if it is not
	dim    int
	shape  [3]int
}

func newAuthored(k kernel.General) *authored {
	a := &authored{kernel: k, dim: k.Dim(), shape: [3]int{k.Len(), 1, 1}}
	if local, ok := k.(kernel.Local); ok {
		a.local, a.shape = local, local.Shape()
	}
	return a
}

func (a *authored) Dim() int             { return a.dim }
func (a *authored) Shape() [3]int        { return a.shape }
func (a *authored) Factors() []line.Line { return nil }

// Scale is the same along each axis: one bound on the whole Hessian suits cubes.
func (a *authored) Scale(Point) [3]float64 {
	scale := a.kernel.Scale()
	return [3]float64{scale, scale, scale}
}

func (a *authored) Support(lo, hi Point) (w Window, tail float64) {
	if w.End = a.shape; a.local == nil {
		return w, 0
	}
	first, end, tail := a.local.Support(lo, hi)
	for d, n := range a.shape {
		if n > 1 {
			w.First[d] = min(max(first[d], 0), n)
			w.End[d] = min(max(end[d], w.First[d]), n)
		}
	}
	return w, tail
}

// each calls visit with the samples of a window, in order.
func (a *authored) each(w Window, visit func(m int)) {
	for k := w.First[2]; k < w.End[2]; k++ {
		for j := w.First[1]; j < w.End[1]; j++ {
			for i := w.First[0]; i < w.End[0]; i++ {
				visit((k*a.shape[1]+j)*a.shape[0] + i)
			}
		}
	}
}

// Jets leaves out the derivatives if dst has no room for them.
func (a *authored) Jets(dst *[Parts][]float64, w Window, x Point) {
	i := 0
	a.each(w, func(m int) {
		jet := a.kernel.Eval(m, x)
		dst[0][i] = jet.Value
		for d := 0; d < a.dim && dst[1] != nil; d++ {
			dst[Part(d)][i] = jet.Gradient[d]
			for e := range d + 1 {
				dst[Part(e, d)][i] = jet.Hessian[e][d]
			}
		}
		i++
	})
}

// ball is the one around a box.
type ball struct {
	centre, half Point
	radius       float64
}

func around(lo, hi Point) (b ball) {
	for d := range lo {
		b.centre[d], b.half[d] = (lo[d]+hi[d])/2, (hi[d]-lo[d])/2
	}
	b.radius = length(&b.half, 3)
	return b
}

func length(v *[3]float64, dim int) (sum float64) {
	for _, x := range v[:dim] {
		sum += x * x
	}
	return math.Sqrt(sum) * (1 + 1e-12)
}

// limit follows a function from the centre of a box, where it has this jet.
func (a *authored) limit(jet *kernel.Jet, curvature, radius float64) Limit {
	slope := length(&jet.Gradient, a.dim)
	return Limit{(math.Abs(jet.Value) + radius*(slope+curvature*radius/2)) * (1 + 1e-12), slope + curvature*radius, curvature}
}

// Limits ignores the stretch, which can only lower them.
func (a *authored) Limits(w Window, lo, hi Point, _ [3]float64, visit func(int, Limit)) {
	b := around(lo, hi)
	a.each(w, func(m int) {
		jet := a.kernel.Eval(m, b.centre)
		visit(m, a.limit(&jet, a.kernel.Curvature(m, lo, hi), b.radius))
	})
}

func (a *authored) NewExpander(int) Expander { return &tangent{authored: a} }

// tangent expands to the first order, which is as far as a bound on the Hessian allows.
type tangent struct {
	*authored
	q []float64
}

func (t *tangent) Set(q []float64) { t.q = q }

func (t *tangent) Expand(out *Expansion, lo, hi Point) {
	b := around(lo, hi)
	w, tail := t.Support(lo, hi)
	var value, kappa, size, squares float64
	var gradient [3]float64
	t.each(w, func(m int) {
		jet, q := t.kernel.Eval(m, b.centre), t.q[m]
		l := t.limit(&jet, t.kernel.Curvature(m, lo, hi), b.radius)
		value += q * jet.Value
		for d := range t.dim {
			gradient[d] += q * jet.Gradient[d]
		}
		kappa, size, squares = kappa+math.Abs(q)*l.Curvature, size+math.Abs(q)*l.Value, squares+l.Value*l.Value
	})
	*out = Expansion{
		Remainder: kappa * b.radius * b.radius / 2 * (1 + 1e-8),
		Rounding:  float64(512+w.Len()) * vec.Epsilon * size,
		Norm:      math.Sqrt(squares) * (1 + 1e-8),
		Tail:      tail,
		Work:      200 * w.Len(),
	}
	c := &out.Terms
	c[0][0][0], c[0][0][1], c[0][1][0], c[1][0][0] = value, gradient[0]*b.half[0], gradient[1]*b.half[1], gradient[2]*b.half[2]
}
