// Package random draws the noise of scenes.
//
// A saved scene must give the same noise for ever and on every platform, which
// math/rand does not promise of its distributions. So this package keeps to
// integer arithmetic and to operations that IEEE 754 rounds correctly. Each
// float64(x*y) stops the compiler from fusing the product with a sum.
package random

import "math"

// Stream is a SplitMix64 generator.
type Stream struct{ state uint64 }

// New returns the stream with the given index among those of a seed.
func New(seed int64, index int) *Stream {
	return &Stream{scramble(scramble(uint64(seed)+golden) + uint64(index))}
}

const golden = 0x9e3779b97f4a7c15

func scramble(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Uniform returns a number in [0, 1).
func (s *Stream) Uniform() float64 {
	s.state += golden
	return float64(float64(scramble(s.state)>>11) * 0x1p-53)
}

// Normal returns a standard normal deviate, by Marsaglia's polar method.
func (s *Stream) Normal() float64 {
	for {
		u, v := float64(2*s.Uniform())-1, float64(2*s.Uniform())-1
		if r := float64(u*u) + float64(v*v); r > 0 && r < 1 {
			return float64(u * math.Sqrt(-2*log(r)/r))
		}
	}
}

// Poisson returns a count with the given mean. It inverts the distribution, so
// a small change of the mean is a small change of the count; a last bit of the
// mean or of math.Exp decides about one draw in 10^14. Above a mean of 200 it
// uses the Cornish-Fisher expansion of the quantile, whose error is O(1/mean).
func (s *Stream) Poisson(mean float64) float64 {
	if mean > 200 {
		w, root := s.Normal(), math.Sqrt(mean)
		square := float64(w * w)
		return max(0, math.Floor(mean+float64(root*w)+(2+square)/6-w*(2+square)/(72*root)))
	}
	count, chance := 0.0, math.Exp(-mean)
	for u := s.Uniform(); u >= chance && chance > 0; {
		u -= chance
		count++
		chance = chance * mean / count
	}
	return count
}

// log returns ln x for x > 0, from the series of 2·artanh((f − 1)/(f + 1)).
// math.Log has an assembly version on some platforms.
func log(x float64) float64 {
	f, exponent := math.Frexp(x)
	if f < math.Sqrt2/2 {
		f, exponent = f+f, exponent-1
	}
	z := (f - 1) / (f + 1)
	square, sum := float64(z*z), 0.0
	for k := 23.0; k > 0; k -= 2 {
		sum = float64(sum*square) + 2/k
	}
	return float64(sum*z) + float64(float64(exponent)*math.Ln2)
}
