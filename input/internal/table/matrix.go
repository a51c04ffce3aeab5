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
	each := func(visit func(c cell, column int) error) error {
		for _, row := range rows {
			fields, err := b.fieldsOf(row)
			if s := b.shapes[row]; s.width < b.form.used {
				err = b.widthError(row)
			}
			for column := left; column < left+width && err == nil; column++ {
				err = visit(cell{fields[column], row + 1}, column)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	var seen evidence
	if err := each(func(c cell, _ int) error { seen.add(c); return nil }); err != nil {
		return nil, err
	}
	decimal, err := b.decimalMark(seen, seen, options)
	if err != nil {
		return nil, err
	}
	values := make([]float64, 0, width*len(rows))
	err = each(func(c cell, column int) error {
		value, err := c.value(decimal, column)
		values = append(values, value)
		return err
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
