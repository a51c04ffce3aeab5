// Package core recovers point sources from blurred samples, off the grid, and
// proves how far its answer can be from the optimum.
//
// It solves min λ‖μ‖ + f(Aμ) over the measures μ on the unit cube, in one to
// three dimensions, by the adaptive refinement of "Grid is Good" (Flinth,
// de Gournay and Weiss, 2025, doi:10.5802/ojmo.39). Describe a [Problem], pass it
// to [New], and call [Solver.Solve], or [Solver.Step] to watch.
//
// The certificate is the function η = A*q with q = −∇f/λ. A measure is optimal
// when η is the sign of the weight at each atom and its height is at most 1
// everywhere. "Height" is |η|, or η itself if weights must be nonnegative.
//
// A misuse is an error from [New]. An outcome, such as a limit met, is a [Status].
package core
