package core

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/background"
	"example.org/spikegrid/core/kernel"
)

func (p Problem) baseline(m int) float64 {
	if p.Baseline == nil {
		return 0
	}
	return p.Baseline[m]
}

// Columns returns each term's value at every sample.
func (p *Polynomial) Columns() (columns [][]float64) {
	for _, exponents := range background.Exponents(len(p.Positions), p.Degree) {
		columns = append(columns, background.Power(p.Positions, exponents, func(_ int, z float64) float64 { return 2*z - 1 }))
	}
	return columns
}

// checkBackground checks the fitted background of a problem whose samples are sound.
func (p Problem) checkBackground() error {
	switch {
	case p.Smooth != nil && len(p.Background) > 0:
		return refuse("smooth", "does not work together with another fitted background")
	case p.Smooth != nil:
		return p.checkSmooth()
	case len(p.Background) > MaxBackground:
		return refuse("background", "must have at most %d columns, not %d", MaxBackground, len(p.Background))
	case p.Polynomial == nil:
	case p.Polynomial.Degree < 0 || p.Polynomial.Degree > background.MaxDegree || p.Polynomial.Positions == nil:
		return refuse("polynomial", "must have positions, and a degree from 0 to %d", background.MaxDegree)
	default:
		if err := p.checkPositions("polynomial.positions", p.Polynomial.Positions); err != nil {
			return err
		}
	}
	for _, column := range p.Background {
		if err := p.checkSamples("background", column); err != nil {
			return err
		}
	}
	return nil
}

func (p Problem) checkPositions(field string, positions [][]float64) error {
	if positions == nil {
		return nil
	}
	if !slices.EqualFunc(positions, p.shape(), func(along []float64, n int) bool { return len(along) == n }) {
		return refuse(field, "must hold a position for each sample along each axis, %v", p.shape())
	}
	for _, along := range positions {
		if !(max(-slices.Min(along), slices.Max(along)) <= 1e9) {
			return refuse(field, "must hold numbers of size at most 1e9")
		}
	}
	return nil
}

func (p Problem) checkSmooth() error {
	s, shape := p.Smooth, p.shape()
	if len(s.Intervals) != len(shape) {
		return refuse("smooth.intervals", "must have one number per axis of the samples (%d), not %d", len(shape), len(s.Intervals))
	}
	count, limit := 1, MaxSmooth
	for d, n := range s.Intervals {
		if n < 1 || n > shape[d] {
			return refuse("smooth.intervals", "must be between 1 and the samples along the axis (%d), not %d", shape[d], n)
		}
		count, limit = count*(n+3), limit/7
	}
	switch {
	case count > limit:
		return refuse("smooth.intervals", "give %d coefficients, above the limit of %d", count, limit)
	case len(s.Floor) > 1 && len(s.Floor) != count:
		return refuse("smooth.floor", "must be one number, or one per coefficient (%d), not %d numbers", count, len(s.Floor))
	case len(s.Floor) > 0 && !(max(-slices.Min(s.Floor), slices.Max(s.Floor)) <= MaxMagnitude):
		return refuse("smooth.floor", "must hold numbers of size at most %g", float64(MaxMagnitude))
	case s.Ceiling != nil && !(math.Abs(*s.Ceiling) <= MaxMagnitude):
		return refuse("smooth.ceiling", "must be a number of size at most %g, not %v", float64(MaxMagnitude), *s.Ceiling)
	}
	if s.Ceiling != nil {
		if floor, _ := p.smoothRange(); *s.Ceiling < slices.Max(floor) {
			return refuse("smooth.ceiling", "must not be below the floor, %v, but is %v", slices.Max(floor), *s.Ceiling)
		}
	}
	return p.checkPositions("smooth.positions", s.Positions)
}

// smoothRange returns the range of the spline's coefficients, with its defaults.
// Four times the data's own range leaves room for any spline that follows them.
func (p Problem) smoothRange() (floor []float64, ceiling float64) {
	if floor = slices.Clone(p.Smooth.Floor); len(floor) > 0 && p.Smooth.Ceiling != nil {
		return floor, *p.Smooth.Ceiling
	}
	lo, hi := math.Inf(1), math.Inf(-1)
	for m, y := range p.target(p.Measurements, 0) {
		if !p.missing(m) {
			if y < lo {
				lo = y
			}
			if y > hi {
				hi = y
			}
		}
	}
	if lo > hi {
		lo, hi = 0, 0
	}
	if len(floor) == 0 {
		floor = []float64{lo - 4*(hi-lo)}
	}
	if p.Smooth.Ceiling != nil {
		return floor, *p.Smooth.Ceiling
	}
	return floor, max(hi+4*(hi-lo), slices.Max(floor))
}

// level returns a typical value of y − Baseline: the median of a hundred samples or so.
func (p Problem) level() float64 {
	var some []float64
	for m := 0; m < len(p.Measurements); m++ {
		if !p.missing(m) {
			some = append(some, p.Measurements[m]-p.baseline(m))
			m += len(p.Measurements) / 101
		}
	}
	if slices.Sort(some); len(some) == 0 {
		return 0
	}
	return some[len(some)/2]
}

// spacer makes a fitted background's space, which takes time.
type spacer func(poll func() error) (background.Space, error)

// background copies what the fitted background needs. It returns the offset that
// this can absorb, a space that holds at least that, and what makes the whole one.
func (p Problem) background(samples background.Samples) (offset float64, space background.Space, rest spacer) {
	copyOf := func(lists [][]float64) (copied [][]float64) {
		for _, list := range lists {
			copied = append(copied, slices.Clone(list))
		}
		return copied
	}
	positions := func(given [][]float64) [][]float64 {
		copied := copyOf(given)
		for _, n := range p.shape()[len(given):] {
			copied = append(copied, kernel.Regular(n))
		}
		return copied
	}
	var terms background.Terms
	switch {
	case p.Smooth != nil:
		floor, ceiling := p.smoothRange()
		samples.Offset = min(max(p.level(), slices.Min(floor)), ceiling)
		return samples.Offset, background.NewSpline(samples, p.Smooth.Intervals, positions(p.Smooth.Positions), floor, ceiling), nil
	case p.Polynomial != nil && slices.EqualFunc(p.Background, p.Polynomial.Columns(), slices.Equal):
		terms = background.Polynomial(samples, positions(p.Polynomial.Positions), p.Polynomial.Degree)
	case len(p.Background) > 0:
		terms = background.Columns(copyOf(p.Background))
	default:
		return 0, nil, nil
	}
	if background.HoldsConstants(terms) {
		samples.Offset = p.level()
	}
	return samples.Offset, background.OffsetOnly(samples, terms), func(poll func() error) (background.Space, error) {
		return background.NewSpan(samples, terms, poll)
	}
}
