package random

import (
	"math"
	"slices"
	"testing"
)

const draws = 50_000

// kolmogorov is the distance between distribution functions that chance exceeds once in 1000.
var kolmogorov = 1.95 / math.Sqrt(draws)

// firstDraws returns the sorted first draws of many streams, as a scene uses them.
func firstDraws(draw func(*Stream) float64) []float64 {
	values := make([]float64, draws)
	for i := range values {
		values[i] = draw(New(1, i))
	}
	slices.Sort(values)
	return values
}

func TestNormalHasItsDistribution(t *testing.T) {
	for i, x := range firstDraws((*Stream).Normal) {
		if got, want := float64(i)/draws, math.Erfc(-x/math.Sqrt2)/2; math.Abs(got-want) > kolmogorov {
			t.Fatalf("a share of %v lies below %v, want %v", got, x, want)
		}
	}
}

func TestPoissonHasItsDistribution(t *testing.T) {
	for _, mean := range []float64{0.01, 3, 200, 201, 5000} {
		counts := firstDraws(func(s *Stream) float64 { return s.Poisson(mean) })
		want := 0.0
		for k := 0.0; k <= counts[draws-1]; k++ {
			logFactorial, _ := math.Lgamma(k + 1)
			want += math.Exp(k*math.Log(mean) - mean - logFactorial)
			if n, _ := slices.BinarySearch(counts, k+0.5); math.Abs(float64(n)/draws-want) > kolmogorov {
				t.Fatalf("mean %v: a share of %v is at most %v, want %v", mean, float64(n)/draws, k, want)
			}
		}
	}
}

func TestLogAgreesWithTheStandardLibrary(t *testing.T) {
	for x := 1e-35; x < 1; x *= 1.01 {
		if got, want := log(x), math.Log(x); math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Fatalf("log(%v) = %v, want %v", x, got, want)
		}
	}
}
