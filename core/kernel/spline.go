package kernel

import "math"

// CubicSpline is the axis φ_m(x) = Amplitude·max(Positions[m] − x, 0)³/6.
//
// A source at x is then a knot: it adds to a curve sampled at Positions a jump
// in the third derivative. With the cubic polynomials as an unpenalised
// background, the solver fits a cubic spline with free knots, and ‖μ‖ is the
// total variation of its third derivative.
type CubicSpline struct {
	Positions []float64 // where the curve is sampled, in any order
	Amplitude float64
}

// Validate reports a parameter that is out of range.
func (s CubicSpline) Validate() error {
	if err := validatePositions(s.Positions); err != nil {
		return err
	}
	return validateAmplitude(s.Amplitude)
}

// Len implements [Axis].
func (s CubicSpline) Len() int { return len(s.Positions) }

// Scale implements [Axis]. It is about the spacing of the samples.
func (s CubicSpline) Scale() float64 { return 1 / float64(min(max(s.Len(), 4), 64)) }

// Eval implements [Axis].
func (s CubicSpline) Eval(m int, x float64, dst []float64) {
	clear(dst)
	if d := s.Positions[m] - x; d > 0 {
		a := s.Amplitude
		copy(dst, []float64{a * d * d * d / 6, -a * d * d / 2, a * d, -a})
	}
}

// Bound implements [Axis]. Every derivative is largest at lo. The third jumps at
// the sample's position, but stays a Lipschitz constant of the second, which is
// all that a Taylor remainder needs. The higher ones have no bound there.
func (s CubicSpline) Bound(m int, lo, hi float64, order int) float64 {
	if t := s.Positions[m]; order > 3 && lo <= t && t <= hi {
		return math.Inf(1)
	}
	var derivatives [MaxOrder + 1]float64
	s.Eval(m, lo, derivatives[:])
	return math.Abs(derivatives[order]) * (1 + 1e-12)
}

// Support implements [Axis].
func (s CubicSpline) Support(lo, hi float64) (first, end int, tail float64) {
	return 0, s.Len(), 0
}
