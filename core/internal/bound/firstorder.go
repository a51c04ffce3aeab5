package bound

import (
	"math"

	"example.org/spikegrid/core/internal/tree"
)

// FirstOrder returns the paper's first-order rule: the lowest corner's height,
// plus κ₁ times the diameter.
func FirstOrder(kappa *Kappa) Rule { return firstOrder{cornerRule{kappa}} }

type firstOrder struct{ cornerRule }

func (r firstOrder) judge(f *Field, box tree.Box, t *[3]*table, s []sums) Verdict {
	var c corners
	c.read(f, box, t, s)
	kappa, norm := r.kappa.one(f, t)
	return r.fromCorners(f, box, &c, constant{kappa, norm}, constant{})
}

func (firstOrder) fromCorners(f *Field, _ tree.Box, c *corners, one, _ constant) Verdict {
	lowest := math.Inf(1)
	for _, v := range c.value[:c.count] {
		if h := f.problem.Height(v); h < lowest {
			lowest = h
		}
	}
	rise := one.kappa * c.diameter
	rounding := f.rounding(c.additions, c.size+rise)
	return Verdict{
		Bound:       orInfinity(lowest + rise + rounding),
		Attained:    c.highest(f),
		Sensitivity: c.norm + one.norm*c.diameter,
		Detail:      rise - rounding,
	}
}
