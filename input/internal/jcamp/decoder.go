package jcamp

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// A packed number's first character stands for its sign and first digit, and says what it is.
const (
	squeezed    = "ihgfedcba@ABCDEFGHI" // a value, −9 to 9 (SQZ)
	differences = "rqponmlkj%JKLMNOPQR" // a difference from the last value (DIF)
	duplicates  = "STUVWXYZs"           // how often the last number occurs, 1 to 9 (DUP)
)

type role int

const (
	value role = iota
	difference
	duplicate
)

var errTooLong = format.Errorf("the table is above the limit of %d samples", format.MaxSamples)

// isPacked reports a table with letters that cannot be an exponent's.
func isPacked(lines []string) bool {
	return slices.ContainsFunc(lines, func(line string) bool {
		return strings.ContainsFunc(uncomment(line), func(r rune) bool { return (r >= '@' || r == '%') && r != 'E' && r != 'e' })
	})
}

// decoder expands the lines of (X++(Y..Y)), in any mixture of the forms.
type decoder struct {
	isPacked bool
	promised float64 // points, or NaN
	values   []float64
	marks    []mark
	checks   bool // whether the last line ended in a difference, so that the next repeats its last value
}

func (d *decoder) line(text string) error {
	const separators = " \t,;"
	if text = strings.Trim(text, separators); text == "" {
		return nil
	}
	x, role, text, err := d.number(text)
	if err != nil || role != value {
		return errors.New("x is not a number")
	}
	var last, step float64
	for i := 0; ; i++ {
		if text = strings.TrimLeft(text, separators); text == "" {
			return nil
		}
		var v float64
		if v, role, text, err = d.number(text); err != nil {
			return err
		}
		times := 1.0
		switch {
		case i == 0 && role != value:
			return errors.New("the first y is not a value")
		case i == 0 && d.checks:
			last, d.checks = d.values[len(d.values)-1], false
			d.marks = append(d.marks, mark{x, len(d.values) - 1})
			// Some programs end a complete table with a check of 0.
			if math.Abs(v-last) > 1e-6*max(1, math.Abs(v)/1e6) && (v != 0 || float64(len(d.values)) != d.promised) {
				return fmt.Errorf("the check value is %g, where the line above ends in %g", v, last)
			}
			continue
		case role == value:
			if i == 0 {
				d.marks = append(d.marks, mark{x, len(d.values)})
			}
			last, step, d.checks = v, 0, false
		case role == difference:
			step, d.checks = v, true
		default:
			times = v - 1
		}
		if float64(len(d.values))+times > format.MaxSamples {
			return errTooLong
		}
		for range int(times) {
			last += step
			d.values = append(d.values, last)
		}
	}
}

// number cuts the first number off text.
func (d *decoder) number(text string) (v float64, r role, rest string, err error) {
	end := 1 + digits(text[1:], "0123456789.")
	var lead int
	switch c := text[0]; {
	case c == '?':
		return math.NaN(), value, text[1:], nil
	case strings.IndexByte(squeezed, c) >= 0:
		lead = strings.IndexByte(squeezed, c) - 9
	case strings.IndexByte(differences, c) >= 0:
		lead, r = strings.IndexByte(differences, c)-9, difference
	case strings.IndexByte(duplicates, c) >= 0:
		lead, r = strings.IndexByte(duplicates, c)+1, duplicate
	default:
		end += d.exponent(text[:end], text[end:])
		if v, err = strconv.ParseFloat(text[:end], 64); err != nil {
			err = fmt.Errorf("%s is not a number", format.Quote(text[:end]))
		}
		return v, value, text[end:], err
	}
	if v, err = strconv.ParseFloat(strconv.Itoa(lead)+text[1:end], 64); err != nil {
		err = fmt.Errorf("%s is not a number", format.Quote(text[:end]))
	}
	return v, r, text[end:], err
}

// exponent returns the length of the exponent that begins rest, or 0. In a
// packed table E is also the digit 5, so there it takes a fraction and a sign.
func (d *decoder) exponent(mantissa, rest string) int {
	if len(rest) < 2 || rest[0] != 'E' && rest[0] != 'e' {
		return 0
	}
	sign := min(digits(rest[1:], "+-"), 1)
	n := digits(rest[1+sign:], "0123456789")
	if n == 0 || d.isPacked && (sign == 0 || !strings.Contains(mantissa, ".")) {
		return 0
	}
	return 1 + sign + n
}

func digits(text, set string) int { return len(text) - len(strings.TrimLeft(text, set)) }
