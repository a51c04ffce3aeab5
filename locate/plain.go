package locate

import (
	"context"
	"math"
	"slices"

	"example.org/spikegrid/core"
	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/problem"
	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/scene"
)

// refitPlainly serves a scene that no Locator would pose, such as a volume or a
// Fourier series. Its atoms are freed of the penalty, and nothing more.
func (r *Report) refitPlainly(ctx context.Context, setup *scene.Setup, result core.Result) error {
	spikes, coefficients := result.Spikes, result.Background
	if p := setup.Problem; p.Loss != "ball" && p.Smooth == nil {
		freed, fitted, err := core.Refit(ctx, p, spikes)
		if err == nil {
			spikes, coefficients = freed, fitted
		} else if ctx.Err() == nil {
			return err
		}
	}
	peak, area := 1.0, 0.0
	if setup.Scene.Kernel.Sigma != nil && setup.Problem.Kernel != nil {
		peak, area = problem.Peak(setup), areaOf(setup)
	}
	for _, spike := range spikes {
		source := Source{Position: setup.Scene.FileUnits(spike.Position), Weight: spike.Weight * peak, Area: spike.Weight * peak * area}
		nearest := 0
		for d, axis := range slices.Backward(setup.Positions) {
			nearest = nearest*len(axis) + field.Nearest(axis, spike.Position[d])
		}
		if setup.Problem.Baseline != nil {
			source.Background = setup.Problem.Baseline[nearest]
		}
		for k, column := range setup.Problem.Background {
			source.Background += coefficients[k] * column[nearest]
		}
		r.Sources = append(r.Sources, source)
	}
	return nil
}

// areaOf returns the area of a source of height 1: over x in a signal, and in samples otherwise.
func areaOf(setup *scene.Setup) float64 {
	s, area := setup.Scene, 1.0
	for d, positions := range setup.Positions {
		line := profile.Shape{profile.Amplitude: 1, profile.Sigma: s.Kernel.Sigma[min(d, len(s.Kernel.Sigma)-1)], profile.Mix: problem.Mix(s.Kernel)}
		area *= line.Area(1)
		if span := positions[len(positions)-1] - positions[0]; len(s.Samples) > 1 && span > 0 {
			area *= float64(len(positions)-1) / span
		} else if len(s.Samples) == 1 {
			area *= math.Abs(s.FileUnits([]float64{1})[0] - s.FileUnits([]float64{0})[0])
		}
	}
	return area
}
