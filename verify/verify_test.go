package verify

import (
	"context"
	"encoding/json"
	"errors"
	"go/parser"
	"go/token"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// load decodes a scene from its text, or from the file of that name.
func load(t testing.TB, text string) scene.Scene {
	t.Helper()
	data, err := []byte(text), error(nil)
	if text[0] != '{' {
		data, err = os.ReadFile(text)
	}
	s, decodeErr := scene.Decode(data)
	if err := errors.Join(err, decodeErr); err != nil {
		t.Fatal(err)
	}
	s.Limits.Seconds = 1e6
	return s
}

func solved(t testing.TB, s scene.Scene) (*scene.Setup, scene.Result) {
	t.Helper()
	setup, r, err := solve(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return setup, r
}

func TestThePresetsAreProven(t *testing.T) {
	for _, preset := range catalog.Presets {
		if testing.Short() && !strings.HasPrefix(preset.ID, "paper") {
			continue
		}
		t.Run(preset.ID, func(t *testing.T) {
			setup, r := solved(t, preset.Scene)
			if err := Scene(t.Context(), setup, r); err != nil {
				t.Error(err)
			}
		})
	}
}

func claimOf(err error) string {
	if claim, ok := errors.AsType[*ClaimError](err); ok {
		return claim.Claim
	}
	return "no claim"
}

const twoSpikes = `{"samples":[20],"kernel":{"sigma":0.1},"spikes":[{"position":[0.3],"weight":0.4},{"position":[0.7],"weight":0.6}],"noise":{"sigma":0.05},`

var variants = map[string]string{
	"paper":       "../scene/testdata/cases/paper-2d.json",
	"huber":       twoSpikes + `"lambda":0.1,"loss":{"type":"huber","delta":0.03}}`,
	"poisson":     twoSpikes + `"lambda":0.1,"loss":{"type":"poisson"},"constraint":"nonnegative","background":{"level":1}}`,
	"probability": twoSpikes + `"lambda":0.01,"constraint":"probability"}`,
	"cubic":       twoSpikes + `"lambda":0.1,"background":{"fit":"cubic"}}`,
	"weights":     twoSpikes + `"lambda":0.1,"loss":{"weights":[1,2,3,4,0,1,2,3,4,0,1,2,3,4,0,1,2,3,4,0]}}`,
	"ball":        twoSpikes + `"loss":{"type":"ball","radius":0.3}}`,
	"smooth":      twoSpikes + `"lambda":0.1,"background":{"smooth":{"intervals":[2],"floor":0}}}`,
}

func TestTamperedResultsAreRejected(t *testing.T) {
	const nudge = 30 * Tolerance
	for name, text := range variants {
		setup, honest := solved(t, load(t, text))
		if err := Scene(t.Context(), setup, honest); err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		scale := func(r *scene.Result, factor float64) {
			for m := range r.Dual {
				r.Dual[m] *= factor
			}
		}
		for what, c := range map[string]struct {
			claims string
			tamper func(r *scene.Result)
		}{
			"a higher bound":     {"lowerBound", func(r *scene.Result) { r.LowerBound = r.Objective * (1 + nudge) }},
			"a lower objective":  {"objective", func(r *scene.Result) { r.Objective *= 1 - nudge }},
			"a higher objective": {"objective", func(r *scene.Result) { r.Objective *= 1 + nudge }},
			"a longer dual":      {"dual lowerBound", func(r *scene.Result) { scale(r, 1.01) }},
			"a shorter dual":     {"lowerBound", func(r *scene.Result) { scale(r, 0.99) }},
			"a dual of zeros":    {"lowerBound", func(r *scene.Result) { scale(r, 0) }},
			"no dual":            {"lowerBound", func(r *scene.Result) { r.Dual = nil }},
			"one entry changed":  {"dual lowerBound", func(r *scene.Result) { r.Dual[len(r.Dual)/3] += 0.01 * slices.Max(r.Dual) }},
			"a spike dropped":    {"objective spikes", func(r *scene.Result) { r.Spikes = r.Spikes[:len(r.Spikes)-1] }},
			"a spike moved":      {"objective", func(r *scene.Result) { r.Spikes[len(r.Spikes)/2].Position[0] *= 0.99 }},
			"a spike outside":    {"spikes", func(r *scene.Result) { r.Spikes[0].Position[0] = math.Nextafter(1, 2) }},
		} {
			var r scene.Result
			if text, err := json.Marshal(honest); err != nil || json.Unmarshal(text, &r) != nil {
				t.Fatal(err)
			}
			c.tamper(&r)
			r.Gap = r.Objective - r.LowerBound
			if err := Scene(t.Context(), setup, r); !strings.Contains(c.claims, claimOf(err)) {
				t.Errorf("%s with %s: got %v, want a fault in %s", name, what, err, c.claims)
			}
		}
		honest.Gap -= 1e-14 * honest.Objective
		if err := Scene(t.Context(), setup, honest); claimOf(err) != "gap" {
			t.Errorf("%s with a smaller gap: got %v", name, err)
		}
	}
}

// Each scene has one or two samples, whose answers are worked out by hand.
func TestEachConditionOfTheProofIsChecked(t *testing.T) {
	const (
		single = `{"samples":[1],"axes":[{"first":0.3}],"kernel":{"sigma":0.001,"amplitude":1},"measurements":[3]`
		pair   = `{"samples":[2],"kernel":{"sigma":0.001,"amplitude":1},"lambda":9,`
		spike  = `{"spikes":[{"position":[0.3],"weight":2}],`
	)
	for _, c := range []struct{ scene, result, want string }{
		{single + `}`, spike + `"objective":2.5,"lowerBound":2.5,"dual":[1]}`, ""},
		// A narrow peak of A*p passes λ by less than the nearness, and buys a false bound.
		{single + `}`, spike + `"objective":2.5,"lowerBound":2.5000001,"dual":[1.0000001]}`, "dual is false"},
		{single + `}`, spike + `"objective":2.5,"lowerBound":2.4,"dual":[1.0000001]}`, ""},
		{single + `,"constraint":"nonnegative"}`, `{"spikes":[{"position":[0.3],"weight":-1}],"objective":9}`, "spikes is false"},
		{single + `,"constraint":"probability"}`, spike + `"objective":2.5}`, "spikes is false"},
		{single + `,"constraint":"probability"}`, `{"spikes":[{"position":[0.3],"weight":1}],"objective":3,"lowerBound":3,"dual":[2]}`, ""},
		{single + `,"constraint":"probability"}`, `{"spikes":[{"position":[0.3],"weight":1}],"objective":3,"lowerBound":3.0001,"dual":[2]}`, "lowerBound could not"},
		{pair + `"measurements":[-20,0],"constraint":"nonnegative"}`, `{"objective":200,"lowerBound":200,"dual":[-20,0]}`, ""},
		{pair + `"measurements":[-20,0]}`, `{"objective":200,"lowerBound":200,"dual":[-20,0]}`, "dual is false"},
		{pair + `"measurements":[3,null]}`, `{"objective":4.5,"lowerBound":4.5,"dual":[3,1]}`, "dual is false"},
		{pair + `"measurements":[3,0],"loss":{"type":"huber"}}`, `{"objective":2.5,"lowerBound":2.5,"dual":[1,0]}`, ""},
		{pair + `"measurements":[3,0],"loss":{"type":"huber"}}`, `{"objective":2.5,"lowerBound":4,"dual":[2,0]}`, "dual is false"},
		{pair + `"measurements":[0,2],"loss":{"type":"poisson"},"constraint":"nonnegative","background":{"level":2}}`, `{"objective":2,"lowerBound":2,"dual":[-1,0]}`, ""},
		{pair + `"measurements":[0,2],"loss":{"type":"poisson"},"constraint":"nonnegative","background":{"level":2}}`, `{"objective":2,"lowerBound":4,"dual":[-2,0]}`, "dual is false"},
		{pair + `"measurements":[1e12,1000000000002],"background":{"fit":"constant"}}`, `{"background":[1000000000001],"objective":1,"lowerBound":1,"dual":[-1,1.00000001]}`, ""},
		// Without the projection the offset would make this dual worth 1e4.
		{pair + `"measurements":[1e12,1000000000002],"background":{"fit":"constant"}}`, `{"background":[1000000000001],"objective":1,"lowerBound":2,"dual":[-1,1.00000001]}`, "lowerBound could not"},
		{pair + `"measurements":[0,2],"background":{"fit":"constant"}}`, `{"background":[1],"objective":1,"lowerBound":1,"dual":[0,2]}`, "dual is false"},
		{single + `,"loss":{"type":"ball","radius":1}}`, spike + `"objective":2,"lowerBound":2,"dual":[1]}`, ""},
		{single + `,"loss":{"type":"ball","radius":0.9999999}}`, spike + `"objective":2,"lowerBound":2,"dual":[1]}`, "objective is false"},
		{single + `,"loss":{"type":"ball","radius":1}}`, spike + `"objective":2,"lowerBound":2.1,"dual":[1]}`, "lowerBound could not"},
		{pair + `"measurements":[3,3],"background":{"smooth":{"intervals":[1],"floor":0,"ceiling":2}}}`, `{"smooth":[2,2,2,2],"objective":1,"lowerBound":1,"dual":[1,1]}`, ""},
		{pair + `"measurements":[3,3],"background":{"smooth":{"intervals":[1],"floor":0,"ceiling":2}}}`, `{"smooth":[3,3,3,3],"objective":0}`, "smooth is false"},
		{pair + `"measurements":[3,3],"background":{"smooth":{"intervals":[1],"floor":0,"ceiling":3}}}`, `{"smooth":[2,2,2,2],"objective":1,"lowerBound":1,"dual":[1,1]}`, "lowerBound could not"},
	} {
		err := check(t, c.scene, c.result)
		if (err == nil) != (c.want == "") || err != nil && !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s\n%s\ngot %v, want %q", c.scene, c.result, err, c.want)
		}
	}
}

// check verifies a result that is written without its gap.
func check(t *testing.T, sceneText, resultText string) error {
	t.Helper()
	var r scene.Result
	setup, err := load(t, sceneText).Build()
	if err := errors.Join(err, json.Unmarshal([]byte(resultText), &r)); err != nil {
		t.Fatal(err)
	}
	r.Gap = r.Objective - r.LowerBound
	return Scene(t.Context(), setup, r)
}

func TestAResultOfAnotherShapeIsBadInput(t *testing.T) {
	for result, field := range map[string]string{
		`{"dual":[1]}`:                    "dual",
		`{"background":[1]}`:              "background",
		`{"smooth":[1]}`:                  "smooth",
		`{"version":2}`:                   "version",
		`{"spikes":[{"position":[0.5]}]}`: "spikes[0].position",
	} {
		if refusal, ok := errors.AsType[*core.FieldError](check(t, variants["paper"], result)); !ok || refusal.Field != field {
			t.Errorf("%s: got %v, want a refusal of %s", result, refusal, field)
		}
	}
}

func TestACancelledCheckNeverPasses(t *testing.T) {
	setup, r := solved(t, load(t, variants["cubic"]))
	whole := after(0)
	whole.left.Store(math.MaxInt32)
	if err := Scene(whole, setup, r); err != nil {
		t.Fatal(err)
	}
	for polls := int(math.MaxInt32-whole.left.Load()) - 1; polls > 0; polls = polls * 3 / 4 {
		if err := Scene(after(polls), setup, r); err != context.Canceled {
			t.Errorf("cancelled after %d polls: got %v", polls, err)
		}
	}
}

func TestTheCheckerSharesNoNumericalCodeWithTheSolver(t *testing.T) {
	// Package core gives its types, and scene the decoded data.
	allowed := regexp.MustCompile(`^"([a-z/]+|example.org/spikegrid/(core|scene|verify/internal/\w+))"$`)
	solverCode := regexp.MustCompile(`\.(Eval|Bound|Support|Curvature)\(|setup\.Problem\.|core\.(New|Simulate|Refit)\(`)
	top, _ := filepath.Glob("*.go")
	nested, _ := filepath.Glob("internal/*/*.go")
	if len(top) == 0 || len(nested) == 0 {
		t.Fatal("no source files")
	}
	for _, name := range append(top, nested...) {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		text, _ := os.ReadFile(name)
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		trusting := name == "own.go"
		for _, spec := range file.Imports {
			if path := spec.Path.Value; !allowed.MatchString(path) && !(trusting && path == `"example.org/spikegrid/core/kernel"`) {
				t.Errorf("%s imports %s", name, path)
			}
		}
		if call := solverCode.Find(text); call != nil && !trusting {
			t.Errorf("%s uses %s", name, call)
		}
	}
}

func BenchmarkScene(b *testing.B) {
	crowd := func(text string, spikes int) scene.Scene {
		s := load(b, text)
		for i := range spikes {
			x, y := math.Mod(0.7548776662*float64(i+1), 1), math.Mod(0.5698402910*float64(i+1), 1)
			s.Spikes = append(s.Spikes, scene.Spike{Position: []float64{x, y}[:len(s.Samples)], Weight: 1 + y})
		}
		return s
	}
	for _, c := range []struct {
		name  string
		scene scene.Scene
	}{
		{"paper-1d", load(b, "../scene/testdata/cases/paper-1d.json")},
		{"paper-2d", load(b, "../scene/testdata/cases/paper-2d.json")},
		{"cube", load(b, "../scene/testdata/cases/cube.json")},
		{"frame", crowd(`{"samples":[256,256],"kernel":{"sigma":0.0047,"amplitude":1},"noise":{"sigma":0.05},"lambda":0.5,"constraint":"nonnegative","background":{"fit":"constant"}}`, 200)},
		{"spectrum", crowd(`{"samples":[10000],"kernel":{"type":"pseudo-voigt","sigma":0.0005,"amplitude":1},"noise":{"sigma":0.02},"lambda":0.3,"constraint":"nonnegative","background":{"fit":"cubic"}}`, 50)},
	} {
		b.Run(c.name, func(b *testing.B) {
			setup, r := solved(b, c.scene)
			for b.Loop() {
				if err := Scene(b.Context(), setup, r); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
