package method

import (
	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/polish"
	"example.org/spikegrid/core/internal/search"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// The lattice shows a peak's height to a few per cent, and a vertex beside it can be a
// fifth lower. Peaks that are not plainly above 1 are left to the finer cells.
const plain, promising = 1.02, 0.8

// coarse is the edge, in units of the kernel's scale, of the cells that tell its peaks apart.
const coarse = 1.25

// proof is an attempt to show that a certificate stays below 1 + margin.
type proof struct {
	*hybrid
	*snapshot
	poll    model.Poll
	climber *search.Climber

	doubtful  []leaf       // cells about as large as the kernel, not yet cleared
	peaks     []model.Atom // where it fails, with η for weight
	highest   float64      // of those, or 1
	exhausted bool         // it ran out of cells
}

func (h *hybrid) newProof(s *snapshot, poll model.Poll) *proof {
	p := &proof{hybrid: h, snapshot: s, poll: poll, climber: search.NewClimber(h.problem, s.certificate), highest: 1}
	p.climber.Slack = h.margin / 8
	return p
}

// attempt covers the domain with bounds on the certificate, as coarse as will do.
func (p *proof) attempt() (err error) {
	p.leaves = []leaf{}
	p.prover.field.Set(p.certificate)
	if p.lattice != nil {
		err = p.screen()
	} else {
		err = p.refineCoarsely()
	}
	if err == nil {
		err = p.refineDoubtful()
	}
	if err == nil {
		p.peaks, err = polish.Merge(p.problem.Op, p.peaks, 0.05, p.poll) // several climbs can end on one
	}
	return err
}

// screen bounds all the cells of the lattice at once.
func (p *proof) screen() error {
	p.screened = false
	if err := p.lattice.Set(p.certificate, p.poll); err != nil {
		return err
	}
	p.lattice.Doubtful(func(box tree.Box, bound float64) { p.doubtful = append(p.doubtful, leaf{box, bound}) })
	return p.climbLattice()
}

func (p *proof) climbLattice() (err error) {
	p.lattice.Summits(promising, func(x operator.Point, height float64) {
		if err == nil && height > plain {
			err = p.climb(x)
		}
	})
	return err
}

// refineCoarsely splits the cells whose bound reaches 1, until they are as small as the kernel.
func (p *proof) refineCoarsely() error {
	var summits summits
	for boxes := p.start(); len(boxes) > 0; {
		var next []tree.Box
		err := p.prover.field.Judge(boxes, p.poll, func(i int, v bound.Verdict) {
			switch box := boxes[i]; {
			case v.Bound < 1:
				p.leaves = append(p.leaves, leaf{box, v.Bound})
			case p.span(box) > coarse && len(p.leaves)+len(p.doubtful)+len(boxes)+len(next) < p.settings.MaxCells:
				next = p.space.AppendChildren(next, box)
			default:
				p.doubtful = append(p.doubtful, leaf{box, v.Bound})
				summits.note(p.space, box, v.Attained, 1)
			}
		})
		if boxes = next; err != nil {
			return err
		}
	}
	return summits.each(p.space.Dim, p.poll, p.climb)
}

// start returns the boxes on which the bounds begin. Over more than a few scales a
// bound seldom clears anything, and each level above would cost a pass over the samples.
func (h *hybrid) start() []tree.Box {
	room := min(h.problem.Op.Len, h.settings.MaxCells/8)
	for boxes := []tree.Box{{}}; h.roots == nil; {
		var next []tree.Box
		for _, box := range boxes {
			if h.span(box) > 3*coarse {
				next = h.space.AppendChildren(next, box)
			} else {
				next = append(next, box)
			}
		}
		if len(next) == len(boxes) || len(next) > room {
			h.roots = boxes
		}
		boxes = next
	}
	return h.roots
}

// span returns a box's longest edge in units of the kernel's scale, or 0 if it is too small to split.
func (h *hybrid) span(box tree.Box) float64 {
	if box.Level >= finest {
		return 0
	}
	lo, hi := h.space.Extent(box)
	scale := h.problem.Op.ScaleAt(search.Middle(lo, hi))
	return max((hi[0]-lo[0])/scale[0], (hi[1]-lo[1])/scale[1], (hi[2]-lo[2])/scale[2])
}

// refineDoubtful closes in on the highest peak, or on 1 if there is none above it.
func (p *proof) refineDoubtful() error {
	search := bound.Search{Absolute: p.margin / 2, Relative: 0.2}
	search.Absolute += 0.2 * (p.highest - 1)
	var boxes []tree.Box
	for _, l := range p.doubtful {
		if l.bound > p.highest+search.Absolute {
			boxes = append(boxes, l.box)
		} else {
			p.leaves, p.ceiling = append(p.leaves, l), vec.Max(p.ceiling, l.bound)
		}
	}
	var summits summits
	coarse := len(p.leaves)
	search.Budget = p.settings.MaxCells - len(p.leaves) - len(boxes)
	search.Leaf = func(box tree.Box, v bound.Verdict) {
		p.leaves = append(p.leaves, leaf{box, v.Bound})
		summits.note(p.space, box, v.Attained, 1+p.margin/2)
	}
	summit, err := p.prover.field.Maximise(boxes, search, p.poll)
	if err != nil {
		return err
	}
	p.tail = p.prover.field.Tail()
	p.ceiling = vec.Max(p.ceiling+p.tail, summit.Ceiling)
	// At least half of the boxes judged are leaves.
	p.exhausted = 2*(len(p.leaves)-coarse) >= search.Budget
	return summits.each(p.space.Dim, p.poll, p.climb)
}

// climb ascends from x, and keeps the peak if it is high enough to matter.
func (p *proof) climb(x operator.Point) error {
	peak, err := p.climber.From(x, p.poll)
	if err == nil && peak.Height > 1+p.margin/2 {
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

// note takes in a box, if its height is above a floor.
func (s *summits) note(space *tree.Space, box tree.Box, height, floor float64) {
	if !(height > floor) {
		return
	}
	if s.heights == nil {
		s.heights = map[operator.Point]float64{}
	}
	lo, hi := space.Extent(box)
	centre, edges := search.Middle(lo, hi), operator.Point{hi[0] - lo[0], hi[1] - lo[1], hi[2] - lo[2]}
	s.centres, s.edges, s.heights[centre] = append(s.centres, centre), append(s.edges, edges), height
}

func (s *summits) each(dim int, poll model.Poll, visit func(operator.Point) error) error {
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
		err := every(1024, i, poll)
		if err == nil && highest {
			err = visit(centre)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
