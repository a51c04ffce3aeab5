package lanes

import (
	"testing"

	"example.org/spikegrid/core/internal/testkit"
)

func TestTheTunedSumsAreThePlainOnes(t *testing.T) {
	r := testkit.Seed(0)
	for width := range 50 {
		stride, weights := width+r.IntN(3), r.Vector(r.IntN(9))
		v, got := r.Vector(stride*len(weights)), r.Vector(width)
		Sum(got, v, stride, weights)
		var portable [Count]float64
		if width >= Count && len(weights) > 0 {
			sumLanesGo(&portable, v, stride, weights)
		}
		for i := range got {
			want := 0.0
			for j, w := range weights {
				want += w * v[j*stride+i]
			}
			if !testkit.Near(got[i], want, 1e-14) || width >= Count && i < Count && !testkit.Near(portable[i], want, 1e-14) {
				t.Fatalf("width %d: sum %d is %v, want %v", width, i, got[i], want)
			}
		}
	}
}
