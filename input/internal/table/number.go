package table

import (
	"math"
	"strconv"
	"strings"
)

// mark is a set of decimal marks.
type mark uint8

const (
	point mark = 1 << iota
	comma
	either = point | comma
)

var marks = map[string]mark{"point": point, "comma": comma}

// kind is what a field holds.
type kind uint8

const (
	word kind = iota
	missing
	number
)

// missingWords stand where a program had no number to write.
var missingWords = []string{
	"nan", "-nan", "+nan", "inf", "-inf", "+inf", "infinity", "-infinity", "∞", "-∞",
	"na", "n/a", "null", "none", "nil", "-", "--", "---", "–", "—", "?", ".", `\n`,
	"#n/a", "#nv", "#div/0!", "#value!", "#wert!", "#num!", "#ref!", "#name?", "#null!",
}

func classify(field string) kind {
	if isReadable(field, point) || isReadable(field, comma) {
		return number
	}
	if field == "" {
		return missing
	}
	for _, spelling := range missingWords {
		if strings.EqualFold(field, spelling) {
			return missing
		}
	}
	return word
}

// readableWith returns the decimal marks with which a field is a number. Both
// read 12, and both read 1,234, though not as the same number.
func readableWith(field string) (m mark) {
	for _, decimal := range []mark{point, comma} {
		if isReadable(field, decimal) {
			m |= decimal
		}
	}
	return m
}

func isReadable(field string, decimal mark) bool {
	var buffer [40]byte
	_, ok := normalise(buffer[:0], field, decimal)
	return ok
}

// parseNumber reads a field. It fails on what is no number or is beyond float64.
func parseNumber(field string, decimal mark) (float64, bool) {
	var buffer [40]byte
	plain, ok := normalise(buffer[:0], field, decimal)
	if !ok {
		return math.NaN(), false
	}
	value, err := strconv.ParseFloat(string(plain), 64)
	return value, err == nil
}

// normalise appends a number to dst as strconv wants it. It takes a sign,
// digits in groups of three, a fraction, an exponent (Fortran's D too) and a
// per cent sign, which is a unit like any other.
func normalise(dst []byte, field string, decimal mark) ([]byte, bool) {
	separator, grouping := ".", ","
	if decimal == comma {
		separator, grouping = grouping, separator
	}
	dst, rest := appendSign(dst, field)
	start := len(dst)
	dst, rest = appendDigits(dst, rest)
	if lead := len(dst) - start; lead >= 1 && lead <= 3 && dst[start] != '0' {
		for after, ok := cutGrouping(rest, grouping); ok; after, ok = cutGrouping(rest, grouping) {
			if leadingDigits(after) != 3 {
				break
			}
			dst, rest = appendDigits(dst, after)
		}
	}
	digits := len(dst) - start
	if after, ok := strings.CutPrefix(rest, separator); ok {
		digits += leadingDigits(after)
		// "1," is a field with its delimiter, where "1." is Fortran's 1.
		if decimal == comma && leadingDigits(after) == 0 {
			return dst, false
		}
		dst, rest = appendDigits(append(dst, '.'), after)
	}
	if rest != "" && strings.IndexByte("eEdD", rest[0]) >= 0 {
		if dst, rest = appendSign(append(dst, 'e'), rest[1:]); leadingDigits(rest) == 0 {
			return dst, false
		}
		dst, rest = appendDigits(dst, rest)
	}
	return dst, digits > 0 && (rest == "" || strings.TrimSpace(rest) == "%")
}

func cutGrouping(s, grouping string) (after string, found bool) {
	for _, prefix := range [...]string{grouping, " ", "'", "’", "\u00a0", "\u202f", "\u2009"} {
		if after, found = strings.CutPrefix(s, prefix); found {
			break
		}
	}
	return after, found
}

func appendSign(dst []byte, s string) ([]byte, string) {
	for _, minus := range [...]string{"-", "−"} {
		if rest, ok := strings.CutPrefix(s, minus); ok {
			return append(dst, '-'), rest
		}
	}
	return dst, strings.TrimPrefix(s, "+")
}

func appendDigits(dst []byte, s string) ([]byte, string) {
	n := leadingDigits(s)
	return append(dst, s[:n]...), s[n:]
}

func leadingDigits(s string) int {
	n := 0
	for n < len(s) && '0' <= s[n] && s[n] <= '9' {
		n++
	}
	return n
}
