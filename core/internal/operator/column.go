package operator

import (
	"math"

	"example.org/spikegrid/core/internal/bell"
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
}

func (s *Span) end() int { return s.First + len(s.Values) }

// Unit is the span of an axis that the problem lacks.
var Unit = &Span{Values: []float64{1}, Norm: 1}

// Column is the vector a(x) of a unit source's measurements, as a product of spans.
type Column [3]*Span

// Span evaluates the functions of axis d at x.
func (op *Operator) Span(d int, x float64) *Span {
	if d >= op.Dim {
		return Unit
	}
	axis := op.Axes[d]
	first, end, _ := axis.Support(x, x)
	span, values := newSpan(end - first)
	if gaussian, ok := axis.(kernel.Gaussian); ok {
		bell.Row(gaussian).Values(values, first, x)
	} else {
		for i := range values {
			axis.Eval(first+i, x, values[i:i+1])
		}
	}
	span.First, span.Values = first, values
	span.Norm, span.Hash = math.Sqrt(vec.Dot(values, values)), scramble(math.Float64bits(x+float64(2*d+2)))
	return span
}

// newSpan returns a span and room for its values, in one allocation if they are few.
func newSpan(n int) (*Span, []float64) {
	const few = 20
	if n > few {
		return new(Span), make([]float64, n)
	}
	both := new(struct {
		Span
		room [few]float64
	})
	return &both.Span, both.room[:n]
}

// scramble spreads a number's bits over the top ones.
func scramble(x uint64) uint64 {
	x = (x ^ x>>32) * 0x9e3779b97f4a7c15
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}

// Column returns a(x).
func (op *Operator) Column(x Point) Column {
	return Column{op.Span(0, x[0]), op.Span(1, x[1]), op.Span(2, x[2])}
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
		for _, weight := range y {
			sum += weight * vec.Dot(x, v[at:])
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
		if len(x) >= 8 && len(y) > 1 {
			addOuter(dst[at:], stride, w*z, x, y)
			continue
		}
		for _, weight := range y {
			vec.AddScaled(dst[at:], w*z*weight, x)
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

// WeightedInner returns Σ weights[m]·a[m]·b[m].
func (op *Operator) WeightedInner(a, b *Column, weights []float64) float64 {
	var first [3]int
	var left, right [3][]float64
	for d := range 3 {
		s, t := a[d], b[d]
		lo, hi := max(s.First, t.First), min(s.end(), t.end())
		if lo >= hi {
			return 0
		}
		first[d], left[d], right[d] = lo, s.Values[lo-s.First:hi-s.First], t.Values[lo-t.First:hi-t.First]
	}
	total := 0.0
	for k, z := range left[2] {
		for j, y := range left[1] {
			row := weights[op.Row(first[1]+j, first[2]+k)+first[0]:]
			sum := 0.0
			for i, x := range left[0] {
				sum += x * right[0][i] * row[i]
			}
			total += sum * y * right[1][j] * z * right[2][k]
		}
	}
	return total
}
