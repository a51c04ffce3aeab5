package bound

import (
	"math"

	"example.org/spikegrid/core/internal/vec"
	"example.org/spikegrid/core/kernel"
)

// order is the degree of the Taylor polynomials, p.
const order = kernel.MaxOrder - 1

// entry holds five numbers that describe one function on one interval, and last
// an envelope, which is summed against |q| where the five are summed against q.
type entry [order + 2]float64

const envelope = order + 1

// table describes the functions of one axis on one interval. It does not depend
// on q, so it serves every cell with that side in every iteration.
type table struct {
	first   int
	entries []entry
	tail    float64 // bounds Σ|φ_m| over the functions left out
	sum     float64 // and over those kept
	norm    float64 // bounds the 2-norm of those kept

	// In a Taylor table, term k of a function is at most growth[k] times its
	// envelope, and what the polynomial misses at most rest times it.
	growth [order + 1]float64
	rest   float64

	// For the paper's rules.
	limits    []limit
	slopeNorm float64
}

// unitTable is the table of an axis that the problem lacks.
var unitTable = &table{
	entries: []entry{{0: 1, envelope: 1}},
	growth:  [order + 1]float64{1},
	limits:  []limit{{sup: [3]float64{1}, least: 1}},
	sum:     1,
	norm:    1,
}

func newTable(axis kernel.Axis, lo, hi float64) *table {
	first, end, tail := axis.Support(lo, hi)
	return &table{first: first, entries: make([]entry, end-first), tail: tail}
}

// taylorTable expands each function about the interval's centre, in a variable
// that runs from −1 to 1.
func taylorTable(axis kernel.Axis, lo, hi float64) *table {
	t := newTable(axis, lo, hi)
	centre, radius := (lo+hi)/2, (hi-lo)/2
	var scale [order + 2]float64 // radius^k / k!
	scale[0] = 1
	for k := 1; k < len(scale); k++ {
		scale[k] = scale[k-1] * radius / float64(k)
	}
	// Over many widths of the kernel a polynomial says less than a constant.
	wide := radius > 2*axis.Scale()
	for i := range t.entries {
		e, m := &t.entries[i], t.first+i
		kept := 0
		if !wide {
			axis.Eval(m, centre, e[:order+1])
			kept = order + 1
		}
		rest := axis.Bound(m, lo, hi, kept)
		for kept > 0 && !(rest <= math.MaxFloat64) {
			kept--
			e[kept], rest = 0, axis.Bound(m, lo, hi, kept)
		}
		rest *= scale[kept]
		sup := rest
		for k := range kept {
			e[k] *= scale[k]
			size := math.Abs(e[k])
			t.growth[k] = vec.Max(t.growth[k], size)
			sup += size
		}
		e[envelope], t.rest = rest, vec.Max(t.rest, rest)
		t.sum += sup
		t.norm += sup * sup
	}
	t.norm = math.Sqrt(t.norm)

	// The envelope is the smallest that growth and rest allow. It does for any
	// kernel what Cramér's inequality does for Gaussians, and is tighter.
	var inverse entry
	for k, g := range t.growth {
		inverse[k] = reciprocal(g)
	}
	inverse[envelope] = reciprocal(t.rest)
	for i := range t.entries {
		e, largest := &t.entries[i], 0.0
		for k, v := range e {
			largest = vec.Max(largest, math.Abs(v)*inverse[k])
		}
		e[envelope] = largest
	}
	return t
}

// reciprocal returns 1/x, or a finite number for an x that has underflowed.
func reciprocal(x float64) float64 { return 1 / vec.Max(x, 1e-300) }
