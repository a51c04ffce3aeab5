package method

import (
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/polish"
	"example.org/spikegrid/core/internal/search"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// closeness is the share of the highest peak's excess over 1 that a ceiling may add to it.
const closeness = 0.2

// proof is an attempt to show that a snapshot's certificate stays below 1.
type proof struct {
	*snapshot
	problem *model.Problem
	poll    model.Poll
	climber *search.Climber
	grain   float64 // a difference in height that does not matter

	peaks     []model.Atom // where it fails, with η for weight
	highest   float64      // of those, or 1
	exhausted bool         // it ran out of cells
}

// coverer tiles the domain with cells for a proof, as coarse as will do. It sets
// the leaves and the ceiling, and climbs from where η seems to pass 1.
type coverer interface {
	cover(p *proof) error
}

func newProof(problem *model.Problem, s *snapshot, grain float64, poll model.Poll) *proof {
	p := &proof{snapshot: s, problem: problem, poll: poll, climber: search.NewClimber(problem, s.certificate), grain: grain, highest: 1}
	p.climber.Slack = grain
	return p
}

func (p *proof) attempt(c coverer) error {
	p.leaves = []leaf{}
	err := c.cover(p)
	if err == nil {
		p.peaks, err = polish.Merge(p.problem.Op, p.peaks, 0.05, p.poll) // several climbs can end on one
	}
	return err
}

// climb ascends from x, and keeps the peak if it is above 1.
func (p *proof) climb(x operator.Point) error {
	peak, err := p.climber.From(x, p.poll)
	if err == nil && peak.Height > 1 {
		p.trials = append(p.trials, Trial{From: x, To: peak.Position, Height: peak.Height, Chosen: true})
		p.peaks = append(p.peaks, model.Atom{Position: peak.Position, Weight: peak.Sign * peak.Height})
		p.highest = vec.Max(p.highest, peak.Height)
	}
	return err
}

// summits finds, among some boxes, those with no higher neighbour of their own size.
type summits struct {
	centres, edges []operator.Point
	heights        map[operator.Point]float64 // by centre, which is dyadic and so exact
}

// note takes in a box, if its height is above 1.
func (s *summits) note(space *tree.Space, box tree.Box, height float64) {
	if !(height > 1) {
		return
	}
	if s.heights == nil {
		s.heights = map[operator.Point]float64{}
	}
	lo, hi := space.Extent(box)
	centre, edges := search.Middle(lo, hi), operator.Point{hi[0] - lo[0], hi[1] - lo[1], hi[2] - lo[2]}
	s.centres, s.edges, s.heights[centre] = append(s.centres, centre), append(s.edges, edges), height
}

// climb starts a proof's climbs from them.
func (s *summits) climb(p *proof) error {
	dim := p.problem.Op.Dim
	around := [...]int{1: 3, 2: 9, 3: 27}[dim]
	for i, centre := range s.centres {
		height, highest := s.heights[centre], true
		for k := 0; k < around && highest; k++ {
			x := centre
			for d, rest := 0, k; d < dim; d, rest = d+1, rest/3 {
				x[d] += float64(rest%3-1) * s.edges[i][d]
			}
			other := s.heights[x]
			highest = other < height || other == height && 2*k+1 >= around // a tie goes to the first
		}
		err := every(1024, i, p.poll)
		if err == nil && highest {
			err = p.climb(centre)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
