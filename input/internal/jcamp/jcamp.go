// Package jcamp reads JCAMP-DX: plain and packed tables, pairs, peak tables,
// the pages of NTUPLES, and files that link several blocks.
package jcamp

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// Matches reports text with a record of data, or that calls itself JCAMP-DX.
// Other programs also write ##NAME=value above a plain table.
func Matches(lines []string) bool {
	return slices.ContainsFunc(lines, func(line string) bool {
		name, value, ok := cutLabel(line)
		return ok && (tableKinds[name] && strings.HasPrefix(value, "(") || name == "JCAMPDX" || name == "JCAMPCS")
	})
}

func damaged(text string, args ...any) error {
	return format.Errorf("the JCAMP-DX file is damaged: "+text, args...)
}

// Open reads one table.
func Open(ctx context.Context, lines []string, options format.Options) (*format.File, error) {
	tables, err := findTables(ctx, lines)
	if err != nil {
		return nil, err
	}
	if len(tables) == 0 {
		return nil, format.Errorf("the JCAMP-DX file has no spectrum: no XYDATA, XYPOINTS, PEAK TABLE or DATA TABLE")
	}
	names := make([]string, len(tables))
	var spectra []int
	for i, t := range tables {
		if names[i] = t.name(); !t.listsPeaks() && !t.isImaginary() {
			spectra = append(spectra, i)
		}
	}
	main := format.NoMain
	if len(spectra) == 1 {
		main = spectra[0]
	}
	info := format.Info{Format: "jcamp"}
	index, err := info.ChooseBlock(names, options.Block, main)
	if err != nil {
		return nil, err
	}
	columns, err := tables[index].read(ctx, &info)
	if err != nil {
		return nil, info.Explain(err)
	}
	return format.Signal(info, columns, 0, 1, options.Columns)
}

func (t *table) listsPeaks() bool  { return t.kind == "PEAKTABLE" || strings.HasSuffix(t.form, "PEAKS") }
func (t *table) isImaginary() bool { return strings.Contains(t.form, "(I..I)") }

func (t *table) name() string {
	parts := []string{t.labels["TITLE"]}
	if t.kind == "DATATABLE" {
		_, y, _ := t.symbols()
		parts = []string{t.attribute("VARNAME", y), t.labels["PAGE"]}
	}
	if t.listsPeaks() {
		parts = append(parts, "peak table")
	}
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), ", ")
}

// symbols reads the form: (X++(Y..Y)) has an even x, and (XY..XY) a group of
// numbers for each point, which may have more than two.
func (t *table) symbols() (x, y string, group int) {
	form, _, _ := strings.Cut(strings.NewReplacer("(", "", ")", "").Replace(t.form), "..")
	if x, y, isEven := strings.Cut(form, "++"); isEven {
		return x, y, 0
	}
	if form = strings.ReplaceAll(form, ",", ""); len(form) < 2 {
		return "", "", 0
	}
	return form[:1], form[1:2], len(form)
}

// attribute returns a variable's entry in one of the lists of NTUPLES.
func (t *table) attribute(list, symbol string) string {
	entries := strings.Split(t.labels[list], ",")
	for i, s := range strings.Split(t.labels["SYMBOL"], ",") {
		if strings.EqualFold(strings.TrimSpace(s), symbol) && i < len(entries) {
			return strings.TrimSpace(entries[i])
		}
	}
	return ""
}

// variable is what the header says of x or of y. What it does not say is NaN.
type variable struct {
	unit                       string
	factor, first, last, count float64
}

func (t *table) variable(axis, symbol string) (variable, error) {
	text := [4]string{t.labels[axis+"FACTOR"], t.labels["FIRST"+axis], t.labels["LAST"+axis], t.labels["NPOINTS"]}
	unit := t.labels[axis+"UNITS"]
	if t.kind == "DATATABLE" {
		unit = t.attribute("UNITS", symbol)
		text = [4]string{t.attribute("FACTOR", symbol), t.attribute("FIRST", symbol), t.attribute("LAST", symbol), cmp.Or(text[3], t.attribute("VARDIM", symbol))}
	}
	v := variable{cmp.Or(unit, strings.ToLower(axis)), parse(cmp.Or(text[0], "1")), parse(text[1]), parse(text[2]), parse(text[3])}
	if v.factor == 0 || math.IsNaN(v.factor) {
		return v, damaged("the factor of %s is %s", axis, format.Quote(text[0]))
	}
	return v, nil
}

// read returns x and y in their units, checked against the header.
func (t *table) read(ctx context.Context, info *format.Info) ([]format.Column, error) {
	xSymbol, ySymbol, group := t.symbols()
	if xSymbol == "" || ySymbol == "" {
		return nil, format.Errorf("the JCAMP-DX table on line %d has the form %s, which cannot be read", t.firstLine-1, format.Quote(t.form))
	}
	x, xErr := t.variable("X", xSymbol)
	y, yErr := t.variable("Y", ySymbol)
	if err := cmp.Or(xErr, yErr); err != nil {
		return nil, err
	}
	var xs, ys []float64
	var err error
	if group == 0 {
		xs, ys, err = t.readEven(ctx, x, info)
	} else {
		xs, ys, err = t.readGroups(ctx, x, group)
	}
	if err != nil {
		return nil, err
	}
	for i := range ys {
		ys[i] *= y.factor
	}
	info.Detail = strings.ToLower(cmp.Or(t.labels["DATATYPE"], "spectrum"))
	// NTUPLES state one first value for all their pages.
	if page := t.labels["PAGE"]; page == "" || strings.HasPrefix(page, "N") {
		checkFirst(ys, y, info)
	}
	if t.listsPeaks() {
		info.Notef("this is a list of peaks, not a sampled signal: a line shape cannot be fitted to it")
	}
	if strings.Contains(info.Detail, "fid") {
		info.Notef("this is a free induction decay, not a spectrum: it has yet to be Fourier transformed")
	}
	return []format.Column{{Name: x.unit, Values: xs}, {Name: y.unit, Values: ys}}, nil
}

// checkFirst compares the first value with the header's, which is rounded
// apart from it. Programs are careless with that record, so a difference is told and not refused.
func checkFirst(ys []float64, y variable, info *format.Info) {
	unit := 0.0
	if stored := ys[0] / y.factor; math.Abs(stored-math.Round(stored)) < 1e-6 {
		unit = math.Abs(y.factor)
	}
	if math.Abs(ys[0]-y.first) > 2*unit+0.01*math.Abs(y.first) {
		info.Notef("the header's FIRSTY is %.7g, but the first value is %.7g: the scale of y may be wrong", y.first, ys[0])
	}
}

func (t *table) checkCount(n int, x variable) error {
	switch {
	case n == 0:
		return damaged("the table on line %d is empty", t.firstLine-1)
	case math.IsNaN(x.count) && !t.isClosed:
		return damaged("it is cut short, with no END")
	case !math.IsNaN(x.count) && x.count != float64(n):
		return damaged("the header promises %g points, and the table on line %d has %d", x.count, t.firstLine-1, n)
	}
	return nil
}
