package vec

import "math"

// powers holds 2^(j/64).
var powers = func() (table [64]float64) {
	for j := range table {
		table[j] = math.Exp2(float64(j) / 64)
	}
	return table
}()

// Decay returns exp(−x) for x ≥ 0, to within 4 units in the last place. It is a
// tuned loop's body: in WebAssembly math.Exp takes several times as long.
func Decay(x float64) float64 {
	if !(x < 700) {
		return math.Exp(-x)
	}
	// x = k·ln2/64 − r. The first part of ln 2 is short enough for an exact product with k.
	const high = 0x1.62e42feep-1
	k := int64(x*(64/math.Ln2) + 0.5)
	r := float64(k)*(high/64) - x + float64(k)*((math.Ln2-high)/64)
	growth := r + r*r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120))))
	power := powers[-k&63]
	return (power + power*growth) * math.Float64frombits(uint64(1023+(-k)>>6)<<52)
}
