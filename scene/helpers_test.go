package scene_test

import (
	"errors"
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// base is a valid scene that lacks only its closing brace.
const base = `{"samples":[4],"kernel":{"sigma":0.2}`

func decode(t testing.TB, text string) scene.Scene {
	t.Helper()
	s, err := scene.Decode([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func build(t testing.TB, s scene.Scene) *scene.Setup {
	t.Helper()
	setup, err := s.Build()
	if err != nil {
		t.Fatal(err)
	}
	return setup
}

// wantRefusal checks that err is one line that names field and mentions phrase.
func wantRefusal(t *testing.T, err error, field, phrase string) {
	t.Helper()
	refusal, ok := errors.AsType[*core.FieldError](err)
	if !ok || refusal.Field != field || !strings.Contains(refusal.Reason, phrase) || strings.Contains(err.Error(), "\n") {
		t.Errorf("got %v, want one line on %s that mentions %q", err, field, phrase)
	}
}

func preset(t testing.TB, id string) scene.Preset {
	t.Helper()
	for _, p := range scene.NewCatalog().Presets {
		if p.ID == id {
			return p
		}
	}
	t.Fatalf("no preset %q", id)
	return scene.Preset{}
}

func newSolver(t testing.TB, setup *scene.Setup) *core.Solver {
	t.Helper()
	solver, err := core.New(setup.Problem, setup.Settings)
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

func solve(t testing.TB, s scene.Scene) core.Result {
	t.Helper()
	return newSolver(t, build(t, s)).Solve(t.Context())
}

// wantCertified checks that a run converged with a gap of at most 1e-6 of its objective.
func wantCertified(t *testing.T, r core.Result) {
	t.Helper()
	if r.Status != core.Converged || !(r.Gap >= 0 && r.Gap <= 1e-6*r.Objective) {
		t.Errorf("%s with objective %v and gap %v", r.Status, r.Objective, r.Gap)
	}
}

func vertices(r core.Result) int { return r.History[len(r.History)-1].Vertices }

// nearest returns the spike that is closest to position, and how far off it is.
func nearest(spikes []core.Spike, position []float64) (spike core.Spike, distance float64) {
	distance = math.Inf(1)
	for _, s := range spikes {
		if d := floats.Distance(s.Position, position, 2); d < distance {
			spike, distance = s, d
		}
	}
	return spike, distance
}
