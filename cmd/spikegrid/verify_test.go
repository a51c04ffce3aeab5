package main

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestVerifyTellsProvenFromUnprovenFromBadInput(t *testing.T) {
	honest := invoke(t.Context(), "", "solve", paperScene, "--dual").out
	with := func(field string, value any) string {
		var result map[string]any
		if err := json.Unmarshal([]byte(honest), &result); err != nil {
			t.Fatal(err)
		}
		result[field] = value
		text, _ := json.Marshal(result)
		return string(text)
	}
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(honest)
	other := invoke(t.Context(), "", "solve", paperScene, "--dual", "--lambda", "2").out
	for _, c := range []struct {
		result string
		flags  []string
		status int
		says   string
	}{
		{honest, nil, exitOK, "no measure costs less than 21.876"},
		{wide, nil, exitOK, "Proven"},
		{"\ufeff" + honest, nil, exitOK, "Proven"},
		{other, []string{"--lambda", "2"}, exitOK, "Proven"},
		{other, nil, exitUnproven, "objective is false"},
		{with("gap", 0.5), nil, exitUnproven, "standard input: gap is false"},
		{with("dual", nil), nil, exitUnproven, "solve --dual"},
		{honest, []string{"--time-limit", "1e-12"}, exitUnproven, "time limit"},
		{with("dual", []int{1}), nil, exitBadInput, "dual: must hold 225 numbers"},
		{with("objective", nil), nil, exitBadInput, "objective: is missing"},
		{with("lowerBound", "3"), nil, exitBadInput, "lowerBound: cannot be a JSON string"},
		{"[]", nil, exitBadInput, "a result: cannot be a JSON array"},
		{honest[:100], nil, exitBadInput, "is not JSON"},
		{honest, []string{"third"}, exitBadInput, "a scene file and a result file"},
	} {
		tr := invoke(t.Context(), c.result, append([]string{"verify", paperScene, "-"}, c.flags...)...)
		if said := tr.out + tr.err; tr.status != c.status || !strings.Contains(said, c.says) || strings.Count(said, "\n") != 1 || (tr.err == "") != (c.status == exitOK) {
			t.Errorf("exit %d with %q, want %d with %q", tr.status, said, c.status, c.says)
		}
	}
	if tr := invoke(t.Context(), honest, "verify", "absent.json", "-"); tr.status != exitBadInput || !strings.Contains(tr.err, "absent.json") {
		t.Errorf("a missing scene gives %+v", tr)
	}
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	if tr := invoke(interrupted, honest, "verify", paperScene, "-"); tr.status != exitUnproven || !strings.Contains(tr.err, "interruption") {
		t.Errorf("Ctrl-C gives %+v", tr)
	}
}
