package search

import (
	"math"

	"example.org/spikegrid/core/internal/operator"
)

// Spread returns n points that cover the domain evenly, whatever n is. The first
// coordinate takes equal steps, and the others turn by irrational ones, so that
// every second point alone covers the domain too.
func Spread(dim, n int) []operator.Point {
	const plastic = 1.324717957244746 // does for two turns what the golden ratio does for one
	turns := [...][3]float64{2: {1: math.Phi}, 3: {1: 1 / plastic, 2: 1 / (plastic * plastic)}}[dim]
	points := make([]operator.Point, n)
	for i := range points {
		points[i][0] = (float64(i) + 0.5) / float64(n)
		for d := 1; d < dim; d++ {
			_, points[i][d] = math.Modf(0.5 + float64(i)*turns[d])
		}
	}
	return points
}

// Enough returns a number of points for Spread that puts them about spacing
// times the kernel's scale apart. It stays between 16 and 16,384.
func Enough(op *operator.Operator, spacing float64) int {
	n, scale := 1.0, op.ScaleAt(Middle(operator.Point{}, Domain(op.Dim)))
	for d := range op.Dim {
		n *= math.Ceil(1 / (spacing * scale[d]))
	}
	return int(max(16, min(n, 1<<14)))
}
