package line

import (
	"math"

	"example.org/spikegrid/core/internal/vec"
)

// Limits bounds a function and its first two derivatives over a box.
type Limits struct{ Value, X, U, XX, XU, UU float64 }

// Stretched returns the limits in coordinates whose units are x and u long.
func (l Limits) Stretched(x, u float64) Limits {
	return Limits{l.Value, l.X * x, l.U * u, l.XX * x * x, l.XU * x * u, l.UU * u * u}
}

// Curvature bounds the Hessian's spectral norm by that of its entries' limits.
func (l Limits) Curvature() float64 {
	half := (l.XX - l.UU) / 2
	return ((l.XX+l.UU)/2 + math.Sqrt(half*half+l.XU*l.XU)) * (1 + 1e-12)
}

// ProductCurvature bounds the Hessian of a(x, u)·b(y, u) by its Frobenius norm.
func ProductCurvature(a, b *Limits) float64 {
	xx, yy, uu := a.XX*b.Value, a.Value*b.XX, a.UU*b.Value+2*a.U*b.U+a.Value*b.UU
	xy, xu, yu := a.X*b.X, a.XU*b.Value+a.X*b.U, a.Value*b.XU+a.U*b.X
	return math.Sqrt(xx*xx+yy*yy+uu*uu+2*(xy*xy+xu*xu+yu*yu)) * (1 + 1e-12)
}

// Limiter gives the [Limits] of each function over one box.
type Limiter struct {
	line *Line
	box  Box
	extremes
}

// Limiter returns the limiter of a box.
func (l *Line) Limiter(b Box) Limiter { return Limiter{l, b, l.extremes(&b)} }

// Of returns the limits of function m.
func (r *Limiter) Of(m int) (sum Limits) {
	l := r.line
	b, dx, du := bin(r.box.distance(l.Positions[m])/r.wide), 1/r.narrow, math.Abs(l.Rate)
	for _, p := range l.parts[:l.count] {
		c, sup := r.height*p.amplitude, &p.envelopes()[b].sup
		sum.Value, sum.X, sum.U = sum.Value+c*sup[0][0], sum.X+c*dx*sup[1][0], sum.U+c*du*sup[0][1]
		sum.XX, sum.XU, sum.UU = sum.XX+c*dx*dx*sup[2][0], sum.XU+c*dx*du*sup[1][1], sum.UU+c*du*du*sup[0][2]
	}
	return sum
}

// distance returns how near the box's positions get to z.
func (b *Box) distance(z float64) float64 { return vec.Max(vec.Max(b.X[0]-z, z-b.X[1]), 0) }
