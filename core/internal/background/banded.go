package background

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/vec"
)

// banded is the lower triangle of a matrix with a few diagonals, which may lie far apart.
type banded struct {
	n         int
	distances []int   // of those diagonals from the main one, ascending from 0
	slots     []int32 // by distance: the diagonal's index
	values    []float64
}

func newBanded(n int, distances []int) banded {
	b := banded{n, distances, make([]int32, distances[len(distances)-1]+1), make([]float64, n*len(distances))}
	for i, distance := range distances {
		b.slots[distance] = int32(i)
	}
	return b
}

// row returns row k's entries, by diagonal, as far as they lie in the matrix.
func (b *banded) row(k int) []float64 {
	row := b.values[k*len(b.distances):][:len(b.distances)]
	for b.distances[len(row)-1] > k {
		row = row[:len(row)-1]
	}
	return row
}

// addBlock adds a multiple of a symmetric band, with its corner at (row, column).
func (b *banded) addBlock(row, column int, times float64, band [][4]float64) {
	width, apart := len(b.distances), row-column
	for d := range 4 {
		below := b.values[row*width+int(b.slots[apart+d]):]
		for i := d; i < len(band); i++ {
			below[i*width] += times * band[i][d]
		}
		if apart > 0 && d > 0 {
			above := b.values[row*width+int(b.slots[apart-d]):]
			for i := d; i < len(band); i++ {
				above[(i-d)*width] += times * band[i][d]
			}
		}
	}
}

// times returns the symmetric matrix times x, in dst's memory.
func (b *banded) times(dst, x []float64) []float64 {
	dst = vec.Zeros(dst, b.n)
	for k := range b.n {
		row := b.row(k)
		sum := row[0] * x[k]
		for i, v := range row[1:] {
			l := k - b.distances[i+1]
			sum += v * x[l]
			dst[l] += v * x[k]
		}
		dst[k] += sum
	}
	return dst
}

// cholesky returns the factor, with no fill-in, of the matrix without the held
// unknowns and with a share, ridge, added to its diagonal. Its own diagonal is
// inverted. It is exact in one dimension, and in
// more if the curvature is a product over axes. Otherwise it is a preconditioner.
func (b *banded) cholesky(held []bool, ridge float64) banded {
	factor := banded{b.n, b.distances, b.slots, make([]float64, len(b.values))}
	scattered := make([]float64, b.n)
	for k := range b.n {
		if held[k] {
			continue
		}
		row, result := b.row(k), factor.row(k)
		pivot := row[0] * (1 + ridge)
		for i := len(row) - 1; i > 0; i-- {
			l := k - b.distances[i]
			sum, earlier := row[i], factor.row(l)
			for j, v := range earlier[1:] {
				sum -= v * scattered[l-b.distances[j+1]]
			}
			result[i] = sum * earlier[0]
			scattered[l] = result[i]
			pivot -= result[i] * result[i]
		}
		for _, distance := range b.distances[:len(row)] {
			scattered[k-distance] = 0
		}
		// Leaving out the fill-in can cost a pivot. That row then stands alone.
		if !(pivot > ridge/2*row[0]) {
			clear(result)
			pivot = row[0]
		}
		result[0] = 1 / math.Sqrt(pivot)
	}
	return factor
}

// divide overwrites x with the inverse of the factored matrix times it.
func (b *banded) divide(x []float64) {
	for k := range b.n {
		row, sum := b.row(k), x[k]
		for i, v := range row[1:] {
			sum -= v * x[k-b.distances[i+1]]
		}
		x[k] = sum * row[0]
	}
	for k := b.n - 1; k >= 0; k-- {
		row := b.row(k)
		x[k] *= row[0]
		for i, v := range row[1:] {
			x[k-b.distances[i+1]] -= v * x[k]
		}
	}
}

// solve returns the x with (matrix + ridge)·x = right, but 0 where the factor
// holds an unknown, by preconditioned conjugate gradients. Eight digits are
// enough, since callers repeat the step from the true residual.
func (b *banded) solve(factor *banded, ridge float64, right []float64, halted func() bool) []float64 {
	x, rest := make([]float64, b.n), slices.Clone(right)
	direction, eased := make([]float64, b.n), make([]float64, b.n)
	var image []float64
	first, previous := 0.0, math.Inf(1)
	for range 100 {
		copy(eased, rest)
		factor.divide(eased)
		size := vec.Dot(rest, eased)
		if first = max(first, size); !(size > 1e-16*first) || halted() {
			break
		}
		for k := range direction {
			direction[k] = eased[k] + size/previous*direction[k]
		}
		image = b.times(image, direction)
		for k, v := range direction {
			image[k] += ridge * b.values[k*len(b.distances)] * v
		}
		curvature := vec.Dot(direction, image)
		if !(curvature > 0) {
			break
		}
		vec.AddScaled(x, size/curvature, direction)
		vec.AddScaled(rest, -size/curvature, image)
		previous = size
	}
	return x
}
