package inner

import (
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
)

// groupNoise is about how far the error of the groups' series is above rounding.
const groupNoise = 100

// groups carries the far samples of a grouped kernel. During a Solve their part of the
// residual and of the pulls stands still, and the next one corrects for both. They are
// a few per cent of a line, so each turn gains one or two digits.
//
// But two close sites on either side of a group's edge differ more in their windows
// than in their values, and weight would only crawl between them. So the turns
// alternate between two sets of edges.
type groups struct {
	ops   [2]*operator.Operator
	fars  [2]*operator.Far
	turn  int
	steps []model.Atom // changes of weight whose far part the residual lacks
}

func newGroups(op *operator.Operator) *groups {
	if !op.Grouped() {
		return nil
	}
	other := op.Staggered()
	return &groups{ops: [2]*operator.Operator{op, other}, fars: [2]*operator.Far{op.NewFar(), other.NewFar()}}
}

// freeze starts a turn.
func (s *Solver) freeze() {
	g := s.groups
	g.turn++
	g.fars[g.turn%2].Set(s.Slope)
	s.version, s.loaded = s.version+1, false
}

// adopt gives a site this turn's column and far pull.
func (g *groups) adopt(site *Site) {
	if site.turn == g.turn {
		return
	}
	op, x := g.ops[g.turn%2], site.Position
	if op.Support(x, x) != site.Column.Window() {
		site.Column = op.Column(x)
	}
	site.far, site.turn = g.fars[g.turn%2].Value(x), g.turn
}

// spread ends a turn: it brings the far part of the residual up to date.
func (s *Solver) spread() {
	g := s.groups
	if len(g.steps) == 0 {
		return
	}
	g.ops[g.turn%2].AddFar(s.Residual, model.Negated(g.steps))
	g.steps = g.steps[:0]
	if s.Update(s.Op.All()); !s.held {
		s.FitBackground()
	}
	s.version++
}
