package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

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
	b := Background{columns: len(columns), norm: p.Op.Norm()}
	dot := func(u, v []float64) (sum float64) {
		for m := range u {
			sum += p.trust(m) * u[m] * v[m]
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
	switch {
	case len(f.Beta) == 0:
	case f.Quadratic():
		// The basis is orthonormal, so one step is exact. The second removes its rounding.
		for range 2 {
			f.MoveBackground(f.BackgroundPull(), 1)
			f.Update(f.Op.All())
		}
	default:
		change := make([]float64, f.Op.Len)
		for range 200 {
			pull := f.BackgroundPull()
			if floats.Norm(pull, 1) <= 16*vec.Epsilon*float64(len(pull))*floats.Norm(f.Slope, 2) {
				return
			}
			step := f.weightedStep(1, func(m int) (float64, float64) { return f.Weights[m], f.Slope[m] })
			clear(change)
			for k, u := range f.Background.Basis {
				vec.AddScaled(change, step[k], u)
			}
			f.MoveBackground(step, f.StepLength(change, f.Op.All(), 0))
			f.Update(f.Op.All())
		}
	}
}

// GuessBackground moves β towards the fit of least absolute deviations, which
// sources that are not yet in the measure disturb little.
func (f *Fit) GuessBackground() {
	// Some thousands of samples are enough. A prime stride seldom falls in step with the rows.
	stride := 1
	if f.Op.Len > 1<<15 {
		stride = 13
	}
	blur := floats.Norm(f.Residual, 2) / math.Sqrt(float64(f.Op.Len))
	for i := 0; i < 24 && blur > 0; i, blur = i+1, blur*0.6 {
		f.MoveBackground(f.weightedStep(stride, func(m int) (float64, float64) {
			weight := f.trust(m) * blur / vec.Max(math.Abs(f.Residual[m]), blur)
			return weight, weight * f.Residual[m]
		}), 1)
	}
	f.Update(f.Op.All())
}

// weightedStep returns the Newton step in β for the given curvature and slope at
// every stride-th sample, or zeros if they do not determine one.
func (f *Fit) weightedStep(stride int, at func(m int) (curvature, slope float64)) []float64 {
	basis, n := f.Background.Basis, len(f.Beta)
	hessian, step := make([]float64, n*n), make([]float64, n)
	for m := 0; m < f.Op.Len; m += stride {
		if f.missing(m) {
			continue
		}
		curvature, slope := at(m)
		for k, u := range basis {
			step[k] += slope * u[m]
			for l := k; l < n; l++ {
				hessian[k*n+l] += curvature * u[m] * basis[l][m]
			}
		}
	}
	if !(gonum.Implementation{}).Dpotf2(blas.Upper, n, hessian, n) {
		return make([]float64, n)
	}
	gonum.Implementation{}.Dpotrs(blas.Upper, n, 1, hessian, n, step, 1)
	return step
}
