package locate

import (
	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// Options override what is otherwise estimated. The zero value is a good default.
type Options struct {
	Sigma  float64 `json:"sigma,omitzero"`  // a source's width, in pixels or in a signal's x units
	Noise  float64 `json:"noise,omitzero"`  // standard deviation of one sample
	Lambda float64 `json:"lambda,omitzero"` // λ, for sources of height 1

	Shape string   `json:"shape,omitzero"` // "gaussian" (also ""); for signals, "lorentzian" or "pseudo-voigt"
	Mix   *float64 `json:"mix,omitzero"`   // Lorentzian share of "pseudo-voigt"; nil means 0.5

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

	Precision int     `json:"precision,omitzero"` // as in a scene; 0 picks it from Sigma
	Seconds   float64 `json:"seconds,omitzero"`   // time limit on solving one frame; 0 means none
}

// Estimates are the values in force for one frame, estimated or given.
type Estimates struct {
	Sigma      float64  `json:"sigma"`
	Noise      float64  `json:"noise"`
	Lambda     float64  `json:"lambda"`
	Height     float64  `json:"height"`     // of the faintest lone source that Lambda lets through
	Background string   `json:"background"` // never "auto"
	Missing    int      `json:"missing"`    // samples without a value
	Notes      []string `json:"notes,omitzero"`
}

// Plan is one frame posed as a problem.
type Plan struct {
	Scene     scene.Scene `json:"scene"` // holds the data and the file's units
	Estimates Estimates   `json:"estimates"`
}

// Source is a point source in the file's own units.
type Source struct {
	Position   []float64 `json:"position"`
	Weight     float64   `json:"weight"`     // height of the peak above the background
	Area       float64   `json:"area"`       // integral over x; in an image, the sum over pixels
	Background float64   `json:"background"` // at the nearest sample
}

// Report holds the sources of one frame, and the certificate of the solve
// that they were refitted from. The refit itself is a local search.
type Report struct {
	Sources []Source `json:"sources"` // sorted by position

	Status     core.Status `json:"status"`
	Atoms      int         `json:"atoms"` // spikes of the certified solution
	Objective  float64     `json:"objective"`
	LowerBound float64     `json:"lowerBound"`
	Gap        float64     `json:"gap"`
	Certifies  string      `json:"certifies"` // the problem that Gap is about, in words
}
