// Package bound proves how high the certificate η can get on a dyadic cell.
//
// A [Rule] bounds one cell, a [Survey] keeps the bounds of a whole tree valid
// as η changes, and [Field.Maximise] closes in on sup η by branch and bound.
package bound

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/general"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
	"example.org/spikegrid/core/kernel"
)

// Verdict is what a rule finds out about a cell. "Height" is |η|, or η itself
// if weights must be nonnegative. The kernel's tail is left to [Field.Tail].
type Verdict struct {
	Bound    float64 // the height is at most this, rounding included
	Attained float64 // and somewhere about this or more; it steers searches only

	// Sensitivity·‖Δq‖₂ bounds how far Bound rises when q moves by Δq, or at
	// least how far the height does.
	Sensitivity float64

	// Detail is how much η may vary over the cell, less the allowance for
	// rounding. Once it is negative, splitting shows nothing new.
	Detail float64

	// Gradient, if positive, is a lower bound on the slope of η that proves that
	// the cell holds no maximiser. Rules without that test leave it 0.
	Gradient float64
}

// orInfinity turns a bound that has overflowed into one that holds.
func orInfinity(bound float64) float64 {
	if math.IsNaN(bound) {
		return math.Inf(1)
	}
	return bound
}

// Rule bounds the certificate on a cell.
type Rule interface {
	tabulate(b *tabulator, axis kernel.Axis, lo, hi float64) *table
	judge(f *Field, box tree.Box, t *[3]*table, s []sums) Verdict
}

// Field is a certificate, ready to be bounded on the boxes of a space.
type Field struct {
	problem *model.Problem
	space   *tree.Space
	rule    Rule

	mass        float64 // Σ|a_m| at a typical point
	offset      float64
	length      float64 // ‖q‖₂
	largest     float64 // ‖q‖∞
	contraction contraction
	expander    general.Expander // for a general kernel, in place of the tables
	expansion   general.Expansion

	*cache
	tail float64 // the largest tail of any box judged, per unit of ‖q‖∞

	// sifting lets a rule clear a cell by a cheaper bound that is above its own.
	// Which cells reach 1, and their bounds, stay the same.
	sifting bool

	batch   batch
	patches patches
}

type cache struct {
	tables    [3][]*table // by axis and interval
	bytes     int
	tabulator tabulator
}

// NewField returns a field that is bounded by the given rule. Call Set first.
func NewField(p *model.Problem, space *tree.Space, rule Rule) *Field {
	f := &Field{problem: p, space: space, rule: rule, mass: p.Op.TypicalSum(), cache: &cache{tabulator: tabulator{trim: p.Local()}}}
	if f.patches.share, f.patches.fifth = patchError, 0.6; p.Op.General != nil {
		f.patches.share, f.patches.fifth = generalPatchError, 4 // a Gaussian's fifth derivative along its width is the larger
		f.expander = p.Op.General.NewExpander(p.Cache() / 8)
	}
	return f
}

// Share makes the field use the tables of another in the same space, if there
// is one and it has the same rule.
func (f *Field) Share(other *Field) {
	if other != nil && other.rule == f.rule {
		f.cache = other.cache
	}
}

// Set changes the certificate. The field reads c.Q until the next call.
func (f *Field) Set(c model.Certificate) {
	f.contraction.use(c.Q, f.problem.Op.Size)
	if f.expander != nil {
		f.expander.Set(c.Q)
	}
	f.offset, f.length, f.largest = c.Offset, math.Sqrt(vec.Dot(c.Q, c.Q)), 0
	for _, size := range f.contraction.sizes {
		if size > f.largest {
			f.largest = size
		}
	}
	f.patches.plan(f.mass*f.length/math.Sqrt(float64(len(c.Q))), f.problem.Op.Finest())
}

// Tail bounds what the samples beyond the kernel's support add to η, in every box judged so far.
func (f *Field) Tail() float64 { return f.tail * f.largest }

// TailOf is Tail for another certificate.
func (f *Field) TailOf(c model.Certificate) float64 { return f.tail * floats.Norm(c.Q, math.Inf(1)) }

// noteTail takes in a box's bound on Σ|a_m(x)| over the samples that some axis leaves out.
func (f *Field) noteTail(t *[3]*table) {
	x, y, z := t[0].sum+t[0].tail, t[1].sum+t[1].tail, t[2].sum+t[2].tail
	f.tail = vec.Max(f.tail, t[0].tail*y*z+x*t[1].tail*z+x*y*t[2].tail)
}

func (f *Field) newTable(d int, id int32) *table {
	if f.bytes > f.problem.Cache() { // the tables are worked out again as they are needed
		f.tables, f.bytes = [3][]*table{}, 0
	}
	intervals := f.space.Axes[d].Intervals
	if int(id) >= len(f.tables[d]) {
		f.tables[d] = append(f.tables[d], make([]*table, cap(intervals)-len(f.tables[d]))...)
	}
	t := f.rule.tabulate(&f.tabulator, f.problem.Op.Axes[d], intervals[id].Lo, intervals[id].Hi)
	f.tables[d][id] = t
	f.bytes += t.bytes()
	return t
}

// additions returns how many roundoffs a sum over the tables gathers: one per sample along each axis.
func additions(t *[3]*table) int { return len(t[0].entries) + len(t[1].entries) + len(t[2].entries) }

// rounding returns the allowance for rounding in sums whose terms add up, in
// absolute value, to size: one unit roundoff per addition, and 256 for the kernel's
// own error and the few operations that follow.
func (f *Field) rounding(additions int, size float64) float64 {
	return vec.Epsilon * (float64(256+additions)*size + 4*math.Abs(f.offset))
}
