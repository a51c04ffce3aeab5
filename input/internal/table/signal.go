package table

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// sample is one row of a table.
type sample struct {
	x, y float64
	line int
}

// table reads the block as a signal.
func (b *block) table(options format.Options) (*format.File, error) {
	if len(b.rows) <= 2 && b.form.width >= matrixColumns {
		return b.turned(options)
	}
	if len(b.rows) > format.MaxSamples {
		return nil, format.Errorf("the table has %d rows, above the limit of %d", len(b.rows), format.MaxSamples)
	}
	b.info.Format, b.info.Columns = "table", b.columnNames()
	frame, err := b.signal(options)
	if err != nil {
		return nil, b.info.Explain(err)
	}
	return format.Single(b.info, frame), nil
}

// turned reads a signal that runs along one or two lines.
func (b *block) turned(options format.Options) (*format.File, error) {
	lines := make([]string, b.form.width)
	for i, row := range b.rows {
		fields, err := b.fieldsOf(row)
		if err != nil {
			return nil, err
		}
		for c, field := range fields {
			lines[c] += strings.Repeat("\t", i) + field
		}
	}
	s, err := survey(b.ctx, lines, &dialect{delimiter: '\t'}, 0)
	if err != nil {
		return nil, err
	}
	turned, err := s.chooseBlock(format.Options{Layout: "table"})
	if err != nil {
		return nil, err
	}
	if turned.form.width > 2 {
		return nil, format.Errorf("line %d has a tab inside a field", b.rows[0]+1)
	}
	turned.info = b.info
	turned.info.Notef("the values run along the lines, so each line is read as a column")
	return turned.table(options)
}

func (b *block) signal(options format.Options) (*format.Frame, error) {
	x, y, err := b.chooseColumns(options.Columns)
	if err != nil {
		return nil, err
	}
	b.info.X, b.info.Y = x+1, y+1
	samples, err := b.readSamples(x, y, options)
	if err != nil {
		return nil, err
	}
	if x == format.NoColumn && b.emptyRows > 0 {
		b.info.Notef("taken as missing samples: %s at the start, from line %d", format.Count(b.emptyRows, "empty row"), b.rows[0]+1)
	}
	// A blemish on a lone column's first number makes it look like one more line of the header.
	if above := b.rows[0] - 1; b.form.width == 1 && len(b.names) > 1 && countDigits(b.lines[above]) > 0 {
		b.info.Notef("line %d, %s, is taken for part of the header and not for a sample", above+1, format.Quote(b.lines[above]))
	}
	frame := &format.Frame{}
	if x != format.NoColumn {
		if samples, err = b.putInOrder(samples); err != nil {
			return nil, err
		}
		frame.X, frame.XLabel = make([]float64, len(samples)), b.info.Columns[x]
	}
	frame.Size, frame.Values = []int{len(samples)}, make([]float64, len(samples))
	for i, s := range samples {
		if frame.Values[i] = s.y; x != format.NoColumn {
			frame.X[i] = s.x
		}
	}
	if !slices.ContainsFunc(frame.Values, func(v float64) bool { return !math.IsNaN(v) }) {
		return nil, format.Errorf("column %s has no numbers", b.describe(y)).SettledBy("columns")
	}
	return frame, nil
}

// decimalMarks returns the mark of every column that is asked for.
func (b *block) decimalMarks(columns []int, options format.Options) ([]mark, error) {
	var all evidence
	own := make([]evidence, len(columns))
	for _, row := range b.rows {
		fields, err := b.fieldsOf(row)
		if err != nil {
			return nil, err
		}
		for c, field := range fields {
			if i := slices.Index(columns, c); i >= 0 {
				own[i].add(cell{field, row + 1})
			}
			if all.proven() == 0 {
				all.add(cell{field, row + 1})
			}
		}
	}
	decimals := make([]mark, len(columns))
	for i := range columns {
		var err error
		if decimals[i], err = b.decimalMark(own[i], all, options); err != nil {
			return nil, err
		}
	}
	return decimals, nil
}

func (b *block) readSamples(x, y int, options format.Options) ([]sample, error) {
	decimals, err := b.decimalMarks([]int{x, y}, options)
	if err != nil {
		return nil, err
	}
	samples := make([]sample, len(b.rows))
	for i, row := range b.rows {
		fields, err := b.fieldsOf(row)
		if err != nil {
			return nil, err
		}
		s := &samples[i]
		s.line = row + 1
		if x != format.NoColumn {
			if s.x, err = (cell{fields[x], s.line}).value(decimals[0], x); err != nil {
				return nil, err
			}
		}
		if s.y, err = (cell{fields[y], s.line}).value(decimals[1], y); err != nil {
			return nil, err
		}
	}
	return samples, nil
}

// putInOrder sorts by x, leaving out the rows that have none.
func (b *block) putInOrder(samples []sample) ([]sample, error) {
	var lost []int
	samples = slices.DeleteFunc(samples, func(s sample) bool {
		if math.IsNaN(s.x) && !math.IsNaN(s.y) {
			lost = append(lost, s.line)
		}
		return math.IsNaN(s.x)
	})
	if len(lost) > 0 {
		b.info.Notef("left out: %s with no x, from line %d", format.Count(len(lost), "row"), lost[0])
	}
	if len(samples) == 0 {
		return nil, format.Errorf("column %s has no numbers", b.describe(b.info.X-1)).SettledBy("columns")
	}
	// A few rows that alone spoil the order are the end of a preamble.
	for stray := 0; stray <= min(strayRows, len(samples)/10); stray++ {
		rest := samples[stray:]
		if slices.IsSortedFunc(rest, descending) && !slices.IsSortedFunc(rest, ascending) {
			slices.Reverse(rest)
		}
		if slices.IsSortedFunc(rest, ascending) {
			if stray > 0 {
				b.info.Notef("left out as part of the preamble: %s with x out of order, from line %d", format.Count(stray, "row"), samples[0].line)
			}
			return rest, nil
		}
	}
	for _, s := range samples {
		if row := b.shapes[s.line-1]; b.delimiter == spaces && row.width < b.form.width {
			return nil, b.widthError(s.line - 1)
		}
	}
	b.info.Notef("x neither rises nor falls throughout, so the rows are sorted by it")
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Or(ascending(a, b), a.line-b.line) })
	return samples, nil
}

func ascending(a, b sample) int  { return cmp.Compare(a.x, b.x) }
func descending(a, b sample) int { return cmp.Compare(b.x, a.x) }
