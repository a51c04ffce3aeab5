package screen

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// faint is the share of a band's sum below which a function at either end is left
// out. That costs a cell about this share of ‖q‖∞, far less than the error between
// vertices unless q has outliers of a thousand times its usual size.
const faint = 1e-5

// rounding is the allowance, as a share of a band's sum, for the kernel's own error
// and for that of sums of up to a million terms.
const rounding = 1e-9

// band is a row of a banded matrix: a weight for each of the samples from first on.
type band struct {
	first   int
	weights []float64
}

// axis is the kernel's functions φ_m along one axis of a lattice.
type axis struct {
	values    []band // by vertex: φ_m
	envelopes []band // by interval: see [Lattice.balance], whose factor the axes share

	sum  float64 // bounds Σ|φ_m|
	cut  float64 // and the same over the functions that a band leaves out, plus rounding
	tail float64 // the part of that which is beyond the kernel's support

	intervals []int32 // their names in the space
	slab      []float64
}

func (l *Lattice) newAxis(d int, poll model.Poll) (axis, error) {
	op, n := l.problem.Op, l.cells[d]
	a := axis{values: make([]band, n+1), envelopes: make([]band, n)}
	h, functions := 1/float64(n), op.Axes[d]
	c, factor := l.balance()
	factor = math.Pow(factor, 1/float64(op.Dim))
	var left, right band
	var sizes, bends []float64
	for i := range n + 1 {
		x := float64(i) * h
		span := op.Span(d, x)
		left, right = right, band{span.First, span.Values}
		_, _, tail := functions.Support(x, x)
		if a.values[i] = a.keep(a.trim(right, tail)); i == 0 {
			continue
		}

		// A function exceeds its values at the ends by no more than it bends. One that
		// is beyond the support of an end is within that end's tail there.
		first, end, tail := functions.Support(x-h, x)
		sizes, bends = resize(sizes, end-first), resize(bends, end-first)
		for m := range sizes {
			bends[m] = h * h / 8 * functions.Bound(first+m, x-h, x, 2)
			sizes[m] = vec.Max(left.size(first+m), right.size(first+m)) + bends[m] + a.tail
		}
		kept := a.trim(band{first, sizes}, tail)
		for m, size := range kept.weights {
			bend := c * bends[kept.first-first+m]
			kept.weights[m] = factor * math.Sqrt(size*size+bend*bend) * (1 + rounding)
		}
		a.envelopes[i-1] = a.keep(kept)
		if i%64 == 63 {
			if err := poll(); err != nil {
				return axis{}, err
			}
		}
	}
	return a, nil
}

// size returns the absolute value of sample m's weight.
func (b band) size(m int) float64 {
	if m -= b.first; m >= 0 && m < len(b.weights) {
		return math.Abs(b.weights[m])
	}
	return 0
}

// keep copies a band into the axis's own memory.
func (a *axis) keep(b band) band {
	if len(a.slab) < len(b.weights) {
		a.slab = make([]float64, 64*len(b.weights))
	}
	n := copy(a.slab, b.weights)
	b.weights, a.slab = a.slab[:n], a.slab[n:]
	return b
}

// trim drops the faint functions at either end of a band, and accounts for them.
func (a *axis) trim(b band, tail float64) band {
	first, weights, sum := b.first, b.weights, tail
	a.tail = vec.Max(a.tail, tail)
	for _, w := range weights {
		sum += math.Abs(w)
	}
	for ; len(weights) > 0 && math.Abs(weights[0]) < faint*sum; weights = weights[1:] {
		first, tail = first+1, tail+math.Abs(weights[0])
	}
	for last := len(weights) - 1; last >= 0 && math.Abs(weights[last]) < faint*sum; last-- {
		weights, tail = weights[:last], tail+math.Abs(weights[last])
	}
	a.sum, a.cut = vec.Max(a.sum, sum*(1+rounding)), vec.Max(a.cut, tail+rounding*sum)
	return band{first, weights}
}

// intervals returns the intervals of axis d at a level, from left to right.
func intervals(space *tree.Space, d int, level int32) []int32 {
	row := []tree.Box{{}}
	var children []tree.Box
	for range level {
		next := make([]tree.Box, 0, 2*len(row))
		for _, box := range row {
			children = space.AppendChildren(children[:0], box)
			low, high := children[0], children[0]
			high.Intervals[d] = children[len(children)-1].Intervals[d]
			if next = append(next, low); high != low {
				next = append(next, high)
			}
		}
		row = next
	}
	names := make([]int32, len(row))
	for i, box := range row {
		names[i] = box.Intervals[d]
	}
	return names
}
