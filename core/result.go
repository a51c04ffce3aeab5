package core

import "time"

// Status says whether a run has ended, and why.
type Status string

// The statuses. Whatever it is, a result holds the best measure so far and a valid bound.
const (
	Running        Status = "running"
	Converged      Status = "converged"
	CellLimit      Status = "cell-limit"
	IterationLimit Status = "iteration-limit"
	TimeLimit      Status = "time-limit"
	PrecisionLimit Status = "precision-limit" // rounding hides what further refinement would need to see
	MemoryLimit    Status = "memory-limit"
	Infeasible     Status = "infeasible" // the "ball" loss holds no measure's samples
	Cancelled      Status = "cancelled"  // the run can go on with another context
)

// Result is the state of a run. It shares no memory with the solver.
type Result struct {
	Status     Status
	Spikes     []Spike   // the recovered measure, sorted by position
	Background []float64 // β, one coefficient per column of Problem.Background
	Smooth     []float64 // the coefficients of Problem.Smooth
	Objective  float64   // J of these, to 1e-10 of it or else rounded up; +Inf outside a "ball"
	LowerBound float64   // proven, for the optimum over the whole continuous domain
	Gap        float64   // Objective − LowerBound
	History    []Iteration
}

// Iteration is one row of a run's history.
type Iteration struct {
	Iteration  int           // from 0
	Vertices   int           // points that may carry an atom: the grid's vertices, or another method's points
	Candidates int           // cells that may hold a maximiser of |η| above 1
	Level      int           // the smallest cell has edge 2^−Level
	Objective  float64       // on this iteration's points, before any polish
	LowerBound float64       // the best so far
	Elapsed    time.Duration // solving time so far, less that of bounds which only audit a heuristic method
}

// FieldError reports a field of a [Problem] or of [Settings] that cannot be used.
type FieldError struct {
	Field  string // such as "lambda", "kernel" or "maxCells"
	Reason string // what is allowed
}

func (e *FieldError) Error() string { return e.Field + ": " + e.Reason }
