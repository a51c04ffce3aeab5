package locate

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/input"
)

func TestAnyFrameGivesFiniteNumbersOrAnError(t *testing.T) {
	solved := 0
	for seed := range 30 * *trials {
		r := random(seed)
		pick := func(values ...float64) float64 { return values[r.IntN(len(values))] }
		frame := &input.Frame{Size: []int{3 + r.IntN(90)}}
		n := frame.Size[0]
		if r.IntN(2) == 0 {
			frame.Size = []int{3 + r.IntN(12), 3 + r.IntN(12)}
			n = frame.Size[0] * frame.Size[1]
		} else if r.IntN(2) == 0 {
			for range n {
				frame.X = append(frame.X, math.Round(200*r.Float64())*pick(1, 1, 1, 1, 30))
			}
			slices.Sort(frame.X)
		}
		scale, gaps, spikes, noise := pick(1, 1, 1e-30, 1e30), pick(0, 0, 0.2, 0.9), pick(0, 0.05, 0.5), pick(0, 1)
		for range n {
			v := noise * r.ExpFloat64()
			if r.Float64() < spikes {
				v += pick(1, 100)
			}
			if r.Float64() < gaps {
				v = math.NaN()
			}
			frame.Values = append(frame.Values, scale*v)
		}
		options := []Options{{}, {Loss: "poisson"}, {Constraint: "signed"}, {Background: "smooth"}, {Background: "none"}, {Shape: "lorentzian"}}[r.IntN(6)]
		options.Sigma = pick(0, 0, 0.4, 2)

		var plan *Plan
		l, err := New(t.Context(), Frames{frame}, options)
		if err == nil {
			plan, err = l.Plan(t.Context(), 0)
		}
		// Only what the user gave may be at fault, never an estimate.
		if e, ok := errors.AsType[*core.FieldError](err); ok && e.Field != "shape" && e.Field != "loss" && (e.Field != "sigma" || options.Sigma == 0) {
			t.Errorf("seed %d, %+v: %v", seed, options, err)
		}
		if err != nil {
			continue
		}
		plan.Scene.Limits.Cells = 5000
		report, err := Solve(t.Context(), plan.Scene)
		if err == nil {
			_, err = json.Marshal([]any{plan, report}) // which refuses NaN and infinities
		}
		if solved++; err != nil {
			t.Errorf("seed %d, %+v: %v", seed, options, err)
		}
	}
	if solved < 20**trials {
		t.Errorf("only %d frames were accepted", solved)
	}
}
