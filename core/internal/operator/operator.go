// Package operator applies a kernel, A, and its adjoint without ever forming a
// matrix: a source's measurements are a product of one short vector per axis.
//
// Every problem is treated as three-dimensional. The axes that it lacks have a
// single function, the constant 1.
package operator

import (
	"math"
	"sync"

	"example.org/spikegrid/core/kernel"
)

// Point is a position. Coordinates beyond the problem's dimension are 0.
type Point [3]float64

// Operator is a kernel with the facts about it that the solver needs often.
type Operator struct {
	Axes  kernel.Kernel
	Dim   int
	Size  [3]int     // samples per axis
	Len   int        // samples in all, M
	Scale [3]float64 // the length over which each axis's functions change, at most 1

	reach [3]int
	norm  func() float64
}

// New returns the operator of a kernel with one to three axes.
func New(k kernel.Kernel) *Operator {
	op := &Operator{Axes: k, Dim: len(k), Size: [3]int{1, 1, 1}, Len: k.Len(), Scale: [3]float64{1, 1, 1}}
	op.reach, op.norm = op.Size, sync.OnceValue(op.productNorm)
	for d, axis := range k {
		op.Size[d], op.Scale[d], op.reach[d] = axis.Len(), min(axis.Scale(), 1), reachOf(axis)
	}
	return op
}

// Finest returns the smallest of the axes' scales.
func (op *Operator) Finest() float64 { return min(op.Scale[0], op.Scale[1], op.Scale[2]) }

// Distance returns how far apart two points are, in units of each axis's scale.
func (op *Operator) Distance(a, b Point) float64 {
	sum := 0.0
	for d := range op.Dim {
		t := (a[d] - b[d]) / op.Scale[d]
		sum += t * t
	}
	return math.Sqrt(sum)
}

// Reach returns the most samples along each axis that a probe source touches.
func (op *Operator) Reach() [3]int { return op.reach }

// reachOf probes an axis at even steps, and where bisection finds its samples densest.
func reachOf(axis kernel.Axis) int {
	seen := func(lo, hi float64) int {
		first, end, _ := axis.Support(lo, hi)
		return end - first
	}
	lo, hi := 0.0, 1.0
	for hi-lo > axis.Scale() && hi-lo > 1e-12 {
		if mid := (lo + hi) / 2; seen(lo, mid) >= seen(mid, hi) {
			hi = mid
		} else {
			lo = mid
		}
	}
	reach := 1
	for _, x := range []float64{0.1, 0.3, 0.5, 0.7, 0.9, (lo + hi) / 2} {
		reach = max(reach, seen(x, x))
	}
	return reach
}

// Window is a box of samples: First[d] ≤ index < End[d] along each axis.
type Window struct{ First, End [3]int }

// All returns the window of every sample.
func (op *Operator) All() Window { return Window{End: op.Size} }

// Empty reports whether the window holds no sample.
func (w Window) Empty() bool {
	return w.First[0] >= w.End[0] || w.First[1] >= w.End[1] || w.First[2] >= w.End[2]
}

// Join returns the smallest window that holds both.
func (w Window) Join(v Window) Window {
	if w.Empty() {
		return v
	}
	if v.Empty() {
		return w
	}
	for d := range 3 {
		w.First[d], w.End[d] = min(w.First[d], v.First[d]), max(w.End[d], v.End[d])
	}
	return w
}

// Runs calls visit for each contiguous range of sample indices in the window.
func (op *Operator) Runs(w Window, visit func(first, end int)) {
	if w == op.All() {
		visit(0, op.Len)
		return
	}
	for k := w.First[2]; k < w.End[2]; k++ {
		for j := w.First[1]; j < w.End[1]; j++ {
			row := op.Row(j, k)
			visit(row+w.First[0], row+w.End[0])
		}
	}
}

// Row returns the index of sample (0, j, k).
func (op *Operator) Row(j, k int) int { return (k*op.Size[1] + j) * op.Size[0] }
