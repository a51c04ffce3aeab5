package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/background"
	"example.org/spikegrid/core/internal/vec"
)

// Alternate minimises over the measure and over β in turn, until a step in β
// would move the slope by less than tolerance, in root mean square. relax
// optimises the measure for the present β.
//
// The sources take back a steady share of each step in β, so plain steps would
// crawl. BFGS learns that share; a step that overshoots is partly taken back.
func (f *Fit) Alternate(tolerance float64, relax func(moved bool) error) error {
	if err := relax(false); err != nil || len(f.Beta) == 0 {
		return err
	}
	curvature := f.majorant()
	mean := 1.0
	if curvature != nil {
		mean = floats.Sum(curvature) / float64(f.Op.Len)
	}
	b := bfgs{fit: f, metric: f.metric(curvature)}
	pull, step := f.BackgroundPull(), make([]float64, len(f.Beta))
	overshot := false
	// Each step learns of one more way in which the sources can stand in for β.
	for range 40 + min(len(f.Beta), 60) {
		plain := b.metric.Step(f.Beta, pull)
		if mean*floats.Dot(plain, pull) <= tolerance*tolerance*float64(f.Op.Len) {
			break
		}
		if !overshot {
			last := floats.Norm(step, 2)
			step = b.step(pull, plain)
			if length := floats.Norm(step, 2); last > 0 && length > 4*last {
				floats.Scale(4*last/length, step)
			}
		}
		f.MoveBackground(step, 1)
		f.Update(f.Op.All())
		if err := relax(true); err != nil {
			return err
		}
		next := f.BackgroundPull()
		before, after := floats.Dot(step, pull), floats.Dot(step, next)
		if before-after > 1e-6*math.Abs(before) {
			b.memory = append(b.memory, secant{slices.Clone(step), floats.SubTo(pull, pull, next), before - after})
		}
		if overshot = !overshot && after < -before/2; overshot {
			floats.Scale(vec.Clamp(after/(before-after), -0.9, 0), step)
		}
		pull = next
	}
	f.FitBackground()
	return nil
}

// majorant returns a curvature per sample with which a Newton step does not overshoot.
func (f *Fit) majorant() []float64 {
	if f.Quadratic() {
		return f.Trust
	}
	curvature := make([]float64, f.Op.Len)
	for m, r := range f.Residual {
		if !f.missing(m) {
			curvature[m] = f.trust(m) * f.Loss.Curvature(f.Y[m], r, 1)
		}
	}
	return curvature
}

// bfgs is an inverse Hessian in β that starts from the one with the sources held.
type bfgs struct {
	fit    *Fit
	metric background.Metric
	memory []secant
}

// secant is a step in β, the fall in the pull that came of it, and their inner product.
type secant struct {
	step, fall []float64
	product    float64
}

// step improves on the plain step for a pull. What that leaves at an end of its range stays there.
func (b *bfgs) step(pull, plain []float64) []float64 {
	if len(b.memory) == 0 {
		return plain
	}
	beta := b.fit.Beta
	rest, along := slices.Clone(pull), make([]float64, len(b.memory))
	where := func(v, from []float64) {
		for k := range v {
			if plain[k] == 0 {
				v[k] = from[k]
			}
		}
	}
	for i, s := range slices.Backward(b.memory) {
		where(rest, plain)
		along[i] = floats.Dot(s.step, rest) / s.product
		floats.AddScaled(rest, -along[i], s.fall)
	}
	where(rest, pull)
	step := b.metric.Step(beta, rest)
	for i, s := range b.memory {
		where(step, plain)
		floats.AddScaled(step, along[i]-floats.Dot(s.fall, step)/s.product, s.step)
	}
	where(step, plain)
	for k := range step {
		lo, hi := b.fit.BackgroundRange(k)
		step[k] = vec.Clamp(step[k], lo-beta[k], hi-beta[k])
	}
	if !(floats.Dot(step, pull) > 0) {
		b.memory = nil
		return plain
	}
	return step
}
