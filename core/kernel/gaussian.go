package kernel

import (
	"math"
	"sort"

	"example.org/spikegrid/core/internal/bell"
	"example.org/spikegrid/core/internal/vec"
)

// Gaussian is the axis φ_m(x) = Amplitude·exp(−(x − Positions[m])²/2Sigma²).
// The amplitudes of a kernel's axes multiply, so give all but one the value 1.
type Gaussian struct {
	Positions []float64 // where the samples lie, never decreasing
	Sigma     float64
	Amplitude float64
}

// gaussianReach is the distance, in σ, at which a Gaussian is at rounding level.
const gaussianReach = 8.5

var gaussianCut = math.Exp(-gaussianReach*gaussianReach/2) * (1 + 1e-6)

// Validate reports a parameter that is out of range.
func (g Gaussian) Validate() error {
	return validateLine(g.Positions, g.Sigma, g.Amplitude)
}

// Len implements [Axis].
func (g Gaussian) Len() int { return len(g.Positions) }

// Scale implements [Axis].
func (g Gaussian) Scale() float64 { return g.Sigma }

// Eval implements [Axis].
func (g Gaussian) Eval(m int, x float64, dst []float64) {
	step := -1 / g.Sigma
	t := (g.Positions[m] - x) * step
	factor := g.Amplitude * vec.Decay(t*t/2)
	for k := range dst {
		dst[k] = factor * bell.Hermite(k, t)
		factor *= step
	}
}

// Bound implements [Axis].
func (g Gaussian) Bound(m int, lo, hi float64, order int) float64 {
	near, far := distances(g.Positions[m], lo, hi)
	inverse := 1 / g.Sigma
	near, far = near*inverse, far*inverse
	atNear := vec.Decay(near * near / 2)
	atFar := atNear
	// On a short interval the second exponential is not worth its cost.
	if far-near > 0.05 {
		atFar = vec.Decay(far * far / 2)
	}
	bound := bell.Sup(order, near, far, atNear, atFar)
	for range order {
		bound *= inverse
	}
	return bound * math.Abs(g.Amplitude)
}

// Support implements [Axis].
func (g Gaussian) Support(lo, hi float64) (first, end int, tail float64) {
	reach := gaussianReach * g.Sigma
	first = sort.SearchFloat64s(g.Positions, lo-reach)
	end = sort.SearchFloat64s(g.Positions, hi+reach)
	outside := len(g.Positions) - (end - first)
	return first, end, float64(outside) * math.Abs(g.Amplitude) * gaussianCut
}
