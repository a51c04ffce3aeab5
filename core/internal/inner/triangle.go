package inner

import (
	"math"

	"example.org/spikegrid/core/internal/vec"
)

// triangle is the upper triangular R with RᵀR = AᵀWA over the active columns.
// Column j is stored as its j+1 top entries. gonum has no way to delete a
// column from a factorisation, and factorising afresh would cost K times more.
type triangle struct {
	columns [][]float64
	cos     []float64 // the rotations of the last removal
	sin     []float64
}

// grow appends a column of zeros and returns it.
func (r *triangle) grow() []float64 {
	n := len(r.columns)
	if n == cap(r.columns) {
		r.columns = append(r.columns, nil)
	}
	r.columns = r.columns[:n+1]
	if cap(r.columns[n]) <= n {
		r.columns[n] = make([]float64, 0, n+16)
	}
	r.columns[n] = vec.Zeros(r.columns[n], n+1)
	return r.columns[n]
}

// short is the length below which a call of a vector loop costs more than the loop.
const short = 24

// forward overwrites b with R⁻ᵀb, using the first len(b) columns. After a full
// step b is zero but for the column that has just entered.
func (r *triangle) forward(b []float64) {
	first := 0
	for first < len(b) && b[first] == 0 {
		first++
	}
	for j := first; j < len(b); j++ {
		column, known := r.columns[j], b[first:j]
		sum := 0.0
		if above := column[first:j]; len(above) < short {
			for i, v := range above[:len(known)] {
				sum += v * known[i]
			}
		} else {
			sum = vec.Dot(above, known)
		}
		b[j] = (b[j] - sum) * (1 / column[j]) // a division that need not wait for the sum
	}
}

// backward overwrites b with R⁻¹b.
func (r *triangle) backward(b []float64) {
	for j := len(b) - 1; j >= 0; j-- {
		column := r.columns[j]
		x := b[j] * (1 / column[j])
		if b[j] = x; j < short {
			for i, v := range column[:j] {
				b[i] -= x * v
			}
		} else {
			vec.AddScaled(b, -x, column[:j])
		}
	}
}

// remove deletes column i. Rotation k of cos and sin, on rows i+k and i+k+1,
// has then made the rest triangular again.
func (r *triangle) remove(i int) {
	spare, last := r.columns[i], len(r.columns)-1
	r.cos, r.sin = r.cos[:0], r.sin[:0]
	for j := i; j < last; j++ {
		column := r.columns[j+1]
		for k, c := range r.cos {
			s, a, b := r.sin[k], column[i+k], column[i+k+1]
			column[i+k], column[i+k+1] = c*a+s*b, c*b-s*a
		}
		length := math.Sqrt(column[j]*column[j] + column[j+1]*column[j+1])
		r.cos, r.sin = append(r.cos, column[j]/length), append(r.sin, column[j+1]/length)
		column[j] = length
		r.columns[j] = column[:j+1]
	}
	r.columns[last] = spare
	r.columns = r.columns[:last]
}
