package loss

import (
	"math"

	"example.org/spikegrid/core/internal/vec"
)

// huber is r²/2 up to |r| = delta, and goes on from there in a straight line.
type huber struct{ delta float64 }

func (h huber) Value(_, r float64) float64 {
	if a := math.Abs(r); a > h.delta {
		return h.delta * (a - h.delta/2)
	}
	return r * r / 2
}

func (h huber) Slope(_, r float64) float64 { return vec.Clamp(r, -h.delta, h.delta) }

func (h huber) Curvature(_, r, damping float64) float64 {
	if a := math.Abs(r); a > h.delta {
		return damping * h.delta / a
	}
	return 1
}

func (huber) Conjugate(_, p float64) float64 { return p * p / 2 }

// Radius follows from Value ≥ min(r², delta·|r|)/2.
func (h huber) Radius(value, lightest float64) float64 {
	return math.Sqrt(2*value) + 2*value/(h.delta*math.Sqrt(lightest))
}
