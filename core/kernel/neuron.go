package kernel

import (
	"cmp"

	"example.org/spikegrid/core/internal/general/line"
)

// Neuron is the [General] kernel of a network with one input and one hidden layer.
// A source is a neuron that switches at x, and its weight is that of its output:
//
//	a_m(x, u) = Amplitude·tanh(s·(Positions[m] − x)), with s = s₀·(s₁/s₀)^u.
type Neuron struct {
	Positions []float64  // the inputs, in any order
	Slopes    [2]float64 // s₀ and s₁
	Amplitude float64
}

// Validate reports a parameter that is out of range.
func (n Neuron) Validate() error {
	return cmp.Or(validateRange("slopes", n.Slopes, 1e-6, 1e9), validatePositions(n.Positions), validateAmplitude(n.Amplitude))
}

func (n Neuron) line() line.Line { return line.Neuron(n.Positions, n.Slopes, n.Amplitude) }

// Dim implements [General].
func (n Neuron) Dim() int { return 2 }

// Len implements [General].
func (n Neuron) Len() int { return len(n.Positions) }

// Scale implements [General].
func (n Neuron) Scale() float64 { return 1 / n.Slopes[1] }

// Eval implements [General].
func (n Neuron) Eval(m int, x Point) Jet { return lineJet(n.line(), m, x[0], x[1]) }

// Curvature implements [General].
func (n Neuron) Curvature(m int, lo, hi Point) float64 {
	return lineLimits(n.line(), m, line.Side(&lo, &hi, 0, 1)).Curvature()
}
