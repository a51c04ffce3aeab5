package profile

import (
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/field"
)

// Columns holds, for each parameter, the derivative on the samples of a box, or
// nil if it is not wanted. Those by the position are always wanted, as is that by
// Amplitude, which is the shape itself.
type Columns [Parameters][]float64

// Weights holds a factor for each sample of a box, with Stride of them to a row.
type Weights struct {
	Roots  []float64
	Stride int
}

// Sampler evaluates shapes on a field. It is not safe for concurrent use.
type Sampler struct {
	*field.Field
	scratch [2][]float64
}

// Differentiate fills in the columns, weighted.
func (p *Sampler) Differentiate(s *Shape, box field.Box, weights Weights, columns *Columns) {
	if p.Dim == 2 {
		p.spot(s, box, weights, columns)
		return
	}
	l, rate := newLine(s, columns[Mix] != nil), 1/s[Sigma]
	for i, z := range p.Axes[0][box.From[0]:box.To[0]] {
		t, scale := (z-s[X])*rate, s[Amplitude]*weights.Roots[i]
		value, slope, byTail, byMix := l.at(t)
		columns[Amplitude][i], columns[X][i] = value*weights.Roots[i], -scale*slope*rate
		if columns[Sigma] != nil {
			columns[Sigma][i] = t * columns[X][i]
		}
		if columns[Tail] != nil {
			columns[Tail][i] = scale * byTail
		}
		if columns[Mix] != nil {
			columns[Mix][i] = scale * byMix
		}
	}
}

// bell returns a Gaussian's values along an axis of a box, and their offsets from its centre in σ.
func (p *Sampler) bell(d int, s *Shape, box field.Box) (values, offsets []float64) {
	axis, rate := p.Axes[d][box.From[d]:box.To[d]], 1/s[Sigma+d]
	p.scratch[d] = slices.Grow(p.scratch[d][:0], 2*len(axis))[:2*len(axis)]
	values, offsets = p.scratch[d][:len(axis)], p.scratch[d][len(axis):]
	var value, ratio, curvature float64
	for i, z := range axis {
		t := (z - s[X+d]) * rate
		// One pixel on, the value changes by a ratio that itself changes by a constant one.
		if i > 0 && math.Abs(z-axis[i-1]-1) < 1e-9 && value > 1e-100 {
			value, ratio = value*ratio, ratio*curvature
		} else {
			value, ratio, curvature = math.Exp(-t*t/2), math.Exp(-rate*(t+rate/2)), math.Exp(-rate*rate)
		}
		values[i], offsets[i] = value, t
	}
	return values, offsets
}

func (p *Sampler) spot(s *Shape, box field.Box, weights Weights, columns *Columns) {
	across, ts := p.bell(0, s, box)
	down, us := p.bell(1, s, box)
	byX, byY, n := s[Amplitude]/s[Sigma], s[Amplitude]/s[SigmaY], len(across)
	ts = ts[:n]
	for y, u := range us {
		values, dx, dy, roots := columns[Amplitude][y*n:][:n], columns[X][y*n:][:n], columns[Y][y*n:][:n], weights.Roots[y*weights.Stride:][:n]
		for x, t := range ts {
			v := across[x] * down[y] * roots[x]
			values[x], dx[x], dy[x] = v, byX*t*v, byY*u*v
		}
		if columns[Sigma] != nil {
			wider, taller := columns[Sigma][y*n:][:n], columns[SigmaY][y*n:][:n]
			for x, t := range ts {
				wider[x], taller[x] = t*dx[x], u*dy[x]
			}
		}
	}
}

// Add adds a multiple of a source, within part, to one value per sample of box.
func (p *Sampler) Add(values []float64, box, part field.Box, s *Shape, factor float64) {
	if part = part.Meet(box); part.Len() == 0 {
		return
	}
	if factor *= s[Amplitude]; p.Dim == 1 {
		l, rate, row := newLine(s, false), 1/s[Sigma], box.Row(values, part, 0)
		for i, z := range p.Axes[0][part.From[0]:part.To[0]] {
			value, _, _, _ := l.at((z - s[X]) * rate)
			row[i] += factor * value
		}
		return
	}
	across, _ := p.bell(0, s, part)
	down, _ := p.bell(1, s, part)
	first, stride := box.Index(part.From[0], part.From[1]), box.Width()
	for y, v := range down {
		row := values[first+y*stride:][:len(across)]
		for x, u := range across {
			row[x] += factor * v * u
		}
	}
}
