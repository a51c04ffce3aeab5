package input

import (
	"errors"
	"math"
	"path/filepath"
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
		if p := file.Place(i); p.Channel < 1 || p.Channel > max(len(file.Info.Channels), 1) || len(file.ByChannel()) == 0 {
			t.Fatalf("frame %d is at %+v in %+v", i, p, file.Info)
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
	stacks, _ := filepath.Glob("testdata/stack-*.tif")
	for _, path := range stacks {
		f.Add(fixture(f, filepath.Base(path)))
	}
	f.Add(microManagerStack(true))
	f.Add(microManagerStack(false))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, channel := range []string{"", "sum", "2"} {
			checkSound(t, data, Options{Channel: channel})
		}
	})
}

func fuzzBlocks(f *testing.F) {
	f.Fuzz(func(t *testing.T, data []byte) {
		checkSound(t, data, Options{})
		checkSound(t, data, Options{Block: "2"})
	})
}

func FuzzJCAMP(f *testing.F) {
	for _, table := range jcampForms {
		f.Add([]byte(jcampHeader + table + "##END=\n"))
	}
	f.Add([]byte(ntuples))
	f.Add([]byte(linked))
	fuzzBlocks(f)
}

func FuzzFITS(f *testing.F) {
	for _, name := range []string{"cube.fits", "extensions.fits"} {
		f.Add(fixture(f, name))
	}
	f.Add(fitsSpectrum("CRVAL1  = 500", "CDELT1  = 2", "CTYPE1  = 'WAVE-LOG'"))
	fuzzBlocks(f)
}

func FuzzSpe(f *testing.F) {
	f.Add([]byte(gamma))
	f.Fuzz(func(t *testing.T, data []byte) {
		checkSound(t, data, Options{})
		checkSound(t, data, Options{Columns: []string{"energy", "counts"}})
	})
}

func FuzzSeriesAndBlocks(f *testing.F) {
	for _, text := range series {
		f.Add([]byte(text))
	}
	for _, text := range twoBlocks {
		f.Add([]byte(text))
	}
	fuzzBlocks(f)
}
