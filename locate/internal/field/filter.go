package field

import (
	"math"
	"slices"
)

// Soften blurs rows of the given width in place, by passes of the filter
// (1 2 1)/4 along each axis. Each adds half a squared step of variance.
func Soften(values []float64, width, passes int) {
	above := make([]float64, width)
	for range passes {
		for start := 0; start < len(values); start += width {
			row := values[start : start+width]
			left, here := row[0], row[0]
			for x, right := range row[1:] {
				row[x] = (left + right + 2*here) / 4
				left, here = here, right
			}
			row[width-1] = (left + 3*here) / 4
		}
		if len(values) == width {
			continue
		}
		copy(above, values)
		for start := 0; start < len(values); start += width {
			row, below := values[start:][:width], values[min(start+width, len(values)-width):][:width]
			for x, here := range row {
				row[x], above[x] = (above[x]+below[x]+2*here)/4, here
			}
		}
	}
}

// Binned returns the means over bins of size samples along each axis, and how
// many samples are present in each.
func (f *Field) Binned(size int) (coarse *Field, counts []float64) {
	coarse = &Field{Dim: f.Dim}
	for d, axis := range f.Axes {
		for bin := range slices.Chunk(axis, size) {
			coarse.Axes[d] = append(coarse.Axes[d], (bin[0]+bin[len(bin)-1])/2)
		}
	}
	n := coarse.Whole().Len()
	coarse.Values, coarse.Present, counts = make([]float64, n), make([]bool, n), make([]float64, n)
	for y := range f.Axes[1] {
		row, present := f.Values[y*f.Width():][:f.Width()], f.Present[y*f.Width():][:f.Width()]
		for j, first := y/size*coarse.Width(), 0; first < len(row); j, first = j+1, first+size {
			sum, count := 0.0, 0
			for x := first; x < min(first+size, len(row)); x++ {
				if present[x] {
					sum, count = sum+row[x], count+1
				}
			}
			coarse.Values[j], counts[j] = coarse.Values[j]+sum, counts[j]+float64(count)
		}
	}
	for j, count := range counts {
		if count > 0 {
			coarse.Values[j], coarse.Present[j] = coarse.Values[j]/count, true
		}
	}
	return coarse, counts
}

// Quantile returns the value below which a share of the values lie, or 0 if
// there are none. Of many it looks at a few thousand, evenly spread.
func Quantile(values []float64, share float64) float64 {
	if len(values) == 0 {
		return 0
	}
	const enough = 2048
	n := min(len(values), enough)
	picked := make([]float64, n)
	for i := range picked {
		// The golden ratio's multiples keep the picks off any one column of an image.
		_, jitter := math.Modf(float64(i) * math.Phi)
		picked[i] = values[int((float64(i)+jitter)*float64(len(values))/float64(n))]
	}
	slices.Sort(picked)
	return picked[min(int(share*float64(n)), n-1)]
}
