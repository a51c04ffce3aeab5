package kernel

import (
	"math"
	"sort"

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
	if len(dst) == MaxOrder { // the solver's usual call, written out
		d, square, second := (*[MaxOrder]float64)(dst), t*t, factor*step*step
		d[0], d[1], d[2] = factor, factor*step*t, second*(square-1)
		d[3], d[4] = second*step*t*(square-3), second*step*step*((square-6)*square+3)
		return
	}
	for k := range dst {
		dst[k] = factor * hermite(k, t)
		factor *= step
	}
}

// Bound implements [Axis]. The derivatives are Hermite functions, whose extrema
// on an interval lie at its ends or at roots of the next Hermite polynomial.
func (g Gaussian) Bound(m int, lo, hi float64, order int) float64 {
	near, far := distances(g.Positions[m], lo, hi)
	inverse := 1 / g.Sigma
	near, far = near*inverse, far*inverse
	decay := vec.Decay(near * near / 2)
	bound := math.Abs(hermite(order, near)) * decay
	// On a short interval the second exponential is not worth its cost.
	if far-near > 0.05 {
		decay = vec.Decay(far * far / 2)
	}
	if b := math.Abs(hermite(order, far)) * decay; b > bound {
		bound = b
	}
	for _, p := range hermitePeaks[order] {
		if p.at >= far {
			break
		}
		if near < p.at && p.height > bound {
			bound = p.height
		}
	}
	for range order {
		bound *= inverse
	}
	return bound * math.Abs(g.Amplitude) * (1 + 1e-12)
}

// Support implements [Axis].
func (g Gaussian) Support(lo, hi float64) (first, end int, tail float64) {
	reach := gaussianReach * g.Sigma
	first = sort.SearchFloat64s(g.Positions, lo-reach)
	end = sort.SearchFloat64s(g.Positions, hi+reach)
	outside := len(g.Positions) - (end - first)
	return first, end, float64(outside) * math.Abs(g.Amplitude) * gaussianCut
}

// hermite returns the probabilists' Hermite polynomial He_k(t), for k up to MaxOrder.
func hermite(k int, t float64) float64 {
	c, square := &hermiteTerms[k], t*t
	if k&1 == 0 {
		t = 1
	}
	return t * ((c[0]*square+c[1])*square + c[2])
}

// hermiteTerms holds He_k, divided by t if k is odd, as a polynomial in t².
var hermiteTerms = [MaxOrder + 1][3]float64{{0, 0, 1}, {0, 0, 1}, {0, 1, -1}, {0, 1, -3}, {1, -6, 3}, {1, -10, 15}}

type peak struct{ at, height float64 }

// hermitePeaks lists, by order, the local maxima of |He_k(t)|·exp(−t²/2) at t > 0.
var hermitePeaks = func() (peaks [MaxOrder + 1][]peak) {
	roots := [MaxOrder + 1][]float64{
		1: {1},
		2: {1.7320508075688772},
		3: {0.7419637843027258, 2.3344142183389773},
		4: {1.355626179974266, 2.8569700138728056},
		5: {0.6167065901925941, 1.889175877753711, 3.324257433552119},
	}
	for k, list := range roots {
		for _, t := range list {
			peaks[k] = append(peaks[k], peak{t, math.Abs(hermite(k, t)) * math.Exp(-t*t/2)})
		}
	}
	return peaks
}()
