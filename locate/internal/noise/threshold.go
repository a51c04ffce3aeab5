package noise

import (
	"math"

	"example.org/spikegrid/locate/internal/field"
)

// falseAlarm is the chance that a frame of noise yields a source.
const falseAlarm = 1e-3

// Threshold returns how many standard deviations Gaussian noise, correlated with
// a source of this width, exceeds somewhere in a frame with the chance
// falseAlarm. That chance is close to the expected Euler characteristic of the
// set above the level.
func Threshold(f *field.Field, sigma float64, signed bool) float64 {
	// The frame's size in correlation lengths; samples too far apart to correlate count one each.
	var cells [2]float64
	for d := range f.Dim {
		cells[d] = min(f.Extent(d)/(math.Sqrt2*sigma), 2*float64(len(f.Axes[d]))) + 2
	}
	chance := falseAlarm
	if signed {
		chance /= 2
	}
	k := 4.0
	for range 8 {
		crossings := 1/(k*math.Sqrt(2*math.Pi)) + (cells[0]+cells[1])/(2*math.Pi) + cells[0]*cells[1]*k/math.Pow(2*math.Pi, 1.5)
		k = math.Sqrt(2 * math.Log(crossings/chance))
	}
	return k
}

// Student raises a threshold for a noise that was estimated from so many samples.
func Student(threshold float64, samples int) float64 {
	return threshold * (1 + min((threshold*threshold+1)*overlap/(4*float64(samples)), 0.5))
}
