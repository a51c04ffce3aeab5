package input

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const clean = "time,signal\n0.5,10\n1,-2.25\n1.5,1300.5\n2,4\n2.5,7\n"

var cleanX, cleanY = []float64{0.5, 1, 1.5, 2, 2.5}, []float64{10, -2.25, 1300.5, 4, 7}

func respell(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }

func utf16(order unicode.Endianness, bom unicode.BOMPolicy) string {
	wide, _ := unicode.UTF16(order, bom).NewEncoder().String(clean)
	return wide
}

var spellings = map[string]string{
	"clean":                   clean,
	"tabs":                    respell(",", "\t"),
	"aligned with tabs":       respell("1,", "1\t\t", ",", "\t"),
	"spaces":                  respell(",", "   ", "\n", " \n  "),
	"bars":                    respell(",", " | "),
	"padded":                  respell(",", " , "),
	"decimal commas":          respell(",", ";", ".", ","),
	"the same with spaces":    respell(",", " ", ".", ","),
	"the same in quotes":      `"` + strings.TrimSuffix(respell(",", `","`, ".", ",", "\n", "\"\n\""), `"`),
	"thousands":               respell("1300.5", `"1,300.5"`),
	"German thousands":        respell("1300.5", "1.300,5", ",", ";", ".", ","),
	"French thousands":        respell("1300.5", "1\u202f300,5", ",", ";", ".", ","),
	"exponents":               respell("1300.5", "+1.3005D+03", "-2.25", "−225e-2", "0.5,", ".5,"),
	"CRLF":                    respell("\n", "\r\n"),
	"CR":                      respell("\n", "\r"),
	"double-spaced":           respell("\n", "\n\n"),
	"trailing delimiters":     respell("\n", ",,\n") + ",,,\n",
	"UTF-8 mark":              "\ufeff" + clean,
	"UTF-16":                  utf16(unicode.LittleEndian, unicode.UseBOM),
	"UTF-16 with no mark":     utf16(unicode.BigEndian, unicode.IgnoreBOM),
	"Ctrl-Z":                  clean + "\x1a",
	"comments":                "# by hand\n" + respell("signal\n", "signal\n# 1,2\n", "2,4\n", "2,4 # odd\n% 3,4\n"),
	"a commented header":      "# " + clean,
	"a preamble":              "sep=,\nRun 7 of 12\ngain,3\n1024,1\nrange,0.5,2.5\n\n" + clean,
	"a long preamble":         strings.Repeat("setting,12.5\n", 30) + clean,
	"a table in the preamble": "Calibration\n1,1.5\n2,2.5\n3,3.5\n4,4.5\n" + clean,
	"a footer":                clean + "Total,1319.25\nEnd of run 7\n",
	"a total":                 "day,time,signal\n" + strings.TrimSuffix(respell("time,signal\n", "Mon,", "\n", "\nMon,"), "Mon,") + "Total,7.5,1319.25\n",
	"full-width digits":       respell("0.5,10", "０．５,１０"),
	"a stray NUL":             "run\x00 7\n" + clean,
	"units":                   respell("signal\n", "signal\n(s),(V)\n"),
	"a rule":                  respell("signal\n", "signal\n----,----\n"),
	"a break in a name":       respell("signal", "\"signal\n(V)\""),
	"the header on a page":    respell("2,4\n", "time,signal\n2,4\n"),
	"descending":              "time,signal\n2.5,7\n2,4\n1.5,1300.5\n1,-2.25\n0.5,10\n",
	"shuffled":                "time,signal\n2,4\n0.5,10\n2.5,7\n1.5,1300.5\n1,-2.25\n",
	"y before x":              "Data:  signal  time\n10 0.5\n-2.25 1\n1300.5 1.5\n4 2\n7 2.5\n",
	"names with units":        respell("time,signal", "time (s) signal [V]", ",", " "),
	"a data frame's index":    ",time,signal\n0,0.5,10\n1,1,-2.25\n2,1.5,1300.5\n3,2,4\n4,2.5,7\n",
	"R's row names":           "\"time\" \"signal\"\n\"a\" 0.5 10\n\"b\" 1 -2.25\n\"c\" 1.5 1300.5\n\"d\" 2 4\n\"e\" 2.5 7\n",
	"remarks on a few rows":   respell("signal\n", "signal,remark\n", "2,4\n", "2,4,\"odd, this\"\n"),
}

