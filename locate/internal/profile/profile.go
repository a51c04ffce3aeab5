// Package profile yields a source's shape on the samples, and its derivatives.
//
// In an image it is a Gaussian with a width along each axis. In a signal it is a
// Gaussian that may be convolved with an exponential tail, and blended with a
// Lorentzian of the same width at half height.
package profile

import (
	"math"

	"example.org/spikegrid/locate/internal/field"
)

// The parameters of a source. Those of axis d are X + d and Sigma + d.
const (
	Amplitude = iota // the height, before a tail spreads it
	X
	Y
	Sigma
	SigmaY
	Tail // decay length over σ; negative towards lower x
	Mix  // Lorentzian share
	Parameters
)

// ShortestTail is the least size of a Tail that is not 0. A shorter one only shifts the line.
const ShortestTail = 0.15

// Shape is a source's parameters.
type Shape [Parameters]float64

// halfWidth2 is the square of a Gaussian's half width at half height, over σ.
const halfWidth2 = 2 * math.Ln2

// lag is about how far a tail moves the summit, in σ.
func lag(tail float64) float64 {
	if tail == 0 {
		return 0
	}
	return tail / math.Sqrt(1+tail*tail)
}

// stretch is about how much it widens the line.
func stretch(tail float64) float64 {
	if tail == 0 {
		return 1
	}
	return math.Sqrt(1 + tail*tail/2)
}

// Centre is near the summit.
func (s *Shape) Centre() [2]float64 { return [2]float64{s[X] + s[Sigma]*lag(s[Tail]), s[Y]} }

// Spread is about the σ of a Gaussian as wide along an axis.
func (s *Shape) Spread(d int) float64 { return s[Sigma+d] * stretch(s[Tail]) }

// Height is about that of the summit.
func (s *Shape) Height() float64 { return s[Amplitude] / stretch(s[Tail]) }

// WithTail returns a shape of about the same centre, spread and height that has this tail.
func (s Shape) WithTail(tail float64) Shape {
	centre, spread, height := s.Centre(), s.Spread(0), s.Height()
	s[Tail], s[Sigma], s[Amplitude] = tail, spread/stretch(tail), height*stretch(tail)
	s[X] = centre[0] - s[Sigma]*lag(tail)
	return s
}

// Area is the integral.
func (s *Shape) Area(dim int) float64 {
	if dim == 2 {
		return s[Amplitude] * 2 * math.Pi * s[Sigma] * s[SigmaY]
	}
	return s[Amplitude] * s[Sigma] * ((1-s[Mix])*math.Sqrt(2*math.Pi) + s[Mix]*math.Pi*math.Sqrt(halfWidth2))
}

// Reach returns the box outside which the source stays below a level.
func (s *Shape) Reach(f *field.Field, level float64) field.Box {
	// Beyond so many σ a Lorentzian's wing is as smooth as any background.
	const farthest = 1000
	ratio := max(math.Abs(s[Amplitude])/level, 100)
	folds := math.Log(ratio)
	core := max(math.Sqrt(2*folds), min(stretch(s[Tail])*math.Sqrt(halfWidth2*s[Mix]*ratio), farthest))
	before, after := max(core, 2-s[Tail]*folds), max(core, 2+s[Tail]*folds)
	return f.Between([2]float64{s[X] - before*s[Sigma], s[Y] - core*s[SigmaY]}, [2]float64{s[X] + after*s[Sigma], s[Y] + core*s[SigmaY]})
}

// Core returns the box that holds all but a thousandth of the squares of a spot and its derivatives.
func (s *Shape) Core(f *field.Field) field.Box {
	const radius = 3.3
	return f.Between([2]float64{s[X] - radius*s[Sigma], s[Y] - radius*s[SigmaY]}, [2]float64{s[X] + radius*s[Sigma], s[Y] + radius*s[SigmaY]})
}

// Summit returns where a source is highest, and its height.
func (s *Shape) Summit() (position [2]float64, height float64) {
	if s[Tail] == 0 {
		return [2]float64{s[X], s[Y]}, s[Amplitude]
	}
	l := newLine(s, false)
	t := crossing(-4, 4, func(t float64) float64 {
		_, slope, _, _ := l.at(t)
		return slope
	})
	top, _, _, _ := l.at(t)
	return [2]float64{s[X] + t*s[Sigma], 0}, s[Amplitude] * top
}

// Width returns the full width at half height along an axis, over that of a Gaussian with σ = 1.
func (s *Shape) Width(d int) float64 {
	if s[Tail] == 0 {
		return s[Sigma+d]
	}
	summit, height := s.Summit()
	top, far := (summit[0]-s[X])/s[Sigma], 4+2*math.Abs(s[Tail])
	l := newLine(s, false)
	above := func(t float64) float64 {
		value, _, _, _ := l.at(t)
		return value - height/s[Amplitude]/2
	}
	return s[Sigma] * (crossing(top, top+far, above) - crossing(top, top-far, above)) / (2 * math.Sqrt(halfWidth2))
}

// crossing bisects between a point where f is positive and one where it is not.
func crossing(positive, negative float64, f func(float64) float64) float64 {
	for range 45 {
		if middle := (positive + negative) / 2; f(middle) > 0 {
			positive = middle
		} else {
			negative = middle
		}
	}
	return positive
}
