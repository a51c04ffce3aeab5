package method

import (
	"cmp"
	"slices"

	"example.org/spikegrid/core/internal/inner"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/polish"
)

// sliding is the sliding Frank-Wolfe method of Denoyelle, Duval, Peyré and
// Soubies. After each new point, all positions and weights descend together to a
// local minimum of J, and points without weight are dropped.
type sliding struct {
	frankWolfe
	from []model.Atom // where this iteration's slide began; nil until it has ended
}

func newSliding(p *model.Problem, s Settings) Method {
	f := &sliding{}
	f.init(p, s)
	f.correct = f.solveAndSlide
	return f
}

// Step implements [Method]. An iteration that is taken up again slides only once.
func (f *sliding) Step(poll model.Poll) (Report, error) {
	report, err := f.frankWolfe.Step(poll)
	if err == nil {
		f.from = nil
	}
	return report, err
}

func (f *sliding) solveAndSlide(poll model.Poll) ([]Trial, error) {
	if f.from == nil {
		if err := f.slide(poll); err != nil {
			return nil, err
		}
	}
	// A slide that was cut short or refused leaves the weights to be settled.
	if err := f.solve(poll); err != nil {
		return nil, err
	}
	f.sites = f.inner.Atoms()
	return f.moves(poll)
}

func (f *sliding) slide(poll model.Poll) error {
	if err := f.solve(poll); err != nil {
		return err
	}
	before := f.inner.Measure()
	after, fit, err := polish.Descend(f.problem, before, poll)
	if err != nil {
		return err
	}
	// Descend merges atoms that run together, which can cost more than it gains.
	if fit.Objective(after.Mass()) <= f.inner.Objective(before.Mass()) {
		sites := make([]*inner.Site, len(after.Atoms))
		weights := make([]float64, len(after.Atoms))
		for i, a := range after.Atoms {
			if err := poll(); err != nil {
				return err
			}
			sites[i], weights[i] = f.inner.NewSite(a.Position), a.Weight
		}
		f.sites = sites
		f.inner.Restart(f.sites, weights)
	}
	f.from = before.Atoms
	return nil
}

// moves pairs each atom with the nearest before the slide, which merges and reorders them.
func (f *sliding) moves(poll model.Poll) ([]Trial, error) {
	op, certificate := f.problem.Op, f.inner.Certificate(nil)
	var moves []Trial
	for i := 0; i < len(f.sites) && len(f.from) > 0; i++ {
		if err := poll(); err != nil {
			return nil, err
		}
		to := f.sites[i].Position
		from := slices.MinFunc(f.from, func(a, b model.Atom) int {
			return cmp.Compare(op.Distance(a.Position, to), op.Distance(b.Position, to))
		})
		moves = append(moves, Trial{From: from.Position, To: to, Height: f.height(certificate, to)})
	}
	return moves, nil
}
