package model

import (
	"math"

	"example.org/spikegrid/core/internal/vec"
)

// Proof is a lower bound on the optimum, and the dual vector p = Scale·Q that proves it.
type Proof struct {
	Bound float64
	Certificate
	Scale   float64
	Ceiling float64 // of the certificate's height
}

// Prove returns a proven lower bound on the optimum, given a bound
// ceiling ≥ 1 on the certificate's height over the whole domain, and the
// objective of any feasible measure.
//
// For p = tλq, convexity gives f ≥ ⟨p, y − model⟩ − f*(p) at every model. With
// t ≤ 1/ceiling the measure's share of that, −⟨p, Aμ⟩, is outweighed by λ‖μ‖,
// and what is left no longer depends on μ.
func (p *Problem) Prove(c Certificate, ceiling, objective float64) Proof {
	if !(ceiling < math.Inf(1)) {
		return Proof{Certificate: c, Ceiling: ceiling}
	}
	if p.Ball != nil {
		return p.proveBall(c, ceiling)
	}
	mass := objective / p.Lambda
	if p.UnitMass {
		mass = 1
	}
	linear, squares := p.gain(c.Q, p.Loss.Radius(objective, p.sizes().lightest), mass), p.dualSquares(c.Q)
	rounding := sumRounding(len(c.Q))

	t, floor := (1-8*vec.Epsilon)/ceiling, 0.0
	if p.UnitMass {
		// ‖μ‖ = 1 and ⟨q, Aμ⟩ ≤ sup A*q, whatever t is.
		t, floor = 1-8*vec.Epsilon, p.Lambda
		linear -= ceiling - c.Offset + 4*vec.Epsilon*(ceiling+math.Abs(c.Offset))
	}
	at := func(t float64) float64 {
		s := t * p.Lambda
		conjugate, terms := s*s*squares/2, 0.0
		if !p.Quadratic() {
			conjugate = sumInRuns(len(c.Q), func(first, end int) (sum float64) {
				for m := first; m < end; m++ {
					if q, trust := c.Q[m], p.trust(m); q != 0 {
						sum += trust * p.Loss.Conjugate(p.Y[m], s*q/trust)
						terms += math.Abs(s * q * p.Y[m])
					}
				}
				return sum
			})
		}
		return s*linear - conjugate - rounding*(conjugate+terms)
	}
	if p.Quadratic() && squares > 0 {
		t = vec.Clamp(linear/(p.Lambda*squares), 0, t)
	}
	best := at(t)
	for ; !p.Quadratic() && linear > 0; t *= 0.7 {
		next := at(0.7 * t)
		if !(next > best) {
			break
		}
		best = next
	}
	if !(best > 0) {
		best, t = 0, 0
	}
	bound := (floor + best) * (1 - 4*vec.Epsilon)
	if p.Background.Basis != nil {
		// The gain holds if the optimum is at most the objective, which rounding may have understated.
		bound = min(bound, objective)
	}
	return Proof{Bound: bound, Certificate: c, Scale: t * p.Lambda, Ceiling: ceiling}
}

// proveBall is Prove for a hard constraint, under which ⟨q, Aμ⟩ is at least the
// gain less radius·‖q‖, and at most ceiling·‖μ‖.
func (p *Problem) proveBall(c Certificate, ceiling float64) Proof {
	proof := Proof{Certificate: c, Ceiling: ceiling}
	if p.UnitMass {
		proof.Bound = p.Lambda
		return proof
	}
	// Either the optimum weighs more than this, or the gain holds for it.
	guess := 2 * vec.Dot(c.Q, p.Target) / ceiling
	rounding := sumRounding(len(c.Q))
	gain := p.gain(c.Q, p.Ball.Radius, vec.Max(guess, 0)) - p.Ball.Radius*math.Sqrt(p.dualSquares(c.Q))*(1+rounding)
	if mass := min(guess, gain/ceiling); mass > 0 {
		proof.Bound, proof.Scale = p.Lambda*mass*(1-16*vec.Epsilon), p.Lambda*(1-8*vec.Epsilon)/ceiling
	}
	return proof
}

// gain returns a number below ⟨q, y − baseline − Bβ⟩ at the optimal β. The optimum's
// residual has at most the given weighted norm, and its measure the given mass.
func (p *Problem) gain(q []float64, residual, mass float64) float64 {
	size := 0.0
	linear := sumInRuns(len(q), func(first, end int) float64 {
		sum, absolute, target := 0.0, 0.0, p.Target[first:end]
		for m, v := range q[first:end] {
			term := v * target[m]
			sum, absolute = sum+term, absolute+math.Abs(term)
		}
		size += absolute
		return sum
	})
	linear -= sumRounding(len(q)) * size
	b := &p.Background
	if b.space == nil {
		return linear
	}
	leak := b.space.Leak(q, func() float64 {
		// Bβ = y − baseline − residual − Aμ.
		return p.sizes().target + residual + p.ColumnNorm()*mass
	})
	return linear - leak - 2*vec.Epsilon*(math.Abs(linear)+math.Abs(leak))
}

// Norm returns √(Σ w·v²), for the samples' weights w.
func (p *Problem) Norm(v []float64) float64 {
	if p.Trust == nil {
		return math.Sqrt(vec.Dot(v, v))
	}
	sum := 0.0
	for m, trust := range p.Trust {
		sum += trust * v[m] * v[m]
	}
	return math.Sqrt(sum)
}

// ColumnNorm bounds the weighted norm of a(x) over the domain.
func (p *Problem) ColumnNorm() float64 {
	return p.Op.Norm() * math.Sqrt(p.sizes().heaviest)
}

// dualSquares returns Σ q²/w, for a q that is 0 where samples are missing.
func (p *Problem) dualSquares(q []float64) float64 {
	return sumInRuns(len(q), func(first, end int) (sum float64) {
		if p.Trust == nil {
			return vec.Dot(q[first:end], q[first:end])
		}
		for m, v := range q[first:end] {
			if v != 0 {
				sum += v * v / p.Trust[first+m]
			}
		}
		return sum
	})
}

// run is the length of the pieces in which long sums are taken, so that their
// rounding grows with that length and the pieces' number, and not with M.
const run = 1024

func sumInRuns(n int, part func(first, end int) float64) (sum float64) {
	for first := 0; first < n; first += run {
		sum += part(first, min(first+run, n))
	}
	return sum
}

// sumRounding bounds the error of sumInRuns as a share of its terms' absolute
// values, if each term is a few operations long.
func sumRounding(n int) float64 { return float64(min(n, run)+n/run+16) * vec.Epsilon }
