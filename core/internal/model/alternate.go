package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/vec"
)

// Alternate minimises over the measure and over β in turn, until a step in β
// would move the residual by less than tolerance, in root mean square. relax
// optimises the measure for the present β.
//
// The sources take back a steady share of each step in β, so plain steps would
// crawl. BFGS learns that share; a step that overshoots is partly taken back.
func (f *Fit) Alternate(tolerance float64, relax func(moved bool) error) error {
	if err := relax(false); err != nil || len(f.Beta) == 0 {
		return err
	}
	tolerance *= math.Sqrt(float64(f.Op.Len))
	pull, step := f.BackgroundPull(), make([]float64, len(f.Beta))
	var memory []secant
	overshot := false
	for range 40 {
		if floats.Norm(pull, 2) <= tolerance {
			break
		}
		if !overshot {
			last := floats.Norm(step, 2)
			step = quasiNewton(memory, pull)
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
		if before-after > 1e-6*floats.Dot(step, step) {
			memory = append(memory, secant{slices.Clone(step), floats.SubTo(pull, pull, next), before - after})
		}
		if overshot = after < -before/2; overshot {
			floats.Scale(vec.Clamp(after/(before-after), -0.9, 0), step)
		}
		pull = next
	}
	f.FitBackground()
	return nil
}

// secant is a step in β, the fall in the pull that came of it, and their inner product.
type secant struct {
	step, fall []float64
	product    float64
}

// quasiNewton applies to pull the BFGS inverse Hessian that starts from the identity.
func quasiNewton(memory []secant, pull []float64) []float64 {
	if len(memory) == 0 {
		return slices.Clone(pull)
	}
	s := memory[len(memory)-1]
	along := floats.Dot(s.step, pull) / s.product
	step := quasiNewton(memory[:len(memory)-1], floats.AddScaledTo(make([]float64, len(pull)), pull, -along, s.fall))
	floats.AddScaled(step, along-floats.Dot(s.fall, step)/s.product, s.step)
	return step
}
