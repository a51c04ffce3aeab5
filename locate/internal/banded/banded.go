// Package banded solves normal equations by Cholesky's method. The refit solves
// thousands a frame with three to twenty unknowns, for which gonum's checks and
// condition estimate cost more than the solve, and it needs them to survive a
// dependent column.
package banded

import (
	"math"
	"slices"
)

// Matrix is symmetric, with entries at most Band from its diagonal.
type Matrix struct {
	N, Band int
	entries []float64
}

// Reset makes it the zero matrix of a size, keeping its memory.
func (m *Matrix) Reset(n, band int) {
	m.N, m.Band = n, min(band, max(n-1, 0))
	m.entries = slices.Grow(m.entries[:0], n*(m.Band+1))[:n*(m.Band+1)]
	clear(m.entries)
}

// Set makes it a copy of another.
func (m *Matrix) Set(other *Matrix) {
	m.N, m.Band, m.entries = other.N, other.Band, append(m.entries[:0], other.entries...)
}

// At points to the entry in row i and column j ≤ i.
func (m *Matrix) At(i, j int) *float64 { return &m.entries[(i+1)*m.Band+j] }

func (m *Matrix) row(i, from, to int) []float64 {
	return m.entries[(i+1)*m.Band+from : (i+1)*m.Band+to]
}

// Factor replaces the matrix by its Cholesky factor, with the diagonal inverted.
// An unknown whose column depends on the earlier ones is held at 0.
func (m *Matrix) Factor() {
	const dependent = 1e-13
	for i := range m.N {
		first := max(i-m.Band, 0)
		row := m.row(i, first, i+1)
		for j := first; j < i; j++ {
			row[j-first] = (row[j-first] - Dot(m.row(j, first, j), row)) * *m.At(j, j)
		}
		diagonal := row[i-first]
		pivot := diagonal - Dot(row[:i-first], row)
		if row[i-first] = 0; pivot > dependent*diagonal {
			row[i-first] = 1 / math.Sqrt(pivot)
		}
	}
}

// Whiten replaces b by L⁻¹b, for the factor L, and returns its squared norm: bᵀA⁻¹b.
func (m *Matrix) Whiten(b []float64) float64 {
	for i := range b {
		first := max(i-m.Band, 0)
		b[i] = (b[i] - Dot(m.row(i, first, i), b[first:])) * *m.At(i, i)
	}
	return Dot(b, b)
}

// Solve replaces b by A⁻¹b, once A is factored, and returns bᵀA⁻¹b.
func (m *Matrix) Solve(b []float64) float64 {
	form := m.Whiten(b)
	for i := m.N - 1; i >= 0; i-- {
		first := max(i-m.Band, 0)
		b[i] *= *m.At(i, i)
		for j, entry := range m.row(i, first, i) {
			b[first+j] -= entry * b[i]
		}
	}
	return form
}

// Dot returns the inner product of a with the start of b.
func Dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}
