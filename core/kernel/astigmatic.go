package kernel

import (
	"cmp"
	"fmt"

	"example.org/spikegrid/core/internal/general/line"
)

// Astigmatic is the [Local] kernel of a spot in an image whose shape tells its depth u:
//
//	a(x, y, u) = Amplitude·exp(−(z₁ − x)²/2σ₁² − (z₂ − y)²/2σ₂²)
//
// with σ₁ = Sigma·Stretch^(2u−1) and σ₂ = Sigma·Stretch^(1−2u).
type Astigmatic struct {
	Positions [2][]float64 // of the image's columns and rows, never decreasing
	Sigma     float64
	Stretch   float64 // not 1, which would hide the depth
	Amplitude float64
}

// Validate reports a parameter that is out of range.
func (a Astigmatic) Validate() error {
	if !(a.Stretch >= 0.01 && a.Stretch <= 100 && a.Stretch != 1) {
		return fmt.Errorf("stretch must be between 0.01 and 100 and other than 1, not %v", a.Stretch)
	}
	return cmp.Or(validateLine(a.Positions[0], a.Sigma, a.Amplitude), validateLine(a.Positions[1], a.Sigma, a.Amplitude))
}

func (a Astigmatic) lines() [2]line.Line {
	return line.Astigmatic(a.Positions, a.Sigma, a.Stretch, a.Amplitude)
}

// Dim implements [General].
func (a Astigmatic) Dim() int { return 3 }

// Len implements [General].
func (a Astigmatic) Len() int { return len(a.Positions[0]) * len(a.Positions[1]) }

// Scale implements [General].
func (a Astigmatic) Scale() float64 { return a.Sigma * min(a.Stretch, 1/a.Stretch) }

// Eval implements [General].
func (a Astigmatic) Eval(m int, x Point) Jet {
	lines, width := a.lines(), len(a.Positions[0])
	f, g := lineJet(lines[0], m%width, x[0], x[2]), lineJet(lines[1], m/width, x[1], x[2])
	fx, fu, gy, gu := f.Gradient[0], f.Gradient[1], g.Gradient[0], g.Gradient[1]
	xu, yu := f.Hessian[0][1]*g.Value+fx*gu, f.Value*g.Hessian[0][1]+fu*gy
	return Jet{
		Value:    f.Value * g.Value,
		Gradient: [3]float64{fx * g.Value, f.Value * gy, fu*g.Value + f.Value*gu},
		Hessian: [3][3]float64{
			{f.Hessian[0][0] * g.Value, fx * gy, xu},
			{fx * gy, f.Value * g.Hessian[0][0], yu},
			{xu, yu, f.Hessian[1][1]*g.Value + 2*fu*gu + f.Value*g.Hessian[1][1]},
		},
	}
}

// Curvature implements [General].
func (a Astigmatic) Curvature(m int, lo, hi Point) float64 {
	lines, width := a.lines(), len(a.Positions[0])
	f, g := lineLimits(lines[0], m%width, line.Side(&lo, &hi, 0, 2)), lineLimits(lines[1], m/width, line.Side(&lo, &hi, 1, 2))
	return line.ProductCurvature(&f, &g)
}

// Shape implements [Local].
func (a Astigmatic) Shape() [3]int { return [3]int{len(a.Positions[0]), len(a.Positions[1]), 1} }

// Support implements [Local].
func (a Astigmatic) Support(lo, hi Point) (first, end [3]int, tail float64) {
	lines := a.lines()
	return line.ProductSupport(&lines, &lo, &hi)
}
