// Package vec holds the vector loops that the solver spends its time in.
//
// Natively they are gonum's assembly. WebAssembly has none, so there they are
// unrolled by hand, which about halves their time.
package vec

import "math"

// Epsilon is the unit roundoff of float64.
const Epsilon = 0x1p-53

// Zeros returns n zeros, in buf's memory if they fit.
func Zeros(buf []float64, n int) []float64 {
	if cap(buf) < n {
		return make([]float64, n)
	}
	buf = buf[:n]
	clear(buf)
	return buf
}

// Max is the built-in max without its handling of NaN and −0, which makes that
// one a slow call in WebAssembly.
func Max(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

// Larger is Max for numbers without a sign. It compares their bits, and so has no branch to mispredict.
func Larger(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// Clamp returns the point of [lo, hi] nearest to x.
func Clamp(x, lo, hi float64) float64 {
	if x < lo {
		return lo
	}
	if x > hi {
		return hi
	}
	return x
}

// Rotate applies a Givens rotation: (x, y) becomes (c·x + s·y, c·y − s·x).
func Rotate(x, y []float64, c, s float64) {
	y = y[:len(x)]
	for len(x) >= 4 {
		a, b := (*[4]float64)(x), (*[4]float64)(y)
		a[0], b[0] = c*a[0]+s*b[0], c*b[0]-s*a[0]
		a[1], b[1] = c*a[1]+s*b[1], c*b[1]-s*a[1]
		a[2], b[2] = c*a[2]+s*b[2], c*b[2]-s*a[2]
		a[3], b[3] = c*a[3]+s*b[3], c*b[3]-s*a[3]
		x, y = x[4:], y[4:]
	}
	for i, a := range x {
		x[i], y[i] = c*a+s*y[i], c*y[i]-s*a
	}
}

func dotUnrolled(x, y []float64) float64 {
	var s, t float64
	y = y[:len(x)]
	i := 0
	for ; i+8 <= len(x); i += 8 {
		a, b := (*[8]float64)(x[i:i+8]), (*[8]float64)(y[i:i+8])
		s += a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3]
		t += a[4]*b[4] + a[5]*b[5] + a[6]*b[6] + a[7]*b[7]
	}
	if i+4 <= len(x) {
		a, b := (*[4]float64)(x[i:i+4]), (*[4]float64)(y[i:i+4])
		s += a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3]
		i += 4
	}
	for ; i < len(x); i++ {
		t += x[i] * y[i]
	}
	return s + t
}

func addScaledUnrolled(dst []float64, w float64, x []float64) {
	dst = dst[:len(x)]
	i := 0
	for ; i+8 <= len(x); i += 8 {
		a, b := (*[8]float64)(dst[i:i+8]), (*[8]float64)(x[i:i+8])
		a[0] += w * b[0]
		a[1] += w * b[1]
		a[2] += w * b[2]
		a[3] += w * b[3]
		a[4] += w * b[4]
		a[5] += w * b[5]
		a[6] += w * b[6]
		a[7] += w * b[7]
	}
	for ; i < len(x); i++ {
		dst[i] += w * x[i]
	}
}
