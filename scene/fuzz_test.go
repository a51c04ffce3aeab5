package scene_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// Any text is either refused by field, or a scene that survives saving and
// that gives a finite result with a consistent bound.
func FuzzScene(f *testing.F) {
	for _, p := range scene.NewCatalog().Presets {
		text, _ := json.Marshal(p.Scene)
		f.Add(text)
	}
	f.Add([]byte(readFile(f, "testdata/v1/every-field.json")))
	f.Add([]byte("\xff\xfe{\x00}\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := scene.Decode(data)
		samples := 1.0
		for _, n := range s.Samples {
			samples *= float64(n)
		}
		if samples > 500 {
			return
		}
		var setup *scene.Setup
		if err == nil {
			setup, err = s.Build()
		}
		if err != nil {
			if _, ok := errors.AsType[*core.FieldError](err); !ok {
				t.Fatalf("%v names no field", err)
			}
			return
		}
		saved, _ := json.Marshal(setup.Scene)
		if again, _ := json.Marshal(build(t, decode(t, string(saved))).Scene); !bytes.Equal(saved, again) {
			t.Fatalf("saved %s, opened %s", saved, again)
		}
		setup.Settings.MaxIterations, setup.Settings.TimeLimit = 4, 50e6
		r := newSolver(t, setup).Solve(t.Context())
		if _, err := json.Marshal(scene.NewResult(r)); err != nil || r.LowerBound > r.Objective+1e-9*math.Abs(r.Objective) {
			t.Fatalf("objective %v, lower bound %v, %v", r.Objective, r.LowerBound, err)
		}
	})
}
