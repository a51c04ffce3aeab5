// Package polish moves a measure off the grid: it merges neighbouring atoms into
// sources, then takes Newton steps on their positions and weights. That is a
// local search; what it finds is proven good only by a lower bound.
package polish

import "example.org/spikegrid/core/internal/model"

// Polish returns a measure whose objective is at most the given one, with that
// objective and its fit, or a nil fit if it found none. Atoms within radius
// times the kernel's scale are merged first.
func Polish(p *model.Problem, m model.Measure, objective, radius float64, poll model.Poll) (model.Measure, float64, *model.Fit, error) {
	tried := -1
	for _, radius := range []float64{radius, 0} {
		atoms, err := Merge(p.Op, m.Atoms, radius, poll)
		if err != nil || len(atoms) == tried {
			return m, objective, nil, err
		}
		tried = len(atoms)
		polished, fit, err := Descend(p, model.Measure{Atoms: atoms, Beta: m.Beta}, poll)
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
	d, err := NewDescent(p, m, poll)
	if err == nil {
		err = d.Run(0, poll)
	}
	if err != nil {
		return m, nil, err
	}
	return d.Measure(), d.Fit, nil
}
