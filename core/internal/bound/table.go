package bound

import (
	"math"
	"slices"
	"unsafe"

	"example.org/spikegrid/core/internal/bell"
	"example.org/spikegrid/core/internal/vec"
	"example.org/spikegrid/core/kernel"
)

// order is the degree of the Taylor polynomials, p.
const order = kernel.MaxOrder - 1

// entry holds five numbers that describe one function on one interval, and last
// an envelope, which is summed against |q| where the five are summed against q.
type entry = [order + 2]float64

const envelope = order + 1

// table describes the functions of one axis on one interval. It does not depend
// on q, so it serves every cell with that side in every iteration.
type table struct {
	first   int
	entries []entry
	tail    float64 // bounds Σ|φ_m| over the functions beyond the axis's support
	sum     float64 // over those within it
	trimmed float64 // and over those within it that have no entry
	norm    float64 // bounds the 2-norm of those within it

	// In a Taylor table, term k of a function is at most growth[k] times its
	// envelope, and what the polynomial misses at most rest times it.
	growth [order + 1]float64
	rest   float64

	// For the paper's rules.
	limits                  []limit
	slopeNorm, envelopeNorm float64
}

func (t *table) bytes() int {
	return int(unsafe.Sizeof(*t)) + len(t.entries)*int(unsafe.Sizeof(entry{})) + len(t.limits)*int(unsafe.Sizeof(limit{}))
}

// unitTable is the table of an axis that the problem lacks.
var unitTable = &table{
	entries: []entry{{0: 1, envelope: 1}},
	growth:  [order + 1]float64{1},
	limits:  []limit{{sup: [3]float64{1}, least: 1}},
	sum:     1,
	norm:    1,
}

// tabulator makes tables, in slabs of memory.
type tabulator struct {
	trim    bool // leave out functions that are too small to change a verdict
	tables  []table
	entries []entry
	sups    []float64
}

// start returns a table whose entries are yet to be written, and are lost unless it is kept.
func (b *tabulator) start(axis kernel.Axis, lo, hi float64) *table {
	if len(b.tables) == 0 {
		b.tables = make([]table, 32)
	}
	t := &b.tables[0]
	b.tables = b.tables[1:]
	first, end, tail := axis.Support(lo, hi)
	if len(b.entries) < end-first {
		b.entries = make([]entry, max(end-first, min(4*(end-first), 1<<14), 512))
	}
	t.first, t.entries, t.tail = first, b.entries[:end-first], tail
	return t
}

// keep moves a trimmed table's entries to the start of the slab, which goes on after them.
func (b *tabulator) keep(t *table) *table {
	n := len(t.entries)
	if n > 0 && &t.entries[0] != &b.entries[0] {
		copy(b.entries, t.entries)
	}
	t.entries, b.entries = b.entries[:n], b.entries[n:]
	return t
}

// taylor expands each function about the interval's centre, in a variable that
// runs from −1 to 1.
func (b *tabulator) taylor(axis kernel.Axis, lo, hi float64) *table {
	t := b.start(axis, lo, hi)
	b.sups = slices.Grow(b.sups[:0], 2*len(t.entries))
	// Over many widths of the kernel a polynomial says less than a constant.
	width := (hi - lo) / 2 / axis.Scale()
	switch gaussian, isGaussian := axis.(kernel.Gaussian); {
	case width > 2:
		t.expand(axis, lo, hi, 0)
	case isGaussian:
		bell.Row(gaussian).Expand(t.entries, t.first, lo, hi, b.sups[:cap(b.sups)])
	default:
		t.expand(axis, lo, hi, order+1)
	}
	var top entry
	var sum, squares float64
	for i := range t.entries {
		e := &t.entries[i]
		a0, a1, a2, a3, a4 := math.Abs(e[0]), math.Abs(e[1]), math.Abs(e[2]), math.Abs(e[3]), math.Abs(e[4])
		top[0], top[1], top[2] = vec.Larger(top[0], a0), vec.Larger(top[1], a1), vec.Larger(top[2], a2)
		top[3], top[4], top[5] = vec.Larger(top[3], a3), vec.Larger(top[4], a4), vec.Larger(top[5], e[5])
		sup := a0 + a1 + a2 + a3 + a4 + e[5]
		sum, squares, b.sups = sum+sup, squares+sup*sup, append(b.sups, sup)
	}
	t.growth, t.rest, t.sum, t.norm = [order + 1]float64(top[:]), top[envelope], sum, math.Sqrt(squares)
	if b.trim {
		// What is trimmed stays well below the remainder. The cap keeps a bright
		// source from casting doubt on coarse cells far away.
		t.trim(b.sups, min(1e-3*width*width*width*width*width, 1e-9)*(top[0]+top[envelope]))
	}

	// The envelope is the smallest that growth and rest allow. It does for any
	// kernel what Cramér's inequality does for Gaussians, and is tighter.
	for k, v := range top {
		top[k] = reciprocal(v)
	}
	for i := range t.entries {
		e := &t.entries[i]
		e[envelope] = vec.Larger(
			vec.Larger(vec.Larger(math.Abs(e[0])*top[0], math.Abs(e[1])*top[1]), vec.Larger(math.Abs(e[2])*top[2], math.Abs(e[3])*top[3])),
			vec.Larger(math.Abs(e[4])*top[4], e[5]*top[5]))
	}
	return b.keep(t)
}

// expand fills each entry with so many Taylor terms, or as many as the function
// has, and last a bound on what they miss.
func (t *table) expand(axis kernel.Axis, lo, hi float64, terms int) {
	centre, radius := (lo+hi)/2, (hi-lo)/2
	var scale entry // radius^k / k!
	scale[0] = 1
	for k := 1; k < len(scale); k++ {
		scale[k] = scale[k-1] * radius / float64(k)
	}
	for i := range t.entries {
		e, m, kept := &t.entries[i], t.first+i, terms
		if *e = (entry{}); kept > 0 {
			axis.Eval(m, centre, e[:kept])
		}
		rest := axis.Bound(m, lo, hi, kept)
		for kept > 0 && !(rest <= math.MaxFloat64) {
			kept--
			e[kept], rest = 0, axis.Bound(m, lo, hi, kept)
		}
		e[1], e[2], e[3], e[4], e[5] = e[1]*scale[1], e[2]*scale[2], e[3]*scale[3], e[4]*scale[4], rest*scale[kept]
	}
}

// trim drops the functions at either end whose sup is below small.
func (t *table) trim(sups []float64, small float64) {
	first, end := 0, len(sups)
	for ; first < end && sups[first] < small; first++ {
		t.trimmed += sups[first]
	}
	for ; first < end && sups[end-1] < small; end-- {
		t.trimmed += sups[end-1]
	}
	t.first, t.entries = t.first+first, t.entries[first:end]
}

// reciprocal returns 1/x, or a finite number for an x that has underflowed.
func reciprocal(x float64) float64 { return 1 / vec.Max(x, 1e-300) }
