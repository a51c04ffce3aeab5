// Package kernel defines measurement operators: the functions a_m with which a
// source at x contributes a_m(x) to sample m.
//
// A [Kernel] is a product of one [Axis] per dimension. In one dimension that
// covers any family of smooth functions. Implement [Axis] to bring your own.
package kernel

// MaxOrder is the highest derivative that an [Axis] is asked to bound.
const MaxOrder = 5

// Kernel is the operator A on the unit cube, with one to three axes. The sample
// with indices (i, j, k) measures the product of function i of the first axis,
// function j of the second and function k of the third. Samples are stored with
// the first axis fastest.
type Kernel []Axis

// Len returns the number of samples, M.
func (k Kernel) Len() int {
	n := 1
	for _, axis := range k {
		n *= axis.Len()
	}
	return n
}

// Axis is a family of functions φ_m on [0, 1], one per sample along an axis.
//
// The solver's proofs rest on Bound and Support, so neither may ever
// underestimate. Methods must be safe for concurrent use.
type Axis interface {
	// Len returns the number of functions.
	Len() int

	// Scale returns the length over which the functions change appreciably,
	// such as σ. It guides heuristics and speed, never a proof.
	Scale() float64

	// Eval sets dst[k] to the k-th derivative of φ_m at x, for every k below
	// len(dst), which is at most MaxOrder. The solver allows for an error of
	// some hundred units in the last place of the function's size near x.
	Eval(m int, x float64, dst []float64)

	// Bound returns an upper bound on the absolute value of the derivative of
	// φ_m of the given order, from 0 to MaxOrder, over [lo, hi]. Where that
	// derivative does not exist throughout, it returns +Inf and the solver
	// uses a lower order. Orders 0 to 2 must be finite.
	Bound(m int, lo, hi float64, order int) float64

	// Support returns the functions first ≤ m < end that matter on [lo, hi],
	// and a bound on the sum of |φ_m| over all the others, anywhere in it. The
	// solver fits with the former alone, so tail should be at rounding level.
	// A smaller interval must not give a larger range. (0, Len(), 0) is always
	// right, and a narrower range is what makes long signals fast.
	Support(lo, hi float64) (first, end int, tail float64)
}

// Regular returns the n sample positions i/n.
func Regular(n int) []float64 {
	positions := make([]float64, n)
	for i := range positions {
		positions[i] = float64(i) / float64(n)
	}
	return positions
}
