// Package model is the optimisation problem in the form that all methods share:
// its objective, its residual, and the lower bound that a certificate proves.
package model

import (
	"math"

	"example.org/spikegrid/core/internal/loss"
	"example.org/spikegrid/core/internal/operator"
)

// Constraint restricts the measure.
type Constraint struct {
	Name, Summary string
	Nonnegative   bool // then only η ≤ 1 is required, not |η| ≤ 1
	UnitMass      bool
}

// Constraints lists the constraints, the default first.
var Constraints = []Constraint{
	{Name: "signed", Summary: "Weights of either sign."},
	{Name: "nonnegative", Summary: "Weights of at least 0, as for light or concentrations.", Nonnegative: true},
	{Name: "probability", Summary: "Nonnegative weights that sum to 1; λ then only adds a constant.", Nonnegative: true, UnitMass: true},
}

// Height returns the side of η that the constraint limits: η itself, or |η|.
func (c *Constraint) Height(eta float64) float64 {
	if c.Nonnegative {
		return eta
	}
	return math.Abs(eta)
}

// Sign returns the sign of the atom that a certificate of value eta calls for.
func (c *Constraint) Sign(eta float64) float64 {
	if eta < 0 && !c.Nonnegative {
		return -1
	}
	return 1
}

// Problem is min λ‖μ‖ + f(Aμ + baseline + Bβ). It does not change once built.
type Problem struct {
	Constraint
	Op         *operator.Operator
	Y          []float64 // the measurements; 0 where missing
	Target     []float64 // Y less the baseline
	Trust      []float64 // each sample's weight in f, 0 where missing; nil for ones
	Lambda     float64
	Loss       loss.Loss
	Background Background
}

// Quadratic reports whether f is a sum of squares.
func (p *Problem) Quadratic() bool {
	_, ok := p.Loss.(loss.Squares)
	return ok
}

// Penalty returns what a unit of weight adds to J: λ, or nothing if the mass is fixed.
func (p *Problem) Penalty() float64 {
	if p.UnitMass {
		return 0
	}
	return p.Lambda
}

// plain reports whether f is the sum of squares over every sample.
func (p *Problem) plain() bool { return p.Trust == nil && p.Quadratic() }

func (p *Problem) trust(m int) float64 {
	if p.Trust == nil {
		return 1
	}
	return p.Trust[m]
}

func (p *Problem) missing(m int) bool { return p.trust(m) == 0 }

// Atom is a weighted point.
type Atom struct {
	Position operator.Point
	Weight   float64
}

// Measure is a candidate solution.
type Measure struct {
	Atoms []Atom
	Beta  []float64 // coefficients of Background.Basis; nil stands for zeros
}

// Mass returns ‖μ‖.
func (m Measure) Mass() float64 {
	mass := 0.0
	for _, a := range m.Atoms {
		mass += math.Abs(a.Weight)
	}
	return mass
}

// Poll returns an error once the work in hand should stop. Long loops call it
// about every millisecond.
type Poll func() error

// Never is the poll of work that is not to be stopped.
func Never() error { return nil }
