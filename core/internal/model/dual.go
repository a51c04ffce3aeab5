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
	linear, size := 0.0, 0.0
	for m, q := range c.Q {
		term := q * p.Target[m]
		linear += term
		size += math.Abs(term)
	}
	squares := 0.0
	for m, q := range c.Q {
		if q != 0 {
			squares += q * q / p.trust(m)
		}
	}
	// Every sum here has M terms, each a few operations long.
	rounding := float64(len(c.Q)+16) * vec.Epsilon
	linear -= rounding*size + p.backgroundLeak(c.Q, math.Sqrt(squares), objective)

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
			conjugate = 0
			for m, q := range c.Q {
				if trust := p.trust(m); q != 0 {
					conjugate += trust * p.Loss.Conjugate(p.Y[m], s*q/trust)
					terms += math.Abs(s * q * p.Y[m])
				}
			}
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
	return Proof{Bound: (floor + best) * (1 - 4*vec.Epsilon), Certificate: c, Scale: t * p.Lambda, Ceiling: ceiling}
}

// backgroundLeak bounds |⟨q, Bβ⟩| at the optimal β. It is 0 in exact arithmetic
// when β is optimal for the measure that gave q, and rounding in practice.
func (p *Problem) backgroundLeak(q []float64, length, objective float64) float64 {
	if len(p.Background.Basis) == 0 {
		return 0
	}
	overlap := 0.0
	for _, u := range p.Background.Basis {
		// Summed in runs, so that rounding grows with their length and number, not with M.
		const run = 1024
		sum := 0.0
		for first := 0; first < len(q); first += run {
			sum += vec.Dot(u[first:min(first+run, len(q))], q[first:])
		}
		overlap += math.Abs(sum) + float64(min(len(q), run)+len(q)/run+16)*vec.Epsilon*length
	}
	// Bβ = y − residual − Aμ, and the objective limits the last two.
	mass := objective / p.Lambda
	if p.UnitMass {
		mass = 1
	}
	radius := math.Sqrt(vec.Dot(p.Target, p.Target)) + p.Loss.Radius(objective) + p.Background.norm*mass
	return overlap * radius * (1 + 1e-6)
}
