package kernel

// Point is a position in the unit cube. Coordinates beyond the dimension are 0.
type Point = [3]float64

// Jet is a function's value, gradient and Hessian at a point.
type Jet struct {
	Value    float64
	Gradient [3]float64
	Hessian  [3][3]float64
}

// General is any family of twice differentiable functions a_m on the unit cube,
// one per sample. The samples need have nothing to do with the cube's axes.
//
// The solver's proofs rest on Eval and Curvature. Methods must be safe for
// concurrent use. A kernel that also is [Local] costs less on many samples.
type General interface {
	// Dim returns the number of a source's coordinates, from 1 to 3.
	Dim() int

	// Len returns the number of samples, M.
	Len() int

	// Scale returns the shortest length over which the functions change
	// appreciably, such as σ. It guides heuristics and speed, never a proof.
	Scale() float64

	// Eval returns a_m and its two derivatives at x. The solver allows for an
	// error of some hundred units in the last place of the function's size near x.
	Eval(m int, x Point) Jet

	// Curvature is the paper's κ₂ for one sample: a finite upper bound on the
	// spectral norm of the Hessian of a_m over the box from lo to hi. A constant
	// will do; a tighter bound saves cells.
	Curvature(m int, lo, hi Point) float64
}

// Local is a [General] kernel whose sources each reach only some of the samples.
type Local interface {
	General

	// Shape returns the samples along each axis of the array that holds them, the
	// first axis fastest, and 1 for an axis that it lacks. Work is most local if
	// these axes run along the cube's first ones.
	Shape() [3]int

	// Support returns the samples that matter on the box from lo to hi, those with
	// first[d] ≤ index < end[d] along each axis of the array, and a bound on the sum
	// of |a_m| over all the others, anywhere in the box. The solver fits with the
	// former alone, so tail should be at rounding level. A box within another must
	// not give a larger range. Axes of length 1 are ignored.
	Support(lo, hi Point) (first, end [3]int, tail float64)
}
