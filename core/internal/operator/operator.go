// Package operator applies a kernel, A, and its adjoint without ever forming a
// matrix. A source's measurements fill a window of the samples: as a product of
// one short vector per axis of the samples or, if the kernel has no such factors,
// as a block of values.
//
// The samples and the domain are both treated as three-dimensional. An axis that
// the samples lack has a single function, the constant 1.
package operator

import (
	"math"
	"sync"

	"example.org/spikegrid/core/internal/general"
	"example.org/spikegrid/core/internal/general/line"
	"example.org/spikegrid/core/kernel"
)

// Point is a position. Coordinates beyond the problem's dimension are 0.
type Point [3]float64

// Operator is a kernel with the facts about it that the solver needs often.
type Operator struct {
	// One of these is nil.
	Axes    kernel.Kernel
	General general.Family

	Dim  int    // coordinates of a source
	Rank int    // axes of the samples
	Size [3]int // samples along each
	Len  int    // samples in all, M

	// The least and the greatest length over which the functions change along each
	// axis of the domain, at most 1.
	Scale, Widest [3]float64

	lines     []line.Line // the factors of General, if it has any
	reach     [3]int
	norm      func() float64
	spreaders sync.Pool // for AddFar
}

// New returns the operator of a kernel with one to three axes.
func New(k kernel.Kernel) *Operator {
	if len(k) == 1 {
		if family := general.Winged(k[0]); family != nil {
			return ofFamily(family)
		}
	}
	return NewWhole(k)
}

// NewWhole is New without the summing of long wings in groups.
func NewWhole(k kernel.Kernel) *Operator {
	op := &Operator{Axes: k, Dim: len(k), Rank: len(k), Size: [3]int{1, 1, 1}, Len: k.Len(), Scale: [3]float64{1, 1, 1}}
	for d, axis := range k {
		op.Size[d], op.Scale[d] = axis.Len(), min(axis.Scale(), 1)
	}
	op.Widest, op.reach, op.norm = op.Scale, op.probeReach(), sync.OnceValue(op.productNorm)
	return op
}

// NewGeneral returns the operator of a general kernel.
func NewGeneral(k kernel.General) *Operator { return ofFamily(general.New(k)) }

func ofFamily(family general.Family) *Operator {
	op := &Operator{General: family, Dim: family.Dim(), Size: family.Shape(), lines: family.Factors()}
	op.Len, op.Rank = op.All().Len(), max(len(op.lines), 1)
	for d, n := range op.Size {
		if n > 1 {
			op.Rank = max(op.Rank, d+1)
		}
	}
	low, high := op.ScaleAt(Point{}), op.ScaleAt(op.corner())
	for d := range 3 {
		op.Scale[d], op.Widest[d] = min(low[d], high[d]), max(low[d], high[d])
	}
	op.reach, op.norm = op.probeReach(), sync.OnceValue(op.generalNorm)
	return op
}

// corner returns the domain's highest corner.
func (op *Operator) corner() (x Point) {
	for d := range op.Dim {
		x[d] = 1
	}
	return x
}

// Finest returns the smallest of the scales.
func (op *Operator) Finest() float64 { return min(op.Scale[0], op.Scale[1], op.Scale[2]) }

// ScaleAt returns the length over which the functions change along each axis near x, at most 1.
func (op *Operator) ScaleAt(x Point) [3]float64 {
	if op.General == nil {
		return op.Scale
	}
	scale := op.General.Scale(x)
	for d := range scale {
		if d >= op.Dim || scale[d] > 1 {
			scale[d] = 1
		}
	}
	return scale
}

// Distance returns how far apart two points are, in units of the scales midway between them.
func (op *Operator) Distance(a, b Point) float64 {
	scale, sum := op.Scale, 0.0
	if op.General != nil {
		scale = op.ScaleAt(Point{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2})
	}
	for d := range op.Dim {
		t := (a[d] - b[d]) / scale[d]
		sum += t * t
	}
	return math.Sqrt(sum)
}

// Support returns the samples that matter in the box from lo to hi.
func (op *Operator) Support(lo, hi Point) Window {
	if op.General != nil {
		w, _ := op.General.Support(lo, hi)
		return Window(w)
	}
	w := op.All()
	for d, axis := range op.Axes {
		w.First[d], w.End[d], _ = axis.Support(lo[d], hi[d])
	}
	return w
}

// Slab returns the samples along their axis d that matter where coordinate d is between lo and hi.
func (op *Operator) Slab(d int, lo, hi float64) (first, end int) {
	switch {
	case d >= op.Dim:
		return 0, op.Size[d]
	case op.General == nil:
		first, end, _ = op.Axes[d].Support(lo, hi)
		return first, end
	}
	from, to := Point{}, op.corner()
	from[d], to[d] = lo, hi
	w := op.Support(from, to)
	return w.First[d], w.End[d]
}

// Reach returns the most samples along each axis that a probe source touches.
func (op *Operator) Reach() [3]int { return op.reach }

// probeReach probes each axis at even steps, and where bisection finds its samples densest.
func (op *Operator) probeReach() [3]int {
	reach := [3]int{1, 1, 1}
	for d := range op.Rank {
		seen := func(lo, hi float64) int {
			first, end := op.Slab(d, lo, hi)
			return end - first
		}
		lo, hi := 0.0, 1.0
		for hi-lo > op.Widest[d] && hi-lo > 1e-12 {
			if mid := (lo + hi) / 2; seen(lo, mid) >= seen(mid, hi) {
				hi = mid
			} else {
				lo = mid
			}
		}
		for _, x := range []float64{0.1, 0.3, 0.5, 0.7, 0.9, (lo + hi) / 2} {
			reach[d] = max(reach[d], seen(x, x))
		}
	}
	return reach
}

// Window is a box of samples: First[d] ≤ index < End[d] along each axis.
type Window struct{ First, End [3]int }

// All returns the window of every sample.
func (op *Operator) All() Window { return Window{End: op.Size} }

// Len returns the number of samples in the window.
func (w Window) Len() int { return general.Window(w).Len() }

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

// Meet returns the samples that lie in both windows. It may be [Window.Empty].
func (w Window) Meet(v Window) Window {
	for d := range 3 {
		w.First[d] = max(w.First[d], v.First[d])
		w.End[d] = max(min(w.End[d], v.End[d]), w.First[d])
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
