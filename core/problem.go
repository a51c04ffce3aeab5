package core

import "example.org/spikegrid/core/kernel"

// Limits on a problem and its settings. Input beyond them is refused.
const (
	MaxSamples    = 1 << 24 // samples in all, a 4096×4096 image
	MaxPrecision  = 30      // Settings.Precision
	MaxCells      = 1 << 25 // Settings.MaxCells
	MaxBackground = 16      // columns of Problem.Background
	MaxSmooth     = 1 << 21 // coefficients of Problem.Smooth, times 7 for each axis
	MaxIterations = 1 << 20 // Settings.MaxIterations
	MaxPoints     = 1 << 16 // Settings.Starts and Settings.Particles
	MaxMagnitude  = 1e50    // absolute value of a measurement, and of λ and 1/λ
)

// Spike is a point source: one atom of a measure.
type Spike struct {
	Position []float64
	Weight   float64
}

// Problem is the minimisation of
//
//	J(μ) = λ‖μ‖ + f(Aμ + Baseline + Σ β_k·Background[k])
//
// over the measures μ on the unit cube, and over the free coefficients β.
// Only Measurements and one of Kernel and General are required.
type Problem struct {
	Kernel       kernel.Kernel  // the operator A
	General      kernel.General // in place of Kernel, an operator that is no product over axes
	Measurements []float64      // y, first axis fastest
	Missing      []bool         // samples to ignore; nil for none
	Lambda       float64        // λ; 0 means 1
	Constraint   string         // one of [Constraints]; "" means "signed"
	Loss         string         // f, one of [Losses]; "" means "squares", ½‖· − y‖²
	HuberDelta   float64        // the residual at which the "huber" loss turns linear; 0 means 1
	Radius       float64        // of the "ball" loss, which allows ‖· − y‖ ≤ Radius and nothing else

	// Weights holds a w ≥ 0 per sample, which multiplies its term of f; nil for
	// ones. For noise that varies, give the inverse of each sample's variance.
	Weights []float64

	// Baseline is a known background, one value per sample; nil for none.
	// The "poisson" loss needs one that is positive everywhere.
	Baseline []float64

	// BaselineRounding is what rounding took off a Baseline that is itself a sum; nil for zeros.
	BaselineRounding []float64

	// Background holds columns, one value per sample each, whose coefficients
	// are fitted with the sources and not penalised (the paper's u_K).
	Background [][]float64

	// Polynomial says that Background holds its [Polynomial.Columns]. The solver
	// then works with the exact powers, and keeps its digits however closely the
	// samples cluster. With any other columns it has no effect.
	Polynomial *Polynomial

	// Smooth is a fitted background of many local functions, in place of Background.
	Smooth *Smooth
}

// Polynomial is a background in the powers of u = 2z − 1, by degree and then first
// axis first: 1, u, v, u², uv, v² and so on.
type Polynomial struct {
	Degree    int         // 0 to 3
	Positions [][]float64 // z, along each axis of the samples
}

// Smooth is a background of uniform cubic B-splines, a product of Intervals[d] + 3
// of them along each axis of the samples. It costs time in proportion to the samples.
type Smooth struct {
	Intervals []int       // per axis, between its least and its greatest position
	Positions [][]float64 // of the samples along each axis; nil for evenly spaced ones

	// Floor is the least value of every coefficient, or of each, first axis fastest.
	// It keeps the background from sinking to let sources fill the gap. Ceiling is
	// the greatest. With y − Baseline between lo and hi, nil stands for
	// lo − 4(hi − lo), and for hi + 4(hi − lo) or the highest floor.
	Floor   []float64
	Ceiling *float64
}
