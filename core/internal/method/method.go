// Package method holds the algorithms that can be stepped through: the paper's
// adaptive refinement and its rivals. A new one is a file and an entry in [Table].
package method

import (
	"time"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
)

// Entry describes a method.
type Entry struct {
	Name, Summary string
	Heuristic     bool // its search may miss sources, though its lower bound holds
	Grid          bool // it works on a tree of cells, with a selector
	New           func(*model.Problem, Settings) Method
}

// Table lists the methods, the default first.
var Table = []Entry{
	{Name: "refine", Grid: true, New: newRefine,
		Summary: "The paper's method: solve on a grid, and split only the cells where the certificate may pass 1."},
	{Name: "uniform", Grid: true, New: newUniform,
		Summary: "Split every cell at every level: simple, and exponential in the precision."},
	{Name: "frank-wolfe", Heuristic: true, New: newFrankWolfe,
		Summary: "Add the certificate's highest peak to a set of fixed points, and solve for all their weights."},
	{Name: "sliding-frank-wolfe", Heuristic: true, New: newSliding,
		Summary: "Frank-Wolfe, and after each new point all positions and weights slide to a local minimum."},
	{Name: "particles", Heuristic: true, New: newParticles,
		Summary: "Gradient descent on the positions and weights of many more particles than sources."},
	{Name: "hybrid", New: newRelay,
		Summary: "Refine coarsely, descend, and prove; refine further only where the proof fails."},
}

// Settings are a run's settings, checked, with defaults filled in.
type Settings struct {
	Selector        Selector
	Precision       int
	MaxCells        int
	GlobalConstants bool
	RestrictFinal   bool
	Search          Search
	Starts          int     // 0 leaves the number to the method
	Particles       int     // likewise
	Tolerance       float64 // the gap to aim for, as a share of the objective; 0 leaves it to the method

	Partition   []operator.Point // each in turn splits the cell that holds it, before iteration 0
	StartPoints []operator.Point // in place of Starts points evenly spread
}

// Method is a run of an algorithm.
type Method interface {
	// Step does one iteration. If poll stops it, the next call does that iteration.
	Step(poll model.Poll) (Report, error)

	// Ceiling returns a proven bound, of at least 1, on the height of any
	// certificate. It is asked after a whole Step, and changes nothing in View.
	Ceiling(c model.Certificate, poll model.Poll) (float64, error)

	View
}

// Splitter is a [Method] whose cells can be split by hand.
type Splitter interface {
	// Choose makes the next Step split the cells that hold the points, in place of
	// those that the method picked. An error says why not, and nothing has changed.
	Choose(points []operator.Point) error
}

// Interim is a [Method] whose iterations are long enough for part of one to be worth having.
type Interim interface {
	// Interim returns the measure at which a poll stopped a Step and its objective, or +Inf if there is none.
	Interim() (model.Measure, float64)
}

// View shows the state that the last iteration left.
type View interface {
	Certificate() model.Certificate

	// Cells returns the cells on which the certificate was bounded, and CellAt the one that holds x.
	Cells() []Cell
	CellAt(x operator.Point) (Cell, bool)

	// Vertices returns every point that may carry an atom.
	Vertices() []operator.Point

	// Points returns those points with their weights if they lie on no grid, and
	// Trials the moves that led to them.
	Points() []model.Atom
	Trials() []Trial
}

// Outcome says whether a method has ended, and why.
type Outcome int

// The outcomes.
const (
	Running Outcome = iota
	Converged
	CellLimit
	PrecisionLimit
	Infeasible
)

// Report is what an iteration arrived at.
type Report struct {
	Outcome   Outcome
	Measure   model.Measure
	Objective float64
	Proof     model.Proof // its certificate need last only until the next Step

	Vertices, Candidates, Level int

	// Final, unless nil, is the run's answer in place of the best measure seen.
	Final *model.Measure

	// Polished says that the measure is at a local minimum, and that LowerBound is
	// as close as its certificate allows: nothing is left for the polish to do.
	Polished bool

	// Spread is how far apart atoms that stand for one source may lie, in units
	// of the kernel's scale. The polish merges them.
	Spread float64

	// Auditing is the time spent on a lower bound that the method itself has no
	// use for. The history leaves it out, or it would slow the rivals unfairly.
	Auditing time.Duration
}

// Cell is a box with what is known of the certificate on it.
type Cell struct {
	Lo, Hi               operator.Point
	Level                int
	Bound                float64
	Gradient             float64 // if HasGradient: positive if the cell holds no maximiser
	HasGradient          bool
	Candidate, Splitting bool
}

// Trial is one move of a local search, of a sliding atom or of a particle.
type Trial struct {
	From, To operator.Point
	Height   float64 // of the certificate, at To
	Chosen   bool
	Path     []operator.Point // of an ascent, From and To included; nil if it was not kept
}

// every polls at each n-th turn of a loop.
func every(n, turn int, poll model.Poll) error {
	if turn%n != n-1 {
		return nil
	}
	return poll()
}

// light is the n of [every] for a loop whose turns touch no samples.
const light = 1 << 12
