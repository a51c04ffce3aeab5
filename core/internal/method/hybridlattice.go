package method

import (
	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/screen"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// The lattice shows a peak's height to a few per cent, and a vertex beside it can be a
// fifth lower. Peaks that are not plainly above 1 are left to the finer cells.
const plain, promising = 1.02, 0.8

// latticeCover clears most of an image at once, and splits only the cells that are left.
type latticeCover struct {
	*screen.Lattice
	space    *tree.Space
	field    *bound.Field
	maxCells int
	holds    *float64 // the Q whose bounds the lattice has, if any
}

func (l *latticeCover) set(c model.Certificate, poll model.Poll) error {
	l.holds = nil
	err := l.Set(c, poll)
	if err == nil {
		l.holds = &c.Q[0]
	}
	return err
}

// cover leaves the cells that the lattice clears to [latticeCover.cleared]. A run
// that nobody watches has no need to list them.
func (l *latticeCover) cover(p *proof) error {
	if err := l.set(p.certificate, p.poll); err != nil {
		return err
	}
	if err := l.climb(p); err != nil {
		return err
	}
	search := bound.Search{Absolute: p.grain + closeness*(p.highest-1), Relative: closeness}
	var boxes []tree.Box
	l.Doubtful(func(box tree.Box, bound float64) {
		if bound > p.highest+search.Absolute {
			boxes = append(boxes, box)
		} else {
			p.leaves, p.ceiling = append(p.leaves, leaf{box, bound}), vec.Max(p.ceiling, bound)
		}
	})
	var summits summits
	coarse := len(p.leaves)
	search.Budget = l.maxCells - coarse - len(boxes)
	search.Leaf = func(box tree.Box, v bound.Verdict) {
		p.leaves = append(p.leaves, leaf{box, v.Bound})
		summits.note(l.space, box, v.Attained)
	}
	l.field.Set(p.certificate)
	summit, err := l.field.Maximise(boxes, search, p.poll)
	if err != nil {
		return err
	}
	p.tail, p.ceiling = l.field.Tail(), vec.Max(p.ceiling, summit.Ceiling)
	p.exhausted = 2*(len(p.leaves)-coarse) >= search.Budget // at least half of the boxes judged are leaves
	return summits.climb(p)
}

// look climbs from the lattice's summits, and bounds nothing.
func (l *latticeCover) look(p *proof) error {
	l.holds = nil
	if err := l.Look(p.certificate, p.poll); err != nil {
		return err
	}
	return l.climb(p)
}

func (l *latticeCover) climb(p *proof) (err error) {
	l.Summits(promising, func(x operator.Point, height float64) {
		if err == nil && height > plain {
			err = p.climb(x)
		}
	})
	return err
}

// cleared appends the largest boxes that the lattice clears for a certificate.
func (l *latticeCover) cleared(leaves []leaf, c model.Certificate) []leaf {
	if l.holds != &c.Q[0] {
		_ = l.set(c, model.Never) // only a poll can make it fail
	}
	l.Clear(func(box tree.Box, bound float64) { leaves = append(leaves, leaf{box, bound}) })
	return leaves
}
