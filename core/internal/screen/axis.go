package screen

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
	"example.org/spikegrid/core/kernel"
)

// faint is the share of a band's sum below which a function at either end is left
// out. That costs a cell about this share of ‖q‖∞, far less than the error between
// vertices unless q has outliers of some thousand times its usual size.
const faint = 2e-6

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
	values []band // by vertex: φ_m
	sizes  []band // by interval: bounds on |φ_m|
	bends  []band // and on h²/8·|φ_m″|, for the same m

	sum float64 // bounds Σ|φ_m|, and the sum of a band of sizes or bends
	cut float64 // bounds Σ|φ_m| over the functions that a band leaves out, and rounding

	intervals []int32 // their names in the space
}

func newAxis(functions kernel.Axis, space *tree.Space, d int, level int32, poll model.Poll) (axis, error) {
	n := 1 << space.Halvings(d, level)
	a := axis{values: make([]band, n+1), sizes: make([]band, n), bends: make([]band, n), intervals: intervals(space, d, level)}
	h := 1 / float64(n)
	var slab, all []float64
	keep := func(first int, weights []float64) band {
		if len(slab) < len(weights) {
			slab = make([]float64, 64*len(weights))
		}
		kept := slab[:copy(slab, weights)]
		slab = slab[len(kept):]
		return band{first, kept}
	}
	for i := range n + 1 {
		x := float64(i) * h
		first, end, tail := functions.Support(x, x)
		all = resize(all, end-first)
		for m := range all {
			functions.Eval(first+m, x, all[m:m+1])
		}
		a.values[i] = keep(a.trim(first, all, tail))
		if i == n {
			break
		}

		first, end, tail = functions.Support(x, x+h)
		all = resize(all, end-first)
		for m := range all {
			all[m] = functions.Bound(first+m, x, x+h, 0)
		}
		a.sizes[i] = keep(a.trim(first, all, tail))
		first, all = a.sizes[i].first, all[:len(a.sizes[i].weights)]
		for m := range all {
			all[m] = h * h / 8 * functions.Bound(first+m, x, x+h, 2) * (1 + rounding)
		}
		a.bends[i] = keep(first, all)
		if i%64 == 63 {
			if err := poll(); err != nil {
				return axis{}, err
			}
		}
	}
	return a, nil
}

// trim drops the faint functions at either end of a band, and accounts for them.
func (a *axis) trim(first int, weights []float64, tail float64) (int, []float64) {
	sum := tail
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
	return first, weights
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
