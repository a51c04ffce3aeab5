package locate

import (
	"math"

	"example.org/spikegrid/core/kernel"
)

// shape is a line shape of height 1 and σ = 1, centred on 0.
type shape struct {
	axis       kernel.Axis
	lorentzian float64 // its share
}

func newShape(name string, mix *float64) shape {
	centre := []float64{0}
	switch name {
	case "lorentzian":
		return shape{kernel.Lorentzian{Positions: centre, Sigma: 1, Amplitude: 1}, 1}
	case "pseudo-voigt":
		share := 0.5
		if mix != nil {
			share = *mix
		}
		return shape{kernel.PseudoVoigt{Positions: centre, Sigma: 1, Amplitude: 1, Mix: share}, share}
	}
	return shape{kernel.Gaussian{Positions: centre, Sigma: 1, Amplitude: 1}, 0}
}

// area is the integral of the shape.
func (s shape) area() float64 {
	halfWidth := math.Sqrt(2 * math.Ln2)
	return s.lorentzian*math.Pi*halfWidth + (1-s.lorentzian)*math.Sqrt(2*math.Pi)
}

// reach is the distance beyond which the shape stays below a level.
func (s shape) reach(level float64) float64 {
	distance, value := 1.0, []float64{0}
	for ; distance < 1e4; distance *= 1.05 {
		if s.axis.Eval(0, distance, value); value[0] < level {
			break
		}
	}
	return distance
}

// source is what is looked for in a field.
type source struct {
	shape
	sigma  float64 // in samples
	signed bool
}

// strength is how much a value looks like a source.
func (s source) strength(value float64) float64 {
	if s.signed {
		return math.Abs(value)
	}
	return value
}
