package table

import (
	"context"
	"slices"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// sheet is a text whose lines have been summed up.
type sheet struct {
	*dialect
	ctx    context.Context
	lines  []string
	top    int     // the first line that is to be read
	shapes []shape // one per line
	form   shape   // of a typical row
}

func survey(ctx context.Context, lines []string, d *dialect, top int) (*sheet, error) {
	s := &sheet{dialect: d, ctx: ctx, lines: lines, top: top, shapes: make([]shape, len(lines))}
	for i, line := range lines {
		if err := format.Interrupted(ctx, i); err != nil {
			return nil, err
		}
		if s.shapes[i] = shapeOf(d.split(line)); s.shapes[i].width > format.MaxColumns {
			return nil, format.Errorf("line %d has more fields than the limit of %d", i+1, format.MaxColumns)
		}
	}
	if s.form = typicalShape(s.shapes); s.form.numbers == 0 {
		return nil, format.Errorf("no numbers were found: a table, a matrix or an image is needed")
	}
	return s, nil
}

// block is a run of lines that holds one signal or one image.
type block struct {
	*sheet
	rows      []int // indices into lines
	emptyRows int   // at the start of rows
	names     [][]string
	info      format.Info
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
func (s *sheet) runs() []run {
	var runs []run
	var between []int // the lines since the last that fitted, void ones aside
	for i, line := range s.shapes {
		if !line.fits(s.form) {
			if !line.isVoid() {
				between = append(between, i)
			}
			continue
		}
		if n := len(runs); n > 0 && s.continues(runs[n-1], between) {
			runs[n-1].last = i
			runs[n-1].rows++
		} else {
			r := run{first: i, last: i, rows: 1}
			if len(between) > 0 {
				above := between[len(between)-1]
				r.header, r.isHeaded = s.lines[above], s.shapes[above].couldHead(s.form)
			}
			runs = append(runs, r)
		}
		between = between[:0]
	}
	return runs
}

// strayRows is how many lines of a preamble or a footer may look like data by chance.
const strayRows = 3

func (s *sheet) continues(r run, between []int) bool {
	if len(between) == 1 && s.lines[between[0]] == r.header {
		s.shapes[between[0]] = shape{} // the header again, on a new page
		return true
	}
	return !slices.ContainsFunc(between, func(i int) bool {
		line := s.shapes[i]
		if line.words == 0 || line.beginsLike(s.form) && (len(between) == 1 || r.rows > strayRows) {
			return false
		}
		return line.couldHead(s.form) || len(between) > 1 || r.rows <= strayRows
	})
}

// block takes a run's rows and its header.
func (s *sheet) block(main run) *block {
	b := &block{sheet: s}
	main = b.extend(main)
	blanks := 0
	for _, s := range b.shapes[main.first:main.last] {
		if s.width == 0 {
			blanks++
		}
	}
	// A lone column writes an empty cell as an empty line, unless it is double-spaced.
	blankIsMissing := b.form.width == 1 && blanks < main.rows-1
	b.emptyRows = b.emptyRowsAbove(main.first, blankIsMissing)
	main.first -= b.emptyRows
	for i := main.first; i <= main.last; i++ {
		if b.shapes[i].width > 0 || blankIsMissing && b.lines[i] == "" {
			b.rows = append(b.rows, i)
		}
	}
	b.findHeader()
	return b
}

// emptyRowsAbove counts the rows with no value with which a table begins: where
// rows are counted, to pass over them would shift every sample. They reach up
// to the header or, in a lone column, to the top. Under a preamble of several
// lines, a blank line is only a gap.
func (b *block) emptyRowsAbove(first int, blankIsMissing bool) int {
	isEmpty := func(i int) bool {
		s := b.shapes[i]
		return s.width == b.form.width && s.numbers == 0 && s.words == b.form.words && (s.used == 0 || s.words != 0) ||
			blankIsMissing && b.lines[i] == ""
	}
	above := first - 1
	for above >= b.top && isEmpty(above) {
		above--
	}
	if above < b.top {
		if b.form.width > 1 {
			return 0
		}
	} else if s := b.shapes[above]; !s.couldHead(b.form) {
		isName := s.words == 1 && b.form.used == 1 && (above == b.top || b.shapes[above-1].width == 0)
		if !isName && b.lines[above+1] != `""` {
			return 0
		}
	}
	return first - 1 - above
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
	if err := format.Interrupted(b.ctx, row); err != nil {
		return nil, err
	}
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
	return format.Errorf("line %d has %s, where the other rows have %d", row+1, format.Count(int(b.shapes[row].width), "field"), b.form.width)
}
