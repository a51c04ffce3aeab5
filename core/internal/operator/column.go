package operator

import (
	"math"

	"example.org/spikegrid/core/internal/vec"
)

// Span holds the functions of one axis that matter at a coordinate, or one of
// their derivatives: Values[i] belongs to function First+i.
type Span struct {
	First  int
	Values []float64
	Norm   float64 // of Values; set by [Operator.Span] only
	hash   uint64  // of the coordinate, likewise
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
	values := make([]float64, end-first)
	for i := range values {
		axis.Eval(first+i, x, values[i:i+1])
	}
	return &Span{first, values, math.Sqrt(vec.Dot(values, values)), scramble(math.Float64bits(x + float64(2*d+2)))}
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
		for _, weight := range y {
			vec.AddScaled(dst[at:], w*z*weight, x)
			at += stride
		}
	}
}

// inner returns the inner product of two spans of one axis.
func (s *Span) inner(t *Span) float64 {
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
