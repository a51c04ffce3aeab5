package jcamp

import (
	"context"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// labels holds the values of a block's records, by their normal names.
type labels map[string]string

// number returns a record's number, or NaN.
func (l labels) number(name string) float64 { return parse(l[name]) }

// parse reads the number that begins a value, or returns NaN. Some programs write a decimal comma.
func parse(value string) float64 {
	value, _, _ = strings.Cut(strings.TrimSpace(value), " ")
	v, err := strconv.ParseFloat(strings.Replace(value, ",", ".", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return format.Finite(v)
}

// table is a record of data, with the labels that were in force there.
type table struct {
	labels
	kind, form string // such as XYDATA and (X++(Y..Y))
	lines      []string
	firstLine  int  // the number of lines[0]
	isClosed   bool // whether another record follows
}

var (
	tableKinds = map[string]bool{"XYDATA": true, "XYPOINTS": true, "PEAKTABLE": true, "DATATABLE": true}
	// The standard ignores these in a label.
	normaliser = strings.NewReplacer(" ", "", "\t", "", "-", "", "/", "", "_", "")
	// Only these are kept: there can be thousands of others, and of tables to copy them for.
	needed = strings.Fields(`TITLE DATATYPE XUNITS YUNITS XFACTOR YFACTOR FIRSTX LASTX DELTAX FIRSTY NPOINTS
		VARNAME SYMBOL VARDIM UNITS FIRST LAST FACTOR PAGE`)
)

func uncomment(line string) string {
	line, _, _ = strings.Cut(line, "$$")
	return strings.TrimSpace(line)
}

// cutLabel splits a line such as "##DATA TYPE= LINK".
func cutLabel(line string) (name, value string, ok bool) {
	if line, ok = strings.CutPrefix(strings.TrimLeft(line, " \t"), "##"); !ok {
		return "", "", false
	}
	name, value, ok = strings.Cut(line, "=")
	return strings.ToUpper(normaliser.Replace(name)), uncomment(value), ok
}

// findTables walks the blocks, which nest from TITLE to END.
func findTables(ctx context.Context, lines []string) (tables []*table, err error) {
	current := labels{}
	var outer []labels
	var open *table
	var last string
	for i, line := range lines {
		if err := format.Interrupted(ctx, i); err != nil {
			return nil, err
		}
		name, value, isLabel := cutLabel(line)
		if !isLabel {
			if open != nil {
				open.lines = lines[open.firstLine-1 : i+1]
			} else if strings.HasSuffix(current[last], ",") && len(current[last]) < 1<<10 {
				current[last] += uncomment(line) // a list that goes on
			}
			continue
		}
		if open != nil && name == "" {
			continue // ##= is a comment
		}
		if last = name; open != nil {
			open.isClosed, open = true, nil
		}
		switch {
		case len(tables)+len(outer) > mostBlocks:
			return nil, format.Errorf("the JCAMP-DX file is above the limit of %d blocks", mostBlocks)
		case name == "TITLE":
			outer, current = append(outer, current), labels{name: value}
		case name == "END" && len(outer) > 0:
			outer, current = outer[:len(outer)-1], outer[len(outer)-1]
		case tableKinds[name]:
			open = &table{labels: maps.Clone(current), kind: name, firstLine: i + 2}
			open.form = strings.ToUpper(strings.Join(strings.Fields(value), ""))
			tables = append(tables, open)
			delete(current, "NPOINTS") // it counts one table
		case slices.Contains(needed, name):
			current[name] = value
		}
	}
	return tables, nil
}

const mostBlocks = 1 << 16
