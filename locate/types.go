package locate

import (
	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// Estimates are the values in force for one frame, estimated or given.
type Estimates struct {
	Sigma      float64  `json:"sigma"` // the typical width, in the units of [Options.Sigma]
	Noise      float64  `json:"noise"` // of one sample of typical background
	Lambda     float64  `json:"lambda"`
	Height     float64  `json:"height"`     // of the faintest lone source that Lambda lets through there
	Background string   `json:"background"` // never "auto"
	Missing    int      `json:"missing"`    // samples without a value
	Notes      []string `json:"notes,omitzero"`

	Shape      string  `json:"shape,omitzero"`      // the typical line shape, one of those of [Options.Shape]
	NoiseGain  float64 `json:"noiseGain,omitzero"`  // variance that each unit of signal adds: a camera's counts per photon
	ShapeError float64 `json:"shapeError,omitzero"` // how far the line shape errs, as a share of a source's height
	Saturated  int     `json:"saturated,omitzero"`  // samples at the detector's limit, which are left out
}

// Plan is one frame posed as a problem.
type Plan struct {
	Scene     scene.Scene `json:"scene"` // holds the data and the file's units
	Estimates Estimates   `json:"estimates"`
}

// Source is a source in the file's own units. An error is one standard deviation.
type Source struct {
	Position   []float64 `json:"position"`   // of the summit
	Weight     float64   `json:"weight"`     // height of the peak above the background
	Area       float64   `json:"area"`       // integral over x; in an image, the sum over pixels
	Background float64   `json:"background"` // at the nearest sample

	// Sigma is the width along each axis, in the units of Position: the full
	// width at half height over 2.355. It and the errors are absent for a scene
	// whose kernel is no line shape.
	Sigma         []float64 `json:"sigma,omitzero"`
	PositionError []float64 `json:"positionError,omitzero"`
	WeightError   float64   `json:"weightError,omitzero"`
	AreaError     float64   `json:"areaError,omitzero"`

	Tail float64 `json:"tail,omitzero"` // decay length of an exponential tail, in x units; negative if it points to lower x
	Mix  float64 `json:"mix,omitzero"`  // Lorentzian share
}

// Outlier is a sample that is too sharp for a source, such as a hot pixel or a
// cosmic ray. It is left out of the fit.
type Outlier struct {
	Position []float64 `json:"position"`
	Value    float64   `json:"value"`
}

// Fit says how well the reported sources and their background explain the data.
type Fit struct {
	Residual float64  `json:"residual"`         // root mean square over the noise: about 1 if the model is right
	Misfits  []Misfit `json:"misfits,omitzero"` // the worst first, and at most ten
	Warning  string   `json:"warning,omitzero"` // for people: where the fit is poor, and what to try
}

// Misfit is a region in which the residual is well above the noise.
type Misfit struct {
	From     []float64 `json:"from"` // its corners, in the units of a source's position
	To       []float64 `json:"to"`
	Residual float64   `json:"residual"` // root mean square over the noise
}

// Report holds the sources of one frame, and the certificate of the solve
// that they were refitted from. The refit itself is a local search.
type Report struct {
	Sources  []Source  `json:"sources"` // sorted by position
	Outliers []Outlier `json:"outliers,omitzero"`
	Fit      Fit       `json:"fit"`

	Status     core.Status `json:"status"`
	Atoms      int         `json:"atoms"` // spikes of the certified solution
	Objective  float64     `json:"objective"`
	LowerBound float64     `json:"lowerBound"`
	Gap        float64     `json:"gap"`
	Certifies  string      `json:"certifies"` // the objective that Gap is about, in words

	model *fitted // for Curves
}

// Curves are a report's model on the samples of its scene, first axis fastest.
type Curves struct {
	Axes       [][]float64  `json:"axes"` // where the samples lie, in the units of a source's position
	Data       scene.Values `json:"data"` // NaN where a sample is missing
	Fit        []float64    `json:"fit"`  // sources and background
	Background []float64    `json:"background"`
	Peaks      []Peak       `json:"peaks,omitzero"` // of a signal: one per source, in their order
}

// Peak is one source by itself, without the background, on consecutive samples.
type Peak struct {
	First  int       `json:"first"`
	Values []float64 `json:"values"`
}
