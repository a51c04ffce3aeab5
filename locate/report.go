package locate

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"example.org/spikegrid/core"
	"example.org/spikegrid/locate/internal/misfit"
	"example.org/spikegrid/locate/internal/problem"
	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/locate/internal/refit"
	"example.org/spikegrid/scene"
)

func newReport(s scene.Scene, result core.Result) *Report {
	return &Report{
		Sources: []Source{}, Status: result.Status, Atoms: len(result.Spikes),
		Objective: min(result.Objective, math.MaxFloat64), LowerBound: result.LowerBound, Gap: min(result.Gap, math.MaxFloat64), Certifies: describe(s),
	}
}

// ended gives the report the status that the end of ctx calls for.
func (r *Report) ended(ctx context.Context, wasCutShort bool) (*Report, error) {
	if err := ctx.Err(); err != nil && !errors.Is(err, context.DeadlineExceeded) {
		r.Status = core.Cancelled
		return r, err
	}
	if wasCutShort && r.Status == core.Converged {
		r.Status = core.TimeLimit
	}
	return r, nil
}

// addSources converts the sources to the file's units, and keeps the model for [Report.Curves].
func (r *Report) addSources(read *problem.Read, model *refit.Model, measured []refit.Measured) {
	position := func(s refit.Measured) []float64 {
		summit, _ := s.Summit()
		return read.Position(summit)
	}
	slices.SortStableFunc(measured, func(a, b refit.Measured) int { return slices.Compare(position(a), position(b)) })
	r.model = &fitted{form: read.Form, coefficients: model.Coefficients, rules: read.Rules}
	areaUnit := 1.0
	if read.Dim == 1 {
		areaUnit = read.Step(0)
	}
	for _, s := range measured {
		summit, height := s.Summit()
		nearest := read.Nearest(summit)
		source := Source{
			Position: position(s), Weight: height, Area: s.Area(read.Dim) * areaUnit, Background: model.Basis.At(model.Coefficients, nearest),
			WeightError: s.HeightError, AreaError: s.AreaError * areaUnit,
			Tail: s.Shape[profile.Tail] * s.Shape[profile.Sigma] * read.Step(0), Mix: s.Shape[profile.Mix],
		}
		if read.Baseline != nil {
			source.Background += read.Baseline[nearest]
		}
		for d := range read.Dim {
			source.Sigma = append(source.Sigma, s.Width(d)*read.Step(d))
			source.PositionError = append(source.PositionError, s.PositionError[d]*read.Step(d))
		}
		r.Sources, r.model.shapes = append(r.Sources, source), append(r.model.shapes, s.Shape)
	}
}

// addOutliers lists the samples that were left out for standing far above the fit, but
// for saturated ones. Dips were left out too, and come back so that the fit is judged on them.
func (r *Report) addOutliers(read *problem.Read, model *refit.Model) {
	const far = 4 // standard deviations
	for i, present := range read.Present {
		value := read.Measurements[i]
		if present || !(value < read.Saturation) {
			continue
		}
		if read.Baseline != nil {
			value -= read.Baseline[i]
		}
		fit := read.Values[i] - model.Left[i]
		if value-fit > far*math.Sqrt(read.Rules.Noise.Variance(fit)) {
			r.Outliers = append(r.Outliers, Outlier{rounded(read.Position(read.At(i))), read.Measurements[i]})
		} else {
			read.Present[i], read.Values[i], model.Left[i] = true, value, value-fit
		}
	}
}

func (r *Report) addFit(read *problem.Read, model *refit.Model, overall float64, regions []misfit.Region) {
	r.Fit.Residual = overall
	for _, region := range regions {
		var from, to [2]float64
		for d := range read.Dim {
			from[d], to[d] = read.Axes[d][region.From[d]], read.Axes[d][region.To[d]-1]
		}
		r.Fit.Misfits = append(r.Fit.Misfits, Misfit{rounded(read.Position(from)), rounded(read.Position(to)), region.Residual})
	}
	r.Fit.Warning = warning(r.Fit, regions, model)
}

// rounded takes off a sample's position what the trip through the unit domain has added.
func rounded(position []float64) []float64 {
	for d, x := range position {
		position[d], _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 13, 64), 64)
	}
	return position
}

// meanWidth is the geometric mean of a shape's widths.
func meanWidth(s profile.Shape, dim int) float64 {
	return math.Sqrt(s[profile.Sigma] * s[profile.Sigma+dim-1])
}
