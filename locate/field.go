package locate

import (
	"math"
	"slices"
	"sort"
)

// field is data on a tensor grid. A signal is an image of one row, so that
// every estimate is written once.
type field struct {
	dim    int
	axes   [2][]float64 // coordinates, in typical steps of the original samples
	values []float64
	counts []float64 // how many samples each value is the mean of; 0 where it is missing
}

// extent is the length that an axis's samples cover.
func (f *field) extent(d int) float64 { return f.axes[d][len(f.axes[d])-1] - f.axes[d][0] + 1 }

// at returns the coordinates of a sample.
func (f *field) at(i int) [2]float64 {
	return [2]float64{f.axes[0][i%len(f.axes[0])], f.axes[1][i/len(f.axes[0])]}
}

// with returns the same grid holding other data.
func (f *field) with(values, counts []float64) *field { return &field{f.dim, f.axes, values, counts} }

// minus returns the field less one value per sample.
func (f *field) minus(values []float64) *field {
	difference := make([]float64, len(values))
	for i, v := range values {
		difference[i] = f.values[i] - v
	}
	return f.with(difference, f.counts)
}

// within returns the indices first ≤ i < end of the coordinates near centre.
func within(axis []float64, centre, radius float64) (first, end int) {
	first = sort.SearchFloat64s(axis, centre-radius)
	return first, first + sort.Search(len(axis)-first, func(i int) bool { return axis[first+i] > centre+radius })
}

// around visits the samples that lie within radius of centre.
func (f *field) around(centre [2]float64, radius float64, visit func(i int)) {
	top, bottom := within(f.axes[1], centre[1], radius)
	for y := top; y < bottom; y++ {
		dy := f.axes[1][y] - centre[1]
		left, right := within(f.axes[0], centre[0], math.Sqrt(max(radius*radius-dy*dy, 0)))
		for x := left; x < right; x++ {
			visit(y*len(f.axes[0]) + x)
		}
	}
}

// binned averages over bins of the given width. Filters run on bins of a
// fraction of σ, so that their cost does not grow with σ.
func (f *field) binned(width float64) *field {
	coarse := &field{dim: f.dim}
	var bins [2][]int
	for d, axis := range f.axes {
		// The shift keeps evenly spaced samples clear of the bins' edges.
		bin := func(i int) float64 { return math.Floor((axis[i] - axis[0] + 0.5) / width) }
		for first, end := 0, 0; first < len(axis); first = end {
			sum := 0.0
			for ; end < len(axis) && bin(end) == bin(first); end++ {
				sum += axis[end]
				bins[d] = append(bins[d], len(coarse.axes[d]))
			}
			coarse.axes[d] = append(coarse.axes[d], sum/float64(end-first))
		}
	}
	size := len(coarse.axes[0]) * len(coarse.axes[1])
	coarse.values, coarse.counts = make([]float64, size), make([]float64, size)
	for i, v := range f.values {
		j := bins[1][i/len(bins[0])]*len(coarse.axes[0]) + bins[0][i%len(bins[0])]
		coarse.values[j] += f.counts[i] * v
		coarse.counts[j] += f.counts[i]
	}
	coarse.values = ratio(coarse.values, coarse.counts)
	return coarse
}

// forWidth bins the field so that σ still spans at least two samples.
func (f *field) forWidth(sigma float64) *field { return f.binned(max(math.Floor(sigma/2), 1)) }

// present returns the values that are not missing.
func (f *field) present() (values []float64) {
	for i, v := range f.values {
		if f.counts[i] > 0 {
			values = append(values, v)
		}
	}
	return values
}

// independent is about how many sources fit side by side on the samples that are present.
func (f *field) independent(sigma float64) float64 {
	n := float64(len(f.present())) / float64(len(f.values))
	for d := range f.dim {
		n *= f.extent(d) / (2.5 * sigma)
	}
	return n
}

// span returns the least and the greatest value.
func (f *field) span() (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for i, v := range f.values {
		if f.counts[i] > 0 {
			lo, hi = min(lo, v), max(hi, v)
		}
	}
	return lo, hi
}

// isWhole reports values that are all integers.
func (f *field) isWhole() bool {
	return !slices.ContainsFunc(f.values, func(v float64) bool { return v != math.Trunc(v) })
}
