// Package background yields the smooth surface under the sources, in the
// functions that the certified problem uses for it.
package background

import (
	"math"
	"sort"

	"example.org/spikegrid/locate/internal/field"
)

// The kinds of background, by the names that options and scenes use.
const (
	None     = "none"
	Constant = "constant"
	Linear   = "linear"
	Smooth   = "smooth"
)

// Form names a space of backgrounds.
type Form struct {
	Kind      string
	Intervals [2]int // of Smooth, along each axis
}

// Spline returns the smooth form whose intervals are about so long.
func Spline(f *field.Field, length float64) Form {
	form := Form{Kind: Smooth}
	for d := range f.Dim {
		// A coefficient needs a few samples, however uneven they are.
		form.Intervals[d] = max(min(int(math.Round(f.Extent(d)/length)), len(f.Axes[d])/4), 1)
	}
	return form
}

// Ladder lists the forms from a plane to the spline with intervals of the
// shortest length, each with about half as many intervals again as the last.
// A frame of a few lines' length may have up to three that are half as long.
func Ladder(f *field.Field, shortest float64) []Form {
	forms, longest := []Form{{Kind: Linear}}, max(f.Extent(0), f.Extent(1))
	for n := 1.0; n == 1 || n <= 3 && longest/n >= shortest/2 || longest/n >= shortest && n < float64(len(f.Values)); n = math.Ceil(n * math.Sqrt2) {
		if form := Spline(f, longest/n); form != forms[len(forms)-1] {
			forms = append(forms, form)
		}
	}
	return forms
}

// Basis is a form on a field's samples: products of one function along each axis.
// It is not changed once it is made, so frames can share it.
type Basis struct {
	Form
	axes [2]axis
}

// axis holds the functions along one axis. At sample i, those from first[i] on have the values weights[i].
type axis struct {
	count, order int
	first        []int
	weights      [][4]float64
}

// NewBasis lays a form over a field.
func NewBasis(f *field.Field, form Form) *Basis {
	b := &Basis{Form: form}
	for d, positions := range f.Axes {
		a := axis{count: 1, order: 1, first: make([]int, len(positions)), weights: make([][4]float64, len(positions))}
		for i, z := range positions {
			t := 0.0
			if span := positions[len(positions)-1] - positions[0]; span > 0 {
				t = (z - positions[0]) / span
			}
			switch n := form.Intervals[d]; {
			case form.Kind == None:
			case form.Kind == Constant || d >= f.Dim:
				a.weights[i][0] = 1
			case form.Kind == Linear:
				a.count, a.order, a.weights[i] = 2, 2, [4]float64{1, 2*t - 1}
			default:
				a.count, a.order, a.first[i] = n+3, 4, min(int(t*float64(n)), n-1)
				s := t*float64(n) - float64(a.first[i])
				a.weights[i] = [4]float64{(1 - s) * (1 - s) * (1 - s) / 6, ((3*s-6)*s*s + 4) / 6, (((3-3*s)*s+3)*s + 1) / 6, s * s * s / 6}
			}
		}
		b.axes[d] = a
	}
	return b
}

// Len is the number of coefficients, first axis fastest.
func (b *Basis) Len() int { return b.axes[0].count * b.axes[1].count }

// Add adds a multiple of the surface with these coefficients to one value per sample.
func (b *Basis) Add(values, coefficients []float64, factor float64) {
	across, down := b.axes[0], b.axes[1]
	line := make([]float64, across.count+3)
	for y, top := range down.first {
		clear(line)
		for k, w := range down.weights[y][:down.order] {
			for j, c := range coefficients[(top+k)*across.count:][:across.count] {
				line[j] += factor * w * c
			}
		}
		row := values[y*len(across.first):][:len(across.first)]
		for x, first := range across.first {
			w, c := &across.weights[x], line[first:first+4]
			row[x] += w[0]*c[0] + w[1]*c[1] + w[2]*c[2] + w[3]*c[3]
		}
	}
}

// Touching returns the coefficients first ≤ k < end that bear on a box of a signal.
func (b *Basis) Touching(box field.Box) (first, end int) {
	a := b.axes[0]
	return a.first[box.From[0]], a.first[box.To[0]-1] + a.order
}

// Support returns the samples of a signal on which the coefficients first ≤ k < end bear.
func (b *Basis) Support(first, end int) field.Box {
	a := b.axes[0]
	return field.Box{From: [2]int{sort.SearchInts(a.first, first-a.order+1), 0}, To: [2]int{sort.SearchInts(a.first, end), 1}}
}

// Function returns function k at a sample of its support in a signal.
func (b *Basis) Function(k, sample int) float64 {
	return b.axes[0].weights[sample][k-b.axes[0].first[sample]]
}

// At returns the value of a surface at a sample.
func (b *Basis) At(coefficients []float64, sample int) (value float64) {
	across, down := b.axes[0], b.axes[1]
	x, y := sample%len(across.first), sample/len(across.first)
	for k, wy := range down.weights[y][:down.order] {
		for j, wx := range across.weights[x][:across.order] {
			value += wx * wy * coefficients[(down.first[y]+k)*across.count+across.first[x]+j]
		}
	}
	return value
}
