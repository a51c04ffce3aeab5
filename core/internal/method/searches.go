package method

import (
	"cmp"
	"slices"

	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/search"
)

// Search is a way for Frank-Wolfe to find the certificate's maximiser.
type Search struct {
	Name, Summary string
	Heuristic     bool

	// starts returns points from which to climb, at least one. The outcome is
	// that of the run if no climb gets above 1.
	starts func(g *gridless, s *snapshot, poll model.Poll) ([]operator.Point, Outcome, error)
}

// Searches lists the searches, the default first.
var Searches = []Search{
	{Name: "multi-start", Heuristic: true, starts: multiStart,
		Summary: "Local ascents from a set of starting points: a heuristic that can miss the highest peak."},
	{Name: "branch-and-bound", starts: branchAndBound,
		Summary: "Cell bounds close in on the highest peak, and prove that there is no higher one."},
}

// multiStart starts all over the domain, and from each atom: late in a run the
// highest peaks are right beside them.
func multiStart(g *gridless, s *snapshot, _ model.Poll) ([]operator.Point, Outcome, error) {
	op := g.problem.Op
	starts := slices.Clone(g.settings.StartPoints)
	if len(starts) == 0 {
		starts = search.Spread(op.Dim, cmp.Or(g.settings.Starts, search.Enough(op, 1)))
	}
	for _, a := range s.points {
		if a.Weight != 0 {
			starts = append(starts, a.Position)
		}
	}
	return starts, Converged, nil
}

// branchAndBound finds a box in which the height passes 1 by nearly as much as it
// does anywhere. Its cells prove the iteration's lower bound as well.
func branchAndBound(g *gridless, s *snapshot, poll model.Poll) ([]operator.Point, Outcome, error) {
	best, err := g.cover(s, bound.Search{Absolute: g.tolerance() / 4, Relative: 0.01, Budget: g.settings.MaxCells}, poll)
	if err != nil {
		return nil, Running, err
	}
	outcome := PrecisionLimit
	switch {
	case s.ceiling <= 1+max(2*g.tolerance(), 1e-9):
		outcome = Converged
	case 2*len(s.leaves) >= g.settings.MaxCells: // at least half of the boxes judged are leaves
		outcome = CellLimit
	}
	lo, hi := g.space.Extent(best)
	return search.Lattice(g.problem.Op, lo, hi, 0.5, 4), outcome, nil
}

// mostPaths is the most ascents whose paths are kept. More cannot be told apart in a picture.
const mostPaths = 1024

// maximise adds the search's climbs to the snapshot's trials, and returns the highest.
func (g *gridless) maximise(s *snapshot, poll model.Poll) (*Trial, Outcome, error) {
	starts, outcome, err := g.settings.Search.starts(g, s, poll)
	if err != nil {
		return nil, Running, err
	}
	best, climber := len(s.trials), search.NewClimber(g.problem, s.certificate)
	climber.KeepPaths = len(starts) <= mostPaths
	for _, start := range starts {
		peak, err := climber.From(start, poll)
		if err != nil {
			return nil, Running, err
		}
		s.trials = append(s.trials, Trial{From: start, To: peak.Position, Height: peak.Height, Path: peak.Path})
		if peak.Height > s.trials[best].Height {
			best = len(s.trials) - 1
		}
	}
	return &s.trials[best], outcome, nil
}
