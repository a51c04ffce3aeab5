package verify

import (
	"context"
	"math"

	"example.org/spikegrid/verify/internal/taylor"
)

const (
	// minRadius keeps the centres and the corners of boxes exact.
	minRadius = 0x1p-52

	// settledShare is the share of the limit that may go to terms which are not
	// expanded again on smaller boxes. It leaves most of the Tolerance to the rest.
	settledShare = Tolerance / 16

	// maxRemembered limits the factors that are kept for other boxes, to some 100 MB.
	maxRemembered = 1 << 17
)

// box is a part of the unit domain, made by halving it. Its radii are powers of 2.
type box struct{ centre, radius [3]float64 }

// cell is a box, with A*p on it in two forms.
type cell struct {
	box
	whole taylor.Model // perhaps handed down from a larger box

	// A*p is also settled plus the samples whose indices are all active.
	settled taylor.Model
	active  [][]int
}

// peak is a point at which A*p may pass the limit.
type peak struct {
	at      []float64
	height  float64
	certain bool
}

// search is a branch and bound over the unit domain.
type search struct {
	ctx context.Context
	operator
	space      *taylor.Space
	signs      []float64 // the height is the greatest of these multiples of A*p
	dual, errs []float64 // the amplitude times p, per sample, and bounds on their errors
	mass       float64   // bounds their sum of absolute values
	limit      [2]float64
	accurate   float64 // the error at which a factor may be settled

	remembered map[place]taylor.Model
}

// place names a factor on a box. A centre also gives the radius.
type place struct {
	axis, index  int
	along, extra float64
}

// findAbove returns nil if it proves that the height of A*p is at most limit
// all over the domain, and otherwise a point at which it could not.
func (p *problem) findAbove(ctx context.Context, dual []interval, limit interval) (*peak, error) {
	s := search{
		ctx: ctx, operator: p.kernel, space: taylor.Spaces[p.kernel.dim], signs: []float64{1},
		dual: make([]float64, len(p.y)), errs: make([]float64, len(p.y)), remembered: map[place]taylor.Model{},
	}
	if p.constraint == "signed" {
		s.signs = []float64{1, -1}
	}
	for i, sample := range p.samples {
		if m := sample.m; !dual[i].IsZero() {
			s.dual[m], s.errs[m] = ball(dual[i].Mul(s.amplitude))
			s.mass = taylor.Up(s.mass + math.Abs(s.dual[m]) + s.errs[m])
		}
	}
	s.limit[0], s.limit[1] = limit.Floats()
	s.accurate = settledShare * p.lambda / s.mass
	root := cell{whole: s.space.Constant(0, math.Inf(1)), settled: s.space.Constant(0, 0), active: make([][]int, len(s.shape))}
	for d := range s.dim {
		root.centre[d], root.radius[d] = 0.5, 0.5
	}
	for d, n := range s.shape {
		for i := range n {
			root.active[d] = append(root.active[d], i)
		}
	}
	return s.visit(root)
}

func (s *search) visit(c cell) (*peak, error) {
	if s.ceiling(c.whole) <= s.limit[0] {
		return nil, nil
	}
	// Halving shrinks a polynomial's spread, but only a new expansion shrinks its error.
	if err := c.whole.Err(); !(err < s.room(c)/2 || err < c.whole.Spread()/16) {
		c = s.expand(c)
	}
	if err := s.ctx.Err(); err != nil || s.ceiling(c.whole) <= s.limit[0] {
		return nil, err
	}
	height, axis := s.centre(c.whole), s.axisToHalve(c)
	certain := height-s.limit[1] > taylor.Up(c.whole.Err())
	if certain || c.radius[axis] <= minRadius || s.onlyRounding(c) {
		return &peak{c.centre[:s.dim], height, certain}, nil
	}
	// The higher half goes first, so that a peak is found before its flanks are traced.
	first, second := c.half(axis, -1), c.half(axis, 1)
	if s.ceiling(second.whole) > s.ceiling(first.whole) {
		first, second = second, first
	}
	if found, err := s.visit(first); found != nil || err != nil {
		return found, err
	}
	return s.visit(second)
}

