package line

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/vec"
)

// Order is the degree of the Taylor polynomials.
const Order = 4

// law is a profile with the power α of the width that its height falls with.
//
// Differentiating σ^−α·f(t) gives (−1/σ) for each x and (−Rate) for each u, times
//
//	F_ij(t) = (α + i + t·d/dt)^j f⁽ⁱ⁾(t) = Σ_k mixing[i][j][k]·t^k·f⁽ⁱ⁺ᵏ⁾(t).
type law struct {
	Profile
	mixing    [Order + 2][Order + 2][Order + 2]float64
	mixed     [Order + 2][Order + 2]float64 // mixing, summed over k
	envelopes func() *[bins]envelope
}

// The laws of the built-in kernels.
var (
	gaussianOfEqualNorm   = newLaw(Gaussian, 0.5)
	lorentzianOfEqualNorm = newLaw(Lorentzian, 0.5)
	plainGaussian         = newLaw(Gaussian, 0)
	plainTanh             = newLaw(Tanh, 0)
)

func newLaw(p Profile, alpha float64) *law {
	l := &law{Profile: p}
	for i := range l.mixing {
		m := &l.mixing[i]
		m[0][0] = 1
		for j := 1; i+j <= Order+1; j++ {
			for k := range j {
				m[j][k] += (alpha + float64(i+k)) * m[j-1][k]
				m[j][k+1] += m[j-1][k]
			}
		}
		for j := range m {
			l.mixed[i][j] = floats.Sum(m[j][:])
		}
	}
	l.envelopes = sync.OnceValue(l.tabulate)
	return l
}

// envelope holds bounds for every |t| in a bin or beyond it.
type envelope struct {
	sup [Order + 2][Order + 2]float64 // of |F_ij|

	// The sizes to which rounding errors are in proportion: that of f, with what an
	// error in t does to it, and that of any t^k·f⁽ⁿ⁾ with k ≤ n.
	valueSize, termSize float64
}

// The bins divide each doubling of 1 + |t| into eight, so that a bin is read off a float's bits.
const (
	bins     = 8*14 + 1
	binShift = 52 - 3
	firstBin = 1023 << 3
)

// bin returns the bin of t ≥ 0.
func bin(t float64) int { return int(min(math.Float64bits(1+t)>>binShift-firstBin, bins-1)) }

// binStart returns where a bin starts, a little early for the rounding of t.
func binStart(b int) float64 {
	return max(math.Float64frombits(uint64(b+firstBin)<<binShift)*(1-1e-12)-1, 0)
}

// tabulate proves the envelopes piece by piece: |F| on a piece is at most its value
// in the middle, plus half the length times a majorant of its slope. |F| is even.
func (l *law) tabulate() *[bins]envelope {
	table := new([bins]envelope)
	// From the last bin on, t^k times a majorant only falls.
	far := binStart(bins - 1)
	l.include(&table[bins-1], far, far, false)
	for b := bins - 2; b >= 0; b-- {
		table[b] = table[b+1]
		pieces := 8
		if binStart(b) < 5 { // where F peaks, and the majorants are far above it
			pieces = 256
		}
		start, step := binStart(b), (binStart(b+1)-binStart(b))/float64(pieces)
		for i := range pieces {
			l.include(&table[b], start+float64(i)*step, start+float64(i+1)*step, true)
		}
	}
	return table
}

// include raises an envelope to hold on [near, far]: by majorants alone, or if
// centred is set, by the value in the middle where that gives less.
func (l *law) include(e *envelope, near, far float64, centred bool) {
	var f [1]derivatives
	middle, m := (near+far)/2, l.majorants(near, far)
	l.derive(f[:], []float64{middle}, []float64{0})
	e.valueSize = max(e.valueSize, m[0]+far*m[1]/4)
	for i := range Order + 2 {
		for j := range Order + 2 - i {
			var value, size, slope float64
			power, farPower, farSlope := 1.0, 1.0, 0.0 // t^k in the middle and at far, and its slope there
			for k, c := range l.mixing[i][j][:j+1] {
				value += c * power * f[0][i+k]
				size += c * farPower * m[i+k]
				slope += c * (farSlope*m[i+k] + farPower*m[i+k+1])
				e.termSize = vec.Max(e.termSize, farPower*m[i+k])
				power, farPower, farSlope = power*middle, farPower*far, float64(k+1)*farPower
			}
			if centred {
				size = vec.Clamp(math.Abs(value)+slope*(far-near)/2+1e-12*size, 0, size)
			}
			e.sup[i][j] = vec.Max(e.sup[i][j], size*(1+1e-9))
		}
	}
}
