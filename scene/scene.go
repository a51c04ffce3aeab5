// Package scene holds Spikegrid's JSON formats, and turns them into problems
// for package core and back.
//
// [Decode] reads a [Scene], [Scene.Build] checks it and poses its problem, and
// [NewResult] gives the answer its JSON form. Every refusal is a
// [*core.FieldError] whose Field is a path such as "spikes[2].position".
//
// In Go a zero field stands for its default. In JSON only an absent field
// does: "lambda": 0 is an error.
package scene

import "example.org/spikegrid/core"

// Version is the newest version of the scene and result formats.
const Version = 1

// Limits on a scene, beside those of package core.
const (
	MaxBytes  = 1 << 29 // of JSON text
	MaxSpikes = 100_000 // entries of Scene.Spikes
)

// Scene is a problem and the way to solve it. Only Samples and Kernel are
// required. docs/formats.md gives every range and default.
type Scene struct {
	Version int    `json:"version,omitzero" scene:"nonzero"`
	Name    string `json:"name,omitzero"`

	Samples []int  `json:"samples" scene:"required"` // per axis; its length is the dimension
	Axes    []Axis `json:"axes,omitzero"`            // none, or one per axis
	Kernel  Kernel `json:"kernel" scene:"required"`

	// Spikes are the true sources. With Noise and Background they give the
	// measurements, unless Measurements is set.
	Spikes     []Spike    `json:"spikes,omitzero"`
	Noise      Noise      `json:"noise,omitzero"`
	Background Background `json:"background,omitzero"`

	Lambda     float64 `json:"lambda,omitzero" scene:"nonzero"`
	Constraint string  `json:"constraint,omitzero" scene:"nonzero"`
	Loss       Loss    `json:"loss,omitzero"`

	Method          string  `json:"method,omitzero" scene:"nonzero"`
	Selector        string  `json:"selector,omitzero" scene:"nonzero"`
	Precision       int     `json:"precision,omitzero" scene:"nonzero"`
	Tolerance       float64 `json:"tolerance,omitzero" scene:"nonzero"`
	Polish          *bool   `json:"polish,omitzero"` // nil means true
	GlobalConstants bool    `json:"globalConstants,omitzero"`
	RestrictFinal   bool    `json:"restrictFinal,omitzero"`
	Search          string  `json:"search,omitzero" scene:"nonzero"`
	Starts          int     `json:"starts,omitzero" scene:"nonzero"`
	Particles       int     `json:"particles,omitzero" scene:"nonzero"`
	Limits          Limits  `json:"limits,omitzero"`

	Partition   [][]float64 `json:"partition,omitzero"`   // points whose cells are split before iteration 0
	StartPoints [][]float64 `json:"startPoints,omitzero"` // of "multi-start", in place of an even spread

	// Estimates holds numbers that package locate measured, for its refit. The solver ignores them.
	Estimates map[string]float64 `json:"estimates,omitzero"`

	// Measurements is y, first axis fastest, with NaN for a missing sample.
	Measurements Values `json:"measurements,omitzero"`
}

// Axis says where the samples lie along one axis of the unit domain, and how
// that axis maps to the units of the file that the data came from.
type Axis struct {
	// Sample i lies at Positions[i] or, without them, at First + i·Step.
	Positions []float64 `json:"positions,omitzero"`
	First     float64   `json:"first,omitzero"`
	Step      float64   `json:"step,omitzero" scene:"nonzero"` // 0 means 1/n

	// The point x is at Origin + Length·x in the file's units.
	Origin float64 `json:"origin,omitzero"`
	Length float64 `json:"length,omitzero" scene:"nonzero"` // 0 means 1
	Label  string  `json:"label,omitzero"`
}

