// Package problem yields the certified problem of a frame, as a scene, and reads
// back from a scene what the refit needs.
package problem

import (
	"math"
	"slices"

	"example.org/spikegrid/core"
	"example.org/spikegrid/locate/internal/background"
	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/locate/internal/refit"
	"example.org/spikegrid/scene"
)

// Frame is a field with its place in a file.
type Frame struct {
	*field.Field
	Measurements []float64  // with NaN for a missing sample. Outliers and saturated ones are here, and absent from the field
	Origin       [2]float64 // the file's coordinates of the field's 0
	Unit         float64    // one step in the file's units
	Labels       [2]string
}

// Estimates are what a frame's scene carries for its refit.
type Estimates struct {
	Rules      refit.Rules
	Form       background.Form
	Excess     float64 // the factor in the noise's variances that is not noise, but ripples that the survey's fit left
	Saturation float64 // a sample of weight 0 is saturated from this value on, and an outlier below it
	IsHurried  bool    // the time limit cut the survey short
}

// Terms are what else decides the problem.
type Terms struct {
	Ground  []float64   // a rough background, as coefficients
	Widths  *[2]float64 // the range of a signal's σ; nil for the typical one alone
	Lambda  float64     // 0 for that of the rules' threshold
	Poisson bool
}

// Posed is a scene with the figures that sum it up.
type Posed struct {
	Scene  scene.Scene
	Noise  float64 // of a sample of typical background
	Height float64 // of the faintest lone source that is reported there
}

// tolerance is the gap at which the solver stops, as a share of the objective.
const tolerance = 1e-3

// fewestPhotons is the least background per sample; the Poisson loss needs some.
const fewestPhotons = 0.01

// Pose writes a frame as a scene.
func Pose(f *Frame, e Estimates, t Terms) Posed {
	s := scene.Scene{Version: scene.Version, Method: "hybrid", Tolerance: tolerance, Constraint: "nonnegative", Measurements: f.Measurements}
	if e.Rules.Signed {
		s.Constraint = "signed"
	}
	lengths := setAxes(&s, f, e.Rules.Typical)
	s.Kernel = kernel(e.Rules.Typical, t.Widths, lengths)

	ground := make([]float64, len(f.Values))
	background.NewBasis(f.Field, e.Form).Add(ground, t.Ground, 1)
	level := field.Quantile(ground, 0.5)
	deviation := math.Sqrt(e.Rules.Noise.Variance(level))
	weights := weigh(f.Field, e.Rules, ground, deviation)

	// The solver only proposes sources, so it is let find some that the refit will not keep.
	const lenience = 0.85
	norm := normOf(f.Field, e.Rules.Typical)
	perDeviation := lenience * deviation * norm
	if s.Loss.Type = "squares"; t.Poisson {
		level = max(level, fewestPhotons)
		for i := range ground {
			// This loss divides each residual by the fit, which the weight undoes.
			ground[i] = max(ground[i], fewestPhotons)
			weights[i] *= ground[i] / level
		}
		s.Loss.Type, s.Background.Values, perDeviation = "poisson", ground, perDeviation/level
	} else if e.Form.Kind == background.Smooth {
		s.Background.Smooth = smooth(f.Field, e, t.Ground)
	} else {
		s.Background.Fit = e.Form.Kind
	}
	if slices.ContainsFunc(weights, func(w float64) bool { return w != 1 }) {
		s.Loss.Weights = &weights
	}
	if s.Lambda = t.Lambda; s.Lambda == 0 {
		s.Lambda = min(max(e.Rules.Threshold*perDeviation, 1/core.MaxMagnitude), core.MaxMagnitude)
	}
	s.Estimates = e.write(perDeviation)
	return Posed{s, deviation, s.Lambda / perDeviation * deviation / norm}
}

// setAxes lays the unit domain over the frame and a margin, and returns its length along each axis.
func setAxes(s *scene.Scene, f *Frame, typical profile.Shape) (lengths []float64) {
	for d := range f.Dim {
		margin, positions := refit.Margin*typical[profile.Sigma+d], f.Axes[d]
		before, length := 0.5+margin, f.Extent(d)+2*margin
		axis := scene.Axis{Origin: f.Origin[d] - before*f.Unit, Length: length * f.Unit, Label: f.Labels[d]}
		if isEven(positions) {
			axis.First, axis.Step = before/length, (f.Extent(d)-1)/float64(len(positions)-1)/length
		} else {
			for _, x := range positions {
				axis.Positions = append(axis.Positions, (before+x)/length)
			}
		}
		s.Samples, s.Axes, lengths = append(s.Samples, len(positions)), append(s.Axes, axis), append(lengths, length)
	}
	return lengths
}

func isEven(axis []float64) bool {
	step := axis[len(axis)-1] / float64(len(axis)-1)
	for i, x := range axis {
		if math.Abs(x-float64(i)*step) > 1e-7 {
			return false
		}
	}
	return true
}

// kernel gives a source of the typical width and weight 1 the height 1.
func kernel(typical profile.Shape, widths *[2]float64, lengths []float64) scene.Kernel {
	k := scene.Kernel{Type: ShapeName(typical[profile.Mix]), Amplitude: 1}
	if widths != nil && len(lengths) == 1 {
		const leeway = 1.25 // a line at the range's very end would take two atoms
		lo, hi := widths[0]/leeway, widths[1]*leeway
		k.Type, k.Amplitude, k.Widths = "variable-width", math.Sqrt(typical[profile.Sigma]/lo), []float64{lo / lengths[0], hi / lengths[0]}
		k.Mix = new(typical[profile.Mix])
		return k
	}
	if k.Type == "pseudo-voigt" {
		k.Mix = new(typical[profile.Mix])
	}
	for d, length := range lengths {
		k.Sigma = append(k.Sigma, typical[profile.Sigma+d]/length)
	}
	return k
}

// ShapeName names the line shape with a Lorentzian share.
func ShapeName(mix float64) string {
	switch mix {
	case 0:
		return "gaussian"
	case 1:
		return "lorentzian"
	}
	return "pseudo-voigt"
}

// normOf returns ‖a‖ for a typical source of height 1 on evenly spaced samples.
func normOf(f *field.Field, typical profile.Shape) float64 {
	energy := 1 + 0.04*typical[profile.Mix] // a Lorentzian's wings add that
	for d := range f.Dim {
		energy *= min(max(math.SqrtPi*typical[profile.Sigma+d], 1), f.Extent(d))
	}
	return math.Sqrt(energy)
}

// smooth keeps each coefficient from sinking far below the rough background.
func smooth(f *field.Field, e Estimates, rough []float64) *scene.Smooth {
	lo, hi := f.Span()
	s := &scene.Smooth{Intervals: e.Form.Intervals[:f.Dim]}
	leeway := (field.Quantile(rough, 0.9) - field.Quantile(rough, 0.1)) / 2 // for a slope at the edge
	for _, c := range rough {
		// The rough background rides too high on crowded sources, but never by more than it is above the lowest sample.
		s.Floor = append(s.Floor, min(max(min(c, lo), lo-4*(hi-lo)), hi)-leeway-5*math.Sqrt(e.Rules.Noise.Variance(c)))
	}
	return s
}
