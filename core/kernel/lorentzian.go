package kernel

import "math"

// Lorentzian is the axis φ_m(x) = Amplitude/(1 + (x − Positions[m])²/γ²), with
// γ = Sigma·√(2 ln 2). It has the height and the full width at half maximum of
// the [Gaussian] with the same fields, and the area Amplitude·πγ.
//
// Its tails never reach rounding level, so every cell sees every sample.
type Lorentzian struct {
	Positions []float64 // where the samples lie, never decreasing
	Sigma     float64
	Amplitude float64
}

// halfWidth is √(2 ln 2): where a Gaussian has half its height, in σ.
const halfWidth = 1.1774100225154747

// Validate reports a parameter that is out of range.
func (l Lorentzian) Validate() error {
	return validateLine(l.Positions, l.Sigma, l.Amplitude)
}

// Len implements [Axis].
func (l Lorentzian) Len() int { return len(l.Positions) }

// Scale implements [Axis].
func (l Lorentzian) Scale() float64 { return l.Sigma }

// Eval implements [Axis]. 1/(1 + u²) is the imaginary part of w = 1/(u − i),
// whose k-th derivative is (−1)^k·k!·w^(k+1).
func (l Lorentzian) Eval(m int, x float64, dst []float64) {
	inverse := 1 / (halfWidth * l.Sigma)
	w := pole((x - l.Positions[m]) * inverse)
	power, factor := w, l.Amplitude
	for k := range dst {
		dst[k] = factor * imag(power)
		factor *= -float64(k+1) * inverse
		power *= w
	}
}

// Bound implements [Axis]. A derivative's extrema on an interval lie at its
// ends or at zeros of the next derivative, which have a closed form.
func (l Lorentzian) Bound(m int, lo, hi float64, order int) float64 {
	inverse := 1 / (halfWidth * l.Sigma)
	near, far := distances(l.Positions[m], lo, hi)
	near, far = near*inverse, far*inverse
	bound := poleHeight(order, near)
	if b := poleHeight(order, far); b > bound {
		bound = b
	}
	for _, p := range polePeaks[order] {
		if p.height > bound && near < p.at && p.at < far {
			bound = p.height
		}
	}
	for k := range order {
		bound *= float64(k+1) * inverse
	}
	return bound * math.Abs(l.Amplitude) * (1 + 1e-12)
}

// Support implements [Axis].
func (l Lorentzian) Support(lo, hi float64) (first, end int, tail float64) {
	return 0, l.Len(), 0
}

// pole returns 1/(u − i).
func pole(u float64) complex128 {
	r := 1 / (1 + u*u)
	return complex(u*r, r)
}

// poleHeight returns |Im (u − i)^−(k+1)| for u ≥ 0, rounded up so that it also
// holds where the terms cancel.
func poleHeight(k int, u float64) float64 {
	w := pole(u)
	power := w
	for range k {
		power *= w
	}
	return math.Abs(imag(power)) + 1e-14*imag(w)*math.Abs(real(power))
}

// polePeaks lists, by order, the local maxima of poleHeight at u > 0. With
// u = cot θ it is |sin((k+1)θ)|·sin^(k+1) θ, which peaks at θ = jπ/(k+2).
var polePeaks = func() (peaks [MaxOrder + 1][]peak) {
	for k := range peaks {
		for j := 1; 2*j < k+2; j++ {
			u := 1 / math.Tan(float64(j)*math.Pi/float64(k+2))
			peaks[k] = append(peaks[k], peak{u, poleHeight(k, u)})
		}
	}
	return peaks
}()

type peak struct{ at, height float64 }