// Kernel names the measurement functions and holds their parameters.
type Kernel struct {
	Type      string   `json:"type,omitzero" scene:"nonzero"`      // "" means "gaussian"
	Sigma     Widths   `json:"sigma,omitzero"`                     // in the unit domain
	Amplitude float64  `json:"amplitude,omitzero" scene:"nonzero"` // what a unit weight measures at its peak
	Mix       *float64 `json:"mix,omitzero"`                       // Lorentzian share of "pseudo-voigt"; nil means 0.5

	Widths  []float64 `json:"widths,omitzero"`                  // the least and the greatest σ of "variable-width"
	Stretch float64   `json:"stretch,omitzero" scene:"nonzero"` // by which depth widens a spot of "astigmatic"
	Slopes  []float64 `json:"slopes,omitzero"`                  // the least and the greatest slope of "neuron"
}

// Spike is a point source.
type Spike struct {
	Position []float64 `json:"position" scene:"required"`
	Weight   float64   `json:"weight" scene:"required"`
}

// Noise disturbs simulated measurements, in the same way on every platform.
type Noise struct {
	Type     string   `json:"type,omitzero" scene:"nonzero"` // "gaussian" (also "") or "poisson"
	Sigma    float64  `json:"sigma,omitzero"`                // standard deviation of the Gaussian noise
	Seed     int64    `json:"seed,omitzero"`
	Outliers Outliers `json:"outliers,omitzero"`
}

// Outliers moves Count samples, picked by the seed, by Size.
type Outliers struct {
	Count int     `json:"count" scene:"required"`
	Size  float64 `json:"size" scene:"required"`
}

// Background is what the samples measure beside the sources.
type Background struct {
	// Level + Values[m] is known: it is simulated, and is part of the model.
	Level  float64   `json:"level,omitzero"`
	Values []float64 `json:"values,omitzero"`

	// Fit is a polynomial found with the sources and not penalised: "none",
	// "constant", "linear" or "cubic". Its terms are the powers of 2x − 1, by
	// degree and then first axis first.
	Fit string `json:"fit,omitzero" scene:"nonzero"`

	// Smooth is a spline found with the sources, in place of a polynomial.
	Smooth *Smooth `json:"smooth,omitzero"`
}

// Smooth is the JSON form of a [core.Smooth].
type Smooth struct {
	Intervals []int    `json:"intervals" scene:"required"` // per axis of the samples
	Floor     Widths   `json:"floor,omitzero"`             // one number, or one per coefficient
	Ceiling   *float64 `json:"ceiling,omitzero"`
}

// Loss is the data term f.
type Loss struct {
	Type  string  `json:"type,omitzero" scene:"nonzero"`  // "" means "squares"
	Delta float64 `json:"delta,omitzero" scene:"nonzero"` // where "huber" turns linear; 0 means 1

	Radius float64 `json:"radius,omitzero"` // of "ball"

	// Weights holds one number per sample. It is a pointer so that a Loss can be compared.
	Weights *[]float64 `json:"weights,omitzero"`
}

// Limits end a run early, with its best measure and a valid bound.
type Limits struct {
	Cells      int     `json:"cells,omitzero" scene:"nonzero"`
	Iterations int     `json:"iterations,omitzero" scene:"nonzero"`
	Seconds    float64 `json:"seconds,omitzero" scene:"nonzero"`
	Megabytes  int     `json:"megabytes,omitzero" scene:"nonzero"`
}

// FileUnits converts a position in the unit domain to the units of the file
// that the scene came from.
func (s Scene) FileUnits(position []float64) []float64 {
	converted := make([]float64, len(position))
	for d, x := range position {
		axis := s.axis(d)
		converted[d] = axis.Origin + axis.length()*x
	}
	return converted
}

func (s Scene) axis(d int) Axis {
	if d < len(s.Axes) {
		return s.Axes[d]
	}
	return Axis{}
}

func (a Axis) length() float64 {
	if a.Length == 0 {
		return 1
	}
	return a.Length
}

func toCore(spikes []Spike) []core.Spike {
	converted := make([]core.Spike, len(spikes))
	for i, spike := range spikes {
		converted[i] = core.Spike(spike)
	}
	return converted
}
