package line

import (
	"math"

	"example.org/spikegrid/core/internal/vec"
)

// Profile is the shape f(t) of a line.
type Profile int

// The profiles.
const (
	Gaussian   Profile = iota // exp(−t²/2)
	Lorentzian                // 1/(1 + t²/(2 ln 2)), as wide at half height
	Tanh
)

// HalfWidth is √(2 ln 2): the t at which a Gaussian or a Lorentzian has half its height.
const HalfWidth = 1.1774100225154747

// gaussianReach is the t at which a Gaussian is at rounding level, gaussianCut.
const gaussianReach = 8.5

var gaussianCut = math.Exp(-gaussianReach*gaussianReach/2) * (1 + 1e-6)

// derivatives is a function's value and first five derivatives.
type derivatives = [Order + 2]float64

// values replaces each t with factor·f(t).
func (p Profile) values(ts []float64, factor float64) {
	switch p {
	case Gaussian:
		for i, t := range ts {
			ts[i] = t * t / 2
		}
		vec.Decays(ts, factor)
	case Lorentzian:
		for i, t := range ts {
			ts[i] = factor / (1 + t*t*(1/(HalfWidth*HalfWidth)))
		}
	case Tanh:
		for i, t := range ts {
			value, _ := tanh(t)
			ts[i] = factor * value
		}
	}
}

// derive sets dst[i] to the derivatives of f at ts[i]. It may overwrite scratch, which is as long.
func (p Profile) derive(dst []derivatives, ts, scratch []float64) {
	dst = dst[:len(ts)]
	switch p {
	case Gaussian:
		scratch = scratch[:len(ts)]
		copy(scratch, ts)
		p.values(scratch, 1)
		for i, t := range ts {
			f, g, s := &dst[i], scratch[i], t*t
			odd := -t * g
			f[0], f[1], f[2], f[3], f[4], f[5] = g, odd, (s-1)*g, (s-3)*odd, ((s-6)*s+3)*g, ((s-10)*s+15)*odd
		}
	case Lorentzian:
		// With r = 1/(1 + v²), derivative n is a polynomial in r, times v if n is odd.
		const k = 1 / HalfWidth
		for i, t := range ts {
			v := t * k
			f, r := &dst[i], 1/(1+v*v)
			r2 := r * r
			f[0], f[2], f[4] = r, r2*(6*k*k-8*k*k*r), r2*r*((384*k*k*k*k*r-480*k*k*k*k)*r+120*k*k*k*k)
			odd := v * r2
			f[1], f[3], f[5] = -2*k*odd, odd*r*(48*k*k*k*r-24*k*k*k), odd*r2*(r*(1-r)*3840-720)*(k*k*k*k*k)
		}
	case Tanh:
		for i, t := range ts {
			v, slope := tanh(t)
			f, s := &dst[i], v*v
			f[0], f[1], f[2], f[3], f[4], f[5] = v, slope, -2*v*slope, (6*s-2)*slope, (16-24*s)*v*slope, (120*s*(s-1)+16)*slope
		}
	}
}

// tanh returns tanh t, to a few roundoffs of itself, and its derivative.
func tanh(t float64) (value, slope float64) {
	if math.Abs(t) < 0.125 { // where 1 − e cancels
		value = math.Tanh(t)
		return value, 1 - value*value
	}
	e := vec.Decay(2 * math.Abs(t))
	r := 1 / (1 + e)
	return math.Copysign((1-e)*r, t), 4 * e * r * r
}

// majorants bounds each derivative of f, up to the sixth, over 0 ≤ near ≤ |t| ≤ far.
// They are crude, but also bound the terms that derive adds up, to within a small factor.
func (p Profile) majorants(near, far float64) (m [Order + 3]float64) {
	switch p {
	case Gaussian: // the Hermite recurrence, with every sign a plus
		m[0] = math.Exp(-near * near / 2)
		m[1] = far * m[0]
		for n := 2; n < len(m); n++ {
			m[n] = far*m[n-1] + float64(n-1)*m[n-2]
		}
	case Lorentzian: // with v = cot θ it is n!·sin((n+1)θ)·sin^(n+1) θ, and |sin kθ| ≤ k·sin θ
		sine := 1 / math.Hypot(1, near/HalfWidth)
		m[0] = sine * sine
		for n := 1; n < len(m); n++ {
			m[n] = m[n-1] * float64(n+1) * sine / HalfWidth
		}
	case Tanh: // the slope, times the maximum of a polynomial in tanh t
		_, slope := tanh(near)
		m = [...]float64{1, slope, 2 * slope, 4 * slope, 8 * slope, 16 * slope, 64 * slope}
	}
	return m
}
