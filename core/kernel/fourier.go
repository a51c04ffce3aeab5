package kernel

import (
	"fmt"
	"math"
)

// Fourier is the axis of low-pass measurements: the Fourier coefficients up to
// the frequency Cutoff, in the real orthonormal basis
//
//	1, √2·cos 2πx, √2·sin 2πx, …, √2·cos 2π·Cutoff·x, √2·sin 2π·Cutoff·x
//
// times Amplitude. It has 2·Cutoff + 1 functions, and they cannot tell 0 from 1.
type Fourier struct {
	Cutoff    int
	Amplitude float64
}

// maxCutoff keeps a phase accurate to the slack that Bound allows.
const maxCutoff = 4096

// Validate reports a parameter that is out of range.
func (f Fourier) Validate() error {
	if f.Cutoff < 1 || f.Cutoff > maxCutoff {
		return fmt.Errorf("cutoff must be between 1 and %d, not %d", maxCutoff, f.Cutoff)
	}
	return validateAmplitude(f.Amplitude)
}

// Len implements [Axis].
func (f Fourier) Len() int { return 2*f.Cutoff + 1 }

// Scale implements [Axis]. It is the σ of the Gaussian that curves at its peak
// as the low-passed image of a source does.
func (f Fourier) Scale() float64 {
	return math.Sqrt(3/float64(f.Cutoff*(f.Cutoff+1))) / (2 * math.Pi)
}

// Eval implements [Axis].
func (f Fourier) Eval(m int, x float64, dst []float64) {
	frequency, factor := f.wave(m)
	// The product with the leading bits of x is exact, so whole turns drop out
	// without costing digits.
	leading := float64(float32(x))
	turns := frequency * leading
	turns = turns - math.Floor(turns) + frequency*(x-leading)
	sin, cos := math.Sincos(2 * math.Pi * turns)
	value, slope := cos, -sin
	if isSine(m) {
		value, slope = sin, cos
	}
	for k := range dst {
		dst[k] = factor * value
		factor *= 2 * math.Pi * frequency
		value, slope = slope, -value
	}
}

// Bound implements [Axis]. Each derivative is a multiple of cos πt, which peaks
// at a whole t or else at the end of the interval that is nearest to one.
func (f Fourier) Bound(m int, lo, hi float64, order int) float64 {
	frequency, bound := f.wave(m)
	for range order {
		bound *= 2 * math.Pi * frequency
	}
	shift := float64(order) / 2
	if isSine(m) {
		shift -= 0.5
	}
	from, to := 2*frequency*lo+shift, 2*frequency*hi+shift
	height := 1.0
	if whole := math.Floor(from); to < whole+1 {
		height = math.Cos(math.Pi * min(from-whole, whole+1-to))
	}
	return math.Abs(bound) * (height + 1e-11)
}

// Support implements [Axis].
func (f Fourier) Support(lo, hi float64) (first, end int, tail float64) {
	return 0, f.Len(), 0
}

func (f Fourier) wave(m int) (frequency, amplitude float64) {
	if m == 0 {
		return 0, f.Amplitude
	}
	return float64((m + 1) / 2), math.Sqrt2 * f.Amplitude
}

func isSine(m int) bool { return m > 0 && m%2 == 0 }
