package polish

import (
	"errors"
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

const (
	blockLoad = 200 // sources that take a Newton step together, in a large problem

	// denseUnknowns is the most unknowns in a step whose sources may all overlap.
	denseUnknowns = 420

	// jetBudget is about the most samples that the sources of a step may cover between
	// them, beyond a few times those that there are.
	jetBudget = 1 << 21

	// jointCost is the most multiplications per source that a factorisation for all
	// sources and β may take. It is about what ten sweeps through a crowd do.
	jointCost = 1e6

	// coincident is the distance, in units of the kernel's scale, within which two
	// sources that have run together count as one.
	coincident = 2e-3
)

// Source is an atom on its way down.
type Source struct {
	model.Atom
	From operator.Point // where it started; the caller may reset that
	sign float64
}

// Descent is a measure that moves to a local minimum of J, keeping its signs.
// Whenever a poll stops it, Fit is still that of Sources, and it can go on.
type Descent struct {
	Fit     *model.Fit
	Sources []*Source

	// Grows lets a large problem gain sources where a look beside one shows the need.
	Grows bool

	newton  newton
	crowded bool // the sources take back much of each step in β
	vast    bool // and are too many to take one step with it
}

// NewDescent starts from a measure.
func NewDescent(p *model.Problem, m model.Measure, poll model.Poll) (*Descent, error) {
	d := &Descent{Fit: p.NewFit(model.Measure{Beta: m.Beta})}
	d.newton.fit = d.Fit
	pace := pacer{poll: poll}
	for _, a := range m.Atoms {
		d.Sources = append(d.Sources, &Source{a, a.Position, math.Copysign(1, a.Weight)})
		column := p.Op.Column(a.Position)
		p.Op.Add(d.Fit.Residual, -a.Weight, &column)
		if err := pace.after(column.Window()); err != nil {
			return nil, err
		}
	}
	if len(m.Atoms) > 0 {
		d.Fit.Update(p.Op.All())
	}
	return d, nil
}

// Offer adds a source without weight, which the next Run may give some of that sign.
func (d *Descent) Offer(x operator.Point, sign float64) {
	d.Sources = append(d.Sources, newSource(x, sign))
}

func newSource(x operator.Point, sign float64) *Source {
	return &Source{model.Atom{Position: x}, x, sign}
}

// Measure returns a copy of the present measure.
func (d *Descent) Measure() model.Measure {
	m := model.Measure{Atoms: make([]model.Atom, 0, len(d.Sources)), Beta: slices.Clone(d.Fit.Beta)}
	for _, s := range d.Sources {
		if s.Weight != 0 {
			m.Atoms = append(m.Atoms, s.Atom)
		}
	}
	return m
}

// Approach descends until, at each source, η is within slack of its sign and has a
// slope of at most slack per scale; a slack of 0 stands for rounding. With any other
// it also stops where steps gain little, which mostly means that a source is missing.
// Sources without weight then go.
func (d *Descent) Approach(slack float64, poll model.Poll) error {
	d.newton.slack = slack
	if err := d.descend(poll); err != nil {
		return err
	}
	d.Sources = slices.DeleteFunc(d.Sources, func(s *Source) bool { return s.Weight == 0 })
	return nil
}

// Run is Approach to a measure that a proof can rest on: sources that have run
// together merge, the fit is worked out afresh, and β is optimal.
func (d *Descent) Run(slack float64, poll model.Poll) error {
	for range 4 {
		if err := d.Approach(slack, poll); err != nil {
			return err
		}
		merged, err := merge(d.Fit.Op, d.Sources, coincident, poll)
		if err != nil {
			return err
		}
		done := len(merged) == len(d.Sources)
		d.Sources = merged
		if d.refresh(); done {
			break
		}
	}
	d.Fit.FitBackground()
	return poll()
}

// refresh works the fit out afresh, without the rounding of all the steps.
func (d *Descent) refresh() {
	if mass := d.Measure().Mass(); d.Fit.UnitMass {
		for i := range d.Sources {
			d.Sources[i].Weight /= mass
		}
	}
	d.Fit.Set(d.Measure())
}

// descend moves blocks of sources and β in turn. Where the sources take back much
// of each step in β, they take that step together.
func (d *Descent) descend(poll model.Poll) error {
	f, sweeper := d.Fit, d.newSweeper(poll)
	if len(f.Beta) == 0 || !f.Local() {
		_, err := sweeper.sweep()
		return err
	}
	for round, before := 0, math.Inf(1); round < 40 && !d.vast; round++ {
		if len(d.Sources) <= 2*blockLoad && len(d.Sources) > d.roomFor(2*f.Op.Len) {
			// A step in β adds little to the cost of one for these sources.
			if err := d.stepJointly(100+len(d.Sources), poll); !d.vast {
				return err
			}
		}
		moved, err := sweeper.sweep()
		if err != nil || round > 0 && moved <= sweeper.settled {
			return err
		}
		if d.crowded, before = d.crowded || round > 1 && moved > before/4, moved; !d.crowded {
			f.FitBackground()
		} else if err := d.stepJointly(1, poll); err != nil {
			return err
		}
	}
	typical := math.Sqrt(vec.Dot(f.Slope, f.Slope) / float64(f.Op.Len))
	return f.Alternate(vec.Max(sweeper.settled, d.newton.slack/4)*typical, func(bool) error {
		_, err := sweeper.sweep()
		return err
	})
}

// stepJointly takes up to so many steps with all sources and β, unless they prove too many.
func (d *Descent) stepJointly(steps int, poll model.Poll) error {
	if d.vast = len(d.Sources) > d.roomFor(16*d.Fit.Op.Len+jetBudget); d.vast {
		return nil
	}
	d.newton.joint, d.newton.budget = true, jointCost*float64(len(d.Sources)+blockLoad)
	_, err := d.newton.minimise(d.Sources, steps, poll)
	if d.vast = errors.Is(err, errTooLarge); d.vast {
		return nil
	}
	return err
}

// roomFor returns how many sources cover so many samples between them.
func (d *Descent) roomFor(samples int) int {
	reach := d.Fit.Op.Reach()
	return samples / (reach[0] * reach[1] * reach[2])
}

// sweeper goes through the districts that have sources, a block at a time.
type sweeper struct {
	*Descent
	poll      model.Poll
	districts model.Districts
	residents map[int][]*Source
	resigned  map[int]bool
	occupied  []int
	agenda    model.Agenda
	swept     bool

	// settled is the move, relative to the scale, that does not disturb neighbours.
	settled float64
}

func (d *Descent) newSweeper(poll model.Poll) *sweeper {
	s := &sweeper{Descent: d, poll: poll, districts: d.Fit.Districts(), residents: map[int][]*Source{}, resigned: map[int]bool{}}
	s.agenda = s.districts.NewAgenda()
	for _, source := range d.Sources {
		s.settle(source)
	}
	switch {
	case d.newton.slack > 0: // a neighbour that is within it costs only a look
	case d.Fit.Lambda == 0:
		s.settled = 1e-5 // there is no bound to tighten, and noise limits the answer long before
	default:
		s.settled = 1e-7
	}
	return s
}

func (s *sweeper) settle(source *Source) {
	district := s.districts.Of(source.Position)
	if len(s.residents[district]) == 0 {
		s.occupied = append(s.occupied, district)
	}
	s.residents[district] = append(s.residents[district], source)
}

// sweep returns the furthest that a block moved.
func (s *sweeper) sweep() (furthest float64, err error) {
	for _, district := range s.occupied {
		if !s.resigned[district] {
			s.agenda.Add(district)
		}
	}
	load := func(district int) int { return len(s.residents[district]) }
	var block []int
	var sources []*Source
	for budget := 20 * len(s.occupied); budget > 0; budget -= len(block) {
		seed, ok := s.agenda.Next()
		if !ok {
			break
		}
		block, sources = s.districts.Gather(block[:0], seed, blockLoad, load), sources[:0]
		for _, district := range block {
			sources = append(sources, s.residents[district]...)
		}
		moved, err := s.relax(sources)
		if err != nil {
			return 0, err
		}
		if !s.newton.gaveUp {
			furthest = max(furthest, moved)
		}
		for _, district := range block {
			s.resigned[district] = s.newton.gaveUp
		}
		s.agenda.Finish(block, moved > s.settled, func(district int) bool { return load(district) > 0 && !s.resigned[district] })
	}
	s.swept = true
	return furthest, nil
}

// relax minimises over a block, and again with the sources that it turns out to lack.
func (s *sweeper) relax(sources []*Source) (moved float64, err error) {
	for births := 0; ; births++ {
		step, err := s.minimiseInTurns(sources)
		if moved += step; err != nil || !s.Grows || !s.Fit.Local() || births == 4 || len(sources) > int(P[8]) || s.swept && step < P[7] && !s.newton.gaveUp {
			return moved, err
		}
		found, err := s.newton.findShoulders(s.poll)
		if err != nil || len(found) == 0 && !s.newton.gaveUp {
			return moved, err
		}
		for _, source := range found {
			s.settle(source)
		}
		s.Sources, sources = append(s.Sources, found...), append(sources, found...)
	}
}

// minimiseInTurns takes sources that are too many for one system in overlapping groups.
func (s *sweeper) minimiseInTurns(sources []*Source) (moved float64, err error) {
	n, size := &s.newton, 2*blockLoad
	if n.joint, n.budget = false, math.Inf(1); !s.Fit.Local() {
		n.joint, size = len(s.Fit.Beta) > 0, denseUnknowns/(1+s.Fit.Op.Dim)
	}
	size = max(2, min(size, s.roomFor(2*s.Fit.Op.Len+jetBudget)))
	for first := 0; ; first += size / 2 {
		end := min(first+size, len(sources))
		step, err := n.minimise(sources[first:end], 100+end-first, s.poll)
		if moved += step; err != nil || end == len(sources) {
			return moved, err
		}
	}
}
