package locate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

func dot(a, b []float64) float64 { return floats.Dot(a, b) }

func addScaled(dst []float64, factor float64, src []float64) { floats.AddScaled(dst, factor, src) }

// ratio divides a by b in place, with 0 where b is.
func ratio(a, b []float64) []float64 {
	for i, divisor := range b {
		if divisor == 0 {
			a[i] = 0
		} else {
			a[i] /= divisor
		}
	}
	return a
}

// quantile returns the value with a share p of the others below it. Of a long
// list it sorts an evenly spaced part.
func quantile(values []float64, p float64) float64 {
	const enough = 1 << 14
	var part []float64
	for i := 0; i < len(values); i += len(values)/enough | 1 {
		part = append(part, values[i])
	}
	slices.Sort(part)
	return part[min(int(p*float64(len(part))), len(part)-1)]
}

// stencil keeps a filter's weights for as long as the points lie the same way,
// which on an even axis is throughout.
type stencil struct{ offsets, weights []float64 }

func (s *stencil) at(xs []float64, centre float64, weigh func(offsets []float64, j int) float64) []float64 {
	same := len(xs) == len(s.offsets)
	for j := 0; same && j < len(xs); j++ {
		same = math.Abs(xs[j]-centre-s.offsets[j]) < 1e-8
	}
	if same {
		return s.weights
	}
	s.offsets, s.weights = s.offsets[:0], s.weights[:0]
	for _, x := range xs {
		s.offsets = append(s.offsets, x-centre)
	}
	for j := range xs {
		s.weights = append(s.weights, weigh(s.offsets, j))
	}
	return s.weights
}
