package kernel

import "fmt"

// PseudoVoigt is the axis Mix·[Lorentzian] + (1 − Mix)·[Gaussian], both with
// these fields. Whatever the mix, its height is Amplitude and its full width at
// half maximum is 2√(2 ln 2)·Sigma. Its area is the same mix of the two areas.
type PseudoVoigt struct {
	Positions []float64 // where the samples lie, never decreasing
	Sigma     float64
	Amplitude float64
	Mix       float64 // the Lorentzian's share of the height, from 0 to 1
}

// Validate reports a parameter that is out of range.
func (v PseudoVoigt) Validate() error {
	if !(v.Mix >= 0 && v.Mix <= 1) {
		return fmt.Errorf("mix must be between 0 and 1, not %v", v.Mix)
	}
	return validateLine(v.Positions, v.Sigma, v.Amplitude)
}

// Len implements [Axis].
func (v PseudoVoigt) Len() int { return len(v.Positions) }

// Scale implements [Axis].
func (v PseudoVoigt) Scale() float64 { return v.Sigma }

// Eval implements [Axis].
func (v PseudoVoigt) Eval(m int, x float64, dst []float64) {
	var wings [MaxOrder + 1]float64
	v.lorentzian().Eval(m, x, wings[:len(dst)])
	v.gaussian().Eval(m, x, dst)
	for k := range dst {
		dst[k] += wings[k]
	}
}

// Bound implements [Axis], as the sum of its parts' bounds.
func (v PseudoVoigt) Bound(m int, lo, hi float64, order int) float64 {
	return v.lorentzian().Bound(m, lo, hi, order) + v.gaussian().Bound(m, lo, hi, order)
}

// Support implements [Axis].
func (v PseudoVoigt) Support(lo, hi float64) (first, end int, tail float64) {
	if v.Mix == 0 {
		return v.gaussian().Support(lo, hi)
	}
	return v.lorentzian().Support(lo, hi)
}

func (v PseudoVoigt) lorentzian() Lorentzian {
	return Lorentzian{v.Positions, v.Sigma, v.Mix * v.Amplitude}
}

func (v PseudoVoigt) gaussian() Gaussian {
	return Gaussian{v.Positions, v.Sigma, (1 - v.Mix) * v.Amplitude}
}
