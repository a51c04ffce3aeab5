package core

import (
	"time"

	"example.org/spikegrid/core/kernel"
)

// Limits on a problem and its settings. Input beyond them is refused.
const (
	MaxSamples    = 1 << 24 // samples in all, a 4096×4096 image
	MaxPrecision  = 30      // Settings.Precision
	MaxCells      = 1 << 25 // Settings.MaxCells
	MaxBackground = 16      // columns of Problem.Background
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
// Only Kernel and Measurements are required.
type Problem struct {
	Kernel       kernel.Kernel // the operator A
	Measurements []float64     // y, first axis fastest
	Missing      []bool        // samples to ignore; nil for none
	Lambda       float64       // λ; 0 means 1
	Constraint   string        // one of [Constraints]; "" means "signed"
	Loss         string        // f, one of [Losses]; "" means "squares", ½‖· − y‖²
	HuberDelta   float64       // the residual at which the "huber" loss turns linear; 0 means 1

	// Baseline is a known background, one value per sample; nil for none.
	// The "poisson" loss needs one that is positive everywhere.
	Baseline []float64

	// Background holds columns, one value per sample each, whose coefficients
	// are fitted with the sources and not penalised (the paper's u_K).
	Background [][]float64
}

// Settings says how to solve a problem. The zero value is a good default.
type Settings struct {
	Method    string // one of [Methods]; "" means "refine"
	Selector  string // one of [Selectors]; "" means "taylor"
	Precision int    // J: stop once every candidate's edge is below 2^−J; 0 means 13
	NoPolish  bool   // return the grid's atoms, without merging them and taking Newton steps

	// GlobalConstants makes the paper's selectors use κ₁‖q‖ and κ₂‖q‖ in every
	// cell, in place of constants worked out per cell.
	GlobalConstants bool

	// RestrictFinal solves once more at the end, on the candidates' vertices only.
	RestrictFinal bool

	Search    string // how Frank-Wolfe finds the maximiser, one of [Searches]; "" means "multi-start"
	Starts    int    // starting points of the "multi-start" search; 0 picks a number from the kernel's scale
	Particles int    // particles of the "particles" method; 0 picks a number from the kernel's scale

	MaxCells      int           // 0 means 100,000, or 8 per sample if that is more
	MaxIterations int           // 0 means 10,000
	TimeLimit     time.Duration // solving time, summed over calls; 0 means 30 s, plus 1 s for every 4,000 samples
}
