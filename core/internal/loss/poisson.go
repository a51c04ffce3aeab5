package loss

import (
	"math"

	"example.org/spikegrid/core/internal/vec"
)

// poisson is u − y + y·log(y/u) for the model u = y − r: the negative
// log-likelihood, shifted so that a perfect fit gives 0.
type poisson struct{}

func (poisson) Value(y, r float64) float64 {
	switch {
	case r >= y:
		return math.Inf(1)
	case y == 0:
		return -r
	}
	return -r - y*math.Log1p(-r/y)
}

func (poisson) Slope(y, r float64) float64 { return r / (y - r) }

func (poisson) Curvature(y, r, damping float64) float64 {
	u := y - r
	return vec.Max(y, damping*u) / (u * u)
}

func (poisson) Conjugate(y, p float64) float64 {
	if y == 0 {
		return 0
	}
	return y * (p - math.Log1p(p))
}

// Radius is needed only with a free background, which this loss does not allow.
func (poisson) Radius(float64) float64 { return math.Inf(1) }
