package inner

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
)

// Atoms returns the sites that carry weight.
func (s *Solver) Atoms() []*Site {
	atoms := make([]*Site, 0, 16)
	for _, district := range s.occupied {
		for _, site := range s.sites[district] {
			if site.Weight != 0 {
				atoms = append(atoms, site)
			}
		}
	}
	return atoms
}

// Measure returns a copy of the present measure.
func (s *Solver) Measure() model.Measure {
	sites := s.Atoms()
	m := model.Measure{Atoms: make([]model.Atom, len(sites)), Beta: slices.Clone(s.Beta)}
	for i, site := range sites {
		m.Atoms[i] = model.Atom{Position: site.Position, Weight: site.Weight}
	}
	return m
}

// Certificate returns the present certificate, reusing the memory of q.
func (s *Solver) Certificate(q []float64) model.Certificate {
	if s.UnitMass {
		return s.Fit.Certificate(q, s.Measure().Atoms)
	}
	return s.Fit.Certificate(q, nil)
}

// Restart replaces the measure with the given weights, which must be feasible, on the given sites.
func (s *Solver) Restart(sites []*Site, weights []float64) {
	for _, site := range s.Atoms() {
		site.Weight = 0
	}
	for i, site := range sites {
		site.Weight, site.sign = weights[i], math.Copysign(1, weights[i])
		s.list(site)
	}
	s.unlistEmpty()
	s.Set(s.Measure())
	s.FitBackground()
	s.version++
	s.loaded, s.travel = false, 0
}
