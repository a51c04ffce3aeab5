package method

import (
	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/search"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// coarse is the edge, in units of the kernel's scale, of the cells that tell its peaks apart.
const coarse = 1.25

// treeCover is for the kernels that have no lattice. Its cells are costly, so it keeps
// them from one proof to the next, and judges one again only if q has moved near it.
type treeCover struct {
	problem  *model.Problem
	space    *tree.Space
	field    *bound.Field // whose tables it shares
	maxCells int

	tree   *tree.Tree
	survey *bound.Survey // nil before a fresh start
}

func (t *treeCover) cover(p *proof) error {
	fresh := t.survey == nil
	if fresh {
		if err := t.plant(p.poll); err != nil {
			return err
		}
	}
	t.survey.Set(p.certificate)
	err := t.refine(p, 0, func(s *bound.Suspect) bool { return t.span(s.Cell) > coarse })
	if err != nil {
		return err
	}
	highest := p.highest
	err = t.refine(p, len(t.tree.Nodes), func(s *bound.Suspect) bool {
		highest = vec.Max(highest, s.Attained)
		return s.Bound >= highest+closeness*(highest-1) && s.Detail > 0 && s.Bound-s.Attained > p.grain
	})
	if err != nil {
		return err
	}
	p.ceiling = 1
	for _, s := range t.survey.Suspects {
		p.ceiling = vec.Max(p.ceiling, s.Bound)
	}
	p.ceiling += t.survey.Field.Tail()
	bounds := t.survey.Bounds()
	p.leaves = make([]leaf, t.tree.Cells)
	for i, cell := range t.tree.Leaves() {
		p.leaves[i] = leaf{t.tree.Nodes[cell].Box, bounds[cell]}
	}
	// If the sources are about to double, the cells that were split for want of them would only be in the way.
	if len(p.peaks) > len(p.points) || p.exhausted {
		t.survey, p.exhausted = nil, p.exhausted && fresh
	}
	return nil
}

// plant starts with cells of a few scales. Over more a bound seldom clears anything,
// and each level above would cost a pass over the samples.
func (t *treeCover) plant(poll model.Poll) error {
	t.tree = tree.New(t.space)
	survey, room := bound.NewSurvey(t.problem, t.tree, bound.Taylor{}), min(t.problem.Op.Len, t.maxCells/8)
	survey.Field.Share(t.field)
	for cell := 0; cell < len(t.tree.Nodes) && t.tree.Cells < room; cell++ {
		if t.span(int32(cell)) > 3*coarse {
			survey.Split(int32(cell))
		}
		if err := every(light, cell, poll); err != nil {
			return err
		}
	}
	t.survey = survey
	return nil
}

// refine splits the suspects that are wanted, over and over. It then climbs from the
// summits among those that are left, from the given node on.
func (t *treeCover) refine(p *proof, from int, wanted func(*bound.Suspect) bool) error {
	for nodes := 0; nodes < len(t.tree.Nodes); {
		if err := t.survey.Update(p.poll); err != nil {
			return err
		}
		nodes = len(t.tree.Nodes)
		for i := range t.survey.Suspects {
			s := &t.survey.Suspects[i]
			if wanted(s) && t.tree.Nodes[s.Cell].Level < deepest {
				if p.exhausted = t.tree.Cells+1<<t.space.Dim > t.maxCells; !p.exhausted {
					t.survey.Split(s.Cell)
				}
			}
			if err := every(light, i, p.poll); err != nil {
				return err
			}
		}
	}
	var summits summits
	for _, s := range t.survey.Suspects {
		if int(s.Cell) >= from {
			summits.note(t.space, t.tree.Nodes[s.Cell].Box, s.Attained)
		}
	}
	return summits.climb(p)
}

// deepest is the level of the smallest cell in a proof. Its centre is still exact.
const deepest = 46

// span returns a cell's longest edge in units of the kernel's scale.
func (t *treeCover) span(cell int32) float64 {
	lo, hi := t.space.Extent(t.tree.Nodes[cell].Box)
	scale := t.problem.Op.ScaleAt(search.Middle(lo, hi))
	return max((hi[0]-lo[0])/scale[0], (hi[1]-lo[1])/scale[1], (hi[2]-lo[2])/scale[2])
}
