package method

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/search"
)

// Summit returns a proven bound, of at least 1, on the height of any certificate,
// and the highest peak that it met. If that is well below 1, there may be a higher one.
func Summit(p *model.Problem, c model.Certificate, poll model.Poll) (ceiling float64, peak search.Peak, err error) {
	g, s := newGridless(p, Settings{MaxCells: max(100_000, 8*p.Op.Len)}), snapshot{certificate: c}
	closer := g.fromRoot(closely)
	closer.Relative = 1e-3
	best, err := g.cover(&s, closer, poll)
	if err != nil {
		return math.Inf(1), peak, err
	}
	lo, hi := g.space.Extent(best)
	climber := search.NewClimber(p, c)
	for i, start := range search.Lattice(p.Op, lo, hi, 0.5, 4) {
		found, err := climber.From(start, poll)
		if err != nil {
			return math.Inf(1), peak, err
		}
		if i == 0 || found.Height > peak.Height {
			peak = found
		}
	}
	return s.ceiling, peak, nil
}
