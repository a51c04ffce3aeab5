package background

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/twofold"
	"example.org/spikegrid/core/internal/vec"
)

// Terms is a documented basis. For each of its members it offers a working term,
// such that the first k of either span the same space.
type Terms interface {
	count() int

	// constant returns the index of the member that is 1 everywhere, or −1.
	constant() int

	// column returns a working term at every sample, each value to within
	// termError of itself, or nil if the earlier ones are known to span it.
	column(k int) []float64

	// factors returns numbers whose product is a working term at one sample, exactly.
	factors(k, m int) []twofold.Number

	// recipe returns a working term in the documented basis.
	recipe(k int) []float64

	// evaluate visits Σ coefficients[k]·member k at each sample, with a bound on
	// the sum of those products' absolute values.
	evaluate(coefficients []float64, visit func(m int, value twofold.Number, size float64))
}

// termError covers the rounding of a product of three centred coordinates.
const termError = 8 * vec.Epsilon

// HoldsConstants reports whether an offset can be taken off the data.
func HoldsConstants(t Terms) bool { return t.constant() >= 0 }

// Columns are terms given by their values, which are taken to be exact.
type Columns [][]float64

func (c Columns) count() int             { return len(c) }
func (c Columns) column(k int) []float64 { return slices.Clone(c[k]) }

func (c Columns) factors(k, m int) []twofold.Number { return []twofold.Number{{Hi: c[k][m]}} }

func (c Columns) constant() int {
	return slices.IndexFunc(c, func(column []float64) bool {
		return !slices.ContainsFunc(column, func(v float64) bool { return v != 1 })
	})
}

func (c Columns) recipe(k int) []float64 {
	recipe := make([]float64, len(c))
	recipe[k] = 1
	return recipe
}

func (c Columns) evaluate(coefficients []float64, visit func(int, twofold.Number, float64)) {
	for m := range c[0] {
		var sum twofold.Number
		size := 0.0
		for k, coefficient := range coefficients {
			term := twofold.Product(coefficient, c[k][m])
			sum, size = sum.Add(term), size+math.Abs(term.Hi)
		}
		visit(m, sum, size)
	}
}