// onlyRounding reports whether halving is in vain: the error is all that is left,
// on a box so small that even a remainder of second order is at rounding level.
func (s *search) onlyRounding(c cell) bool {
	for d := range s.dim {
		if c.radius[d] > 0x1p-26*s.length(d, c.box) {
			return false
		}
	}
	return c.whole.Spread() < c.whole.Err()/16
}

// ceiling bounds the height of a model. It is NaN if the model is.
func (s *search) ceiling(m taylor.Model) float64 {
	highest := math.Inf(-1)
	for _, sign := range s.signs {
		highest = max(highest, m.Ceiling(sign))
	}
	return highest
}

// centre returns the height of a model's polynomial at the box's centre.
func (s *search) centre(m taylor.Model) float64 {
	return max(m.Centre(), s.signs[len(s.signs)-1]*m.Centre())
}

// room is how far the centre lies below the limit.
func (s *search) room(c cell) float64 { return s.limit[0] - s.centre(c.whole) }

func (c cell) half(axis int, side float64) cell {
	c.radius[axis] /= 2
	c.centre[axis] += side * c.radius[axis]
	c.whole, c.settled = c.whole.Half(axis, side), c.settled.Half(axis, side)
	return c
}

// axisToHalve goes by the polynomial, or by the kernel's lengths where the error
// is what stands in the way. Any choice is sound.
func (s *search) axisToHalve(c cell) (axis int) {
	score := c.whole.Sway
	if err := c.whole.Err(); !(err < 0.75*s.room(c) || err < c.whole.Spread()/2) {
		score = func(d int) float64 { return c.radius[d] / s.length(d, c.box) }
		// While the box holds very different widths, even far samples have no good model.
		if last := s.dim - 1; last == len(s.shape) && score(last) > 0.125 {
			return last
		}
	}
	for d := 1; d < s.dim; d++ {
		if score(d) > score(axis) {
			axis = d
		}
	}
	return axis
}

// expand works out A*p on the cell anew. It also settles the indices that
// smaller boxes would not know much better: far samples, for the most part.
func (s *search) expand(c cell) cell {
	rows := make([][]taylor.Model, len(s.shape))
	active, settled := make([][]int, len(s.shape)), c.settled.Clone()
	for d := range rows {
		factor := s.row(d, c.box)
		for _, i := range c.active[d] {
			if s.ctx.Err() != nil {
				return c
			}
			switch f := factor(i); {
			case len(rows) == 1 && f.Err() <= s.accurate:
				settled.AddScaled(s.dual[i], s.errs[i], f)
			case len(rows) > 1 && f.Size()*s.peak <= s.accurate/float64(3*s.shape[d]):
				settled = settled.Widen(f.Size() * s.peak * s.mass)
			default:
				rows[d], active[d] = append(rows[d], f), append(active[d], i)
			}
		}
	}
	c.active, c.settled = active, settled
	c.whole = settled.Add(s.contract(rows, active, len(rows)-1, 0))
	return c
}

// contract sums the active samples along the axes up to d. Their indices along
// the later axes make up outer.
func (s *search) contract(rows [][]taylor.Model, active [][]int, d, outer int) taylor.Model {
	sum := s.space.Constant(0, 0)
	for k, i := range active[d] {
		if m := outer*s.shape[d] + i; d > 0 {
			sum = sum.Add(rows[d][k].Mul(s.contract(rows, active, d-1, m)))
		} else if s.errs[m] != 0 {
			sum.AddScaled(s.dual[m], s.errs[m], rows[0][k])
		}
	}
	return sum
}

// row returns an axis's factors on a box. With several axes many boxes share them.
func (s *search) row(axis int, b box) func(i int) taylor.Model {
	if len(s.shape) == 1 {
		return s.on(axis, b)
	}
	if len(s.remembered) > maxRemembered {
		clear(s.remembered)
	}
	var factor func(int) taylor.Model
	return func(i int) taylor.Model {
		key := place{axis: axis, index: i, along: b.centre[axis]}
		if s.dim > len(s.shape) {
			key.extra = b.centre[s.dim-1]
		}
		if _, ok := s.remembered[key]; !ok {
			if factor == nil {
				factor = s.on(axis, b)
			}
			s.remembered[key] = factor(i)
		}
		return s.remembered[key]
	}
}
