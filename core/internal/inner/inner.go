// Package inner solves the problem on a finite set of points, the paper's
// P(V_k), warm-started from the atoms that it already has.
//
// A small problem is one block and is solved to rounding. A large one is solved
// a neighbourhood at a time, each exactly, until no atom is off by more than a
// tolerance; the work then follows what has changed, not the size of the image.
package inner

import (
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

const (
	blockLoad    = 64      // atoms in a block, beyond which overlapping blocks take over
	denseSamples = 1 << 12 // the largest image or volume for which Q can be kept
	DenseSignal  = 1 << 16 // and the longest signal
)

// Site is a point that may carry an atom. Offer the same Site for the same point.
type Site struct {
	Position operator.Point
	Column   operator.Column
	Weight   float64

	sign      float64 // of the weight, or of the weight that it is about to get
	pull      float64 // ⟨a, λq⟩ when last priced
	excess    float64 // how far η is from what optimality asks here
	tolerance float64 // the excess that counts as none
	delta     float64 // the change of Weight in this round
	priced    int     // the Solver.version of pull
	far       float64 // the part of pull that the groups give
	turn      int     // in which they did
	listed    bool
}

// Solver holds a measure and its fit.
type Solver struct {
	*model.Fit

	districts model.Districts
	sites     [][]*Site // by district: the atoms, and during Solve the promising sites
	occupied  []int     // the districts that have sites
	agenda    model.Agenda
	set       activeSet
	reserve   factor // a slower and more accurate factor, if one is affordable and not yet in use
	pricer    *operator.Pricer
	whole     bool // one block, whose factor lasts from call to call
	held      bool // β stays as it is
	loaded    bool // the factor matches the atoms

	version int     // counts changes of the residual
	level   float64 // the pull at which η is 1: λ, or the multiplier of a fixed mass
	length  float64 // ‖q‖
	slack   float64 // the tolerance that is asked for
	stall   float64 // the largest excess that rounding has kept since SetSlack
	travel  float64 // how far the weights have moved since the residual was worked out afresh

	block, waiting []*Site
	change         []float64
	groups         *groups // nil unless the operator is grouped
}

// New returns a solver whose measure is zero. If the mass is fixed, the first
// site that it is offered takes all of it.
func New(p *model.Problem) *Solver {
	s := &Solver{Fit: p.NewFit(model.Measure{}), districts: p.Districts(), pricer: p.Op.NewPricer(), version: 1, level: p.Lambda}
	s.sites, s.agenda = make([][]*Site, s.districts.Len()), s.districts.NewAgenda()
	s.whole, s.groups = !p.Local(), newGroups(p.Op)
	massRow := 0.0
	if p.UnitMass {
		massRow = p.Op.Norm() / 4
	}
	s.set = activeSet{fit: s.Fit, factor: &gram{fit: s.Fit, massRow: massRow}}
	if s.whole && (p.Op.Len <= denseSamples || p.Op.Rank == 1 && p.Op.Len <= DenseSignal) {
		s.reserve = &qr{fit: s.Fit, massRow: massRow}
		if s.Weights != nil || len(s.Beta) > 0 || p.UnitMass {
			s.useReserve()
		}
	}
	s.FitBackground()
	return s
}

func (s *Solver) useReserve() { s.set.factor, s.reserve, s.loaded = s.reserve, nil, false }

// NewSite returns a site at x.
func (s *Solver) NewSite(x operator.Point) *Site {
	return &Site{Position: x, Column: s.Op.Column(x)}
}

// SetSlack sets the error in η that is good enough for a problem of many blocks or turns.
func (s *Solver) SetSlack(slack float64) {
	s.stall = 0
	if !s.whole || s.groups != nil {
		s.slack = slack
	}
}

// HoldBackground fixes β at a robust guess until ReleaseBackground, if β is not
// part of the factor. On a coarse grid the best β is far too low, with a carpet
// of atoms making up for it, and it would take long to get there and back.
func (s *Solver) HoldBackground() {
	if s.held = len(s.Beta) > s.set.factor.free(); s.held {
		s.GuessBackground()
		s.version++
	}
}

// Held reports whether β is held.
func (s *Solver) Held() bool { return s.held }

// ReleaseBackground lets β move again, and takes its first step.
func (s *Solver) ReleaseBackground() {
	s.held = false
	s.FitBackground()
	s.version++
}

// Stall returns the error in η that rounding has forced since SetSlack; mostly 0.
func (s *Solver) Stall() float64 { return s.stall }

// Solve optimises over the present atoms and the offered sites, and reports
// whether anything changed. To save time it may pass over a site that started
// far from violation, so call it until it reports no change.
func (s *Solver) Solve(offered []*Site, poll model.Poll) (changed bool, err error) {
	if changed = s.UnitMass && len(s.occupied) == 0 && len(offered) > 0; changed {
		s.Restart([]*Site{offered[0]}, []float64{1})
	}
	if s.groups != nil {
		s.freeze()
		defer s.spread()
	}
	s.measureDual()
	worst := 0.0
	for i, site := range offered {
		if s.violated(site) {
			worst = vec.Max(worst, site.excess)
			s.agenda.Add(s.districtOf(site))
		}
		if i%1024 == 1023 {
			if err := poll(); err != nil {
				return changed, err
			}
		}
	}
	if worst == 0 {
		return changed, nil
	}
	hopeless := -worst
	if !s.whole {
		hopeless = vec.Max(-4*worst, -0.5)
	}
	for _, site := range offered {
		if site.excess > hopeless {
			s.list(site)
		}
	}
	defer s.unlistEmpty()
	if s.set.factor.free() == len(s.Beta) || s.held {
		return true, s.work(poll)
	}
	return true, s.Alternate(s.backgroundTolerance(), func(moved bool) error {
		if moved {
			s.version++
			for _, district := range s.occupied {
				s.agenda.Add(district)
			}
		}
		return s.work(poll)
	})
}

// backgroundTolerance turns the tolerance on η into one on the residual.
func (s *Solver) backgroundTolerance() float64 {
	if len(s.Beta) == 0 {
		return 0
	}
	return s.sites[s.occupied[0]][0].tolerance * s.Lambda / (4*s.Op.TypicalSum() + 1e-300)
}

// work solves blocks until the agenda is empty, or has had a generous share of visits.
func (s *Solver) work(poll model.Poll) error {
	var block []int
	for budget := 100 + 40*len(s.occupied); budget > 0; {
		seed, ok := s.agenda.Next()
		if !ok {
			break
		}
		if !slices.ContainsFunc(s.sites[seed], s.violated) {
			continue
		}
		block = s.districts.Gather(block[:0], seed, blockLoad, s.load)
		s.block = s.block[:0]
		for _, district := range block {
			s.block = append(s.block, s.sites[district]...)
		}
		if err := s.solveBlock(poll); err != nil {
			return err
		}
		s.agenda.Finish(block, true, func(district int) bool { return len(s.sites[district]) > 0 })
		budget -= len(block)
	}
	return nil
}

// load counts a district's atoms, and one more if others are asking to enter.
func (s *Solver) load(district int) int {
	atoms, asking := 0, 0
	for _, site := range s.sites[district] {
		if site.Weight != 0 {
			atoms++
		} else if site.excess > site.tolerance {
			asking = 1
		}
	}
	return atoms + asking
}

func (s *Solver) districtOf(site *Site) int {
	if s.whole {
		return 0
	}
	return s.districts.Of(site.Position)
}

func (s *Solver) list(site *Site) {
	if site.listed {
		return
	}
	site.listed = true
	district := s.districtOf(site)
	if len(s.sites[district]) == 0 {
		s.occupied = append(s.occupied, district)
	}
	s.sites[district] = append(s.sites[district], site)
}

func (s *Solver) unlistEmpty() {
	if len(s.Beta) > 0 {
		s.version++ // the background may have moved last
	}
	s.occupied = slices.DeleteFunc(s.occupied, func(district int) bool {
		s.sites[district] = slices.DeleteFunc(s.sites[district], func(site *Site) bool {
			site.listed = site.Weight != 0
			return !site.listed
		})
		return len(s.sites[district]) == 0
	})
}
