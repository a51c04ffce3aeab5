package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
)

const seriesLength = 43

func seriesValue(i int) float64 { return float64(i*i%17) / 16 }

// wrapped writes the series with so many values to a line.
func wrapped(perLine int, separator string) string {
	var text strings.Builder
	for i := range seriesLength {
		end := separator
		if i%perLine == perLine-1 || i == seriesLength-1 {
			end = "\n"
		}
		fmt.Fprintf(&text, "%.4f%s", seriesValue(i), end)
	}
	return text.String()
}

var series = map[string]string{
	"start, step, end":       "sample 7\n100 0.5 121\n" + wrapped(10, " "),
	"a title after them":     "100 0.5 121 quartz, 20 C\n" + wrapped(8, " "),
	"errors":                 "100 0.5 121\n" + wrapped(10, " ") + wrapped(10, " ") + "end of file\n",
	"commas":                 "100,0.5,121\n" + wrapped(5, ","),
	"decimal commas":         strings.ReplaceAll("100 0.5 121\n"+wrapped(10, " "), ".", ","),
	"start, end, step":       "100 121 0.5 5 43\nregion\n" + wrapped(1, ""),
	"one to a line":          "100\n0.5\n121\n" + wrapped(1, ""),
	"count, first and last":  "43\n100\n121\n1\n2\n4\n" + wrapped(1, ""),
	"named settings":         "*START = 100\n*STOP = 121\n*STEP = 0.5\n" + wrapped(4, ", ") + "*END\n",
	"settings and no ending": "_STEPSIZE=0.5\n_START=100\n_COUNTS\n" + wrapped(8, " "),
}

func TestValuesTakeTheirAxisFromTheHeader(t *testing.T) {
	var x, y []float64
	for i := range seriesLength {
		x, y = append(x, 100+float64(i)/2), append(y, seriesValue(i))
	}
	for name, text := range series {
		t.Run(name, func(t *testing.T) {
			_, frame := mustRead(t, []byte(text), Options{})
			expectValues(t, "x", frame.X, x)
			expectValues(t, "y", frame.Values, y)
		})
	}
	_, frame := mustRead(t, []byte(strings.Replace(series["count, first and last"], "0.5625", "NaN", 1)), Options{})
	expectValues(t, "x, with a sample missing", frame.X, x)
	mustRefuse(t, []byte("100 0.5 150\n"+wrapped(10, " ")), Options{}, "101 samples, but 43 values", "layout")
	mustRefuse(t, []byte("9000\n43\n"+wrapped(1, "")), Options{}, "look like a header", "lines")
	for _, name := range []string{"start, step, end", "start, end, step", "commas"} {
		two := []byte(strings.Replace(series[name], "100", "79", 1) + series[name])
		two = []byte(strings.Replace(string(two), "121", "100", 1))
		mustRefuse(t, two, Options{}, "there are 2 tables", "lines")
		_, frame = mustRead(t, two, Options{Block: "2"})
		expectValues(t, "the second scan's x", frame.X, x)
	}
}

func TestAFirstValueThatEqualsTheCountIsStillAValue(t *testing.T) {
	text := "40\n"
	for i := range 40 {
		text += fmt.Sprintln(35 + i*i%11)
	}
	if _, frame := mustRead(t, []byte(text), Options{}); len(frame.Values) != 41 {
		t.Errorf("got %v", frame.Values)
	}
}

func sweep(from, step int) (text string) {
	for i := range 12 {
		text += fmt.Sprintln(from+i*step, i*i%7)
	}
	return text
}

