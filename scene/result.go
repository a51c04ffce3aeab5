package scene

import "example.org/spikegrid/core"

// Result is the JSON form of a [core.Result]. It holds no times, so that the
// same scene always gives the same text.
type Result struct {
	Version    int         `json:"version"`
	Status     core.Status `json:"status"`
	Spikes     []Spike     `json:"spikes"`               // in the unit domain
	Background []float64   `json:"background,omitempty"` // coefficients of the terms of Background.Fit
	Objective  float64     `json:"objective"`
	LowerBound float64     `json:"lowerBound"`
	Gap        float64     `json:"gap"`
	History    []Iteration `json:"history"`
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
		Objective:  r.Objective,
		LowerBound: r.LowerBound,
		Gap:        r.Gap,
		History:    make([]Iteration, len(r.History)),
	}
	for i, spike := range r.Spikes {
		result.Spikes[i] = Spike(spike)
	}
	for i, row := range r.History {
		result.History[i] = Iteration{row.Iteration, row.Vertices, row.Candidates, row.Level, row.Objective, row.LowerBound}
	}
	return result
}
