package locate

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// Refit reports on the result of solving setup. It frees the spikes of the
// penalty, merges those that the data do not tell apart, and converts them to
// the file's units. It needs nothing but the scene, so it serves a saved one.
func Refit(ctx context.Context, setup *scene.Setup, result core.Result) (*Report, error) {
	spikes, coefficients, err := core.Refit(ctx, setup.Problem, result.Spikes)
	if err != nil {
		return nil, err
	}
	// A refit may slide a faint spike into a source that has just been merged.
	const rounds = 3
	for range rounds {
		fewer := mergeCrowded(ctx, setup, spikes, backgroundOf(setup.Problem, coefficients))
		if len(fewer) == len(spikes) {
			break
		}
		if spikes, coefficients, err = core.Refit(ctx, setup.Problem, fewer); err != nil {
			return nil, err
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	report := &Report{
		Sources: []Source{}, Status: result.Status, Atoms: len(result.Spikes),
		Objective: result.Objective, LowerBound: result.LowerBound, Gap: result.Gap,
		Certifies: describe(setup.Scene),
	}
	ground, peak, area := backgroundOf(setup.Problem, coefficients), peakOf(setup), areaOf(setup)
	for _, spike := range spikes {
		report.Sources = append(report.Sources, Source{
			Position:   setup.Scene.FileUnits(spike.Position),
			Weight:     spike.Weight * peak,
			Area:       spike.Weight * peak * area,
			Background: ground[nearestSample(setup.Positions, spike.Position)],
		})
	}
	return report, nil
}

// backgroundOf returns the known and the fitted background together, per sample.
func backgroundOf(p core.Problem, coefficients []float64) []float64 {
	values := make([]float64, len(p.Measurements))
	copy(values, p.Baseline)
	for k, column := range p.Background {
		addScaled(values, coefficients[k], column)
	}
	return values
}

// sigmaOf returns a scene's σ along an axis; 0 for a kernel that is no line shape.
func sigmaOf(s scene.Scene, d int) float64 {
	if len(s.Kernel.Sigma) == 0 {
		return 0
	}
	return s.Kernel.Sigma[min(d, len(s.Kernel.Sigma)-1)]
}

// peakOf returns the height of a source of weight 1.
func peakOf(setup *scene.Setup) float64 {
	if sigmaOf(setup.Scene, 0) == 0 {
		return 1
	}
	peak, value := 1.0, []float64{0}
	for d, axis := range setup.Problem.Kernel {
		axis.Eval(0, setup.Positions[d][0], value)
		peak *= value[0]
	}
	return peak
}

// areaOf returns the area of a source of height 1: over x in a signal, and in pixels otherwise.
func areaOf(setup *scene.Setup) float64 {
	s, area := setup.Scene, 1.0
	for d, positions := range setup.Positions {
		area *= newShape(s.Kernel.Type, s.Kernel.Mix).area() * sigmaOf(s, d)
		if span := positions[len(positions)-1] - positions[0]; len(s.Samples) > 1 && span > 0 {
			area *= float64(len(positions)-1) / span
		} else if len(s.Samples) == 1 {
			area *= math.Abs(s.FileUnits([]float64{1})[0] - s.FileUnits([]float64{0})[0])
		}
	}
	return area
}

func nearestSample(axes [][]float64, position []float64) (index int) {
	for d, axis := range slices.Backward(axes) {
		i := min(sort.SearchFloat64s(axis, position[d]), len(axis)-1)
		if i > 0 && position[d]-axis[i-1] < axis[i]-position[d] {
			i--
		}
		index = index*len(axis) + i
	}
	return index
}

// describe says which problem a scene's gap is about.
func describe(s scene.Scene) string {
	known := s.Background.Values != nil || s.Background.Level != 0
	ground := "no background"
	switch fitted := "a " + s.Background.Fit + " background fitted with them"; {
	case s.Background.Fit != "none" && known:
		ground = fitted + ", on top of one held fixed"
	case s.Background.Fit != "none":
		ground = fitted
	case known:
		ground = "the background held fixed"
	}
	return fmt.Sprintf("the %s loss plus the penalty at λ = %.4g, over any number of %s %s sources of this σ, anywhere, with %s",
		s.Loss.Type, s.Lambda, s.Constraint, s.Kernel.Type, ground)
}
