package bound

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// Suspect is a cell whose bound is at least 1.
type Suspect struct {
	Cell int32
	Verdict
}

// Survey keeps a valid bound on every cell of a tree while the certificate moves.
//
// Few cells need a new verdict when it does. An odometer in each tile sums how
// far q has moved there, and a cell whose bound is below 1 is left alone until
// the odometer has run far enough to use up its margin.
type Survey struct {
	Field *Field

	// Suspects are the cells whose bound is at least 1. The last Fresh of them
	// were judged by the latest Update; near the others q has not moved.
	Suspects []Suspect
	Fresh    int

	tree        *tree.Tree
	certificate model.Certificate
	tiles       tiles
	odometers   []float64

	// due is the reading past which a cell needs a new verdict. For a node that
	// is not a cell it is the least due below it, so that whole branches are skipped.
	due []float64

	// rate is, for each cell, how fast its bound rises as the odometer runs.
	rate []float64

	// families is the level from which a node whose children are all due is
	// judged in their place. For small boxes the Taylor rule loses nothing by that.
	families int32

	nodes    []int32 // to be judged
	boxes    []tree.Box
	apart    []int32 // children of nodes whose verdict cleared nothing
	branches []int32
}

// NewSurvey returns a survey of a tree that has one cell.
func NewSurvey(p *model.Problem, t *tree.Tree, rule Rule) *Survey {
	s := &Survey{Field: NewField(p, t.Space, rule), tree: t, tiles: newTiles(p, t.Space)}
	s.due, s.rate = append(make([]float64, 0, cap(t.Nodes)), -1), make([]float64, 1, cap(t.Nodes))
	s.nodes, s.boxes = make([]int32, 0, cap(t.Nodes)/4), make([]tree.Box, 0, cap(t.Nodes)/4)
	s.odometers = make([]float64, s.tiles.slots())
	if s.families = deepest; rule == (Taylor{}) {
		s.families = max(s.tiles.level, int32(math.Ceil(-math.Log2(p.Op.Finest()))))
	}
	s.certificate.Q, s.certificate.Far = make([]float64, p.Op.Len), p.Op.NewFar()
	s.Field.Set(s.certificate)
	return s
}

// Certificate returns the certificate that is surveyed. Do not change it.
func (s *Survey) Certificate() model.Certificate { return s.certificate }

// Split splits a cell of the tree. Its children are judged by the next Update.
func (s *Survey) Split(cell int32) {
	s.tree.Split(cell)
	for len(s.due) < len(s.tree.Nodes) {
		s.due, s.rate = append(s.due, -1), append(s.rate, 0)
	}
	for ; s.due[cell] >= 0; cell = s.tree.Nodes[cell].Parent {
		s.due[cell] = -1
	}
}

// Set changes the certificate, keeping a copy.
func (s *Survey) Set(c model.Certificate) {
	s.tiles.advance(s.odometers, s.certificate.Q, c.Q)
	if c.Offset != s.certificate.Offset {
		for i := range s.due {
			s.due[i] = -1
		}
	}
	copy(s.certificate.Q, c.Q)
	s.certificate.Offset = c.Offset
	s.certificate.Far.Set(s.certificate.Q)
	s.Field.Set(s.certificate)
}

// Update judges the cells that are due. If it is interrupted, call it again.
func (s *Survey) Update(poll model.Poll) error {
	if s.tiles.grouped {
		s.carry()
	}
	s.collect(s.odometers)
	s.Suspects = slices.DeleteFunc(s.Suspects, func(c Suspect) bool {
		return s.due[c.Cell] < s.reading(c.Cell) || s.tree.Nodes[c.Cell].Child != 0
	})
	kept := len(s.Suspects)
	var err error
	s.Field.sifting = true
	for len(s.nodes) > 0 && err == nil {
		s.apart = s.apart[:0]
		err = s.Field.Judge(s.boxes, poll, s.record)
		s.nodes, s.boxes = s.nodes[:0], s.boxes[:0]
		for _, cell := range s.apart {
			s.list(cell)
		}
	}
	s.Field.sifting, s.Fresh = false, len(s.Suspects)-kept
	for _, node := range slices.Backward(s.branches) {
		first, end := s.tree.Children(node)
		least := s.due[first]
		for _, due := range s.due[first+1 : end] {
			if due < least {
				least = due
			}
		}
		s.due[node] = least
	}
	return err
}

