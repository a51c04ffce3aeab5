// Package bell holds the mathematics of the Gaussian g(t) = exp(−t²/2), whose
// k-th derivative is (−1)^k·He_k(t)·g(t).
package bell

import "math"

// highest is the order of the last derivative that is known here.
const highest = 5

// Hermite returns the probabilists' Hermite polynomial He_k(t).
func Hermite(k int, t float64) float64 {
	c, square := &hermiteTerms[k], t*t
	if k&1 == 0 {
		t = 1
	}
	return t * ((c[0]*square+c[1])*square + c[2])
}

// hermiteTerms holds He_k, divided by t if k is odd, as a polynomial in t².
var hermiteTerms = [highest + 1][3]float64{{0, 0, 1}, {0, 0, 1}, {0, 1, -1}, {0, 1, -3}, {1, -6, 3}, {1, -10, 15}}

// Sup bounds the k-th derivative of g over 0 ≤ near ≤ t ≤ far, given bounds on g at
// both ends. Its extrema lie there, or at roots of the next Hermite polynomial.
func Sup(k int, near, far, atNear, atFar float64) float64 {
	sup := math.Abs(Hermite(k, near)) * atNear
	if end := math.Abs(Hermite(k, far)) * atFar; end > sup {
		sup = end
	}
	for _, p := range peaks[k] {
		if p.at >= far {
			break
		}
		if near < p.at && p.height > sup {
			sup = p.height
		}
	}
	return sup * (1 + 1e-12)
}

type peak struct{ at, height float64 }

// peaks lists, by order, the local maxima of |He_k(t)|·g(t) at t > 0.
var peaks = func() (peaks [highest + 1][]peak) {
	roots := [highest + 1][]float64{
		1: {1},
		2: {1.7320508075688772},
		3: {0.7419637843027258, 2.3344142183389773},
		4: {1.355626179974266, 2.8569700138728056},
		5: {0.6167065901925941, 1.889175877753711, 3.324257433552119},
	}
	for k, list := range roots {
		for _, t := range list {
			peaks[k] = append(peaks[k], peak{t, math.Abs(Hermite(k, t)) * math.Exp(-t*t/2)})
		}
	}
	return peaks
}()
