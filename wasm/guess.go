//go:build js && wasm

package main

import (
	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// judge answers with a Judgement of web/solver/types.js.
func (s *session) judge(c *call) (any, error) {
	var args struct {
		Spikes []scene.Spike `json:"spikes"`
		View   *grid         `json:"view"`
	}
	if err := s.begin(c, &args); err != nil {
		return nil, err
	}
	if args.Spikes == nil {
		return nil, &core.FieldError{Field: "spikes", Reason: "must be a list, which may be empty"}
	}
	guess := make([]core.Spike, len(args.Spikes))
	for i, spike := range args.Spikes {
		guess[i] = core.Spike(spike)
	}
	j, err := s.solver.Judge(c.context(nil), guess)
	if err != nil {
		return nil, err
	}
	result := core.Result{Status: core.Running, Spikes: guess, Objective: j.Objective, LowerBound: j.LowerBound, Gap: j.Objective - j.LowerBound}
	picture, err := c.draw("", s.setup, subject{certificate: j, fit: j.Fit, baseline: j.Baseline}, args.View)
	picture.Stage = "guess"
	return struct {
		frameJSON
		Peak   float64   `json:"peak"`
		PeakAt []float64 `json:"peakAt"`
	}{frameJSON{Result: scene.NewResult(result), picture: picture}, j.Peak, j.PeakAt}, err
}
