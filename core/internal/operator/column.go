package operator

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/bell"
	"example.org/spikegrid/core/internal/general"
	"example.org/spikegrid/core/internal/general/line"
	"example.org/spikegrid/core/internal/vec"
	"example.org/spikegrid/core/kernel"
)

// Span holds the functions of one axis that matter at a coordinate, or one of
// their derivatives: Values[i] belongs to function First+i.
type Span struct {
	First  int
	Values []float64
	Norm   float64 // of Values; set by [Operator.Span] only
	Hash   uint64  // of the coordinate, in the top bits; likewise

	// block is set in the first span of a column that is no product. Values is then
	// its first row, Norm is that of all, and the column's other spans hold ones.
	block *block
}

// block holds rows of values: row (j, k) starts at j·strides[0] + k·strides[1].
type block struct {
	values  []float64
	strides [2]int
}

// row returns the values that go with functions j and k of the column's other spans.
func (s *Span) row(j, k int) []float64 {
	if s.block == nil {
		return s.Values
	}
	return s.block.values[j*s.block.strides[0]+k*s.block.strides[1]:][:len(s.Values)]
}

func (s *Span) end() int { return s.First + len(s.Values) }

// Unit is the span of an axis that the problem lacks.
var Unit = &Span{Values: []float64{1}, Norm: 1}

// Column is the vector a(x) of a unit source's measurements, as a product of spans:
// one for each axis of the samples.
type Column [3]*Span

// Span evaluates the functions of a product kernel's axis d at x.
func (op *Operator) Span(d int, x float64) *Span {
	if d >= op.Dim {
		return Unit
	}
	first, end, _ := op.Axes[d].Support(x, x)
	span := newSpan(first, end)
	if gaussian, ok := op.Axes[d].(kernel.Gaussian); ok {
		bell.Row(gaussian).Values(span.Values, first, x)
	} else {
		for i := range span.Values {
			op.Axes[d].Eval(first+i, x, span.Values[i:i+1])
		}
	}
	return span.finish(x + float64(2*d+2))
}

// factor returns span d of the column of x, for a kernel that has factors.
func (op *Operator) factor(d int, x *Point) *Span {
	switch {
	case d >= op.Rank:
		return Unit
	case op.lines == nil:
		return op.Span(d, x[d])
	}
	at, u := (*[3]float64)(x), op.Dim-1
	first, end, _ := op.lines[d].Support(line.Side(at, at, d, u))
	span := newSpan(first, end)
	op.lines[d].Values(span.Values, first, x[d], x[u])
	return span.finish(x[d] + math.Pi*x[u] + float64(2*d+2))
}

// finish sets a span's norm, and its hash from a number that tells it from others.
func (s *Span) finish(key float64) *Span {
	s.Norm, s.Hash = math.Sqrt(vec.Dot(s.Values, s.Values)), scramble(math.Float64bits(key))
	return s
}

// Factored reports whether a column is the plain product of its spans.
func (op *Operator) Factored() bool { return op.General == nil || op.lines != nil }

// newSpan returns a span and room for its values, in one allocation if they are few.
func newSpan(first, end int) *Span {
	const few = 20
	if end-first > few {
		return &Span{First: first, Values: make([]float64, end-first)}
	}
	both := new(struct {
		Span
		room [few]float64
	})
	both.First, both.Values = first, both.room[:end-first]
	return &both.Span
}

// scramble spreads a number's bits over the top ones.
func scramble(x uint64) uint64 {
	x = (x ^ x>>32) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}

// Column returns a(x).
func (op *Operator) Column(x Point) Column {
	if op.Factored() {
		return Column{op.factor(0, &x), op.factor(1, &x), op.factor(2, &x)}
	}
	w := op.Support(x, x)
	values := make([]float64, w.Len())
	op.General.Jets(&[general.Parts][]float64{values}, general.Window(w), x)
	spans := &[3]Span{blockSpan(values, w), ones(w, 1), ones(w, 2)}
	spans[0].Norm = math.Sqrt(vec.Dot(values, values))
	return Column{&spans[0], &spans[1], &spans[2]}
}

// blockSpan returns the first span of a column with the given values over a window.
func blockSpan(values []float64, w Window) Span {
	nx, ny := w.End[0]-w.First[0], w.End[1]-w.First[1]
	if len(values) == nx || len(values) == 0 {
		return Span{First: w.First[0], Values: values}
	}
	return Span{First: w.First[0], Values: values[:nx], block: &block{values, [2]int{nx, nx * ny}}}
}

// ones returns span d of such a column.
func ones(w Window, d int) Span {
	if n := w.End[d] - w.First[d]; n != 1 {
		return Span{First: w.First[d], Values: slices.Repeat(Unit.Values, n), Norm: 1}
	}
	return Span{First: w.First[d], Values: Unit.Values, Norm: 1}
}

