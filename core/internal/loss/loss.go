// Package loss holds the data terms f. Each is a sum over samples of a convex,
// nonnegative function of the residual r = y − model.
package loss

// Loss is one sample's term, for a measurement y and a residual r.
type Loss interface {
	Value(y, r float64) float64

	// Slope is the derivative in r. Divided by λ it is the dual variable q.
	Slope(y, r float64) float64

	// Curvature is the second derivative in r, or damping times Slope/r if that
	// is more. Newton's method needs it positive, and damping is at most 1.
	Curvature(y, r, damping float64) float64

	// Conjugate is sup_r p·r − Value(y, r), on which the lower bound rests. It is
	// asked only for p between 0 and a value that Slope has returned.
	Conjugate(y, p float64) float64

	// Radius bounds √(Σ w·r²) over the residuals whose terms, each times its
	// weight w, sum to at most value. No weight is below lightest.
	Radius(value, lightest float64) float64
}

// Entry describes a loss.
type Entry struct {
	Name, Summary string

	// Counts says that the loss is defined for positive models and
	// nonnegative measurements only.
	Counts bool

	// Ball says that the loss is a hard constraint on the sum that New gives.
	Ball bool

	New func(delta float64) Loss
}

// Table lists the losses, the default first.
var Table = []Entry{
	{Name: "squares", Summary: "Half the sum of squared residuals: right for Gaussian noise.",
		New: func(float64) Loss { return Squares{} }},
	{Name: "huber", Summary: "Squared for small residuals and linear for large ones, so outliers pull less.",
		New: func(delta float64) Loss { return huber{delta} }},
	{Name: "poisson", Summary: "The likelihood of photon counts over a known background.", Counts: true,
		New: func(float64) Loss { return poisson{} }},
	{Name: "ball", Summary: "The lightest measure that fits the data to within a radius; at radius 0, exactly.", Ball: true,
		New: func(float64) Loss { return Squares{} }},
}
