package kernel

import (
	"fmt"

	"example.org/spikegrid/core/internal/general/line"
)

// maxRatio limits the range of a width or a slope, which keeps σ accurate to a few roundoffs.
const maxRatio = 1e4

// lineJet returns function m of a line, on the domain (x, u).
func lineJet(l line.Line, m int, x, u float64) Jet {
	var v [6]float64
	l.AddJets(&line.Jets{Value: v[0:1], X: v[1:2], U: v[2:3], XX: v[3:4], XU: v[4:5], UU: v[5:6]}, m, x, u)
	return Jet{v[0], [3]float64{v[1], v[2]}, [3][3]float64{{v[3], v[4]}, {v[4], v[5]}}}
}

func lineLimits(l line.Line, m int, b line.Box) line.Limits {
	limiter := l.Limiter(b)
	return limiter.Of(m)
}

func validateRange(name string, r [2]float64, least, most float64) error {
	switch {
	case !(r[0] >= least && r[1] <= most):
		return fmt.Errorf("%s must be between %g and %g, not %v and %v", name, least, most, r[0], r[1])
	case !(r[0] < r[1] && r[1] <= maxRatio*r[0]):
		return fmt.Errorf("%s must rise, by a factor of at most %g, not go from %v to %v", name, maxRatio, r[0], r[1])
	}
	return nil
}
