package vec

import "math"

// powers holds 2^(j/64).
var powers = func() (table [64]float64) {
	for j := range table {
		table[j] = math.Exp2(float64(j) / 64)
	}
	return table
}()

// Decay returns exp(−x) for x ≥ 0, to within 4 units in the last place. In
// WebAssembly math.Exp takes several times as long.
func Decay(x float64) float64 {
	if !(x < 700) {
		return math.Exp(-x)
	}
	return compose(reduce(x))
}

// Decays is a tuned loop: it replaces each x with factor·Decay(x).
func Decays(values []float64, factor float64) {
	for i, x := range values {
		if x < 700 {
			values[i] = factor * compose(reduce(x))
		} else {
			values[i] = factor * math.Exp(-x)
		}
	}
}

// reduce writes exp(−x) as 2^(k/64)·(1 + growth). It and compose are small enough to be inlined.
func reduce(x float64) (k int64, growth float64) {
	// The first part of ln 2 is short enough for an exact product with k.
	const high = 0x1.62e42feep-1
	k = int64(x*(64/math.Ln2) + 0.5)
	r := float64(k)*(high/64) - x + float64(k)*((math.Ln2-high)/64)
	return -k, r + r*r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120))))
}

func compose(k int64, growth float64) float64 {
	power := powers[k&63]
	return (power + power*growth) * math.Float64frombits(uint64(1023+k>>6)<<52)
}