func TestAnOrdinaryTableReadsAsACleanOne(t *testing.T) {
	for name, text := range spellings {
		t.Run(name, func(t *testing.T) {
			_, frame := mustRead(t, []byte(text), Options{})
			expectValues(t, "x", frame.X, cleanX)
			expectValues(t, "y", frame.Values, cleanY)
			if name == "remarks on a few rows" {
				return // its header is wider than most of its rows
			}
			if !strings.HasPrefix(frame.XLabel, "time") {
				t.Errorf("x is called %q", frame.XLabel)
			}
			_, frame = mustRead(t, []byte(text), Options{Columns: []string{"time", "Signal"}})
			expectValues(t, "y by name", frame.Values, cleanY)
		})
	}
}

func TestOtherTables(t *testing.T) {
	for name, c := range map[string]struct {
		text    string
		options Options
		x, y    []float64
		note    string
	}{
		"one column":               {text: "3\n1\n4", y: []float64{3, 1, 4}},
		"with a gap":               {text: "y\n3\n\n4\nNaN\n5\n6\n", y: []float64{3, nan, 4, nan, 5, 6}},
		"that begins with NaN":     {text: "nan\n3\n1\n#N/A", y: []float64{nan, 3, 1, nan}},
		"of decimal commas":        {text: "y\n3,5\n1,25\n4,5\n", y: []float64{3.5, 1.25, 4.5}},
		"told by a padded digit":   {text: "3,5\n1,05\n4,5\n", y: []float64{3.5, 1.05, 4.5}},
		"told by the option":       {text: "3,5\n1,2\n4,5\n", options: Options{Decimal: "comma"}, y: []float64{3.5, 1.2, 4.5}},
		"whole numbers":            {text: "1,500\n2,250\n3,125\n", x: []float64{1, 2, 3}, y: []float64{500, 250, 125}},
		"the same with spaces":     {text: "3\n1 500\n2 250\n3 125\n", x: []float64{1, 2, 3}, y: []float64{500, 250, 125}},
		"missing values":           {text: "1,\n2,5.5\n3,NaN\n4,2.5\n5,n/a\n", x: []float64{1, 2, 3, 4, 5}, y: []float64{nan, 5.5, nan, 2.5, nan}},
		"errors and infinities":    {text: "#DIV/0!\n5\n-inf\n2\n#VALUE!\n", y: []float64{nan, 5, nan, 2, nan}},
		"a preamble and no header": {text: "user,Ann\npoints,3\n1.5,4\n2,1\n3,9", x: []float64{1.5, 2, 3}, y: []float64{4, 1, 9}},
		"missing between spaces":   {text: "1 4\n2\n3 9\n4 1\n", x: []float64{1, 2, 3, 4}, y: []float64{4, nan, 9, 1}},
		"a row with no x":          {text: "1;4\n;7\n3;9\n4;1\n", x: []float64{1, 3, 4}, y: []float64{4, 9, 1}, note: "1 row with no x"},
		"tiny x":                   {text: "1e-9 4\n2e-9 1\n4e-9 9", x: []float64{1e-9, 2e-9, 4e-9}, y: []float64{4, 1, 9}},
		"three decimals":           {text: "1.125 4.000\n2.250 1.500", x: []float64{1.125, 2.25}, y: []float64{4, 1.5}},
		"the same with commas":     {text: "1,125;4\n2,250;1", x: []float64{1.125, 2.25}, y: []float64{4, 1}, note: "as a fraction"},
		"thousands by the others":  {text: "0,5;987\n1,5;1.234", x: []float64{0.5, 1.5}, y: []float64{987, 1234}, note: "as thousands"},
		"thousands by the option":  {text: "1\t987\n2\t1,234", options: Options{Decimal: "point"}, x: []float64{1, 2}, y: []float64{987, 1234}},
		"clock times":              {text: "12:00:01,4.5\n12:00:02,1.5\n", y: []float64{4.5, 1.5}, note: "counted from 0"},
		"a third column":           {text: "1 4 7\n2 1 8\n3 9 2", x: []float64{1, 2, 3}, y: []float64{4, 1, 9}, note: "y is column 2"},
		"picked by number":         {text: "1 4 7\n2 1 8\n3 9 2", options: Options{Columns: []string{"1", "3"}}, x: []float64{1, 2, 3}, y: []float64{7, 8, 2}},
		"y alone":                  {text: "1 4 7\n2 1 8\n3 9 2", options: Options{Columns: []string{"3"}}, y: []float64{7, 8, 2}},
		"a name in Windows-1252":   {text: "a;\xb5V\n1;4\n2;1", options: Options{Columns: []string{"µV"}}, y: []float64{4, 1}},
		"along a line":             {text: "3, 1, 4, 1, 5, 9", y: []float64{3, 1, 4, 1, 5, 9}, note: "along the lines"},
		"a span of lines":          {text: clean + clean, options: Options{Lines: []int{7, 99}}, x: cleanX, y: cleanY},
	} {
		t.Run(name, func(t *testing.T) {
			file, frame := mustRead(t, []byte(c.text), c.options)
			expectValues(t, "x", frame.X, c.x)
			expectValues(t, "y", frame.Values, c.y)
			if notes := strings.Join(file.Info.Notes, "; "); !strings.Contains(notes, c.note) {
				t.Errorf("the notes are %q, want %q", notes, c.note)
			}
		})
	}
}

