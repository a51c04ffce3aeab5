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

// lag and stretch are about how far a tail moves the summit, in σ, and how much it widens the line.
func lag(tail float64) float64     { return tail / math.Sqrt(1+tail*tail) }
func stretch(tail float64) float64 { return math.Sqrt(1 + tail*tail/2) }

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

// Columns holds, for each parameter, the derivative on the samples of a box, or
// nil if it is not wanted. That by Amplitude is the shape itself, and is always wanted.
type Columns [Parameters][]float64

// Sampler evaluates shapes on a field. It is not safe for concurrent use.
type Sampler struct {
	*field.Field
	bells, offsets, column []float64
}

// Differentiate fills in the columns.
func (p *Sampler) Differentiate(s *Shape, box field.Box, columns *Columns) {
	if p.Dim == 2 {
		p.spot(s, box, columns)
		return
	}
	for i, z := range p.Axes[0][box.From[0]:box.To[0]] {
		t := (z - s[X]) / s[Sigma]
		value, slope, byTail, byMix := line(t, s[Tail], s[Mix], columns[Mix] != nil)
		columns[Amplitude][i] = value
		if columns[X] != nil {
			columns[X][i] = -s[Amplitude] * slope / s[Sigma]
		}
		if columns[Sigma] != nil {
			columns[Sigma][i] = -s[Amplitude] * slope * t / s[Sigma]
		}
		if columns[Tail] != nil {
			columns[Tail][i] = s[Amplitude] * byTail
		}
		if columns[Mix] != nil {
			columns[Mix][i] = s[Amplitude] * byMix
		}
	}
}

func (p *Sampler) spot(s *Shape, box field.Box, columns *Columns) {
	p.bells, p.offsets = p.bells[:0], p.offsets[:0]
	for _, z := range p.Axes[0][box.From[0]:box.To[0]] {
		t := (z - s[X]) / s[Sigma]
		p.bells, p.offsets = append(p.bells, math.Exp(-t*t/2)), append(p.offsets, t)
	}
	byX, byY := s[Amplitude]/s[Sigma], s[Amplitude]/s[SigmaY]
	for y := box.From[1]; y < box.To[1]; y++ {
		u := (p.Axes[1][y] - s[Y]) / s[SigmaY]
		bell, values := math.Exp(-u*u/2), box.Row(columns[Amplitude], box, y)
		for x, across := range p.bells {
			values[x] = across * bell
		}
		if columns[X] != nil {
			dx, dy := box.Row(columns[X], box, y), box.Row(columns[Y], box, y)
			for x, t := range p.offsets {
				dx[x], dy[x] = byX*t*values[x], byY*u*values[x]
			}
		}
		if columns[Sigma] != nil {
			dx, dy := box.Row(columns[Sigma], box, y), box.Row(columns[SigmaY], box, y)
			for x, t := range p.offsets {
				dx[x], dy[x] = byX*t*t*values[x], byY*u*u*values[x]
			}
		}
	}
}

// Add adds a multiple of a source, within part, to one value per sample of box.
func (p *Sampler) Add(values []float64, box, part field.Box, s *Shape, factor float64) {
	if part = part.Meet(box); part.Len() > cap(p.column) {
		p.column = make([]float64, 2*part.Len())
	}
	p.Differentiate(s, part, &Columns{Amplitude: p.column[:part.Len()]})
	for y := part.From[1]; y < part.To[1]; y++ {
		row := box.Row(values, part, y)
		for x, v := range part.Row(p.column, part, y) {
			row[x] += factor * s[Amplitude] * v
		}
	}
}

// line returns a signal's shape at t, in σ from its X, and the derivatives by t, by the tail and by the mix.
func line(t, tail, mix float64, wantsMix bool) (value, slope, byTail, byMix float64) {
	const vanishes = 8.5 // a Gaussian is below rounding from there on
	if t > -vanishes && t < vanishes {
		value = math.Exp(-t * t / 2)
	}
	if slope = -t * value; tail != 0 {
		bell, sign, rate := value, math.Copysign(1, tail), 1/math.Abs(tail)
		u := sign * t
		if value = 0; u > -vanishes {
			value = math.Sqrt(math.Pi/2) * rate * math.Exp(rate*(rate/2-u)) * math.Erfc((rate-u)/math.Sqrt2)
		}
		slope = sign * rate * (bell - value)
		byTail = sign * rate * (value*(u*rate-1) + (bell-value)*rate*rate)
	}
	if mix == 0 && !wantsMix {
		return value, slope, byTail, 0
	}
	u, narrowing := t, 1.0
	if tail != 0 {
		narrowing = 1 / stretch(tail)
		u = (t - lag(tail)) * narrowing
	}
	wing := 1 / (1 + u*u/halfWidth2)
	wingSlope := -2 / halfWidth2 * u * wing * wing * narrowing * narrowing
	wing *= narrowing
	if tail != 0 {
		byLag, byStretch := 1/((1+tail*tail)*math.Sqrt(1+tail*tail)), tail/2*narrowing
		byTail += mix * (-wingSlope*(byLag+u*byStretch) - wing*narrowing*byStretch - byTail)
	}
	return value + mix*(wing-value), slope + mix*(wingSlope-slope), byTail, wing - value
}

// Summit returns where a source is highest, and its height.
func (s *Shape) Summit() (position [2]float64, height float64) {
	if s[Tail] == 0 {
		return [2]float64{s[X], s[Y]}, s[Amplitude]
	}
	t := crossing(-4, 4, func(t float64) float64 {
		_, slope, _, _ := line(t, s[Tail], s[Mix], false)
		return slope
	})
	top, _, _, _ := line(t, s[Tail], s[Mix], false)
	return [2]float64{s[X] + t*s[Sigma], 0}, s[Amplitude] * top
}

// Width returns the full width at half height along an axis, over that of a Gaussian with σ = 1.
func (s *Shape) Width(d int) float64 {
	if s[Tail] == 0 {
		return s[Sigma+d]
	}
	summit, height := s.Summit()
	top, far := (summit[0]-s[X])/s[Sigma], 4+2*math.Abs(s[Tail])
	above := func(t float64) float64 {
		value, _, _, _ := line(t, s[Tail], s[Mix], false)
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