// carry raises the bounds of the suspects near which q has hardly moved, in place of
// judging them again. With far samples in groups, any move is felt everywhere.
func (s *Survey) carry() {
	for i := range s.Suspects {
		c := &s.Suspects[i]
		due, reading := s.due[c.Cell], s.reading(c.Cell)
		if rise := (reading - due) * s.rate[c.Cell] * roundUp; due >= 0 && rise > 0 && rise < 1e-3*c.Detail && s.tree.Nodes[c.Cell].Child == 0 {
			c.Bound, s.due[c.Cell] = (c.Bound+rise)*(1+2*vec.Epsilon), reading
		}
	}
}

// record takes in the verdict on the i-th node listed.
func (s *Survey) record(i int, v Verdict) {
	node := s.nodes[i]
	due, rate := s.odometers[s.tiles.slot(s.boxes[i])], v.Sensitivity+1e-200
	if v.Bound < 1 {
		due = vec.Max(due, (due+vec.Clamp(1-v.Bound, 0, 1e100)/rate*(1-1e-8))*(1-8*vec.Epsilon))
	}
	if s.tree.Nodes[node].Child == 0 {
		if s.due[node], s.rate[node] = due, rate; v.Bound >= 1 {
			s.Suspects = append(s.Suspects, Suspect{node, v})
		}
		return
	}
	first, end := s.tree.Children(node)
	for child := first; child < end; child++ {
		if v.Bound < 1 {
			s.due[child], s.rate[child] = due, rate
		} else {
			s.apart = append(s.apart, child)
		}
	}
}

// Bounds returns, by node, the bound that the survey holds on each cell, without
// judging any: its last verdict, plus what q has moved since. It is +Inf for a
// cell that an interrupted Update did not get to.
func (s *Survey) Bounds() []float64 {
	bounds := make([]float64, len(s.due))
	for node := range bounds {
		bounds[node] = 1
	}
	for i := range s.Suspects {
		bounds[s.Suspects[i].Cell] = s.Suspects[i].Bound
	}
	tail := s.Field.Tail()
	for node, due := range s.due {
		if s.tree.Nodes[node].Child != 0 {
			continue
		}
		if margin := (due - s.reading(int32(node))) * s.rate[node]; due < 0 || margin < 0 {
			bounds[node] = math.Inf(1)
		} else {
			bounds[node] += tail - margin*(1-4*vec.Epsilon)
		}
	}
	return bounds
}

func (s *Survey) reading(cell int32) float64 {
	return s.odometers[s.tiles.slot(s.tree.Nodes[cell].Box)]
}

// collect lists the cells that are due at the given readings, and the branches above them.
func (s *Survey) collect(odometers []float64) {
	s.nodes, s.boxes, s.branches = s.nodes[:0], s.boxes[:0], s.branches[:0]
	s.descend(0, odometers, 0)
}

func (s *Survey) list(node int32) {
	s.nodes, s.boxes = append(s.nodes, node), append(s.boxes, s.tree.Nodes[node].Box)
}

func (s *Survey) descend(node int32, odometers []float64, reading float64) {
	n := &s.tree.Nodes[node]
	if n.Level <= s.tiles.level {
		reading = odometers[s.tiles.slot(n.Box)]
	}
	// Above the tiles, a branch's cells read different odometers.
	mixed := n.Child != 0 && n.Level < s.tiles.level
	if !mixed && s.due[node] >= reading {
		return
	}
	if n.Child == 0 {
		s.list(node)
		return
	}
	s.branches = append(s.branches, node)
	first, end := s.tree.Children(node)
	// The smallest cells are mostly suspects, and would have to be judged twice.
	family := n.Level >= s.families && n.Level+1 < s.tree.Depth
	for child := first; family && child < end; child++ {
		family = s.tree.Nodes[child].Child == 0 && s.due[child] < reading && s.due[child] >= 0
	}
	if family {
		s.list(node)
		return
	}
	for child := first; child < end; child++ {
		switch {
		case mixed:
			s.descend(child, odometers, reading)
		case s.due[child] >= reading:
		case s.tree.Nodes[child].Child == 0:
			s.list(child)
		default:
			s.descend(child, odometers, reading)
		}
	}
}

// Doubtful returns the cells on which another certificate may be higher than 1.
// On all others it is not, up to the field's tail. The survey must be up to date.
func (s *Survey) Doubtful(c model.Certificate) []tree.Box {
	if c.Offset != s.certificate.Offset {
		return []tree.Box{{}}
	}
	odometers := slices.Clone(s.odometers)
	s.tiles.advance(odometers, s.certificate.Q, c.Q)
	s.collect(odometers)
	boxes := slices.Clone(s.boxes)
	for _, suspect := range s.Suspects {
		box := s.tree.Nodes[suspect.Cell].Box
		if s.due[suspect.Cell] >= odometers[s.tiles.slot(box)] {
			boxes = append(boxes, box)
		}
	}
	return boxes
}
