// Package field holds a signal or an image as the stages see it. A signal is an
// image of one row, so that each stage is written once.
package field

import (
	"math"
	"slices"
	"sort"
)

// Field is data on a tensor grid. Lengths are in typical steps between samples,
// so that no estimate depends on the file's units.
type Field struct {
	Dim     int
	Axes    [2][]float64
	Values  []float64 // row by row; an absent sample holds a stand-in that filters can pass over
	Present []bool
}

// Width is the number of samples in a row.
func (f *Field) Width() int { return len(f.Axes[0]) }

// Extent is the length that an axis's samples cover.
func (f *Field) Extent(d int) float64 { return f.Axes[d][len(f.Axes[d])-1] - f.Axes[d][0] + 1 }

// At returns the coordinates of a sample.
func (f *Field) At(i int) [2]float64 {
	return [2]float64{f.Axes[0][i%f.Width()], f.Axes[1][i/f.Width()]}
}

// Nearest returns the sample that is nearest to a point.
func (f *Field) Nearest(point [2]float64) int {
	return Nearest(f.Axes[1], point[1])*f.Width() + Nearest(f.Axes[0], point[0])
}

// Nearest returns the index of the coordinate that is nearest to x.
func Nearest(axis []float64, x float64) int {
	i := min(sort.SearchFloat64s(axis, x), len(axis)-1)
	if i > 0 && x-axis[i-1] < axis[i]-x {
		i--
	}
	return i
}

// StepAt is the mean step along a row, among the samples within about 2σ of column x.
func (f *Field) StepAt(x int, sigma float64) float64 {
	reach := int(2*sigma) + 1
	lo, hi := max(x-reach, 0), min(x+reach, f.Width()-1)
	return max((f.Axes[0][hi]-f.Axes[0][lo])/float64(hi-lo), 0.01)
}

// Remove marks samples as absent.
func (f *Field) Remove(samples []int) {
	for _, i := range samples {
		f.Present[i] = false
	}
}

// With returns the same samples holding other values.
func (f *Field) With(values []float64) *Field { return &Field{f.Dim, f.Axes, values, f.Present} }

// Span returns the least and the greatest value that is present.
func (f *Field) Span() (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for i, v := range f.Values {
		if v < lo && f.Present[i] {
			lo = v
		}
		if v > hi && f.Present[i] {
			hi = v
		}
	}
	return lo, hi
}

// Bridge gives each absent sample a value between its row's nearest present ones.
func (f *Field) Bridge() {
	first := slices.Index(f.Present, true)
	if first < 0 || !slices.Contains(f.Present, false) {
		return
	}
	width := f.Width()
	for start := 0; start < len(f.Values); start += width {
		row, present, last := f.Values[start:start+width], f.Present[start:start+width], -1
		for x := range row {
			if !present[x] {
				continue
			}
			for gap := last + 1; gap < x; gap++ {
				if row[gap] = row[x]; last >= 0 {
					row[gap] += (row[last] - row[x]) * float64(x-gap) / float64(x-last)
				}
			}
			last = x
		}
		for x := last + 1; x < width; x++ {
			switch {
			case last >= 0:
				row[x] = row[last]
			case start > 0:
				row[x] = f.Values[start-width+x]
			default:
				row[x] = f.Values[first]
			}
		}
	}
}

// Box is the samples with From[d] ≤ index < To[d] along each axis.
type Box struct{ From, To [2]int }

// Whole is the box of all samples.
func (f *Field) Whole() Box { return Box{To: [2]int{len(f.Axes[0]), len(f.Axes[1])}} }

// Between returns the box of the samples that lie from one corner to the other.
func (f *Field) Between(lo, hi [2]float64) Box {
	box := f.Whole()
	for d := range f.Dim {
		box.From[d] = search(f.Axes[d], lo[d])
		box.To[d] = max(search(f.Axes[d], hi[d]), box.From[d])
	}
	return box
}

// search returns the index of the first coordinate that is at least x. On even samples it needs no search.
func search(axis []float64, x float64) int {
	if x > 0 && x < float64(len(axis)-1) {
		if i := int(x) + 1; axis[i-1] < x && x <= axis[i] {
			return i
		}
	}
	return sort.SearchFloat64s(axis, x)
}

// Width is the number of samples in one of its rows.
func (b Box) Width() int { return b.To[0] - b.From[0] }

// Len is the number of its samples.
func (b Box) Len() int { return b.Width() * (b.To[1] - b.From[1]) }

// Index numbers its samples row by row.
func (b Box) Index(x, y int) int { return (y-b.From[1])*b.Width() + x - b.From[0] }

// Meet returns the samples that are in both boxes.
func (b Box) Meet(other Box) Box {
	for d := range 2 {
		b.From[d] = max(b.From[d], other.From[d])
		if b.To[d] = min(b.To[d], other.To[d]); b.To[d] <= b.From[d] {
			return Box{}
		}
	}
	return b
}

// Row returns row y of a part of the box, from one value per sample of the box.
func (b Box) Row(values []float64, part Box, y int) []float64 {
	return values[b.Index(part.From[0], y):][:part.Width()]
}

// Step returns the median step between coordinates that differ, or 0 if none do.
func Step(axis []float64) float64 {
	var steps []float64
	for i, x := range axis[1:] {
		if step := x - axis[i]; step > 0 {
			steps = append(steps, step)
		}
	}
	return Quantile(steps, 0.5)
}
