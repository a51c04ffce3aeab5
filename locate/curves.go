package locate

import (
	"errors"
	"slices"

	"example.org/spikegrid/locate/internal/background"
	"example.org/spikegrid/locate/internal/problem"
	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/locate/internal/refit"
	"example.org/spikegrid/scene"
)

// fitted is a report's model, without anything of the frame's size.
type fitted struct {
	shapes       []profile.Shape // in the order of the report's sources
	form         background.Form
	coefficients []float64
	rules        refit.Rules
}

// Curves evaluates the report's sources and background on the samples of the
// scene that it came from. A report read from JSON has none, and nor has that of
// a scene whose kernel is no line shape.
func (r *Report) Curves(s scene.Scene) (*Curves, error) {
	setup, err := s.Build()
	if err != nil {
		return nil, err
	}
	read := problem.NewRead(setup, nil)
	if r.model == nil || read == nil || read.Form != r.model.form {
		return nil, errors.New("there are no curves: this report was not refitted from this scene, or its kernel is no line shape")
	}
	c := &Curves{Data: setup.Measurements, Background: make([]float64, len(read.Values)), Axes: make([][]float64, read.Dim)}
	for d := range read.Dim {
		for _, x := range read.Axes[d] {
			c.Axes[d] = append(c.Axes[d], read.Position([2]float64{x, x})[d])
		}
	}
	copy(c.Background, read.Baseline)
	background.NewBasis(read.Field, read.Form).Add(c.Background, r.model.coefficients, 1)
	c.Fit = slices.Clone(c.Background)
	sampler := profile.Sampler{Field: read.Field}
	for _, shape := range r.model.shapes {
		reach := r.model.rules.Reach(read.Field, &shape)
		if sampler.Add(c.Fit, read.Whole(), reach, &shape, 1); read.Dim == 1 {
			peak := Peak{First: reach.From[0], Values: make([]float64, reach.Len())}
			sampler.Add(peak.Values, reach, reach, &shape, 1)
			c.Peaks = append(c.Peaks, peak)
		}
	}
	return c, nil
}
