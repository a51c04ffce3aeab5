package loss

import "math"

// Squares is r²/2, the paper's data term. The solver knows its type, because one
// Newton step is exact for it.
type Squares struct{}

func (Squares) Value(_, r float64) float64        { return r * r / 2 }
func (Squares) Slope(_, r float64) float64        { return r }
func (Squares) Curvature(_, _, _ float64) float64 { return 1 }
func (Squares) Conjugate(_, p float64) float64    { return p * p / 2 }
func (Squares) Radius(value, _ float64) float64   { return math.Sqrt(2 * value) }
