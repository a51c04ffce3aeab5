package table

import (
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// cell is a field and its line, from 1. The zero cell stands for none.
type cell struct {
	field string
	line  int
}

// evidence is what some fields say about their decimal mark: the first field of each sort.
type evidence struct {
	point, comma cell // readable with that mark alone
	doubtful     cell // such as 1,234
	whole        cell // has no mark
}

func (e *evidence) add(c cell) {
	var slot *cell
	switch readableWith(c.field) {
	case 0:
		return
	case point:
		slot = &e.point
	case comma:
		slot = &e.comma
	default:
		if slot = &e.whole; strings.ContainsAny(c.field, ".,") {
			slot = &e.doubtful
		}
	}
	if slot.line == 0 {
		*slot = c
	}
}

func (e evidence) proven() (m mark) {
	if e.point.line != 0 {
		m |= point
	}
	if e.comma.line != 0 {
		m |= comma
	}
	return m
}

// decimalMark decides how to read a column from its own fields, failing that
// from the whole table's, and failing that from the delimiter.
func (b *block) decimalMark(own, all evidence, options format.Options) (mark, error) {
	if given := marks[options.Decimal]; given != 0 {
		return given, nil
	}
	switch m := own.proven(); {
	case m == either:
		return 0, format.Errorf("line %d has a decimal point (%s) and line %d a decimal comma (%s): use one of the two throughout",
			own.point.line, own.point.field, own.comma.line, own.comma.field)
	case m != 0:
		return m, nil
	case own.doubtful.line == 0:
		return point, nil
	}
	doubt := own.doubtful
	asFraction := point
	if strings.Contains(doubt.field, ",") {
		asFraction = comma
	}
	// Grouped thousands would leave the values below 1000 without a mark.
	fixedFormat := own.whole.line == 0
	switch m := all.proven(); {
	case m == asFraction, m != point && m != comma && asFraction == point && b.delimiter == ',':
		return asFraction, nil
	case m == point, m == comma:
		b.info.Notef("%s on line %d is read as thousands, going by the decimal mark of the other columns", doubt.field, doubt.line)
		return m, nil
	case fixedFormat && asFraction == point && b.delimiter != ';':
		return point, nil
	case fixedFormat && b.delimiter == ';':
		b.info.Notef("%s on line %d is read as a fraction, not as thousands", doubt.field, doubt.line)
		return asFraction, nil
	}
	return 0, format.Errorf("%s on line %d may be a fraction or thousands: say whether the decimal mark is a point or a comma",
		doubt.field, doubt.line).SettledBy("decimal")
}

// value reads a cell, with NaN for a missing sample.
func (c cell) value(decimal mark, column int) (float64, error) {
	value, ok := parseNumber(c.field, decimal)
	if ok || classify(c.field) == missing {
		return value, nil
	}
	fault := "is not a number"
	if m := readableWith(c.field); m&decimal != 0 {
		fault = "is too large"
	} else if m != 0 {
		fault = "has the other decimal mark"
	}
	return 0, format.Errorf("line %d, column %d: %s %s", c.line, column+1, format.Quote(c.field), fault)
}
