package polish

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/vec"
)

const (
	blockLoad = 200 // sources that take a Newton step together, in a large problem

	// denseUnknowns is the most unknowns in a step whose sources may all overlap.
	denseUnknowns = 420

	// handful is the most sources in a block that all take every step, and that look
	// for more by themselves. In a crowd both would cost more than they save.
	handful = 24

	// stirred is the move, relative to the scale, after which such a look is worth repeating.
	stirred = 0.02
)

// sweeper goes through the districts that have sources, a block at a time, with β held.
type sweeper struct {
	*Descent
	poll      model.Poll
	districts model.Districts
	residents map[int][]*Source
	resigned  map[int]bool // Newton's method has given up on them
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
		s.house(source)
	}
	switch {
	case d.newton.slack > 0:
		// A neighbour that stays within it takes no step, so only rounding has to be ruled out.
		s.settled = 1e-12 + 16*vec.Epsilon/d.Fit.Op.Finest()
	case d.Fit.Lambda == 0:
		s.settled = 1e-5 // there is no bound to tighten, and noise limits the answer long before
	default:
		s.settled = 1e-7
	}
	return s
}

func (s *sweeper) house(source *Source) {
	district := s.districts.Of(source.Position)
	if len(s.residents[district]) == 0 {
		s.occupied = append(s.occupied, district)
	}
	s.residents[district] = append(s.residents[district], source)
}

// sweep returns the furthest that a block moved to its minimum.
func (s *sweeper) sweep() (furthest float64, err error) {
	load := func(district int) int { return len(s.residents[district]) }
	open := func(district int) bool { return load(district) > 0 && !s.resigned[district] }
	for _, district := range s.occupied {
		if open(district) {
			s.agenda.Add(district)
		}
	}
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
		for _, district := range block {
			s.resigned[district] = s.newton.gaveUp
		}
		if !s.newton.gaveUp {
			furthest = max(furthest, moved)
		}
		s.agenda.Finish(block, moved > s.settled, open)
	}
	s.swept = true
	return furthest, nil
}

// alternate sweeps in turn with steps in β that learn what the sources take back.
func (s *sweeper) alternate() error {
	f := s.Fit
	typical := math.Sqrt(vec.Dot(f.Slope, f.Slope) / float64(f.Op.Len))
	return f.Alternate(vec.Max(s.settled, s.newton.slack/4)*typical, func(bool) error {
		_, err := s.sweep()
		return err
	})
}

// relax minimises over a block, and again with the sources that it turns out to lack.
func (s *sweeper) relax(sources []*Source) (moved float64, err error) {
	grows := s.Grows && s.Fit.Local()
	for tries := 4; ; tries-- {
		step, err := s.minimiseInTurns(sources)
		moved += step
		calm := s.swept && step < stirred && !s.newton.gaveUp
		if err != nil || !grows || calm || tries == 0 || len(sources) > handful {
			return moved, err
		}
		found, err := s.newton.findShoulders(s.poll)
		if err != nil || len(found) == 0 && !s.newton.gaveUp {
			return moved, err
		}
		for _, source := range found {
			source.anchor = newAnchor(s.Fit, source.Position)
			s.house(source)
		}
		s.Sources, sources = append(s.Sources, found...), append(sources, found...)
	}
}

// minimiseInTurns takes sources that are too many for one system in overlapping
// groups. In a small problem, which is one block, β moves with each.
func (s *sweeper) minimiseInTurns(sources []*Source) (moved float64, err error) {
	op, size, local := s.Fit.Op, 2*blockLoad, s.Fit.Local()
	if !local {
		size = denseUnknowns / (1 + op.Dim)
	}
	size = min(size, room(s.Fit.Problem))
	for first := 0; ; first += size / 2 {
		end := min(first+size, len(sources))
		step, err := s.newton.minimise(sources[first:end], !local && len(s.Fit.Beta) > 0, mostSteps+end-first, s.poll)
		if moved += step; err != nil || end == len(sources) {
			return moved, err
		}
	}
}
