//go:build js && wasm

package main

import (
	"encoding/json"
	"math"

	"example.org/spikegrid/core"
	"example.org/spikegrid/internal/study"
)

// grid is a Grid of web/solver/types.js.
type grid struct {
	Lo   []float64 `json:"lo"`
	Hi   []float64 `json:"hi"`
	Size []int     `json:"size"`
}

// A certifier is a run or a judged guess.
type certifier interface {
	Certificate(lo, hi []float64, size []int) ([]float64, error)
}

func (c *call) attachCertificate(path string, of certifier, g grid) error {
	values, err := of.Certificate(g.Lo, g.Hi, g.Size)
	c.host.attachFloats(path, values)
	return err
}

func (s *session) certificate(c *call) (any, error) {
	var g grid
	if err := s.begin(c, &g); err != nil {
		return nil, err
	}
	return nil, c.attachCertificate("", s.solver, g)
}

func (s *session) curve(c *call) (any, error) {
	var g grid
	if err := s.begin(c, &g); err != nil {
		return nil, err
	}
	if len(g.Lo) != 1 || len(g.Hi) != 1 || len(g.Size) != 1 {
		return nil, &core.FieldError{Field: "size", Reason: "a curve's lo, hi and size hold one number each"}
	}
	values, err := s.setup.Curve(s.solver.Result(), g.Lo[0], g.Hi[0], g.Size[0])
	c.host.attachFloats("", values)
	return nil, err
}

// extended is a number that may be infinite, as a bound is where there is none.
type extended float64

// MarshalJSON writes an infinity as a number that overflows to it.
func (x extended) MarshalJSON() ([]byte, error) {
	switch {
	case math.IsInf(float64(x), 1):
		return []byte("1e999"), nil
	case math.IsInf(float64(x), -1):
		return []byte("-1e999"), nil
	}
	return json.Marshal(float64(x))
}

func (s *session) inspect(c *call) (any, error) {
	var args struct {
		Point []float64 `json:"point"`
	}
	if err := s.begin(c, &args); err != nil {
		return nil, err
	}
	report, err := s.solver.Inspect(args.Point)
	if err != nil {
		return nil, err
	}
	dim := len(args.Point)
	reply := map[string]any{
		"lo": report.Lo[:dim], "hi": report.Hi[:dim], "level": report.Level,
		"bound": extended(report.Bound), "candidate": report.Candidate, "splitting": report.Splitting,
		"peak": report.Peak, "peakAt": report.PeakAt, "gradient": nil,
	}
	if report.HasGradient {
		reply["gradient"] = extended(report.Gradient)
	}
	return reply, nil
}

func (s *session) degeneracy(c *call) (any, error) {
	if err := s.begin(c, &struct{}{}); err != nil {
		return nil, err
	}
	d, err := s.solver.Degeneracy(c.context(nil))
	sources := make([]any, len(d.Sources))
	for i, source := range d.Sources {
		sources[i] = map[string]any{"position": source.Position, "weight": source.Weight, "curvature": extended(source.Curvature)}
	}
	return map[string]any{
		"holds": d.Holds, "reason": d.Reason, "sources": sources,
		"otherPeak": d.OtherPeak, "otherPeakAt": d.OtherPeakAt,
	}, err
}

func (s *session) study(c *call) (any, error) {
	if err := s.begin(c, &struct{}{}); err != nil {
		return nil, err
	}
	return study.Run(c.context(nil), s.setup.Problem, s.setup.Settings)
}
