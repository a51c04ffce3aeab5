package scene_test

import (
	"encoding/json"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"example.org/spikegrid/scene"
)

// The files in testdata/v1 stand for what users have saved. Add to them; never change one.
func TestVersion1ScenesOpenWholeAndKeepTheirResults(t *testing.T) {
	results, _ := filepath.Glob("testdata/v1/*.result.json")
	if len(results) == 0 {
		t.Fatal("no samples")
	}
	for _, path := range results {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text := readFile(t, strings.Replace(path, ".result", "", 1))
			s := decode(t, text)
			if got, want := asObject(t, s), asObject(t, json.RawMessage(text)); !reflect.DeepEqual(got, want) {
				t.Errorf("opened as %v, want %v", got, want)
			}

			var saved scene.Result
			text = readFile(t, path)
			if err := json.Unmarshal([]byte(text), &saved); err != nil {
				t.Fatal(err)
			}
			if got, want := asObject(t, saved), asObject(t, json.RawMessage(text)); !reflect.DeepEqual(got, want) {
				t.Errorf("result opened as %v, want %v", got, want)
			}

			r := solve(t, s)
			if r.Status != saved.Status || math.Abs(r.Objective-saved.Objective) > 1e-7*saved.Objective {
				t.Errorf("%s at %v, want %s at %v", r.Status, r.Objective, saved.Status, saved.Objective)
			}
			for _, spike := range saved.Spikes {
				if found, off := nearest(r.Spikes, spike.Position); off > 1e-4 || math.Abs(found.Weight/spike.Weight-1) > 1e-3 {
					t.Errorf("got %v, want %v", found, spike)
				}
			}
			for k, want := range saved.Background {
				if math.Abs(r.Background[k]-want) > 1e-4*(1+math.Abs(want)) {
					t.Errorf("background %v, want %v", r.Background, saved.Background)
				}
			}
		})
	}
}
