package input

import (
	"bytes"
	"context"
	"errors"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestAnOptionThatDoesNotApplyIsRefused(t *testing.T) {
	grey := encodePNG(t, image.NewGray(twoPixels))
	for _, c := range []struct {
		data    []byte
		options Options
		option  string
	}{
		{[]byte(clean), Options{Channel: "red"}, "channel"},
		{[]byte(clean), Options{Layout: "matrix", Columns: []string{"1"}}, "columns"},
		{[]byte(gamma), Options{Lines: []int{1, 5}}, "lines"},
		{[]byte(ntuples), Options{Decimal: "comma"}, "decimal"},
		{grey, Options{Channel: "green"}, "channel"},
		{grey, Options{Layout: "table"}, "layout"},
		{plainTIFF(nil, 0), Options{Channel: "2"}, "channel"},
		{plainTIFF(nil, 0), Options{Block: "1"}, "block"},
		{fixture(t, "cube.fits"), Options{Columns: []string{"1"}}, "columns"},
	} {
		mustRefuse(t, c.data, c.options, "does not apply", c.option)
	}
}

// impatient ends after it has been asked so many times.
type impatient struct {
	context.Context
	left int
}

func (c *impatient) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestReadingCanBeCancelledMidway(t *testing.T) {
	const n, patience = 10_000, 20
	stack, _ := appendPages([]byte(tiffHeader), make([]page, n))
	for name, data := range map[string][]byte{
		"table": []byte(strings.Repeat("1\n5\n", n)),
		"JCAMP": []byte("##TITLE=\n##XYPOINTS=(XY..XY)\n" + strings.Repeat("1,5\n", n) + "##END="),
		"Spe":   []byte("$DATA:\n0 9999\n" + strings.Repeat("5\n", n)),
		"TIFF":  stack,
		"PNG":   encodePNG(t, image.NewGray(image.Rect(0, 0, 1500, 1000))),
	} {
		ctx := &impatient{t.Context(), patience}
		if _, err := OpenContext(ctx, bytes.NewReader(data), int64(len(data)), Options{}); !errors.Is(err, context.Canceled) || ctx.left < -5 {
			t.Errorf("%s: got %v, after being told %d times", name, err, -ctx.left)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	data := fixture(t, "cube.fits")
	file, err := OpenContext(ctx, bytes.NewReader(data), int64(len(data)), Options{})
	if cancel(); err != nil {
		t.Fatal(err)
	}
	if _, err := file.FrameContext(ctx, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if _, err := file.Frame(1); err != nil {
		t.Errorf("the file kept its context: %v", err)
	}
}

func TestPublicFilesReadAsPublished(t *testing.T) {
	for _, c := range []struct {
		name    string
		options Options
		samples int
		highest float64 // x, to a part in a thousand
	}{
		{"BRUKAFFN.DX", Options{}, 16384, 13817},
		{"ethanol_nmr.jdx", Options{}, 16384, 374.4},
		{"OceanOptics_period.jdx", Options{Block: "processed"}, 3648, 176.36},
		{"specsxy_example.xy", Options{Block: "O1s"}, 281, 108.8},
		{"D1A5.dat", Options{}, 1680, 36.6},
		{"ftir_ldpe_soil.asp", Options{}, 1798, 2914.8},
		{"PS_bwtek.txt", Options{Columns: []string{"Raman Shift", "Dark Subtracted #1"}}, 1801, 1000.4},
		{"pottery.Spe", Options{}, 16384, 667},
		{"pottery.Spe", Options{Columns: []string{"energy", "counts"}}, 16384, 121.8}, // a line of europium-152
	} {
		t.Run(c.name, func(t *testing.T) {
			data, err := os.ReadFile(filepath.Join("../../shared/data", c.name))
			if err != nil {
				t.Skip("the public data are not in ../shared/data")
			}
			_, frame := mustRead(t, data, c.options)
			x := frame.X[slices.Index(frame.Values, slices.Max(frame.Values))]
			if len(frame.X) != c.samples || math.Abs(x/c.highest-1) > 1e-3 {
				t.Errorf("%d samples, highest at %v", len(frame.X), x)
			}
		})
	}
}
