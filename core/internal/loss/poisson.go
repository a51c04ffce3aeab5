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
	case y <= -1e-30*r: // y·log(y/u) is lost in rounding, and r/y may overflow
		return -r
	}
	return y * excess(-r/y)
}

// excess returns x − log(1 + x), to a few hundred roundoffs of itself also near 0.
func excess(x float64) float64 {
	if math.Abs(x) > 1.0/64 {
		return x - math.Log1p(x)
	}
	sum := 0.0
	for k := 11.0; k >= 2; k-- {
		sum = 1/k - x*sum
	}
	return x * x * sum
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
	return y * excess(p)
}

// Radius is needed only with a background that has no range, which this loss does not allow.
func (poisson) Radius(_, _ float64) float64 { return math.Inf(1) }
