package model

import (
	"iter"
	"slices"

	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

const leastDamping = 1e-6

// Fit is the residual of some measure, kept up to date as the measure changes.
type Fit struct {
	*Problem
	Residual []float64 // y − model
	Slope    []float64 // −∇f, which is λq; 0 where missing
	Weights  []float64 // the curvature of f; nil if it is 1 everywhere
	Beta     []float64

	// Far is what a column's dot product with Slope lacks, if the operator is grouped.
	// It is frozen from one Set to the next, and so is the far part of Residual.
	Far *operator.Far

	damping float64   // of Weights; see StepLength
	scratch []float64 // zeros, between uses
}

// NewFit returns the fit of a measure.
func (p *Problem) NewFit(m Measure) *Fit {
	n := p.Op.Len
	f := &Fit{Problem: p, Residual: make([]float64, n), Beta: make([]float64, p.Background.len()), damping: leastDamping}
	f.Slope, f.Far = f.Residual, p.Op.NewFar()
	if !p.plain() {
		f.Slope, f.Weights = make([]float64, n), p.Trust
	}
	if !p.Quadratic() {
		f.Weights = make([]float64, n)
	}
	f.Set(m)
	return f
}

// Set works the fit out afresh for a measure.
func (f *Fit) Set(m Measure) {
	copy(f.Residual, f.Target)
	for _, a := range m.Atoms {
		column := f.Op.Column(a.Position)
		f.Op.Add(f.Residual, -a.Weight, &column)
	}
	f.SubtractFar(f.Residual, m.Atoms)
	beta := f.feasible(m.Beta)
	clear(f.Beta)
	f.MoveBackground(beta, 1)
	f.Update(f.Op.All())
	f.Far.Set(f.Slope)
}

// SubtractFar takes from a residual what the atoms' columns leave to the groups. It
// returns a bound on the error's 2-norm.
func (p *Problem) SubtractFar(residual []float64, atoms []Atom) float64 {
	return p.Op.AddFar(residual, Negated(atoms))
}

// Negated yields the atoms' positions, with minus their weights.
func Negated(atoms []Atom) iter.Seq2[operator.Point, float64] {
	return func(yield func(operator.Point, float64) bool) {
		for i := 0; i < len(atoms) && yield(atoms[i].Position, -atoms[i].Weight); i++ {
		}
	}
}

// feasible returns a copy of β within its range. nil stands for zeros.
func (p *Problem) feasible(beta []float64) []float64 {
	within := make([]float64, p.Background.len())
	copy(within, beta)
	for k, b := range within {
		lo, hi := p.BackgroundRange(k)
		within[k] = vec.Clamp(b, lo, hi)
	}
	return within
}

// Update brings Slope and Weights in line with a Residual that has changed in a window.
func (f *Fit) Update(w operator.Window) {
	if f.Weights == nil {
		return
	}
	f.Op.Runs(w, func(first, end int) {
		if f.Quadratic() {
			slope, residual := f.Slope[first:end], f.Residual[first:end]
			for i, trust := range f.Trust[first:end] {
				slope[i] = trust * residual[i]
			}
			return
		}
		for m := first; m < end; m++ {
			if trust := f.trust(m); trust != 0 {
				f.Slope[m] = trust * f.Loss.Slope(f.Y[m], f.Residual[m])
				f.Weights[m] = trust * f.Loss.Curvature(f.Y[m], f.Residual[m], f.damping)
			}
		}
	})
}

// Misfit returns the part of f that comes from a window.
func (f *Fit) Misfit(w operator.Window) float64 {
	sum := 0.0
	f.Op.Runs(w, func(first, end int) {
		if f.Quadratic() {
			sum += vec.Dot(f.Slope[first:end], f.Residual[first:end]) / 2
			return
		}
		for m := first; m < end; m++ {
			if !f.missing(m) {
				sum += f.trust(m) * f.Loss.Value(f.Y[m], f.Residual[m])
			}
		}
	})
	return sum
}

// Objective returns J, given the mass of the measure that is fitted.
func (f *Fit) Objective(mass float64) float64 {
	if f.UnitMass {
		mass = 1 // which the weights sum to, but for rounding
	}
	return f.Lambda*mass + f.Misfit(f.Op.All())
}

// StepLength returns the t in [0, 1] that minimises t·rate plus f when the model
// grows by t·change, which is zero outside the window. It bisects on the
// derivative, which stays accurate when differences of f have become rounding.
// A short step raises the damping of the next Weights, and a full one lowers it.
func (f *Fit) StepLength(change []float64, w operator.Window, rate float64) float64 {
	derivative := func(t float64) float64 {
		sum := rate
		f.Op.Runs(w, func(first, end int) {
			for m := first; m < end; m++ {
				if c := change[m]; c != 0 && !f.missing(m) {
					sum -= c * f.trust(m) * f.Loss.Slope(f.Y[m], f.Residual[m]-t*c)
				}
			}
		})
		return sum
	}
	start := derivative(0)
	// Near the optimum the full step overshoots by a hair, or the start is lost in rounding.
	if start >= 0 || derivative(1) <= -1e-3*start {
		f.damping = vec.Max(f.damping/8, leastDamping)
		return 1
	}
	lo, hi := 0.0, 1.0
	for range 60 {
		if f.Op.Len > 1<<14 && f.Halted() {
			break
		}
		mid := (lo + hi) / 2
		if derivative(mid) <= 0 {
			lo = mid
		} else {
			hi = mid
		}
		if hi-lo < 1e-2*lo {
			break
		}
	}
	if lo < 0.5 {
		f.damping = min(f.damping*vec.Clamp(1/lo, 4, 100), 1)
	}
	return lo
}

// Certificate is the function η = A*Q + Offset.
type Certificate struct {
	Q []float64

	// Offset is 0 unless the mass is fixed. Then it is the multiplier of that
	// constraint, and puts η = 1 on the support as in the other cases.
	Offset float64

	// Far is what a column's dot product with Q lacks. Searches add it; bounds work out their own.
	Far *operator.Far
}

// Certificate returns the fit's certificate, reusing the memory of q. The atoms
// are those that are fitted.
func (f *Fit) Certificate(q []float64, atoms []Atom) Certificate {
	q = slices.Grow(q[:0], len(f.Slope))[:len(f.Slope)]
	inverse := 1 / f.Lambda
	for m, p := range f.Slope {
		q[m] = p * inverse
	}
	c := Certificate{Q: q, Far: f.Op.NewFar()}
	c.Far.Set(q)
	if f.UnitMass {
		c.Offset = 1
		for _, a := range atoms {
			column := f.Op.Column(a.Position)
			c.Offset -= a.Weight * (f.Op.Dot(&column, q) + c.Far.Value(a.Position))
		}
	}
	return c
}
