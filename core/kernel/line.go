package kernel

import (
	"fmt"
	"math"
)

// distances returns how near to z and how far from it the points of [lo, hi] get.
func distances(z, lo, hi float64) (near, far float64) {
	switch {
	case z < lo:
		return lo - z, hi - z
	case z > hi:
		return z - hi, z - lo
	case z-lo > hi-z:
		return 0, z - lo
	}
	return 0, hi - z
}

// validateLine checks the parameters that all line shapes share. The ranges
// keep fifth derivatives and their squares inside float64.
func validateLine(positions []float64, sigma, amplitude float64) error {
	if !(sigma >= 1e-9 && sigma <= 1e6) {
		return fmt.Errorf("sigma must be between 1e-9 and 1e6, not %v", sigma)
	}
	for i := 1; i < len(positions); i++ {
		if positions[i] < positions[i-1] {
			return fmt.Errorf("positions must not decrease, but positions[%d] does", i)
		}
	}
	if err := validatePositions(positions); err != nil {
		return err
	}
	return validateAmplitude(amplitude)
}

func validateAmplitude(amplitude float64) error {
	if !(amplitude >= 1e-30 && amplitude <= 1e30) {
		return fmt.Errorf("amplitude must be between 1e-30 and 1e30, not %v", amplitude)
	}
	return nil
}

func validatePositions(positions []float64) error {
	for i, z := range positions {
		if !(math.Abs(z) <= 1e6) {
			return fmt.Errorf("positions[%d] must be between -1e6 and 1e6, not %v", i, z)
		}
	}
	return nil
}
