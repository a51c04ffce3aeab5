package table

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"example.org/spikegrid/input/internal/format"
)

// isOrdered reports values that rise or fall, but for one step in ten.
func isOrdered(values []float64) bool {
	up, down := 0, 0
	for i := 1; i < len(values); i++ {
		if values[i] > values[i-1] {
			up++
		} else if values[i] < values[i-1] {
			down++
		}
	}
	steps := len(values) - 1
	return steps >= 2 && max(up, down) >= steps-steps/10
}

func isMonotonic(values []float64) bool {
	return slices.IsSorted(values) || slices.IsSortedFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
}

// isCounter reports the values 0, 1, 2, … or 1, 2, 3, …
func isCounter(values []float64) bool {
	for i, v := range values {
		if v != values[0]+float64(i) {
			return false
		}
	}
	return len(values) > 2 && (values[0] == 0 || values[0] == 1)
}

// glance reads the numbers among some fields, well enough to see their order.
func glance(fields []string) (values []float64) {
	decimal := point
	if slices.ContainsFunc(fields, func(field string) bool { return readableWith(field) == comma }) {
		decimal = comma
	}
	for _, field := range fields {
		if v, ok := parseNumber(field, decimal); ok {
			values = append(values, v)
		}
	}
	return values
}

// preview glances at the first columns, on evenly spaced rows.
func (b *block) preview() [][]float64 {
	const mostColumns, enoughRows = 64, 2000
	fields := make([][]string, min(b.form.width, mostColumns))
	for i := 0; i < len(b.rows); i += len(b.rows)/enoughRows + 1 {
		row := b.split(b.lines[b.rows[i]])
		for c := range min(len(row), len(fields)) {
			fields[c] = append(fields[c], row[c])
		}
	}
	columns := make([][]float64, len(fields))
	for c := range columns {
		columns[c] = glance(fields[c])
	}
	return columns
}

// chooseColumns returns x and y, from 0.
func (b *block) chooseColumns(wanted []string) (x, y int, err error) {
	if len(wanted) == 0 {
		return b.defaultColumns()
	}
	return format.Columns(b.info.Columns, b.names...).FindAxes(wanted)
}

func (b *block) describe(column int) string { return format.Columns(b.info.Columns).Describe(column) }

// isAuxiliary reports the name of something that instruments record beside
// the signal. Some abbreviate dark and sample to D and S.
func isAuxiliary(name string, all []string) bool {
	if name == "D" {
		return slices.Contains(all, "S")
	}
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
	has := func(list string) bool {
		return slices.ContainsFunc(strings.Fields(list), func(w string) bool { return slices.Contains(words, w) })
	}
	return has("dark reference ref background bkg bg baseline blank white error err uncertainty") &&
		!has("subtracted corrected minus")
}

// defaultColumns takes as x the first column that is in order, and as y the
// next that varies and is not. It notes any choice but the plain one.
func (b *block) defaultColumns() (x, y int, err error) {
	preview := b.preview()
	most := len(slices.MaxFunc(preview, func(a, b []float64) int { return len(a) - len(b) }))
	var numeric, ordered, varying []int
	for c, values := range preview {
		if len(values) == 0 || b.form.words>>min(c, 31)&1 == 1 && len(values) < most/2 {
			continue
		}
		numeric = append(numeric, c)
		if isOrdered(values) {
			ordered = append(ordered, c)
		} else if slices.Min(values) < slices.Max(values) {
			varying = append(varying, c)
		}
	}
	switch {
	case len(numeric) == 0:
		return format.NoColumn, 0, nil
	case len(numeric) == 1:
		x, y = format.NoColumn, numeric[0]
		// A lone axis beside an empty column is a signal with every sample missing.
		if len(ordered) == 1 && b.form.words == 0 && len(b.names) > 0 && y+1 < len(preview) && b.info.Columns[y+1] != "" {
			x, y = y, y+1
		}
	case len(ordered) == 0:
		x, y = numeric[0], numeric[1]
		if len(varying) >= 2 {
			x, y = varying[0], varying[1]
		}
	default:
		if strict := slices.IndexFunc(ordered, func(c int) bool { return isMonotonic(preview[c]) }); strict > 0 && len(numeric) > 2 {
			ordered = ordered[strict:]
		}
		if x = ordered[0]; len(ordered) > 1 && len(numeric) > 2 && b.countsRows(x) {
			x = ordered[1]
		}
		y = nextColumn(x, varying, numeric)
	}
	switch {
	case len(numeric) > 2 && isAuxiliary(b.info.Columns[y], b.info.Columns):
		err = format.Errorf("column %s would be y, and its name says that it is not the signal: choose x and y among %s",
			b.describe(y), format.Columns(b.info.Columns).List()).SettledBy("columns")
	case x == format.NoColumn && b.form.used > 1:
		b.info.Notef("y is column %s, the only one with numbers; its rows are counted from 0", b.describe(y))
	case x != format.NoColumn && (x != 0 || y != 1 || len(numeric) > 2):
		b.info.Notef("x is column %s and y is column %s", b.describe(x), b.describe(y))
	}
	return x, y, err
}

// nextColumn returns the column after x in the first list that has any but x, or else its first.
func nextColumn(x int, lists ...[]int) int {
	for _, list := range lists {
		if i := slices.IndexFunc(list, func(c int) bool { return c > x }); i >= 0 {
			return list[i]
		}
		if len(list) > 0 && list[0] != x {
			return list[0]
		}
	}
	return x
}

// countsRows reports a column that numbers the rows, as a data frame's index does.
func (b *block) countsRows(column int) bool {
	var fields []string
	for _, row := range b.rows[:min(len(b.rows), 100)] {
		if all := b.split(b.lines[row]); column < len(all) {
			fields = append(fields, all[column])
		}
	}
	return isCounter(glance(fields))
}
