package background

import (
	"math"
	"math/big"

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
		for m, trust := range s.samples.Trust {
			sum += trust * u[m] * v[m]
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

// addExactly builds the basis of terms that floating point cannot tell apart.
// Gaussian elimination in rationals leaves of each term either nothing, or a
// vector that is 1 where the earlier ones are 0.
func (s *Span) addExactly(poll poll) error {
	var earlier []combination
	for k := range s.terms.count() {
		c := combination{terms: s.terms, shares: make([]big.Rat, k+1)}
		c.shares[k].SetInt64(1)
		for _, e := range earlier {
			c.subtract(c.at(e.pivot), e)
		}
		if err := c.normalise(&s.samples, poll); err != nil {
			return err
		}
		if c.pivot < 0 {
			continue
		}
		earlier = append(earlier, c)
		column, recipe := make([]float64, s.samples.len()), make([]float64, s.terms.count())
		for m := range column {
			if err := poll(); err != nil {
				return err
			}
			column[m], _ = c.at(m).Float64()
			column[m] = vec.Clamp(column[m], -1e100, 1e100) // only a missing sample can lie that far out
		}
		for l := range c.shares {
			share, _ := c.shares[l].Float64()
			floats.AddScaled(recipe, share, s.terms.recipe(l))
		}
		if err := s.add(column, recipe, worstError, poll); err != nil {
			return err
		}
	}
	return nil
}

// combination is an exact sum of working terms.
type combination struct {
	terms  Terms
	shares []big.Rat
	pivot  int // the sample at which it is 1, or −1 if it is 0 at all that are present
}

func (c *combination) at(m int) *big.Rat {
	sum := new(big.Rat)
	for k := range c.shares {
		if c.shares[k].Sign() != 0 {
			term := c.terms.exact(k, m)
			sum.Add(sum, term.Mul(term, &c.shares[k]))
		}
	}
	return sum
}

func (c *combination) subtract(times *big.Rat, other combination) {
	for k := range other.shares {
		c.shares[k].Sub(&c.shares[k], new(big.Rat).Mul(times, &other.shares[k]))
	}
}

// normalise scales the combination to 1 at the sample where it weighs most.
func (c *combination) normalise(samples *Samples, poll poll) error {
	c.pivot = -1
	heaviest := new(big.Rat)
	for m := range samples.len() {
		if err := poll(); err != nil {
			return err
		}
		if trust := samples.trust(m); trust != 0 {
			v := c.at(m)
			if v.Mul(v.Abs(v), new(big.Rat).SetFloat64(math.Sqrt(trust))); v.Cmp(heaviest) > 0 {
				c.pivot, heaviest = m, v
			}
		}
	}
	if c.pivot >= 0 {
		value := c.at(c.pivot)
		for k := range c.shares {
			c.shares[k].Quo(&c.shares[k], value)
		}
	}
	return nil
}
