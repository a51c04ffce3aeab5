package ball

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/polish"
	"example.org/spikegrid/core/internal/vec"
)

// point is a local minimum of the penalised problem.
type point struct {
	kappa float64
	model.Measure
	fit *model.Fit
}

func (p point) distance() float64 { return p.fit.Norm(p.fit.Residual) }

// approach follows a local minimum to the κ at which its residual has the given
// norm, or as near as its sources allow. While the sources stay the same the
// norm's square is nearly linear in κ², so the secant method needs few steps.
func (r *Run) approach(from point, radius float64, poll model.Poll) (point, error) {
	spare := r.problem.Ball.Allowed - r.problem.Ball.Radius
	last, lastSquare, here := 0.0, 0.0, from
	for range 40 {
		distance := here.distance()
		if math.Abs(distance-radius) <= spare/32 || len(here.Atoms) == 0 && distance > radius {
			break
		}
		// In units of the present κ², which may be too small to square.
		slope := (distance*distance - lastSquare) / (1 - (last/here.kappa)*(last/here.kappa))
		square := 1 + (radius*radius-distance*distance)/slope
		if !(slope > 0) || square < -1 {
			break // these sources cannot come that near
		}
		kappa := here.kappa * math.Sqrt(vec.Clamp(square, 1e-4, 4))
		if kappa < leastPenalty*r.largest || kappa == here.kappa {
			break
		}
		// A source that a larger κ has dropped may be needed again.
		start := here.Measure
		if kappa < here.kappa && len(here.Atoms) < len(from.Atoms) && here.kappa > from.kappa {
			start = from.Measure
		}
		measure, fit, err := polish.Descend(r.penalised(kappa), start, poll)
		if err != nil {
			return here, err
		}
		last, lastSquare, here = here.kappa, distance*distance, point{kappa, measure, fit}
	}
	return here, nil
}
