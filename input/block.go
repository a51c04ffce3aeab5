package input

import (
	"fmt"
	"slices"
	"strings"
)

// block is the run of lines that holds the data.
type block struct {
	*dialect
	lines  []string
	shapes []shape // one per line
	form   shape   // of a typical row
	rows   []int   // indices into lines
	names  [][]string
	info   Info
}

func findBlock(lines []string, d *dialect) (*block, error) {
	b := &block{dialect: d, lines: lines, shapes: make([]shape, len(lines))}
	for i, line := range lines {
		if b.shapes[i] = shapeOf(d.split(line)); b.shapes[i].width > MaxColumns {
			return nil, errorf("line %d has more fields than the limit of %d", i+1, MaxColumns)
		}
	}
	if b.form = typicalShape(b.shapes); b.form.numbers == 0 {
		return nil, errorf("no numbers were found: a table, a matrix, a PNG or a TIFF is needed")
	}
	if err := b.chooseRows(b.runs()); err != nil {
		return nil, err
	}
	b.findHeader()
	return b, nil
}

// run is a stretch of rows, from lines[first] to lines[last].
type run struct {
	first, last, rows int
	header            string // the line above it that does not fit, if any
	isHeaded          bool   // whether that could name its columns
}

// runs finds the stretches that begin and end with a line that fits. A line
// between two such lines belongs to them, to be read or refused, unless it
// could be the header of another table.
func (b *block) runs() []run {
	var runs []run
	var between []int // the lines since the last that fitted, void ones aside
	for i, s := range b.shapes {
		if !s.fits(b.form) {
			if !s.isVoid() {
				between = append(between, i)
			}
			continue
		}
		if n := len(runs); n > 0 && b.continues(runs[n-1], between) {
			runs[n-1].last = i
			runs[n-1].rows++
		} else {
			r := run{first: i, last: i, rows: 1}
			if len(between) > 0 {
				above := between[len(between)-1]
				r.header, r.isHeaded = b.lines[above], b.shapes[above].couldHead(b.form)
			}
			runs = append(runs, r)
		}
		between = between[:0]
	}
	return runs
}

// strayRows is how many lines of a preamble or a footer may look like data by chance.
const strayRows = 3

func (b *block) continues(r run, between []int) bool {
	if len(between) == 1 && b.lines[between[0]] == r.header {
		b.shapes[between[0]] = shape{} // the header again, on a new page
		return true
	}
	return !slices.ContainsFunc(between, func(i int) bool {
		s := b.shapes[i]
		if s.words == 0 || s.beginsLike(b.form) && (len(between) == 1 || r.rows > strayRows) {
			return false
		}
		return s.couldHead(b.form) || len(between) > 1 || r.rows <= strayRows
	})
}

// chooseRows takes the longest run, if the others are clearly not the data.
func (b *block) chooseRows(runs []run) error {
	main := slices.MaxFunc(runs, func(a, b run) int { return a.rows - b.rows })
	skipped, firstSkipped := 0, 0
	for _, r := range runs {
		if r == main {
			continue
		}
		isPreamble := r.last < main.first && main.isHeaded && !r.isHeaded
		if r.rows > strayRows && r.rows*4 > main.rows && !isPreamble {
			return errorf("there are two tables, on lines %d-%d and %d-%d: say which lines to read",
				min(r.first, main.first)+1, min(r.last, main.last)+1, max(r.first, main.first)+1, max(r.last, main.last)+1).settledBy("lines")
		}
		if skipped == 0 {
			firstSkipped = r.first + 1
		}
		skipped += r.rows
	}
	if skipped > 0 {
		b.info.notef("the data are taken from lines %d-%d, leaving out %s of numbers elsewhere, from line %d",
			main.first+1, main.last+1, count(skipped, "line"), firstSkipped)
	}
	main = b.extend(main)
	blanks := 0
	for _, s := range b.shapes[main.first:main.last] {
		if s.width == 0 {
			blanks++
		}
	}
	// A lone column writes an empty cell as an empty line, unless it is double-spaced.
	blankIsMissing := b.form.width == 1 && blanks < main.rows-1
	for i := main.first; i <= main.last; i++ {
		if b.shapes[i].width > 0 || blankIsMissing && b.lines[i] == "" {
			b.rows = append(b.rows, i)
		}
	}
	b.info.Detail = fmt.Sprintf("lines %d-%d", main.first+1, main.last+1)
	return nil
}

// extend takes in the rows at both ends that do not fit and yet are data: those
// of NaN alone, and damaged ones, which must be refused and not passed over.
// It leaves out a spreadsheet's totals.
func (b *block) extend(r run) run {
	allNaN := func(i int) bool {
		s := b.shapes[i]
		return s.isVoid() && s.used == b.form.used && strings.Trim(b.lines[i], "-,;| \t") != ""
	}
	for r.first > 0 && allNaN(r.first-1) {
		r.first--
	}
	if above := r.first - 1; above >= 0 && b.shapes[above].width == b.form.width && b.isDamagedRow(above) {
		// With nothing above it, a narrow line of numbers and words is a header.
		if b.shapes[above].numbers >= max(b.form.numbers-1, matrixColumns-1) || above > 0 && b.shapes[above-1].couldHead(b.form) {
			r.first--
		}
	}
	for r.last > r.first && b.isTotal(r.last) {
		r.last--
	}
	for next := r.last + 1; next < len(b.lines) && !b.isTotal(next) && (allNaN(next) || b.isDamagedRow(next)); next++ {
		r.last = next
	}
	return r
}

// isDamagedRow reports a line that begins as a row does, or that would be one but for a blemish on its first number.
func (b *block) isDamagedRow(i int) bool {
	s := b.shapes[i]
	return s.beginsLike(b.form) || s.width == b.form.width && s.words == b.form.words|1 && s.numbers > 0 && countDigits(b.split(b.lines[i])[0]) > 0
}

func (b *block) isTotal(i int) bool {
	return b.shapes[i].words&1 == 1 && slices.ContainsFunc([]string{"total", "sum", "mean", "average"}, func(label string) bool {
		return strings.HasPrefix(strings.ToLower(b.split(b.lines[i])[0]), label)
	})
}

// fieldsOf returns a row's fields, one per column, valid until the next call.
func (b *block) fieldsOf(row int) ([]string, error) {
	fields, s, width := b.split(b.lines[row]), b.shapes[row], int(b.form.width)
	// Spaces do not show which field of a short row is absent, unless there are two.
	short := b.delimiter == spaces && len(fields) < int(b.form.used) && width > 2
	long := int(s.used) > width && classify(fields[width]) == number
	if short || long {
		return nil, b.widthError(row)
	}
	for len(fields) < width {
		fields = append(fields, "")
	}
	return fields[:width], nil
}

func (b *block) widthError(row int) error {
	return errorf("line %d has %s, where the other rows have %d", row+1, count(int(b.shapes[row].width), "field"), b.form.width)
}
