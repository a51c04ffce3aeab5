package locate

import (
	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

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
	Certifies  string      `json:"certifies"` // the objective that Gap is about, in words
}
