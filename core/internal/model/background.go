package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/vec"
)

// Background is the space of unpenalised terms, the paper's ker L.
type Background struct {
	// Basis is orthonormal over the samples that are present.
	Basis [][]float64

	recipes [][]float64 // each basis vector as a combination of the columns given
	columns int
	norm    float64 // a bound on ‖a(x)‖₂, for the lower bound
}

// SetBackground orthonormalises the columns, leaving out any that the earlier ones span.
func (p *Problem) SetBackground(columns [][]float64) {
	if len(columns) == 0 {
		return
	}
	b := Background{columns: len(columns), norm: p.Op.CrudeNorm()}
	dot := func(u, v []float64) (sum float64) {
		for m := range u {
			if !p.missing(m) {
				sum += u[m] * v[m]
			}
		}
		return sum
	}
	for k, column := range columns {
		v, recipe := slices.Clone(column), make([]float64, len(columns))
		recipe[k] = 1
		for range 2 {
			for i, u := range b.Basis {
				c := dot(u, v)
				floats.AddScaled(v, -c, u)
				floats.AddScaled(recipe, -c, b.recipes[i])
			}
		}
		if length := math.Sqrt(dot(v, v)); length > 1e-12*math.Sqrt(dot(column, column)) {
			floats.Scale(1/length, v)
			floats.Scale(1/length, recipe)
			b.Basis, b.recipes = append(b.Basis, v), append(b.recipes, recipe)
		}
	}
	p.Background = b
}

// Coefficients converts β to coefficients of the columns that were given.
func (b *Background) Coefficients(beta []float64) []float64 {
	if b.columns == 0 {
		return nil
	}
	out := make([]float64, b.columns)
	for k, c := range beta {
		floats.AddScaled(out, c, b.recipes[k])
	}
	return out
}

// BackgroundPull returns −∂f/∂β.
func (f *Fit) BackgroundPull() []float64 {
	pull := make([]float64, len(f.Beta))
	for k, u := range f.Background.Basis {
		pull[k] = vec.Dot(u, f.Slope)
	}
	return pull
}

// FitBackground makes β optimal for the present measure, as the lower bound needs.
func (f *Fit) FitBackground() {
	// No loss that allows a background has a curvature above 1, so a unit step
	// along an orthonormal basis descends, and is exact for squares.
	last := math.Inf(1)
	for range 500 {
		pull := f.BackgroundPull()
		size := floats.Norm(pull, 2)
		if size == 0 || size >= last {
			return
		}
		f.MoveBackground(pull, 1)
		f.Update(f.Op.All())
		if f.Quadratic() && !math.IsInf(last, 1) {
			return
		}
		last = size
	}
}

// Alternate minimises over the measure and over β in turn, until a step in β
// would move the residual by less than tolerance, in root mean square. relax
// optimises the measure. The sources take back a steady share of each step in
// β, so steps are lengthened by the share last seen (Barzilai and Borwein).
func (f *Fit) Alternate(tolerance float64, relax func(moved bool) error) error {
	if err := relax(false); err != nil || len(f.Beta) == 0 {
		return err
	}
	tolerance *= math.Sqrt(float64(f.Op.Len))
	pull := f.BackgroundPull()
	for range 60 {
		if floats.Norm(pull, 2) <= tolerance {
			break
		}
		f.MoveBackground(pull, f.stride)
		f.Update(f.Op.All())
		if err := relax(true); err != nil {
			return err
		}
		next := f.BackgroundPull()
		if before := floats.Dot(pull, pull); before > floats.Dot(pull, next) {
			f.stride = vec.Clamp(f.stride*before/(before-floats.Dot(pull, next)), 1, 100)
		}
		pull = next
	}
	f.FitBackground()
	return nil
}
