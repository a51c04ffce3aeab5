//go:build js && wasm

package main

import (
	"slices"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// The bits of a Frame's flags.
const (
	candidate = 1 << iota
	splitting
)

// picture is a Picture of web/solver/types.js, less the arrays that are attached.
type picture struct {
	Stage           string        `json:"stage"`
	Held            bool          `json:"held"`
	CertificateSize []int         `json:"certificateSize"`
	View            *grid         `json:"view,omitzero"`
	Points          []scene.Spike `json:"points"`
	Trials          []trialJSON   `json:"trials"`
}

type trialJSON struct {
	From   []float64   `json:"from"`
	To     []float64   `json:"to"`
	Height float64     `json:"height"`
	Chosen bool        `json:"chosen"`
	Path   [][]float64 `json:"path"`
}

// A subject is what a picture shows: a state of the run, or a guess.
type subject struct {
	certificate   certifier
	fit, baseline []float64
	cells         []core.Cell
	seconds       []float64
	haste         bool // someone has cancelled, and is waiting
}

// picture describes the run, whose result this is, at path.
func (s *session) picture(c *call, path string, result core.Result, view *grid) (*picture, error) {
	haste := result.Status == core.Cancelled
	if haste {
		// A large grid's cells would set off a collection.
		defer holdCollector()()
	}
	seconds := make([]float64, len(result.History))
	for i, row := range result.History {
		seconds[i] = row.Elapsed.Seconds()
	}
	run := s.solver
	p, err := c.draw(path, s.setup, subject{run, run.Fit(), run.Baseline(), run.Cells(), seconds, haste}, view)
	p.Stage, p.Held = "iteration", ended(result.Status)
	if run.Finished() {
		p.Stage, p.Held = "polish", false
	}
	for _, point := range run.Points() {
		p.Points = append(p.Points, scene.Spike(point))
	}
	for _, t := range run.Trials() {
		p.Trials = append(p.Trials, trialJSON{t.From, t.To, t.Height, t.Chosen, append([][]float64{}, t.Path...)})
	}
	return p, err
}

// draw attaches a subject's arrays at path, and returns the picture that goes with them.
func (c *call) draw(path string, setup *scene.Setup, of subject, view *grid) (*picture, error) {
	whole := wholeDomain(setup.Scene, of.haste)
	p := &picture{CertificateSize: whole.Size, View: view, Points: []scene.Spike{}, Trials: []trialJSON{}}
	c.host.attachFloats(path+".seconds", of.seconds)
	c.host.attachFloats(path+".fit", setup.Signal(of.fit))
	if of.baseline != nil {
		c.host.attachFloats(path+".baseline", setup.Signal(of.baseline))
	}
	c.attachCells(path, of.cells, len(whole.Size))
	if view != nil {
		if err := c.attachCertificate(path+".view.values", of.certificate, *view); err != nil {
			return p, err
		}
	}
	return p, c.attachCertificate(path+".certificate", of.certificate, whole)
}

func (c *call) attachCells(path string, cells []core.Cell, dim int) {
	corners := make([]float64, 2*dim*len(cells))
	bounds := make([]float64, len(cells))
	flags := make([]byte, len(cells))
	for i := range cells {
		cell := &cells[i]
		for d := range dim {
			corners[2*dim*i+d], corners[2*dim*i+dim+d] = cell.Lo[d], cell.Hi[d]
		}
		bounds[i] = cell.Bound
		if cell.Candidate {
			flags[i] |= candidate
		}
		if cell.Splitting {
			flags[i] |= splitting
		}
	}
	c.host.attachFloats(path+".cells", corners)
	c.host.attachFloats(path+".bounds", bounds)
	c.host.attachBytes(path+".flags", flags)
}

// wholeDomain is the grid of a frame's certificate: four points to a sample,
// within what is smooth to the eye and cheap enough for every frame of a drag.
func wholeDomain(s scene.Scene, haste bool) grid {
	limits := [][2]int{{1025, 16385}, {129, 513}, {17, 17}}[s.Dim()-1]
	if len(s.Samples) == 2 && s.Dim() == 2 {
		if sigma := s.Kernel.Sigma; len(sigma) > 0 && slices.Min(sigma) >= 1.0/8 {
			limits[0] = 97 // still twelve points to a σ
		}
		if haste {
			limits[1] = 301 // the most that the page asks for
		}
	}
	g := grid{Lo: make([]float64, s.Dim()), Hi: slices.Repeat([]float64{1}, s.Dim())}
	for _, n := range s.Samples {
		g.Size = append(g.Size, min(max(4*n+1, limits[0]), limits[1]))
	}
	if len(s.Samples) < s.Dim() {
		g.Size = withOwnAxis(g.Size, s.Samples, limits[1])
	}
	return g
}

// mostTerms is about a second's work, which nothing can cancel.
const mostTerms = 1 << 26

// withOwnAxis sizes the grid for a kernel with an axis of its own. It varies slowly
// along that axis, and does not factor, so that each point costs a sum over samples.
func withOwnAxis(size, samples []int, limit int) []int {
	size = append(size, min(33, limit))
	size[0] = min(size[0], 257)
	for product(size)*product(samples) > mostTerms && slices.Max(size) > 2 {
		longest := slices.Index(size, slices.Max(size))
		size[longest] = size[longest]/2 + size[longest]%2
	}
	return size
}

func product(counts []int) int {
	total := 1
	for _, n := range counts {
		total *= n
	}
	return total
}
