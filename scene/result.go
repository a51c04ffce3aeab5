package scene

import (
	"math"

	"example.org/spikegrid/core"
)

// Result is the JSON form of a [core.Result]. It holds no times, so that the
// same scene always gives the same text.
type Result struct {
	Version    int         `json:"version"`
	Status     core.Status `json:"status"`
	Spikes     []Spike     `json:"spikes"`               // in the unit domain
	Background []float64   `json:"background,omitempty"` // coefficients of the terms of Background.Fit
	Smooth     []float64   `json:"smooth,omitempty"`     // coefficients of Background.Smooth
	Objective  float64     `json:"objective"`
	LowerBound float64     `json:"lowerBound"`
	Gap        float64     `json:"gap"`
	History    []Iteration `json:"history"`
	Dual       []float64   `json:"dual,omitempty"` // from [core.Solver.Proof], on request
}

// Iteration is the JSON form of a [core.Iteration].
type Iteration struct {
	Iteration  int     `json:"iteration"`
	Vertices   int     `json:"vertices"`
	Candidates int     `json:"candidates"`
	Level      int     `json:"level"`
	Objective  float64 `json:"objective"`
	LowerBound float64 `json:"lowerBound"`
}

// NewResult returns the JSON form of r.
func NewResult(r core.Result) Result {
	result := Result{
		Version:    Version,
		Status:     r.Status,
		Spikes:     make([]Spike, len(r.Spikes)),
		Background: r.Background,
		Smooth:     r.Smooth,
		Objective:  finite(r.Objective),
		LowerBound: r.LowerBound,
		Gap:        finite(r.Gap),
		History:    make([]Iteration, len(r.History)),
	}
	for i, spike := range r.Spikes {
		result.Spikes[i] = Spike(spike)
	}
	for i, row := range r.History {
		result.History[i] = Iteration{row.Iteration, row.Vertices, row.Candidates, row.Level, finite(row.Objective), row.LowerBound}
	}
	return result
}

// finite stands in for an infinity, such as the cost of an answer outside the
// "ball" loss, which JSON cannot write. A null would pass for a small gap in JavaScript.
func finite(x float64) float64 { return min(x, math.MaxFloat64) }

// Degeneracy is the JSON form of a [core.Degeneracy].
type Degeneracy struct {
	Heuristic   bool              `json:"heuristic"` // always true: none of this is proven
	Holds       bool              `json:"holds"`
	Reason      string            `json:"reason,omitempty"`
	Sources     []SourceCurvature `json:"sources"`
	OtherPeak   float64           `json:"otherPeak"`
	OtherPeakAt []float64         `json:"otherPeakAt,omitempty"`
}

// SourceCurvature is the JSON form of a [core.SourceCurvature].
type SourceCurvature struct {
	Spike
	Curvature float64 `json:"curvature"`
}

// NewDegeneracy returns the JSON form of d.
func NewDegeneracy(d core.Degeneracy) Degeneracy {
	sources := make([]SourceCurvature, len(d.Sources))
	for i, s := range d.Sources {
		sources[i] = SourceCurvature{Spike(s.Spike), finite(s.Curvature)}
	}
	return Degeneracy{true, d.Holds, d.Reason, sources, d.OtherPeak, d.OtherPeakAt}
}
