// Package background holds the unpenalised part of the model, Bβ: the paper's
// ker L. It is a [Span] of a few dense terms, or a [Spline] of many local ones.
//
// The solver works with coefficients β that suit floating point, after an offset
// has been taken off the data. Users get coefficients in the documented basis.
package background

import "example.org/spikegrid/core/internal/operator"

// Samples describes the data that a background is fitted to.
type Samples struct {
	Size  [3]int    // along each axis
	Trust []float64 // each one's weight, 0 where missing; nil for ones

	// Offset is taken off the data beforehand if the background holds the
	// constants, so that a level far above the signal costs no digits.
	Offset float64

	// Halted reports whether the run has been stopped, so that a long step should end where it is.
	Halted func() bool
}

func (s *Samples) len() int { return s.Size[0] * s.Size[1] * s.Size[2] }

func (s *Samples) trust(m int) float64 {
	if s.Trust == nil {
		return 1
	}
	return s.Trust[m]
}

// Space is the set of backgrounds that may be fitted. It is for one goroutine at a time.
type Space interface {
	// Len returns the number of coefficients, and Range the values that one may take.
	Len() int
	Range(k int) (lo, hi float64)

	// Subtract takes t·B·step off a vector over the samples.
	Subtract(v, step []float64, t float64)

	// Gather visits the entries of Bᵀv that a window of v contributes to.
	Gather(v []float64, w operator.Window, visit func(k int, sum float64))

	// Metric returns BᵀWB for a curvature per sample. nil stands for Samples.Trust.
	Metric(curvature []float64) Metric

	// Leak bounds ⟨q, Bβ⟩ from above, for the exact basis, over the β in range
	// whose Bβ has at most the weighted norm that radius returns.
	Leak(q []float64, radius func() float64) float64

	// Roundings offers β as documented coefficients. Where these cannot carry its
	// digits, simpler backgrounds follow that may come nearer.
	Roundings(beta []float64, offer func(beta, coefficients []float64) (done bool))

	// Remove takes the background that documented coefficients stand for, less the
	// offset, off a vector. It returns a bound on its error at any sample present.
	Remove(v, coefficients []float64) (slip float64)
}

// Metric is the Hessian of the data term in β.
type Metric interface {
	// Step returns the Newton step from β for a pull, −∂f/∂β, within β's range.
	Step(beta, pull []float64) []float64

	// Each visits the entries with l ≤ k that may not be zero.
	Each(visit func(k, l int, v float64))
}

// poll is the solver's: it returns an error once the work should stop.
type poll = func() error