var twoBlocks = map[string]string{
	"comments":      "# Region: C1s\n# x y\n" + sweep(0, 1) + "# Region: O1s\n# x y\n" + sweep(5, 1),
	"a leap":        "# Region: C1s\n" + sweep(0, 1) + "# Region: O1s\n" + sweep(500, 1),
	"blank lines":   sweep(0, 1) + "\n\n" + sweep(0, 1),
	"a swapped row": strings.Replace(sweep(0, 2), "4 4\n", "1 4\n", 1) + "# next\n" + sweep(0, 2),
	"nothing":       sweep(0, 1) + sweep(0, 1),
	"there, back":   sweep(0, 1) + sweep(10, -1),
	"one header":    "x y\n" + sweep(0, 1) + "x y\n" + sweep(0, 1),
	"two headers":   "x a\n" + sweep(0, 1) + "x b\n" + sweep(0, 1),
	"lone columns":  "# scan 1\n" + strings.Repeat("3\n1\n", 6) + "# scan 2\n" + strings.Repeat("4\n2\n", 6),
	"stacked image": strings.Repeat(strings.Repeat("5 1 2 3 4\n1 7 2 0 3\n", 6)+"\n", 2),
}

func TestBlocksAreOfferedAndNeverMerged(t *testing.T) {
	for name, text := range twoBlocks {
		t.Run(name, func(t *testing.T) {
			_, err := openBytes([]byte(text), Options{})
			if e, ok := errors.AsType[*Error](err); !ok || len(e.Blocks) != 2 {
				t.Fatalf("got %#v", err)
			}
			for _, block := range []string{"1", "2"} {
				if _, frame := mustRead(t, []byte(text), Options{Block: block}); frame.Size[len(frame.Size)-1] != 12 {
					t.Errorf("block %s has the size %v", block, frame.Size)
				}
			}
		})
	}
	if _, frame := mustRead(t, []byte(twoBlocks["comments"]), Options{Block: "o1s", Columns: []string{"x", "y"}}); frame.X[0] != 5 {
		t.Errorf("x is %v", frame.X)
	}
	for _, one := range []string{
		sweep(0, 1) + "# paused\n" + sweep(13, 1),
		sweep(0, 1) + sweep(-12, 1),
		sweep(0, 2) + sweep(19, 2),
		strings.ReplaceAll(sweep(0, 2)+sweep(21, 2), "\n", "\n\n"),
	} {
		if _, frame := mustRead(t, []byte(one), Options{}); len(frame.X) != 24 {
			t.Errorf("x is %v", frame.X)
		}
	}
}

func TestADarkColumnIsNotTakenForTheSignal(t *testing.T) {
	text := []byte(strings.Repeat("setting;1,5\n", 80) + "Pixel;Shift;Dark;Raw #1;Dark Subtracted #1;\n" +
		"0; ;7;8;1;\n1;10,5;9;14;5;\n2;11,5;6;9;3;\n3;12,5;8;17;9;\n" + "4;13,5;7;8;1;\n5;14,5;9;9;0;\n6;15,5;5;9;4;\n7;16,5;8;9;1;\n" +
		"8;17,5;7;8;1;\n9;18,5;9;9;0;\n10;19,5;5;9;4;\n")
	mustRefuse(t, text, Options{}, `column 3 ("Dark") would be y`, "columns")
	_, frame := mustRead(t, text, Options{Columns: []string{"Shift", "Dark Subtracted #1"}})
	if frame.X[0] != 10.5 || !slices.Equal(frame.Values[:3], []float64{5, 3, 9}) {
		t.Errorf("got %+v", frame)
	}
}

func TestAnEmptyFirstValueShiftsNothing(t *testing.T) {
	for _, text := range []string{
		"y\n\n6\n9\n1\n", "\n6\n9\n1\n", "y\n\"\"\n6\n9\n1\n", "y,\n,\n6,\n9,\n1,\n", "day,y\nMon,\nTue,6\nWed,9\nThu,1\n",
	} {
		_, frame := mustRead(t, []byte(text), Options{})
		expectValues(t, text, frame.Values, []float64{nan, 6, 9, 1})
		expectNote(t, []byte(text), Options{}, "1 empty row")
	}
	expectNote(t, []byte("y\nabout 5\n6\n9\n1\n"), Options{}, "not for a sample")
	_, frame := mustRead(t, []byte("Run 7\nby hand\n\n6\n9\n1\n"), Options{})
	expectValues(t, "under a preamble", frame.Values, []float64{6, 9, 1})
}