// Window returns the samples that the column touches.
func (c Column) Window() Window {
	return Window{[3]int{c[0].First, c[1].First, c[2].First}, [3]int{c[0].end(), c[1].end(), c[2].end()}}
}

// Norm returns ‖c‖₂.
func (c *Column) Norm() float64 { return c[0].Norm * c[1].Norm * c[2].Norm }

// Dot returns ⟨c, v⟩ for a vector v over the samples.
func (op *Operator) Dot(c *Column, v []float64) float64 {
	x, y, stride := c[0].Values, c[1].Values, op.Size[0]
	if len(x) == 0 {
		return 0
	}
	total := 0.0
	for k, z := range c[2].Values {
		at := op.Row(c[1].First, c[2].First+k) + c[0].First
		sum := 0.0
		for j, weight := range y {
			sum += weight * vec.Dot(c[0].row(j, k), v[at:])
			at += stride
		}
		total += z * sum
	}
	return total
}

// Add adds w·c to a vector over the samples.
func (op *Operator) Add(dst []float64, w float64, c *Column) {
	x, y, stride := c[0].Values, c[1].Values, op.Size[0]
	if len(x) == 0 {
		return
	}
	for k, z := range c[2].Values {
		at := op.Row(c[1].First, c[2].First+k) + c[0].First
		if len(x) >= 8 && len(y) > 1 && c[0].block == nil {
			addOuter(dst[at:], stride, w*z, x, y)
			continue
		}
		for j, weight := range y {
			vec.AddScaled(dst[at:], w*z*weight, c[0].row(j, k))
			at += stride
		}
	}
}

// addOuter is a tuned loop: dst[j·stride + i] += w·y[j]·x[i]. It keeps eight of x
// in registers. The last eight overlap those before, and have zeros there.
func addOuter(dst []float64, stride int, w float64, x, y []float64) {
	for done := 0; done < len(x); done += 8 {
		at := min(done, len(x)-8)
		part := [8]float64(x[at:])
		for i := range done - at {
			part[i] = 0
		}
		x0, x1, x2, x3, x4, x5, x6, x7 := part[0], part[1], part[2], part[3], part[4], part[5], part[6], part[7]
		for _, weight := range y {
			d, f := (*[8]float64)(dst[at:at+8:at+8]), w*weight
			d[0], d[1], d[2], d[3] = d[0]+f*x0, d[1]+f*x1, d[2]+f*x2, d[3]+f*x3
			d[4], d[5], d[6], d[7] = d[4]+f*x4, d[5]+f*x5, d[6]+f*x6, d[7]+f*x7
			at += stride
		}
	}
}

// Inner returns the inner product of two spans of one axis.
func (s *Span) Inner(t *Span) float64 {
	if s.First > t.First {
		s, t = t, s
	}
	offset := t.First - s.First
	n := min(len(s.Values)-offset, len(t.Values))
	if n <= 0 {
		return 0
	}
	return vec.Dot(t.Values[:n], s.Values[offset:])
}

// WeightedInner returns Σ weights[m]·a[m]·b[m]. Nil weights stand for ones.
func (op *Operator) WeightedInner(a, b *Column, weights []float64) float64 {
	if a[0].First >= b[0].end() || b[0].First >= a[0].end() {
		return 0
	}
	w, total := a.Window().Meet(b.Window()), 0.0
	for k := w.First[2]; k < w.End[2]; k++ {
		for j := w.First[1]; j < w.End[1]; j++ {
			left, s := a.part(&w, j, k)
			right, t := b.part(&w, j, k)
			if weights == nil {
				total += s * t * vec.Dot(left, right)
			} else {
				total += s * t * weightedDot(left, right, weights[op.Row(j, k)+w.First[0]:])
			}
		}
	}
	return total
}

// part returns the column on row (j, k) of a window within its own, up to a factor.
func (c *Column) part(w *Window, j, k int) (values []float64, factor float64) {
	j, k = j-c[1].First, k-c[2].First
	return c[0].row(j, k)[w.First[0]-c[0].First : w.End[0]-c[0].First], c[1].Values[j] * c[2].Values[k]
}

// weightedDot returns Σ w[i]·x[i]·y[i], in two sums that do not wait for each other.
func weightedDot(x, y, w []float64) float64 {
	y, w = y[:len(x)], w[:len(x)]
	var s, t float64
	i := 0
	for ; i+4 <= len(x); i += 4 {
		a, b, c := (*[4]float64)(x[i:i+4]), (*[4]float64)(y[i:i+4]), (*[4]float64)(w[i:i+4])
		s += a[0]*b[0]*c[0] + a[1]*b[1]*c[1]
		t += a[2]*b[2]*c[2] + a[3]*b[3]*c[3]
	}
	for ; i < len(x); i++ {
		s += x[i] * y[i] * w[i]
	}
	return s + t
}
