package input

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

// checkSound asserts what holds for any input: a one-line refusal, or frames that keep their promises.
func checkSound(t *testing.T, data []byte, options Options) {
	file, err := openBytes(data, options)
	for i := 0; err == nil && i < min(file.Len(), 3); i++ {
		var frame *Frame
		if frame, err = file.Frame(i); err != nil {
			break
		}
		samples := 1
		for _, n := range frame.Size {
			samples *= n
		}
		if samples < 1 || samples > MaxSamples || samples != len(frame.Values) {
			t.Fatalf("%d values for the size %v", len(frame.Values), frame.Size)
		}
		if frame.X != nil && (len(frame.X) != samples || !slices.IsSorted(frame.X) || math.IsNaN(frame.X[0])) {
			t.Fatalf("x is %v", frame.X)
		}
		if slices.ContainsFunc(slices.Concat(frame.X, frame.Values), func(v float64) bool { return math.IsInf(v, 0) }) {
			t.Fatal("a value is infinite")
		}
	}
	if e, ok := errors.AsType[*Error](err); err != nil && (!ok || strings.ContainsAny(e.Reason, "\r\n")) {
		t.Fatalf("the error is %#v", err)
	}
}

func FuzzText(f *testing.F) {
	for _, text := range spellings {
		f.Add([]byte(text), uint8(0))
	}
	f.Add([]byte(",0,1,2,3\n0,5,1,2,3\n1,9,2,4,1\n2,7,3,1,6\n"), uint8(0))
	f.Add([]byte("3, 1, 4, 1, 5, 9"), uint8(1))
	options := []Options{{}, {Layout: "table"}, {Layout: "matrix"}, {Decimal: "comma"}, {Columns: []string{"2", "time"}}, {Lines: []int{2, 5}}}
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		checkSound(t, data, options[int(choice)%len(options)])
	})
}

func FuzzTIFF(f *testing.F) {
	for _, name := range append(greyFixtures(f), "colour.tif", "colour-planes.tif") {
		f.Add(fixture(f, name))
	}
	f.Add(plainTIFF(nil, 0))
	f.Fuzz(func(t *testing.T, data []byte) { checkSound(t, data, Options{Channel: "sum"}) })
}