func TestNumbersJustAboveTheDataAreNotSamples(t *testing.T) {
	text := "1024 1\n"
	for i := range 20 {
		text += fmt.Sprintln(i, i*i%7)
	}
	file, frame := mustRead(t, []byte(text), Options{})
	if len(frame.X) != 20 || frame.X[19] != 19 || len(file.Info.Notes) != 1 {
		t.Errorf("x is %v, with the notes %q", frame.X, file.Info.Notes)
	}
}

func TestAMatrixIsToldFromATable(t *testing.T) {
	const matrix = "5,1,2,3,4\n9,2,NaN,1,0\n7,3,1.5,,8\n"
	want := []float64{5, 1, 2, 3, 4, 9, 2, nan, 1, 0, 7, 3, 1.5, nan, 8}
	for _, text := range []string{
		matrix,
		"# camera 2\nexposure,0.1\n" + matrix,
		strings.NewReplacer(",", "\t", ".", ",", "\n", "\t\r\n").Replace(matrix),
	} {
		file, frame := mustRead(t, []byte(text), Options{})
		if expectValues(t, text, frame.Values, want); file.Info.Format != "matrix" || !slices.Equal(frame.Size, []int{5, 3}) {
			t.Errorf("%q is %+v", text, file.Info)
		}
	}
	_, frame := mustRead(t, []byte(",0,1,2,3\n0,5,1,2,3\n1,9,2,4,1\n2,7,3,1,6\n"), Options{})
	expectValues(t, "a data frame", frame.Values, []float64{5, 1, 2, 3, 9, 2, 4, 1, 7, 3, 1, 6})

	for _, c := range []struct{ text, layout, want string }{
		{matrix, "table", "table"},
		{"1 5 2 3 4\n2 1 7 1 0\n3 3 1 2 8\n", "", "table"},
		{"1 5 2\n2 1 7\n", "matrix", "matrix"},
	} {
		if file, _ := mustRead(t, []byte(c.text), Options{Layout: c.layout}); file.Info.Format != c.want {
			t.Errorf("%q as %q is a %s", c.text, c.layout, file.Info.Format)
		}
	}
}

