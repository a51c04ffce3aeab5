package background

import (
	"slices"

	"example.org/spikegrid/core/internal/vec"
)

// boxed is the metric of a spline, whose steps must keep to its range.
type boxed struct {
	gram   banded
	space  *Spline
	held   []bool  // the coefficients that factor leaves out
	ridge  float64 // and what it adds to the diagonal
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

// leastRidge keeps a step finite where missing samples leave some combination of B-splines free.
const leastRidge = 1e-11

// Step minimises the quadratic over the range by projected Newton steps, after
// Bertsekas. Each lowers it, so stopping early costs accuracy alone. A step that
// runs far out of range along a nearly free direction is of no use once it is
// projected; more ridge then shortens it, as in Levenberg's method.
func (b *boxed) Step(beta, pull []float64) []float64 {
	at, pull := slices.Clone(beta), slices.Clone(pull)
	held, move := make([]bool, len(beta)), make([]float64, len(beta))
	var image []float64
	ridge, whole := leastRidge, false
	halted := func() bool { return len(beta) > 1000 && b.space.samples.Halted() }
	for round := 0; round < 200 && !halted(); round++ {
		for k := range held {
			held[k] = b.gram.row(k)[0] == 0 || Pressed(b.space, k, at[k], pull[k])
		}
		if ridge != b.ridge || !slices.Equal(held, b.held) {
			b.held, b.ridge, b.factor = slices.Clone(held), ridge, b.gram.cholesky(held, ridge)
		} else if whole {
			break
		}
		whole = true
		for k, v := range b.gram.solve(&b.factor, ridge, pull, halted) {
			lo, hi := b.space.Range(k)
			move[k] = vec.Clamp(v, lo-at[k], hi-at[k])
			whole = whole && move[k] == v
		}
		image = b.gram.times(image, move)
		if vec.Dot(move, pull) > vec.Dot(move, image)/2 {
			vec.AddScaled(at, 1, move)
			vec.AddScaled(pull, -1, image)
			ridge = max(ridge/10, leastRidge)
		} else if ridge *= 30; whole || ridge > 1e4 {
			break
		}
	}
	vec.AddScaled(at, -1, beta)
	return at
}
