package background

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/vec"
)

// MaxTerms is the most terms of a [Span].
const MaxTerms = 16

// A basis vector's error widens the relative gap by about as much. Past
// tolerableError exact elimination is worth its cost, and past worstError the
// vector is of no use.
const (
	tolerableError = 1e-9
	worstError     = 1e-4
)

// OffsetOnly returns a span with no basis yet. It can state an answer, and prove nothing.
func OffsetOnly(samples Samples, terms Terms) *Span {
	return &Span{samples: samples, terms: terms, lost: true}
}

// NewSpan returns the space of the terms on the samples present. It leaves a term
// out only if the others span it exactly.
func NewSpan(samples Samples, terms Terms, poll poll) (*Span, error) {
	s := &Span{samples: samples, terms: terms}
	for k := range terms.count() {
		if column := terms.column(k); column != nil {
			if err := s.add(column, terms.recipe(k), tolerableError, poll); err != nil {
				return nil, err
			}
		}
		if s.lost {
			s = &Span{samples: samples, terms: terms}
			return s, s.addExactly(poll)
		}
	}
	return s, nil
}

// add extends the basis by Gram-Schmidt, twice over, and follows how far rounding
// can have carried the new vector out of the exact space.
func (s *Span) add(v, recipe []float64, allowed float64, poll poll) error {
	dot := func(u, v []float64) (sum float64) {
		if s.samples.Trust == nil {
			return vec.Dot(u, v)
		}
		var weighted [512]float64 // a run at a time, which stays in the cache
		for first := 0; first < len(u); first += len(weighted) {
			n := min(len(weighted), len(u)-first)
			sum += vec.Dot(floats.MulTo(weighted[:n], u[first:][:n], s.samples.Trust[first:][:n]), v[first:])
		}
		return sum
	}
	length := math.Sqrt(dot(v, v))
	slip := termError * length
	for range 2 {
		for i, u := range s.Basis {
			if err := poll(); err != nil {
				return err
			}
			c := dot(u, v)
			vec.AddScaled(v, -c, u)
			floats.AddScaled(recipe, -c, s.recipes[i])
			slip += math.Abs(c)*(s.errors[i]+vec.Epsilon) + vec.Epsilon*length
		}
	}
	length = math.Sqrt(dot(v, v))
	if slip = 1.01*slip/length + 2*vec.Epsilon; !(slip <= allowed) {
		s.lost = true
		return nil
	}
	floats.Scale(1/length, v)
	floats.Scale(1/length, recipe)
	s.Basis, s.recipes, s.errors = append(s.Basis, v), append(s.recipes, recipe), append(s.errors, slip)
	return poll()
}
