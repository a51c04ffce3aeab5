// Package model is the optimisation problem in the form that all methods share:
// its objective, its residual, and the lower bound that a certificate proves.
package model

import (
	"errors"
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

// Problem is min λ‖μ‖ + f(Aμ + baseline + Bβ). It belongs to one run.
type Problem struct {
	Constraint
	Op         *operator.Operator
	Y          []float64 // the measurements; 0 where missing
	Target     []float64 // Y less the baseline and the background's offset, each to its last place
	Trust      []float64 // each sample's weight in f, 0 where missing; nil for ones
	Lambda     float64
	Loss       loss.Loss
	Background Background
	Ball       *Ball // nil unless f is a hard constraint; Loss is then squares, and measures the distance

	// Halt is the poll of the step in hand, for loops that can stop anywhere with
	// no harm but a wider gap. nil never stops them.
	Halt Poll

	// Memory is how many bytes a factorisation may take; 0 for any number.
	Memory float64

	known *sizes
}

// Ball is the constraint that the residual's weighted norm be at most Radius.
type Ball struct {
	Radius  float64
	Allowed float64 // the radius, plus the rounding to which an answer meets it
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

// sizes are facts about the data that every proof needs.
type sizes struct {
	lightest, heaviest float64 // weights of the samples present
	target             float64 // the weighted norm of Target
}

func (p *Problem) sizes() *sizes {
	if p.known == nil {
		p.known = &sizes{1, 1, p.Norm(p.Target)}
		if p.Trust != nil {
			lightest, heaviest := math.Inf(1), 0.0
			for _, trust := range p.Trust {
				if trust > heaviest {
					heaviest = trust
				}
				if trust < lightest && trust != 0 {
					lightest = trust
				}
			}
			p.known.lightest, p.known.heaviest = lightest, heaviest
		}
	}
	return p.known
}

// Halted reports whether Halt asks to stop.
func (p *Problem) Halted() bool { return p.Halt != nil && p.Halt() != nil }

func (p *Problem) missing(m int) bool { return p.trust(m) == 0 }

// Atom is a weighted point.
type Atom struct {
	Position operator.Point
	Weight   float64
}

// Measure is a candidate solution.
type Measure struct {
	Atoms []Atom
	Beta  []float64 // the background's; nil stands for zeros, or the nearest in range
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

// ErrMemory stops work that would pass [Problem.Memory], as an error from a poll does.
var ErrMemory = errors.New("the memory budget is spent")
