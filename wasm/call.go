//go:build js && wasm

package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
	"github.com/hack-pad/safejs"
)

// call is one Request of web/solver/protocol.js.
type call struct {
	host   *host
	handle handler
	values []safejs.Value // the request, and whether it is cancelled already
}

// part returns one of the request's properties.
func (c *call) part(name string) safejs.Value { return must(c.values[0].Get(name)) }

// args decodes the request's arguments.
func (c *call) args(into any) error {
	err := json.Unmarshal([]byte(must(c.part("args").String())), into)
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return &core.FieldError{Field: e.Field, Reason: fmt.Sprintf("expected %v, got %s", e.Type, e.Value)}
	}
	return err
}

// scene decodes the request's scene, whose lists of samples come as bytes.
func (c *call) scene() (scene.Scene, error) {
	s, err := scene.Decode([]byte(must(c.part("scene").String())))
	if values := c.part("measurements"); !values.IsUndefined() {
		s.Measurements = floatsFrom(values)
	}
	if values := c.part("background"); !values.IsUndefined() {
		s.Background.Values = floatsFrom(values)
	}
	if values := c.part("weights"); !values.IsUndefined() {
		s.Loss.Weights = new(floatsFrom(values))
	}
	return s, err
}

// sendScene attaches a scene's lists of samples at path, and returns the rest of it.
func (c *call) sendScene(path string, s scene.Scene) scene.Scene {
	if s.Measurements != nil {
		c.host.attachFloats(path+".measurements", s.Measurements)
	}
	if s.Background.Values != nil {
		c.host.attachFloats(path+".background.values", s.Background.Values)
	}
	if s.Loss.Weights != nil {
		c.host.attachFloats(path+".loss.weights", *s.Loss.Weights)
	}
	s.Measurements, s.Background.Values, s.Loss.Weights = nil, nil, nil
	return s
}

// slice is how long Go keeps the thread before it lets a cancel in.
const slice = 20 * time.Millisecond

// yielding is a context for a thread that nothing can interrupt: Err itself
// lets the event loop run, and learns there whether the call was cancelled.
// Done stays nil, so work must poll Err, as core and locate do.
type yielding struct {
	context.Context
	host      *host
	solver    *core.Solver // whose progress to report, if any
	until     time.Time
	cancelled bool
}

func (c *call) context(solver *core.Solver) context.Context {
	return &yielding{context.Background(), c.host, solver, time.Now().Add(slice), must(c.values[1].Bool())}
}

func (y *yielding) Err() error {
	if !y.cancelled && time.Until(y.until) <= 0 {
		y.cancelled = must(y.host.await("pause", y.progress()).Bool())
		y.until = time.Now().Add(slice)
	}
	if y.cancelled {
		return context.Canceled
	}
	return nil
}

// progress is the last completed row as JSON, or "" before there is one.
func (y *yielding) progress() string {
	if y.solver == nil || y.solver.Progress() == (core.Iteration{}) {
		return ""
	}
	row := scene.NewResult(core.Result{History: []core.Iteration{y.solver.Progress()}}).History[0]
	text, _ := json.Marshal(row) // a row that is not finite goes unreported
	return string(text)
}
