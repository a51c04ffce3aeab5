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

// picture describes the run, whose result this is, at path.
func (s *session) picture(c *call, path string, result core.Result, view *grid) (*picture, error) {
	cancelled := result.Status == core.Cancelled
	whole := wholeDomain(s.setup.Scene, cancelled)
	if cancelled {
		// Someone is waiting, and a large grid's cells would set off a collection.
		defer holdCollector()()
	}
	frame := &picture{"iteration", ended(result.Status), whole.Size, view, []scene.Spike{}, []trialJSON{}}
	if s.solver.Finished() {
		frame.Stage, frame.Held = "polish", false
	}
	for _, point := range s.solver.Points() {
		frame.Points = append(frame.Points, scene.Spike(point))
	}
	for _, t := range s.solver.Trials() {
		frame.Trials = append(frame.Trials, trialJSON{t.From, t.To, t.Height, t.Chosen, append([][]float64{}, t.Path...)})
	}

	seconds := make([]float64, len(result.History))
	for i, row := range result.History {
		seconds[i] = row.Elapsed.Seconds()
	}
	c.host.attachFloats(path+".seconds", seconds)
	c.host.attachFloats(path+".fit", s.setup.Signal(s.solver.Fit()))
	c.attachCells(path, s.solver.Cells(), len(whole.Size))

	if view != nil {
		if err := s.attachCertificate(c, path+".view.values", *view); err != nil {
			return nil, err
		}
	}
	return frame, s.attachCertificate(c, path+".certificate", whole)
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
	limits := [][2]int{{1025, 16385}, {129, 513}, {17, 17}}[len(s.Samples)-1]
	if len(s.Samples) == 2 {
		if sigma := s.Kernel.Sigma; len(sigma) > 0 && slices.Min(sigma) >= 1.0/8 {
			limits[0] = 97 // still twelve points to a σ
		}
		if haste {
			limits[1] = 301 // the most that the page asks for
		}
	}
	var g grid
	for _, n := range s.Samples {
		g.Lo, g.Hi = append(g.Lo, 0), append(g.Hi, 1)
		g.Size = append(g.Size, min(max(4*n+1, limits[0]), limits[1]))
	}
	return g
}
