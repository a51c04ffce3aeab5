package scene_test

import (
	"encoding/json"
	"strings"
	"testing"

	"example.org/spikegrid/scene"
)

// patched applies a patch as the page does, through JSON.
func patched(t testing.TB, s scene.Scene, patch map[string]any) scene.Scene {
	t.Helper()
	fields := asObject(t, s)
	for name, value := range patch {
		if fields[name] = value; value == nil {
			delete(fields, name)
		}
	}
	text, err := json.Marshal(fields)
	if err != nil {
		t.Fatal(err)
	}
	return decode(t, string(text))
}

func asObject(t testing.TB, value any) (fields map[string]any) {
	t.Helper()
	text, err := json.Marshal(value)
	if err == nil {
		err = json.Unmarshal(text, &fields)
	}
	if err != nil {
		t.Fatal(err)
	}
	return fields
}

func options(t *testing.T, s scene.Scene) []scene.Option {
	t.Helper()
	list, err := s.Options()
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func TestEveryOptionSetsItsFieldAndIsRefusedJustWhenTheValidatorRefusesIt(t *testing.T) {
	for _, p := range scene.NewCatalog().Presets {
		for _, option := range options(t, p.Scene) {
			setup, err := patched(t, p.Scene, option.Patch).Build()
			if (err != nil) != (option.Refused != "") {
				t.Errorf("%s, %s = %v: refused with %q, but the validator says %v", p.ID, option.Field, option.Value, option.Refused, err)
			}
			if err != nil {
				continue
			}
			var got any = asObject(t, setup.Scene)
			for name := range strings.SplitSeq(option.Field, ".") {
				got = got.(map[string]any)[name]
			}
			if got != option.Value && (got != nil || option.Value != false) {
				t.Errorf("%s: %s is %v, want %v", p.ID, option.Field, got, option.Value)
			}
		}
	}
}

func TestOptionsBringTheParametersThatTheyNeed(t *testing.T) {
	for _, c := range []struct{ preset, value, refusal string }{
		{"paper-1d", "fourier", ""},
		{"paper-1d", "pseudo-voigt", ""},
		{"paper-1d", "cubic-spline", ""},
		{"paper-2d", "huber", ""},
		{"paper-2d", "lorentzian", "one dimension"},
		{"paper-2d", "poisson", "poisson"},
		{"pseudo-voigt", "gaussian", ""},
		{"pseudo-voigt", "poisson", ""},
		{"fourier", "gaussian", ""},
		{"spline", "gaussian", ""},
		{"outliers", "squares", ""},
		{"few-photons", "signed", "signed constraint"},
	} {
		found := false
		for _, option := range options(t, preset(t, c.preset).Scene) {
			if option.Value != c.value {
				continue
			}
			found = true
			if (option.Refused == "") != (c.refusal == "") || !strings.Contains(option.Refused, c.refusal) {
				t.Errorf("%s, %s = %s: refused with %q, want %q", c.preset, option.Field, c.value, option.Refused, c.refusal)
			}
		}
		if !found {
			t.Errorf("%s is not offered", c.value)
		}
	}
}

func TestOptionsOfAnInvalidSceneAreItsError(t *testing.T) {
	_, err := decode(t, base+`,"noise":{"sigma":-1}}`).Options()
	wantRefusal(t, err, "noise.sigma", "between")
}
