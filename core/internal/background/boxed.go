package background

import (
	"slices"

	"example.org/spikegrid/core/internal/vec"
)

// boxed is the metric of a spline, whose steps must keep to its range.
type boxed struct {
	gram   banded
	space  *Spline
	held   []bool // the coefficients that factor leaves out
	factor banded
}

func (b *boxed) Each(visit func(k, l int, v float64)) {
	for k := range b.gram.n {
		for i, v := range b.gram.row(k) {
			if v != 0 {
				visit(k, k-b.gram.distances[i], v)
			}
		}
	}
}

// Pressed reports whether a pull presses coefficient k against an end of its range.
func Pressed(s Space, k int, beta, pull float64) bool {
	lo, hi := s.Range(k)
	rounding := 4 * vec.Epsilon * vec.Max(beta, -beta)
	return beta <= lo+rounding && pull <= 0 || beta >= hi-rounding && pull >= 0
}

// Step minimises the quadratic over the range by projected Newton steps, after
// Bertsekas. Each lowers it, so stopping early costs accuracy alone.
func (b *boxed) Step(beta, pull []float64) []float64 {
	at, pull := slices.Clone(beta), slices.Clone(pull)
	held, move := make([]bool, len(beta)), make([]float64, len(beta))
	var image []float64
	for round, whole := 0, false; round < 30; round++ {
		for k := range held {
			held[k] = b.gram.row(k)[0] == 0 || Pressed(b.space, k, at[k], pull[k])
		}
		if !slices.Equal(held, b.held) {
			b.held, b.factor = slices.Clone(held), b.gram.cholesky(held)
		} else if whole {
			break
		}
		direction := b.gram.solve(&b.factor, pull)
		t, lowered := 1.0, false
		for ; t > 1e-12 && !lowered; t /= 2 {
			whole = t == 1
			for k, v := range direction {
				lo, hi := b.space.Range(k)
				move[k] = vec.Clamp(t*v, lo-at[k], hi-at[k])
				whole = whole && move[k] == v
			}
			image = b.gram.times(image, move)
			lowered = vec.Dot(move, pull) > vec.Dot(move, image)/2
		}
		if !lowered {
			break
		}
		vec.AddScaled(at, 1, move)
		vec.AddScaled(pull, -1, image)
	}
	vec.AddScaled(at, -1, beta)
	return at
}
