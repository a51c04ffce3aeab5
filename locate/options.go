package locate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.org/spikegrid/core"
	"example.org/spikegrid/locate/internal/survey"
)

// Options override what is otherwise estimated. The zero value is a good default.
type Options struct {
	Sigma  float64 `json:"sigma,omitzero"`  // every source's width, in pixels or in a signal's x units
	Noise  float64 `json:"noise,omitzero"`  // standard deviation of every sample
	Lambda float64 `json:"lambda,omitzero"` // λ, for sources of height 1

	// Shape is "auto" (also ""), which gives a signal's lines a tail and a
	// Lorentzian share where the data call for them. "gaussian" fixes the shape,
	// and so do, for signals, "lorentzian" and "pseudo-voigt".
	Shape string   `json:"shape,omitzero"`
	Mix   *float64 `json:"mix,omitzero"` // Lorentzian share of "pseudo-voigt"; nil means 0.5

	Loss       string `json:"loss,omitzero"`       // "squares" (also "") or "poisson"
	Constraint string `json:"constraint,omitzero"` // "nonnegative" (also "") or "signed"
	Background string `json:"background,omitzero"` // "auto" (also ""), "none", "constant", "linear" or "smooth"

	// Offset and Gain turn a camera's counts into photons before anything
	// else: (value − Offset)/Gain. A Gain of 0 means 1.
	Offset float64 `json:"offset,omitzero"`
	Gain   float64 `json:"gain,omitzero"`

	// PixelSize is the edge of an image's pixel; 0 means 1. The centre of the
	// first pixel is at half of it on both axes.
	PixelSize float64 `json:"pixelSize,omitzero"`

	// Crop keeps the samples in [x0, x1] or [x0, x1, y0, y1], in the units in
	// which sources are reported.
	Crop []float64 `json:"crop,omitzero"`

	Precision int     `json:"precision,omitzero"` // as in a scene; 0 leaves it to the solver
	Seconds   float64 `json:"seconds,omitzero"`   // time limit on one frame, estimates and refit included; 0 means the solver's own

	// MaxSamples refuses a frame that is larger even when cropped, for hosts
	// with little memory: solving takes some 300 bytes a sample. 0 means no limit.
	MaxSamples int `json:"maxSamples,omitzero"`
}

func refuse(field, format string, args ...any) error {
	return &core.FieldError{Field: field, Reason: fmt.Sprintf(format, args...)}
}

// checked returns the options with their fixed defaults filled in.
func (o Options) checked() (Options, error) {
	for _, choice := range []struct {
		field   string
		value   *string
		allowed []string // the default first
	}{
		{"shape", &o.Shape, []string{"auto", "gaussian", "lorentzian", "pseudo-voigt"}},
		{"loss", &o.Loss, []string{"squares", "poisson"}},
		{"constraint", &o.Constraint, []string{"nonnegative", "signed"}},
		{"background", &o.Background, []string{"auto", "none", "constant", "linear", "smooth"}},
	} {
		if *choice.value = cmp.Or(*choice.value, choice.allowed[0]); !slices.Contains(choice.allowed, *choice.value) {
			return o, refuse(choice.field, "must be one of %s, not %q", strings.Join(choice.allowed, ", "), *choice.value)
		}
	}
	for _, number := range []struct {
		field string
		value float64
	}{
		{"sigma", o.Sigma}, {"noise", o.Noise}, {"lambda", o.Lambda},
		{"gain", o.Gain}, {"pixelSize", o.PixelSize}, {"seconds", o.Seconds},
	} {
		if !(number.value >= 0 && number.value <= core.MaxMagnitude) {
			return o, refuse(number.field, "must be above 0 and at most %g, not %g", core.MaxMagnitude, number.value)
		}
	}
	o.Gain, o.PixelSize = cmp.Or(o.Gain, 1), cmp.Or(o.PixelSize, 1)
	switch {
	case !(math.Abs(o.Offset) <= core.MaxMagnitude):
		return o, refuse("offset", "must be a finite number, not %g", o.Offset)
	case o.Precision < 0 || o.Precision > core.MaxPrecision:
		return o, refuse("precision", "must be between 1 and %d, not %d", core.MaxPrecision, o.Precision)
	case o.Mix != nil && o.Shape != "pseudo-voigt":
		return o, refuse("mix", "is for the pseudo-voigt shape only")
	case o.Mix != nil && !(*o.Mix >= 0 && *o.Mix <= 1):
		return o, refuse("mix", "must be between 0 and 1, not %g", *o.Mix)
	case o.Loss == "poisson" && o.Constraint == "signed":
		return o, refuse("constraint", "the poisson loss takes nonnegative sources only")
	case o.Loss == "poisson" && o.Background == "none":
		return o, refuse("background", "the poisson loss needs a background")
	}
	return o, nil
}

// given returns what the options fix, for a frame whose step is sigmaUnit in the units of Sigma.
func (o Options) given(sigmaUnit float64) survey.Given {
	g := survey.Given{Sigma: o.Sigma / sigmaUnit, Noise: o.Noise, Signed: o.Constraint == "signed"}
	g.Mix = map[string]*float64{"gaussian": new(0.0), "lorentzian": new(1.0), "pseudo-voigt": cmp.Or(o.Mix, new(0.5))}[o.Shape]
	if o.Background != "auto" {
		g.Background = o.Background
	}
	return g
}