func TestAmbiguousOrDamagedTextIsRefusedByItsCause(t *testing.T) {
	for _, c := range []struct {
		text          string
		options       Options
		cause, option string
	}{
		{text: "", cause: "empty"},
		{text: "time,signal\n", cause: "no numbers"},
		{text: "\x00\x01\x02\x03\x00\x00\x09", cause: "neither text"},
		{text: "\xff\xd8\xff\xe0", cause: "JPEG"},
		{text: "PK\x03\x04", cause: "workbook"},
		{text: "{\n \"samples\": [20]}", cause: "JSON"},
		{text: "1\t987\n2\t1,234", cause: "1,234 on line 2", option: "decimal"},
		{text: "1;987\n2;1.234", cause: "1.234 on line 2", option: "decimal"},
		{text: "3,5\n1,2\n4,5\n", cause: "one number or two", option: "decimal"},
		{text: "1;2.5\n2;3,5\n", cause: "line 1 has a decimal point (2.5) and line 2"},
		{text: clean, options: Options{Decimal: "comma"}, cause: "other decimal mark"},
		{text: respell("2,4", "2,4x"), cause: `line 5, column 2: "4x" is not a number`},
		{text: respell("0.5,10", "0.5,1O"), cause: `line 2, column 2: "1O"`},
		{text: respell("1,-2.25", "1,2-"), cause: `line 3, column 2: "2-"`},
		{text: respell("2.5,7", "2.5,high"), cause: `line 6, column 2: "high"`},
		{text: respell("0.5,10", "about 0.5,10"), cause: `line 2, column 1: "about 0.5"`},
		{text: "~5,1,2,3,4\n9,2,1,0,1\n7,3,1,2,8\n1,1,1,1,1", cause: `line 1, column 1: "~5"`},
		{text: respell("2,4", "2,1e999"), cause: "too large"},
		{text: respell("2,4", "2,4,5"), cause: "line 5 has 3 fields"},
		{text: clean + "OVERLOAD\n3,1\n", cause: `line 7, column 1: "OVERLOAD"`},
		{text: clean + "\nsecond run\n" + clean, cause: "lines 2-6 and 10-14", option: "lines"},
		{text: "5 1 2 3 4\n9 2 1 0\n7 3 1 2 8\n1 1 1 1 1", cause: "line 2 has 4 fields"},
		{text: clean, options: Options{Columns: []string{"t", "signal"}}, cause: `no column "t": the columns are 1 ("time")`, option: "columns"},
		{text: clean, options: Options{Columns: []string{"1", "time"}}, cause: "both column 1", option: "columns"},
		{text: respell("time", "signal"), options: Options{Columns: []string{"signal"}}, cause: "several columns", option: "columns"},
		{text: "t;y\n1;\n2;\n3;\n", cause: "has no numbers", option: "columns"},
		{text: clean, options: Options{Layout: "grid"}, cause: "table, matrix", option: "layout"},
		{text: strings.Repeat("1,", MaxColumns+1), cause: "more fields than the limit"},
	} {
		t.Run(c.cause, func(t *testing.T) { mustRefuse(t, []byte(c.text), c.options, c.cause, c.option) })
	}
}

// endless is a file of any size that must not be read far.
type endless struct{ t *testing.T }

func (e endless) ReadAt(dst []byte, _ int64) (int, error) {
	if len(dst) > 1<<16 {
		e.t.Fatalf("read %d bytes", len(dst))
	}
	return copy(dst, strings.Repeat("1\n", len(dst))), nil
}

func TestOversizedTextIsRefusedUnread(t *testing.T) {
	if _, err := Open(endless{t}, MaxTextBytes+1, Options{}); err == nil || !strings.Contains(err.Error(), "limit of 256 MiB") {
		t.Errorf("got %v", err)
	}
}
