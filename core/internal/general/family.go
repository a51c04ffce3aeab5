// Package general turns a [kernel.General] into what the operator and the cell
// bounds ask for: whole windows of samples at a time.
//
// The built-in kernels give Taylor models of the fourth order. Any other gives
// its tangent plane, with the paper's bound on the curvature as the remainder.
package general

import (
	"example.org/spikegrid/core/internal/general/line"
	"example.org/spikegrid/core/kernel"
)

// Point is a position in the domain.
type Point = kernel.Point

// Order is the degree of an [Expansion].
const Order = line.Order

// Window is a box of samples: First[d] ≤ index < End[d] along each axis.
type Window struct{ First, End [3]int }

// Len returns the number of samples in the window.
func (w Window) Len() int {
	return (w.End[0] - w.First[0]) * (w.End[1] - w.First[1]) * (w.End[2] - w.First[2])
}

// Family is a general kernel. Its samples fill an array of up to three axes, and
// lists over a window have the first of them fastest.
type Family interface {
	Dim() int
	Shape() [3]int

	// Scale returns the length over which the functions change along each axis, near x.
	Scale(x Point) [3]float64

	// Support returns the samples that matter in a box, and a bound on Σ|a_m| over the others.
	Support(lo, hi Point) (w Window, tail float64)

	// Factors returns lines, one per axis of the samples, whose product is the
	// kernel, or nil if there are none. Line d takes coordinate d and the last one.
	Factors() []line.Line

	// Jets sets dst[Part(axes…)] to that derivative at x, over a window. It starts from zeros.
	Jets(dst *[Parts][]float64, w Window, x Point)

	// Limits calls visit for each sample of a window, with its limits over a box
	// in coordinates of which a unit along axis d is stretch[d] long, at most 1.
	Limits(w Window, lo, hi Point, stretch [3]float64, visit func(m int, l Limit))

	// NewExpander returns an expander that keeps at most about so many numbers.
	NewExpander(budget int) Expander
}

// Parts is the number of distinct derivatives up to the second order, the value included.
const Parts = 10

// Part numbers the derivative along the given axes, of which there are at most two.
// Those of the first d axes come first, so that a kernel uses PartsOf(d) of them.
func Part(axes ...int) int {
	switch len(axes) {
	case 0:
		return 0
	case 1:
		return PartsOf(axes[0])
	}
	return PartsOf(max(axes[0], axes[1])) + 1 + min(axes[0], axes[1])
}

// PartsOf returns the number of parts in so many dimensions.
func PartsOf(dim int) int { return (dim + 1) * (dim + 2) / 2 }

// Limit bounds a function, the length of its gradient, and the spectral norm of its Hessian.
type Limit struct{ Value, Slope, Curvature float64 }

// Expansion is a Taylor model of A*q over a box.
type Expansion struct {
	// Terms[k][j][i] goes with x^i·y^j·z^k, in variables that run from −1 to 1.
	Terms [Order + 1]line.Terms

	Remainder float64 // bounds what Terms miss of the samples in the support
	Blur      float64 // the part of it that they miss at the centre too
	Rounding  float64 // bounds the rounding in them, and in a few operations on them
	Norm      float64 // bounds ‖a‖₂ over those samples
	Tail      float64 // bounds Σ|a_m| over the others
	Work      int     // about the multiplications that it took
}

// Expander expands A*q over boxes. It is not safe for concurrent use.
type Expander interface {
	// Set changes q, which is read until the next call.
	Set(q []float64)
	Expand(out *Expansion, lo, hi Point)
}

// New returns the family of a kernel.
func New(k kernel.General) Family {
	switch k := k.(type) {
	case kernel.VariableWidth:
		return newSingle(line.VariableWidth(k.Positions, k.Widths, k.Amplitude, k.Mix), 2)
	case kernel.Neuron:
		return newSingle(line.Neuron(k.Positions, k.Slopes, k.Amplitude), 2)
	case kernel.Astigmatic:
		return &spot{line.Astigmatic(k.Positions, k.Sigma, k.Stretch, k.Amplitude)}
	}
	return newAuthored(k)
}

// Staggered returns a family of one line again, with [line.Line.Staggered] set.
func Staggered(f Family) Family {
	s := *f.(*single)
	s.lines[0].Staggered = true
	return &s
}

// shortSignal is the most samples on which whole columns are cheap enough. They are the
// safer choice for a λ so small that a coarse grid puts an atom on every vertex.
const shortSignal = 1024

// Winged returns the family of an axis with long wings, if it has so many samples that
// the far ones are better summed in groups, and otherwise nil.
func Winged(axis kernel.Axis) Family {
	var v kernel.PseudoVoigt
	switch k := axis.(type) {
	case kernel.Lorentzian:
		v = kernel.PseudoVoigt{Positions: k.Positions, Sigma: k.Sigma, Amplitude: k.Amplitude, Mix: 1}
	case kernel.PseudoVoigt:
		v = k
	}
	if v.Mix > 0 && v.Len() > shortSignal && v.Validate() == nil {
		if s := newSingle(line.VariableWidth(v.Positions, [2]float64{v.Sigma, v.Sigma}, v.Amplitude, v.Mix), 1); s.lines[0].Groups != nil {
			return s
		}
	}
	return nil
}
