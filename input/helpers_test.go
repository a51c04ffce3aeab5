package input

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

var nan = math.NaN()

func openBytes(data []byte, options Options) (*File, error) {
	return Open(bytes.NewReader(data), int64(len(data)), options)
}

func mustRead(t *testing.T, data []byte, options Options) (*File, *Frame) {
	t.Helper()
	file, err := openBytes(data, options)
	if err != nil {
		t.Fatal(err)
	}
	frame, err := file.Frame(0)
	if err != nil {
		t.Fatal(err)
	}
	return file, frame
}

func mustRefuse(t *testing.T, data []byte, options Options, cause, option string) {
	t.Helper()
	file, err := openBytes(data, options)
	e, ok := errors.AsType[*Error](err)
	if !ok {
		t.Fatalf("got %+v and error %v, want a refusal with %q", file, err, cause)
	}
	if !strings.Contains(e.Reason, cause) || e.Option != option {
		t.Errorf("got %q settled by %q, want %q settled by %q", e.Reason, e.Option, cause, option)
	}
}

func expectValues(t *testing.T, name string, got, want []float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }) {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

func expectNote(t *testing.T, data []byte, options Options, want string) {
	t.Helper()
	if file, _ := mustRead(t, data, options); !strings.Contains(strings.Join(file.Info.Notes, "\n"), want) {
		t.Errorf("the notes are %q, want %q", file.Info.Notes, want)
	}
}
