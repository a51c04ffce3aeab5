package scene

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.org/spikegrid/core"
)

func refuse(field, format string, args ...any) error {
	return &core.FieldError{Field: field, Reason: fmt.Sprintf(format, args...)}
}

func refuseName(field, name string, allowed []string) error {
	return refuse(field, "must be one of %s, not %q", strings.Join(allowed, ", "), shorten(name))
}

func element(path string, i int) string { return path + "[" + strconv.Itoa(i) + "]" }

// within refuses a number outside [lo, hi], NaN included.
func within(field string, x, lo, hi float64) error {
	if x >= lo && x <= hi {
		return nil
	}
	return refuse(field, "must be between %s and %s, not %s", number(lo), number(hi), number(x))
}

// allWithin refuses the first number of a list whose size exceeds limit.
func allWithin(field string, list []float64, limit float64) error {
	for i, x := range list {
		if !(math.Abs(x) <= limit) {
			return within(element(field, i), x, -limit, limit)
		}
	}
	return nil
}

// number writes x as a person would type it: 1000000 and 1e-9.
func number(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e16 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	text := strconv.FormatFloat(x, 'g', -1, 64)
	return strings.Replace(strings.Replace(text, "e+", "e", 1), "e-0", "e-", 1)
}

// shorten keeps a user's text from flooding a message.
func shorten(text string) string {
	const most = 40
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "…"
}
