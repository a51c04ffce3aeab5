package method

import (
	"math"

	"example.org/spikegrid/core/internal/vec"
)

// patience is how many iterations in a row may lower neither the objective nor
// the highest peak before rounding takes the blame.
const patience = 8

// progress watches a run for a stall.
type progress struct {
	objective, excess float64 // the lowest so far
	idle              int
}

func newProgress() progress { return progress{objective: math.Inf(1), excess: math.Inf(1)} }

// stalled takes in an iteration's objective, and its certificate's excess over 1.
func (p *progress) stalled(objective, excess float64) bool {
	if p.idle++; objective < p.objective*(1-16*vec.Epsilon) || excess < 0.9*p.excess {
		p.idle = 0
	}
	p.objective, p.excess = min(p.objective, objective), min(p.excess, excess)
	return p.idle >= patience
}
