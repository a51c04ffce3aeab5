package input

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// The FITS files in testdata were written by Astropy.

func TestAFITSCubeIsAStack(t *testing.T) {
	data := fixture(t, "cube.fits")
	file, _ := mustRead(t, data, Options{})
	for i := range 3 {
		frame, err := file.Frame(i)
		if err != nil || file.Len() != 3 || frame.Saturation != 65535 || !slices.Equal(frame.Size, []int{patternWidth, patternHeight}) {
			t.Fatalf("got %+v and %v", file.Info, err)
		}
		expectValues(t, "the frame", frame.Values, pattern("u16", i))
	}
	mustRefuse(t, data[:4000], Options{}, "cut short", "")
	mustRefuse(t, data[:2000], Options{}, "no END", "")
}

func TestEveryFITSTypeIsReadFromItsExtension(t *testing.T) {
	data := fixture(t, "extensions.fits")
	for _, name := range strings.Fields("u1 i1 i2 i4 u4 i8 u8 f4 f8") {
		_, frame := mustRead(t, data, Options{Block: name})
		expectValues(t, name, frame.Values, []float64{1, 2, 3, 4, 5, 100})
	}
	file, frame := mustRead(t, data, Options{})
	expectValues(t, "the scaled science image", frame.Values, []float64{1, 2, 3, 4, nan, 100})
	if len(file.Info.Blocks) != 10 || frame.Saturation != 90 {
		t.Errorf("got %+v, saturating at %v", file.Info, frame.Saturation)
	}
	mustRefuse(t, data[:3*2880], Options{}, "tables are not read", "")
}

func fitsSpectrum(cards ...string) []byte {
	var header string
	for _, card := range slices.Concat([]string{"SIMPLE  = T", "BITPIX  = 8", "NAXIS   = 2", "NAXIS1  = 3", "NAXIS2  = 1"}, cards, []string{"END"}) {
		header += fmt.Sprintf("%-80s", card)
	}
	return fmt.Appendf(nil, "%-2880s\x04\x09\x01", header)
}

func TestAFITSSpectrumHasItsAxis(t *testing.T) {
	for cards, want := range map[string][]float64{
		"CRVAL1  = 5.0D2 / start;CDELT1  = 2;CRPIX1  = 2":           {498, 500, 502},
		"CRVAL1  = 500;CD1_1   = -2;CDELT1  = 1;CRPIX1  = 1":        {496, 498, 500},
		"CRVAL1  = 1;CDELT1  = 1;CRPIX1  = 1;DC-FLAG = 1":           {10, 100, 1000},
		"CRVAL1  = 2;CDELT1  = 2;CRPIX1  = 1;CTYPE1  = 'WAVE-LOG'":  {2, 2 * math.E, 2 * math.E * math.E},
		"CRVAL1  = 50;CDELT1  = 2;CRPIX1  = 1;CTYPE1  = 'WAVE-TAB'": {1, 2, 3},
		"OBJECT  = 'no axis'": {1, 2, 3},
	} {
		_, frame := mustRead(t, fitsSpectrum(strings.Split(cards, ";")...), Options{})
		if !slices.EqualFunc(frame.X, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) || frame.Values[1] != 9 {
			t.Errorf("%s gives %+v", cards, frame)
		}
	}
}
