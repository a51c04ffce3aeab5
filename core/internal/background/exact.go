package background

import (
	"math"
	"math/big"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/vec"
)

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
		if c.shares[k].Sign() == 0 {
			continue
		}
		term := new(big.Rat).Set(&c.shares[k])
		for _, factor := range c.terms.factors(k, m) {
			exact := new(big.Rat).SetFloat64(factor.Hi)
			term.Mul(term, exact.Add(exact, new(big.Rat).SetFloat64(factor.Lo)))
		}
		sum.Add(sum, term)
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
