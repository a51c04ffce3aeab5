// Package polish moves a measure off the grid: it merges neighbouring atoms into
// sources, then takes Newton steps on their positions and weights. That is a
// local search; what it finds is proven good only by a lower bound.
package polish

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/vec"
)

const (
	blockLoad = 80 // sources that take a Newton step together, in a large problem

	// largestSystem is the most unknowns in a Newton step, whose cost is cubic in
	// them and which cannot be interrupted.
	largestSystem = 420

	// coincident is the distance, in units of the kernel's scale, within which two
	// sources that have run together count as one.
	coincident = 2e-3
)

// Polish returns a measure whose objective is at most the given one, with that
// objective and its fit, or a nil fit if it found none. Atoms within radius
// times the kernel's scale are merged first.
func Polish(p *model.Problem, m model.Measure, objective, radius float64, poll model.Poll) (model.Measure, float64, *model.Fit, error) {
	tried := -1
	for _, radius := range []float64{radius, 0} {
		start := model.Measure{Atoms: Merge(p.Op, m.Atoms, radius), Beta: m.Beta}
		if len(start.Atoms) == tried {
			break
		}
		tried = len(start.Atoms)
		polished, fit, err := Descend(p, start, poll)
		if err != nil {
			return m, objective, nil, err
		}
		if value := fit.Objective(polished.Mass()); value <= objective {
			return polished, value, fit, nil
		}
	}
	return m, objective, nil, nil
}

// Descend moves positions and weights to a local minimum of J, keeping signs.
// Sources whose weight reaches zero go, and those that run together merge.
func Descend(p *model.Problem, m model.Measure, poll model.Poll) (model.Measure, *model.Fit, error) {
	fit := p.NewFit(m)
	atoms := m.Atoms
	for range 4 {
		moved, err := descend(fit, atoms, poll)
		if err != nil {
			return m, nil, err
		}
		atoms = Merge(p.Op, moved, coincident)
		if mass := (model.Measure{Atoms: atoms}).Mass(); p.UnitMass {
			for i := range atoms {
				atoms[i].Weight /= mass
			}
		}
		fit.Set(model.Measure{Atoms: atoms, Beta: fit.Beta})
		if len(atoms) == len(moved) {
			break
		}
	}
	fit.FitBackground()
	return model.Measure{Atoms: atoms, Beta: slices.Clone(fit.Beta)}, fit, nil
}

func descend(fit *model.Fit, atoms []model.Atom, poll model.Poll) ([]model.Atom, error) {
	districts := fit.Districts()
	sources := make([]source, len(atoms))
	residents := make([][]*source, districts.Len())
	var occupied []int
	for i, a := range atoms {
		sources[i] = source{a, fit.Op.Jet(a.Position)}
		district := districts.Of(a.Position)
		if len(residents[district]) == 0 {
			occupied = append(occupied, district)
		}
		residents[district] = append(residents[district], &sources[i])
	}

	// A smaller move than this, relative to the scale, does not disturb neighbours.
	// Without a penalty there is no bound to tighten, and noise limits the answer long before.
	settled := 1e-7
	if fit.Lambda == 0 {
		settled = 1e-5
	}
	n := newton{fit: fit, joint: !fit.Local()}
	agenda := districts.NewAgenda()
	sweep := func(bool) error {
		for _, district := range occupied {
			agenda.Add(district)
		}
		var block []int
		var members []*source
		for budget := 20 * len(occupied); budget > 0; budget -= len(block) {
			seed, ok := agenda.Next()
			if !ok {
				break
			}
			block = districts.Gather(block[:0], seed, blockLoad, func(d int) int { return len(residents[d]) })
			members = members[:0]
			for _, district := range block {
				members = append(members, residents[district]...)
			}
			moved, err := n.minimiseInTurns(members, poll)
			if err != nil {
				return err
			}
			agenda.Finish(block, moved > settled, func(d int) bool { return len(residents[d]) > 0 })
		}
		return nil
	}
	var err error
	if n.joint {
		err = sweep(false)
	} else {
		typical := math.Sqrt(vec.Dot(fit.Slope, fit.Slope) / float64(fit.Op.Len))
		err = fit.Alternate(settled*typical, sweep)
	}

	moved := make([]model.Atom, 0, len(sources))
	for i := range sources {
		if sources[i].Weight != 0 {
			moved = append(moved, sources[i].Atom)
		}
	}
	return moved, err
}
