package bell_test

import (
	"math"
	"testing"

	"example.org/spikegrid/core/internal/bell"
	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/kernel"
)

func TestARowIsWhatTheAxisSaysOfEachSample(t *testing.T) {
	r := testkit.Seed(1)
	for round := range 2000 {
		axis := kernel.Gaussian{Positions: kernel.Regular(40), Sigma: r.Between(0.01, 0.3), Amplitude: r.Between(0.1, 9)}
		radius := 2 * axis.Sigma * math.Pow(2, -r.Between(0, float64(round%20)))
		lo := r.Float64()
		hi := lo + 2*radius
		centre, radius := (lo+hi)/2, (hi-lo)/2
		first, end, _ := axis.Support(lo, hi)
		values, terms := make([]float64, end-first), make([][6]float64, end-first)
		bell.Row(axis).Values(values, first, centre)
		bell.Row(axis).Expand(terms, first, lo, hi, make([]float64, 2*len(terms)))
		for i, got := range terms {
			var want [kernel.MaxOrder]float64
			axis.Eval(first+i, centre, want[:])
			if math.Abs(values[i]-want[0]) > 1e-13*want[0] {
				t.Fatalf("round %d: value %v, want %v", round, values[i], want[0])
			}
			scale := 1.0
			for k := range want {
				if size := want[0] * scale / math.Pow(axis.Sigma, float64(k)); math.Abs(got[k]-want[k]*scale) > 1e-9*size {
					t.Fatalf("round %d: term %d is %v, want %v", round, k, got[k], want[k]*scale)
				}
				scale *= radius / float64(k+1)
			}
			sampled := 0.0
			for step := range 33 {
				u := (lo + (hi-lo)*float64(step)/32 - axis.Positions[first+i]) / axis.Sigma
				sampled = max(sampled, math.Abs(u*(u*u*u*u-10*u*u+15))*math.Exp(-u*u/2))
			}
			sampled *= axis.Amplitude * scale / math.Pow(axis.Sigma, 5)
			if most := 1.1 * scale * axis.Bound(first+i, lo, hi, 5); got[5] < sampled || got[5] > most {
				t.Fatalf("round %d: the rest is %v, want %v to %v", round, got[5], sampled, most)
			}
		}
	}
}
