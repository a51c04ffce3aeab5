package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheTunedSumsAreThePlainOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	vector := func(n int) (v []float64) {
		for range n {
			v = append(v, r.NormFloat64())
		}
		return v
	}
	for width := range 50 {
		stride, weights := width+r.IntN(3), vector(r.IntN(9))
		v, got := vector(stride*len(weights)), vector(width)
		Sum(got, v, stride, weights)
		portable := slices.Clone(got)
		if width >= 8 {
			clear(portable)
			sumEights(portable, v, stride, weights)
		}
		for i := range got {
			want := 0.0
			for j, w := range weights {
				want += w * v[j*stride+i]
			}
			if math.Abs(got[i]-want)+math.Abs(portable[i]-want) > 1e-13 {
				t.Fatalf("width %d: sum %d is %v, and %v without assembly; want %v", width, i, got[i], portable[i], want)
			}
		}
	}
}
