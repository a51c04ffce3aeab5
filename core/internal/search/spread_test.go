package search

import (
	"math"
	"testing"

	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/testkit"
)

func TestSpreadLeavesNoHoleNorDoesEverySecondPoint(t *testing.T) {
	random, unit := testkit.Seed(1), operator.Operator{Dim: 3, Scale: [3]float64{1, 1, 1}}
	for dim := 1; dim <= 3; dim++ {
		for _, n := range []int{2, 7, 30, 128, 1001} {
			points := Spread(dim, n)
			for stride := 1; stride <= 2; stride++ {
				spacing := math.Pow(float64(stride)/float64(n), 1/float64(dim))
				for range 200 {
					x, nearest := random.Point(dim), math.Inf(1)
					for i := 0; i < n; i += stride {
						nearest = min(nearest, unit.Distance(x, points[i]))
					}
					if nearest > 1.5*spacing {
						t.Fatalf("%dD, %d points, stride %d: %v is %.2f spacings from the nearest", dim, n, stride, x, nearest/spacing)
					}
				}
			}
		}
	}
}
