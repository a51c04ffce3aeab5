package table

import "example.org/spikegrid/input/internal/format"

// matrixColumns is the width from which bare numbers are taken for an image;
// under a header it takes three times as many.
const matrixColumns = 5

// isMatrix tells an image from a table, which is narrow or has an axis in its first columns.
func (b *block) isMatrix(options format.Options) bool {
	if options.Layout != "" || len(options.Columns) > 0 {
		return options.Layout == "matrix"
	}
	least := int32(matrixColumns)
	if len(b.names) > 0 {
		least *= 3
	}
	if b.form.used < least || b.form.words != 0 || len(b.rows) < 3 {
		return false
	}
	if b.hasIndices() {
		return true
	}
	// An image on a slope has its first column in order, but then its last too.
	preview := b.preview()
	return !isOrdered(preview[0]) || isOrdered(preview[1]) && isOrdered(preview[min(int(b.form.used), len(preview))-1])
}

// hasIndices reports rows and columns that are numbered, with an empty corner, as a data frame saves them.
func (b *block) hasIndices() bool {
	top := b.split(b.lines[b.rows[0]])
	return len(top) > 1 && top[0] == "" && isCounter(glance(top[1:])) && b.countsRows(0)
}

// matrix reads the block as an image, a line per row of pixels.
func (b *block) matrix(options format.Options) (*format.File, error) {
	if len(options.Columns) > 0 {
		return nil, format.Inapplicable("columns", "a matrix")
	}
	rows, left := b.rows, 0
	if b.hasIndices() {
		rows, left = rows[1:], 1
		b.info.Notef("the first row and the first column number the others, and are left out")
	}
	width := int(b.form.used) - left
	if err := format.CheckImageSize(uint64(width), uint64(len(rows))); err != nil {
		return nil, err
	}
	values, err := b.readCells(rows, left, options, func(row int) ([]string, error) {
		if b.shapes[row].width < b.form.used {
			return nil, b.widthError(row)
		}
		fields, err := b.fieldsOf(row)
		return fields[:min(len(fields), left+width)], err
	})
	if err != nil {
		return nil, err
	}
	b.info.Format = "matrix"
	if options.Layout == "" && width < 3*matrixColumns {
		b.info.Notef("no first column is in order, so the numbers are read as an image and not as a table")
	}
	return format.Single(b.info, &format.Frame{Size: []int{width, len(rows)}, Values: values}), nil
}

// readCells reads the rows' fields from the column left on, all with one decimal mark.
func (b *block) readCells(rows []int, left int, options format.Options, fieldsOf func(row int) ([]string, error)) ([]float64, error) {
	var seen evidence
	n := 0
	for _, row := range rows {
		fields, err := fieldsOf(row)
		if err != nil {
			return nil, err
		}
		for _, field := range fields[left:] {
			seen.add(cell{field, row + 1})
		}
		// A series may be followed by as many errors.
		if n += len(fields) - left; n > 2*format.MaxSamples {
			return nil, format.Errorf("there are more values than the limit of %d samples", format.MaxSamples)
		}
	}
	decimal, err := b.decimalMark(seen, seen, options)
	if err != nil {
		return nil, err
	}
	values := make([]float64, 0, n)
	for _, row := range rows {
		fields, err := fieldsOf(row)
		for column := left; column < len(fields) && err == nil; column++ {
			var value float64
			value, err = cell{fields[column], row + 1}.value(decimal, column)
			values = append(values, value)
		}
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}
