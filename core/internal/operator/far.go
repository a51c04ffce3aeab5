package operator

import (
	"iter"

	"example.org/spikegrid/core/internal/farfield"
	"example.org/spikegrid/core/internal/general"
	"example.org/spikegrid/core/internal/general/line"
)

// Grouped reports whether the kernel has long wings whose far samples are summed in
// groups. Its columns and jets then hold the near samples alone: [Operator.AddFar]
// has the rest of A, and a [Far] the rest of A*.
func (op *Operator) Grouped() bool { return len(op.lines) == 1 && op.lines[0].Groups != nil }

// Staggered returns a grouped operator again, with other sources at the edges of its
// groups. Its errors have no bound, so it serves for searches alone.
func (op *Operator) Staggered() *Operator { return ofFamily(general.Staggered(op.General)) }

// Wingspan returns by how much a grouped kernel's sources must lie further apart than
// Gaussians, to pull on each other as little. It is 1 for all others.
func (op *Operator) Wingspan() float64 {
	if op.Grouped() {
		return 3
	}
	return 1
}

// AddFar adds to dst what the columns of some weighted sources leave to the groups, in
// time that grows with the samples plus the sources. It returns a bound on the error's 2-norm.
func (op *Operator) AddFar(dst []float64, sources iter.Seq2[Point, float64]) float64 {
	if !op.Grouped() {
		return 0
	}
	spreader, ok := op.spreaders.Get().(*farfield.Spreader)
	if !ok {
		spreader = op.lines[0].Groups.NewSpreader()
	}
	defer op.spreaders.Put(spreader)
	for x, weight := range sources {
		op.lines[0].Spread(spreader, x[0], x[1], weight)
	}
	return spreader.Flush(dst)
}

// FarNorm bounds the 2-norm of what a column in the box from lo to hi leaves to the groups.
func (op *Operator) FarNorm(lo, hi [3]float64) float64 {
	if !op.Grouped() {
		return 0
	}
	return op.lines[0].FarNorm(line.Side(&lo, &hi, 0, 1))
}

// Far is the part of A*v that the columns leave to the groups. A nil Far is zero.
type Far struct {
	line  *line.Line
	field *farfield.Field
	due   []float64 // the v of a Set that has not been summed yet
}

// NewFar returns the part for v = 0, or nil unless the operator is [Operator.Grouped].
func (op *Operator) NewFar() *Far {
	if !op.Grouped() {
		return nil
	}
	return &Far{line: &op.lines[0]}
}

// Set changes v. The next question sums v as it then is, in time that grows with the
// samples, and the answers stay those until the next Set.
func (f *Far) Set(v []float64) {
	if f != nil {
		f.due = v
	}
}

func (f *Far) derivatives(x Point, order int) line.Terms {
	if f.field == nil {
		f.field = f.line.Groups.NewField()
	}
	if f.due != nil {
		f.field.Set(f.due)
		f.due = nil
	}
	return f.line.Far(f.field, x[0], x[1], order)
}

// Value returns what the dot product with the column of x lacks.
func (f *Far) Value(x Point) float64 {
	if f == nil {
		return 0
	}
	return f.derivatives(x, 0)[0][0]
}

// At returns what [Operator.Local] lacks for the jet of x.
func (f *Far) At(x Point) Local {
	if f == nil {
		return Local{}
	}
	d := f.derivatives(x, 2)
	return Local{d[0][0], [3]float64{d[0][1], d[1][0]}, [3][3]float64{{d[0][2], d[1][1]}, {d[1][1], d[2][0]}}}
}
