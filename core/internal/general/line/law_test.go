package line

import (
	"math"
	"testing"
)

func derivativesAt(p Profile, t float64) derivatives {
	var f [1]derivatives
	p.derive(f[:], []float64{t}, []float64{0})
	return f[0]
}

func TestEachDerivativeIsTheSlopeOfTheOneBeforeAndBelowItsMajorant(t *testing.T) {
	for p, formula := range map[Profile]func(float64) float64{
		Gaussian:   func(t float64) float64 { return math.Exp(-t * t / 2) },
		Lorentzian: func(t float64) float64 { return 1 / (1 + t*t/(2*math.Ln2)) },
		Tanh:       math.Tanh,
	} {
		for x := -12.0; x < 12; x += 0.0137 {
			const h = 1e-5
			f, above, below := derivativesAt(p, x), derivativesAt(p, x+h), derivativesAt(p, x-h)
			m := p.majorants(max(math.Abs(x)-h, 0), math.Abs(x)+h)
			if math.Abs(f[0]-formula(x)) > 1e-13*math.Abs(f[0]) {
				t.Fatalf("profile %d at %v is %v", p, x, f[0])
			}
			for n := range f {
				slope := (above[n] - below[n]) / (2 * h)
				if math.Abs(f[n]) > m[n] || math.Abs(slope) > m[n+1]*(1+1e-6)+1e-10 || n < Order+1 && math.Abs(slope-f[n+1]) > 1e-7 {
					t.Fatalf("profile %d at %v: derivative %d of %v has the slope %v; majorants %v", p, x, n, f, slope, m)
				}
			}
		}
	}
}

func TestEnvelopesHoldFromTheirBinOnAndAreTight(t *testing.T) {
	for _, l := range []*law{gaussianOfEqualNorm, lorentzianOfEqualNorm, plainGaussian, plainTanh} {
		var sup [Order + 2][Order + 2]float64 // from x on
		for y := 1e6; y >= 1; y /= 1.001 {
			x := y - 1
			f, e := derivativesAt(l.Profile, x), &l.envelopes()[bin(x)]
			for i := range sup {
				for j := range Order + 2 - i {
					value := 0.0
					for k, c := range l.mixing[i][j][:j+1] {
						value += c * math.Pow(x, float64(k)) * f[i+k]
					}
					if sup[i][j] = max(sup[i][j], math.Abs(value)); sup[i][j] > e.sup[i][j] || y < 1.001 && e.sup[i][j] > 1.5*sup[i][j] {
						t.Fatalf("profile %d: F_%d%d reaches %v from %v on, with the envelope %v", l.Profile, i, j, sup[i][j], x, e.sup[i][j])
					}
				}
			}
		}
	}
}
