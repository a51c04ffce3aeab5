package kernel

import (
	"cmp"

	"example.org/spikegrid/core/internal/general/line"
)

// VariableWidth is the [Local] kernel of lines whose position x and width are both unknown:
//
//	a_m(x, u) = Amplitude·√(σ₀/σ)·f((Positions[m] − x)/σ), with σ = σ₀·(σ₁/σ₀)^u.
//
// f is the shape of a [PseudoVoigt] with this Mix, and so a Gaussian if that is 0.
// Lines of all widths have the same norm, so that one wide line costs less than
// several narrow ones.
type VariableWidth struct {
	Positions []float64  // where the samples lie, never decreasing
	Widths    [2]float64 // σ₀ and σ₁
	Amplitude float64
	Mix       float64 // the Lorentzian's share of the height, from 0 to 1
}

// Validate reports a parameter that is out of range.
func (v VariableWidth) Validate() error {
	return cmp.Or(validateRange("widths", v.Widths, 1e-9, 1e6), PseudoVoigt{v.Positions, 1, v.Amplitude, v.Mix}.Validate())
}

func (v VariableWidth) line() line.Line {
	return line.VariableWidth(v.Positions, v.Widths, v.Amplitude, v.Mix)
}

// Dim implements [General].
func (v VariableWidth) Dim() int { return 2 }

// Len implements [General].
func (v VariableWidth) Len() int { return len(v.Positions) }

// Scale implements [General].
func (v VariableWidth) Scale() float64 { return v.Widths[0] }

// Eval implements [General].
func (v VariableWidth) Eval(m int, x Point) Jet { return lineJet(v.line(), m, x[0], x[1]) }

// Curvature implements [General].
func (v VariableWidth) Curvature(m int, lo, hi Point) float64 {
	return lineLimits(v.line(), m, line.Side(&lo, &hi, 0, 1)).Curvature()
}

// Shape implements [Local].
func (v VariableWidth) Shape() [3]int { return [3]int{v.Len(), 1, 1} }

// Support implements [Local].
func (v VariableWidth) Support(lo, hi Point) (first, end [3]int, tail float64) {
	l := v.line()
	end = v.Shape()
	first[0], end[0], tail = l.Support(line.Side(&lo, &hi, 0, 1))
	return first, end, tail
}
