package method

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/inner"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/tree"
)

// grid solves the problem on a tree's vertices without visiting them all: a
// vertex can be violated only if it is a corner of a cell whose bound reaches 1.
type grid struct {
	problem *model.Problem
	tree    *tree.Tree
	survey  *bound.Survey
	inner   *inner.Solver

	q       []float64
	stale   bool  // the survey lags behind the inner solver
	settled bool  // the last solve ran to its end
	depth   int32 // the tree's, at the last solve

	sites   []*inner.Site // by vertex
	sited   []int32       // the vertices that have one
	spare   []*inner.Site
	offered []int32 // by vertex: the last round in which it was
	round   int32
	offer   []*inner.Site
	columns *operator.Columns
	near    []int32 // new cells that are likely to matter
	small   int32   // the level from which they are
}

func newGrid(p *model.Problem, space *tree.Space, rule bound.Rule) *grid {
	t := tree.New(space)
	g := &grid{problem: p, tree: t, survey: bound.NewSurvey(p, t, rule), inner: inner.New(p), columns: p.Op.NewColumns(), stale: true}
	g.near, g.sites, g.offered = []int32{0}, make([]*inner.Site, 0, cap(t.Vertices)), make([]int32, 0, cap(t.Vertices))
	if p.Local() {
		g.small = int32(math.Floor(math.Log2(2/p.Op.Finest()))) + 1
	}
	g.inner.HoldBackground()
	return g
}

// edge returns the edge of the smallest cell, in units of the kernel's scale.
func (g *grid) edge() float64 { return math.Ldexp(1, -int(g.tree.Depth)) / g.problem.Op.Finest() }

// slack returns the error in η that this grid can bear. Near a source, η varies
// over a cell by about the square of its edge.
func (g *grid) slack() float64 { return 1e-3 * min(1, g.edge()*g.edge()) }

func (g *grid) split(cell int32) {
	g.survey.Split(cell)
	if first, end := g.tree.Children(cell); g.tree.Nodes[first].Level >= g.small {
		for child := first; child < end; child++ {
			g.near = append(g.near, child)
		}
	}
}

func (g *grid) releaseBackground() {
	g.inner.ReleaseBackground()
	g.stale, g.settled = true, false
}

// solve makes the measure optimal on the vertices, and brings the survey up to date.
func (g *grid) solve(poll model.Poll) error {
	g.inner.SetSlack(g.slack())
	g.releaseSites()
	everything := !g.settled || g.depth != g.tree.Depth
	g.settled, g.depth = false, g.tree.Depth

	// Solving on the new vertices first saves bounding their cells twice.
	cells := g.near
	g.near = g.near[:0]
	if err := g.admit(cells, nil, poll); err != nil {
		return err
	}
	for rounds := 0; rounds == 0 || g.stale; rounds++ {
		if g.stale {
			c := g.inner.Certificate(g.q)
			g.survey.Set(c)
			g.q, g.stale = c.Q, false
		}
		if err := g.survey.Update(poll); err != nil {
			return err
		}
		if rounds == 50 {
			break // the bounds hold, optimal or not
		}
		suspects := g.survey.Suspects
		var atoms []*inner.Site
		if everything && rounds == 0 {
			atoms = g.inner.Atoms()
		} else {
			suspects = suspects[len(suspects)-g.survey.Fresh:]
		}
		cells = cells[:0]
		for _, s := range suspects {
			cells = append(cells, s.Cell)
		}
		if err := g.admit(cells, atoms, poll); err != nil {
			return err
		}
	}
	g.settled = true
	return nil
}

// admit offers the inner solver some sites and the corners of some cells.
func (g *grid) admit(cells []int32, sites []*inner.Site, poll model.Poll) error {
	g.round++
	g.sites = append(g.sites, make([]*inner.Site, len(g.tree.Vertices)-len(g.sites))...)
	g.offered = append(g.offered, make([]int32, len(g.tree.Vertices)-len(g.offered))...)
	g.offer = append(g.offer[:0], sites...)
	flush := func() error {
		changed, err := g.inner.Solve(g.offer, poll)
		g.stale = g.stale || changed
		clear(g.offer)
		g.offer = g.offer[:0]
		return err
	}
	polled := g.columns.Values
	for i, cell := range cells {
		for _, vertex := range g.tree.Corners(cell) {
			if g.offered[vertex] != g.round {
				g.offered[vertex] = g.round
				g.offer = append(g.offer, g.site(vertex))
			}
		}
		if i%4096 == 4095 || g.columns.Values > polled+20_000 {
			polled = g.columns.Values
			if err := poll(); err != nil {
				return err
			}
		}
		if g.columns.Values > g.problem.Cache()/8 {
			if err := flush(); err != nil {
				return err
			}
			g.forget()
			polled = 0
		}
	}
	return flush()
}

func (g *grid) site(vertex int32) *inner.Site {
	if known := g.sites[vertex]; known != nil {
		return known
	}
	if len(g.spare) == 0 {
		slab := make([]inner.Site, 64)
		g.spare, g.sited = slices.Grow(g.spare, len(g.sited)+len(slab)), slices.Grow(g.sited, len(slab))
		for i := range slab {
			g.spare = append(g.spare, &slab[i])
		}
	}
	site := g.spare[len(g.spare)-1]
	g.spare, g.sited, g.sites[vertex] = g.spare[:len(g.spare)-1], append(g.sited, vertex), site
	x := g.tree.Position(vertex)
	*site = inner.Site{Position: x, Column: g.columns.At(x, g.tree.Vertices[vertex])}
	return site
}

// releaseSites takes back the sites of all vertices but the atoms. Few are offered twice.
func (g *grid) releaseSites() {
	atoms := g.sited[:0]
	for _, vertex := range g.sited {
		if site := g.sites[vertex]; site.Weight != 0 {
			atoms = append(atoms, vertex)
		} else {
			g.spare, g.sites[vertex] = append(g.spare, site), nil
		}
	}
	g.sited = atoms
}

// forget frees the kernel values of all vertices but the atoms.
func (g *grid) forget() {
	g.columns.Forget()
	g.releaseSites()
	for _, site := range g.spare {
		site.Column = operator.Column{}
	}
}

// solveRestricted solves from scratch on the candidates' vertices alone, as the
// paper's remark on its linear convergence theorem allows.
func (g *grid) solveRestricted(candidates []bound.Suspect, poll model.Poll) (*model.Measure, error) {
	if len(candidates) == 0 {
		return nil, nil
	}
	restricted := &grid{problem: g.problem, tree: g.tree, inner: inner.New(g.problem), columns: g.columns, stale: true}
	restricted.inner.SetSlack(g.slack())
	cells := make([]int32, len(candidates))
	for i, c := range candidates {
		cells[i] = c.Cell
	}
	for rounds := 0; restricted.stale && rounds < 50; rounds++ {
		restricted.stale = false
		if err := restricted.admit(cells, nil, poll); err != nil {
			return nil, err
		}
	}
	measure := restricted.inner.Measure()
	return &measure, nil
}
