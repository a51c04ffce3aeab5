package operator

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/bell"
	"example.org/spikegrid/core/internal/general"
	"example.org/spikegrid/core/internal/vec"
	"example.org/spikegrid/core/kernel"
)

// Jet holds a(x) with its first and second derivatives. A copy shares its memory.
type Jet struct {
	// For a product kernel, spans[3d+k] is the k-th derivative of axis d's functions.
	// For a general one there is a span for each [general.Part], and then two of ones.
	spans   []Span
	values  []float64
	general bool
}

// Jet evaluates the kernel and two derivatives at x.
func (op *Operator) Jet(x Point) (jet Jet) {
	op.SetJet(&jet, x)
	return jet
}

// SetJet is Jet in the memory of dst, whose copies and columns it overwrites.
func (op *Operator) SetJet(dst *Jet, x Point) { op.SetJetOver(dst, x, op.Support(x, x)) }

// SetJetOver is SetJet for the samples of a given window.
func (op *Operator) SetJetOver(dst *Jet, x Point, w Window) {
	if dst.general = op.General != nil; dst.general {
		op.setGeneralJet(dst, x, w)
		return
	}
	total := 0
	for d := range op.Dim {
		total += 3 * (w.End[d] - w.First[d])
	}
	dst.spans, dst.values = slices.Grow(dst.spans[:0], 3*op.Dim), slices.Grow(dst.values[:0], total+3)[:total+3]
	scratch, room := dst.values[:3], dst.values[3:]
	for d, axis := range op.Axes {
		first, n := w.First[d], w.End[d]-w.First[d]
		values, slopes, curves := room[:n], room[n:2*n], room[2*n:3*n]
		if gaussian, ok := axis.(kernel.Gaussian); ok {
			bell.Row(gaussian).Jets(values, slopes, curves, first, x[d])
		} else {
			for i := range n {
				axis.Eval(first+i, x[d], scratch)
				values[i], slopes[i], curves[i] = scratch[0], scratch[1], scratch[2]
			}
		}
		dst.spans = append(dst.spans, Span{First: first, Values: values}, Span{First: first, Values: slopes}, Span{First: first, Values: curves})
		room = room[3*n:]
	}
}

func (op *Operator) setGeneralJet(dst *Jet, x Point, w Window) {
	count, n := general.PartsOf(op.Dim), w.Len()
	dst.spans, dst.values = slices.Grow(dst.spans[:0], count+2), vec.Zeros(dst.values, count*n)
	var parts [general.Parts][]float64
	for i := range count {
		parts[i] = dst.values[i*n:][:n]
		dst.spans = append(dst.spans, blockSpan(parts[i], w))
	}
	dst.spans = append(dst.spans, ones(w, 1), ones(w, 2))
	op.General.Jets(&parts, general.Window(w), x)
}

// Column returns a(x), differentiated once along each of the given axes.
func (j *Jet) Column(axes ...int) Column {
	if n := len(j.spans); j.general {
		return Column{&j.spans[general.Part(axes...)], &j.spans[n-2], &j.spans[n-1]}
	}
	var order [3]int
	for _, d := range axes {
		order[d]++
	}
	column := Column{Unit, Unit, Unit}
	for d := range len(j.spans) / 3 {
		column[d] = &j.spans[3*d+order[d]]
	}
	return column
}

// Core returns the jet cut to the least window outside which |a| is at most a share
// of its peak. It shares the jet's values.
func (j *Jet) Core(share float64) Jet {
	core := Jet{spans: slices.Clone(j.spans), general: j.general}
	c := j.Column()
	keep := c.core(share)
	for i := range core.spans {
		s, d := &core.spans[i], i/3
		if j.general {
			d = max(i+3-len(j.spans), 0)
		}
		from, n := keep.First[d]-s.First, keep.End[d]-keep.First[d]
		if b := s.block; b != nil && !keep.Empty() {
			start := from + (keep.First[1]-c[1].First)*b.strides[0] + (keep.First[2]-c[2].First)*b.strides[1]
			s.block = &block{b.values[start:], b.strides}
		}
		s.First, s.Values = keep.First[d], s.Values[from:from+n]
	}
	return core
}

// core returns the window of [Jet.Core].
func (c *Column) core(share float64) Window {
	w := c.Window()
	var peaks [3][]float64 // the largest size across the other axes, up to a factor
	for d, s := range c {
		peaks[d] = s.Values
	}
	if c[0].block != nil {
		for d, s := range c {
			peaks[d] = make([]float64, len(s.Values))
		}
		for k := range peaks[2] {
			for j := range peaks[1] {
				for i, v := range c[0].row(j, k) {
					v = math.Abs(v)
					peaks[0][i], peaks[1][j], peaks[2][k] = vec.Larger(peaks[0][i], v), vec.Larger(peaks[1][j], v), vec.Larger(peaks[2][k], v)
				}
			}
		}
	}
	for d, values := range peaks {
		top := 0.0
		for _, v := range values {
			top = vec.Larger(top, math.Abs(v))
		}
		for ; len(values) > 1 && math.Abs(values[0]) < share*top; values = values[1:] {
			w.First[d]++
		}
		for ; len(values) > 1 && math.Abs(values[len(values)-1]) < share*top; values = values[:len(values)-1] {
			w.End[d]--
		}
	}
	return w
}
