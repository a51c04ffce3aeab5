package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/background"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

// Background is the problem's fitted background. Its zero value is none.
type Background struct {
	// Basis is that of a background with few terms, which is orthonormal when the
	// samples are weighted by their trust. A spline has none.
	Basis [][]float64

	space  background.Space
	metric background.Metric // for the samples' trust; made when first needed
}

// SetBackground gives the problem a fitted background.
func (p *Problem) SetBackground(space background.Space) {
	p.Background = Background{space: space}
	if span, ok := space.(*background.Span); ok {
		p.Background.Basis = span.Basis
	}
}

func (b *Background) len() int {
	if b.space == nil {
		return 0
	}
	return b.space.Len()
}

// BackgroundRange returns the values that coefficient k of β may take.
func (p *Problem) BackgroundRange(k int) (lo, hi float64) { return p.Background.space.Range(k) }

// MoveBackground adds t·step to β, which must stay in range. Call Update afterwards.
func (f *Fit) MoveBackground(step []float64, t float64) {
	if len(step) > 0 {
		vec.AddScaled(f.Beta, t, step)
		f.Background.space.Subtract(f.Residual, step, t)
	}
}

// BackgroundPull returns −∂f/∂β.
func (f *Fit) BackgroundPull() []float64 { return f.gather(f.Slope) }

func (f *Fit) gather(v []float64) []float64 {
	sums := make([]float64, len(f.Beta))
	if len(sums) > 0 {
		f.Background.space.Gather(v, f.Op.All(), func(k int, sum float64) { sums[k] = sum })
	}
	return sums
}

// BackgroundGram visits the entries of BᵀWB with l ≤ k that may not be zero.
func (f *Fit) BackgroundGram(visit func(k, l int, v float64)) {
	if len(f.Beta) > 0 {
		f.metric(f.Weights).Each(visit)
	}
}

// BackgroundCross visits the entries of BᵀW·c that may not be zero.
func (f *Fit) BackgroundCross(c *operator.Column, visit func(k int, v float64)) {
	if len(f.Beta) == 0 {
		return
	}
	if f.scratch == nil {
		f.scratch = make([]float64, f.Op.Len)
	}
	window := c.Window()
	f.Op.Add(f.scratch, 1, c)
	if f.Weights != nil {
		f.Op.Runs(window, func(first, end int) { floats.Mul(f.scratch[first:end], f.Weights[first:end]) })
	}
	f.Background.space.Gather(f.scratch, window, visit)
	f.Op.Runs(window, func(first, end int) { clear(f.scratch[first:end]) })
}

// metric returns BᵀWB for a curvature of f, which for a sum of squares is always the same.
func (f *Fit) metric(curvature []float64) background.Metric {
	b := &f.Background
	if !f.Quadratic() {
		return b.space.Metric(curvature)
	}
	if b.metric == nil {
		b.metric = b.space.Metric(nil)
	}
	return b.metric
}

// FitBackground makes β optimal for the present measure, as a tight lower bound
// needs. If the run is halted it stops where it is.
func (f *Fit) FitBackground() {
	if len(f.Beta) == 0 {
		return
	}
	// For squares one step is exact. The second removes its rounding.
	steps := 200
	if f.Quadratic() {
		steps = 2
	}
	for i := 0; i < steps && !f.Halted(); i++ {
		pull := f.BackgroundPull()
		if f.balanced(pull) {
			return
		}
		f.stepBackground(pull)
	}
}

// StepBackground takes one Newton step in β, which for squares is all but exact.
func (f *Fit) StepBackground() {
	if len(f.Beta) > 0 {
		f.stepBackground(f.BackgroundPull())
	}
}

func (f *Fit) stepBackground(pull []float64) {
	step, t := f.metric(f.Weights).Step(f.Beta, pull), 1.0
	if !f.Quadratic() {
		change := make([]float64, f.Op.Len)
		f.Background.space.Subtract(change, step, -1)
		t = f.StepLength(change, f.Op.All(), 0)
	}
	f.MoveBackground(step, t)
	f.Update(f.Op.All())
}

// balanced reports whether all that is left of a pull is rounding.
func (f *Fit) balanced(pull []float64) bool {
	left := 0.0
	for k, v := range pull {
		if !background.Pressed(f.Background.space, k, f.Beta[k], v) {
			left += v * v
		}
	}
	rounding := 256 * vec.Epsilon * vec.Epsilon * float64(len(pull)) * vec.Dot(f.Slope, f.Slope)
	if f.Background.Basis != nil {
		rounding /= f.sizes().heaviest
	}
	return left <= rounding
}

// GuessBackground moves β towards the fit of least absolute deviations, which
// sources that are not yet in the measure disturb little.
func (f *Fit) GuessBackground() {
	weights, slope := make([]float64, f.Op.Len), make([]float64, f.Op.Len)
	blur := 0.0
	for m, r := range f.Residual {
		if !f.missing(m) {
			blur += r * r
		}
	}
	blur = math.Sqrt(blur / float64(f.Op.Len))
	for i := 0; i < 10 && blur > 0 && !f.Halted(); i, blur = i+1, blur*0.3 {
		for m, r := range f.Residual {
			weights[m] = f.trust(m) * blur / vec.Max(math.Abs(r), blur)
			slope[m] = weights[m] * r
		}
		f.MoveBackground(f.Background.space.Metric(weights).Step(f.Beta, f.gather(slope)), 1)
	}
	f.Update(f.Op.All())
}
