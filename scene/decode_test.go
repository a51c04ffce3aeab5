package scene_test

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"example.org/spikegrid/scene"
)

func TestMalformedScenesAreRefusedByField(t *testing.T) {
	for _, c := range []struct{ text, field, phrase string }{
		{"", "scene", "empty"},
		{"[1]", "scene", "must be a JSON object"},
		{"null", "scene", "must be a JSON object"},
		{base, "scene", "unexpected end"},
		{base + "} {}", "scene", "after top-level value"},
		{base + ",\n \"lambda\": NaN}", "scene", "line 2, column 12"},
		{base + ",\"name\":\"caf\xe9\"}", "scene", "UTF-8"},
		{strings.Repeat("[", 1<<20), "scene", "depth"},
		{`{"future":true,"version":2}`, "version", "version 2"},
		{base + `,"version":0}`, "version", "must not be 0"},
		{`{"kernel":{}}`, "samples", "required"},
		{`{"samples":[4]}`, "kernel", "required"},
		{`{"samples":4}`, "samples", "a list"},
		{`{"samples":[4,2.5]}`, "samples[1]", "whole number"},
		{`{"samples":[1e300]}`, "samples[0]", "too large"},
		{`{"kernel":"gaussian"}`, "kernel", "type, sigma"},
		{`{"kernel":{"sigma":null}}`, "kernel.sigma", "not null"},
		{`{"kernel":{"width":1}}`, "kernel.width", "sigma, amplitude"},
		{base + `,"Lambda":1}`, "Lambda", "unknown field"},
		{base + `,"a\nb":1}`, `a\nb`, "unknown field"},
		{base + `,"lambda":1,"l\u0061mbda":2}`, "lambda", "twice"},
		{base + `,"lambda":0}`, "lambda", "must not be 0"},
		{base + `,"lambda":-0}`, "lambda", "must not be -0"},
		{base + `,"lambda":1e-999}`, "lambda", "must not be"},
		{base + `,"lambda":1e999}`, "lambda", "finite"},
		{base + `,"lambda":null}`, "lambda", "not null"},
		{base + `,"lambda":"1"}`, "lambda", `not "1"`},
		{base + `,"precision":0}`, "precision", "must not be 0"},
		{base + `,"selector":""}`, "selector", "leave it out"},
		{base + `,"selector":3}`, "selector", "text"},
		{base + `,"polish":"yes"}`, "polish", "true or false"},
		{base + `,"spikes":[{"position":[0.5]}]}`, "spikes[0].weight", "required"},
		{base + `,"spikes":[{"position":[0],"weight":1},{"position":[null],"weight":1}]}`, "spikes[1].position[0]", "not null"},
		{base + `,"spikes":[` + strings.Repeat("0,", scene.MaxSpikes) + `0]}`, "spikes", "limit"},
		{base + `,"measurements":[1,[2],3,4]}`, "measurements[1]", "not a list"},
		{base + `,"background":{"values":[1,null,3,4]}}`, "background.values[1]", "not null"},
	} {
		_, err := scene.Decode([]byte(c.text))
		wantRefusal(t, err, c.field, c.phrase)
	}
}

func TestOversizeTextIsRefusedUnread(t *testing.T) {
	_, err := scene.Decode(make([]byte, scene.MaxBytes+1))
	wantRefusal(t, err, "scene", "512 MiB")
}

func TestEncodingAndSpacingDoNotMatter(t *testing.T) {
	const text = `{"name":"λ \"]},\\ 🔬","samples":[4],"kernel":{"sigma":0.2},"spikes":[{"position":[0.5],"weight":-2}]}`
	want := scene.Scene{
		Name: `λ "]},\ 🔬`, Samples: []int{4}, Kernel: scene.Kernel{Sigma: scene.Widths{0.2}},
		Spikes: []scene.Spike{{Position: []float64{0.5}, Weight: -2}},
	}
	wide := func(text string, order binary.AppendByteOrder) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	for name, variant := range map[string]string{
		"plain":                 text,
		"byte-order mark":       "\ufeff" + text,
		"UTF-16LE":              wide("\ufeff"+text+"\r\n", binary.LittleEndian),
		"UTF-16BE":              wide("\ufeff"+text, binary.BigEndian),
		"UTF-16 without a mark": wide(text, binary.LittleEndian),
		"spaced":                "\r\n " + strings.NewReplacer(":", " :\t", "[", "[\r\n", "4", "4.0e0 ").Replace(text) + "\n\x1a",
		"null for absent":       `{"noise":null,"measurements":null,` + text[1:],
	} {
		if got := decode(t, variant); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

func TestMissingSamplesAreNullInJSONAndMaskedInTheProblem(t *testing.T) {
	s := decode(t, base+`,"measurements":[1.5,null,-3,1e-300]}`)
	setup := build(t, s)
	if p := setup.Problem; !reflect.DeepEqual(p.Missing, []bool{false, true, false, false}) || p.Measurements[1] != 0 {
		t.Errorf("got measurements %v with mask %v", p.Measurements, p.Missing)
	}
	if !math.IsNaN(s.Measurements[1]) || !math.IsNaN(setup.Measurements[1]) {
		t.Error("building overwrote the missing sample")
	}
	if text, _ := json.Marshal(s); !strings.Contains(string(text), "[1.5,null,-3,1e-300]") {
		t.Errorf("got %s", text)
	}
}

func TestUnmarshalIsAsStrictAsDecode(t *testing.T) {
	var s scene.Scene
	wantRefusal(t, json.Unmarshal([]byte(base+`,"LAMBDA":2}`), &s), "LAMBDA", "unknown field")
}
