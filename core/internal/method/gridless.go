package method

import (
	"math"
	"time"

	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/tree"
)

// gridless is what the methods without a grid share: a lower bound from branch
// and bound, and a [View] of the last whole iteration.
//
// Such a method has converged when its own stopping rule says so. If that rule
// was fooled, it is the gap that tells.
type gridless struct {
	problem  *model.Problem
	settings Settings
	space    *tree.Space
	prover   *prover
	shown    snapshot
}

// snapshot is an iteration in the making. Once it is shown it never changes.
type snapshot struct {
	certificate model.Certificate
	points      []model.Atom
	trials      []Trial

	leaves  []leaf // they tile the domain; nil until the certificate is bounded
	tiled   bool   // for [hybrid], whose leaves tile it only once they are asked for
	tail    float64
	ceiling float64
}

type leaf struct {
	box   tree.Box
	bound float64
}

func newGridless(p *model.Problem, s Settings) gridless {
	space := p.Space()
	return gridless{problem: p, settings: s, space: space, prover: newProver(p, space, nil), shown: snapshot{
		leaves: []leaf{{}},
		tiled:  true,
	}}
}

// tolerance is the relative error in J that the precision stands for: that of
// sources which are 2^−J out of place.
func (g *gridless) tolerance() float64 { return math.Ldexp(1, -2*g.settings.Precision) }

// fromRoot widens the budget of a search, which here starts from a single box.
func (g *gridless) fromRoot(search bound.Search) bound.Search {
	search.Budget = min(4*search.Budget+8*g.problem.Op.Len, g.settings.MaxCells)
	return search
}

// cover bounds a snapshot's certificate, and returns the box in which it seems highest.
func (g *gridless) cover(s *snapshot, search bound.Search, poll model.Poll) (tree.Box, error) {
	search.Leaf = func(box tree.Box, v bound.Verdict) { s.leaves = append(s.leaves, leaf{box, v.Bound}) }
	g.prover.field.Set(s.certificate)
	summit, err := g.prover.field.Maximise([]tree.Box{{}}, search, poll)
	s.ceiling, s.tail = summit.Ceiling, g.prover.field.Tail()
	return summit.Best, err
}

// publish proves a lower bound from the snapshot, and shows it.
func (g *gridless) publish(s snapshot, m model.Measure, objective float64, poll model.Poll) (Report, error) {
	report := Report{Measure: m, Objective: objective, Vertices: len(s.points)}
	if s.leaves == nil {
		began, search := time.Now(), g.fromRoot(roughly)
		search.Absolute = max(search.Absolute, min(g.tolerance()/4, 1e-9))
		if _, err := g.cover(&s, search, poll); err != nil {
			return Report{}, err
		}
		report.Auditing = time.Since(began)
	}
	report.Proof = g.problem.Prove(s.certificate, s.ceiling, objective)
	for _, l := range s.leaves {
		report.Level = max(report.Level, int(l.box.Level))
		if l.bound >= 1 {
			report.Candidates++
		}
	}
	g.shown = s
	return report, nil
}

// Ceiling implements [Method].
func (g *gridless) Ceiling(c model.Certificate, poll model.Poll) (float64, error) {
	return g.prover.ceiling(c, []tree.Box{{}}, g.fromRoot(closely), poll)
}

func (g *gridless) Certificate() model.Certificate {
	if g.shown.certificate.Q == nil {
		g.shown.certificate.Q = make([]float64, g.problem.Op.Len)
	}
	return g.shown.certificate
}

func (g *gridless) Points() []model.Atom { return append([]model.Atom{}, g.shown.points...) }
func (g *gridless) Trials() []Trial      { return g.shown.trials }

func (g *gridless) Vertices() []operator.Point {
	points := make([]operator.Point, len(g.shown.points))
	for i, a := range g.shown.points {
		points[i] = a.Position
	}
	return points
}

func (g *gridless) Cells() []Cell {
	cells := make([]Cell, len(g.shown.leaves))
	for i, l := range g.shown.leaves {
		cells[i] = g.cell(l)
	}
	return cells
}

func (g *gridless) CellAt(x operator.Point) (Cell, bool) {
	for _, l := range g.shown.leaves {
		if g.space.Contains(l.box, x) {
			return g.cell(l), true
		}
	}
	return Cell{}, false
}

func (g *gridless) cell(l leaf) Cell {
	lo, hi := g.space.Extent(l.box)
	return Cell{Lo: lo, Hi: hi, Level: int(l.box.Level), Bound: l.bound + g.shown.tail, Candidate: l.bound >= 1}
}

// height returns the height of a certificate at x.
func (g *gridless) height(c model.Certificate, x operator.Point) float64 {
	column := g.problem.Op.Column(x)
	return g.problem.Height(g.problem.Op.Dot(&column, c.Q) + c.Far.Value(x) + c.Offset)
}
