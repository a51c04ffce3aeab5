package fits

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// spectrum reads data that have one long axis, against its coordinate. Pixels count from 1, as in FITS.
func (u *unit) spectrum(ctx context.Context, content *io.SectionReader, axis int, info format.Info, options format.Options) (*format.File, error) {
	if u.axes[axis] > format.MaxSamples {
		return nil, format.Errorf("the spectrum has %d samples, above the limit of %d", u.axes[axis], format.MaxSamples)
	}
	n := int(u.axes[axis])
	values, err := u.samples(ctx, content, 0, n)
	if err != nil {
		return nil, err
	}
	columns := []format.Column{
		format.Tabulate("pixel", n, func(i float64) float64 { return i + 1 }),
		{Name: cmp.Or(u.cards["BUNIT"], "value"), Values: values},
	}
	x := 0
	if name, at := u.coordinate(axis+1, &info); at != nil {
		x, columns = 2, append(columns, format.Tabulate(name, n, func(i float64) float64 { return at(i + 1) }))
	}
	return format.Signal(info, columns, x, 1, options.Columns)
}

// coordinate returns the name of an axis and its value at a pixel, or nil if it is neither linear nor logarithmic.
func (u *unit) coordinate(axis int, info *format.Info) (name string, at func(pixel float64) float64) {
	key := func(stem string) string { return fmt.Sprint(stem, axis) }
	diagonal := fmt.Sprintf("%d_%d", axis, axis)
	kind := u.cards[key("CTYPE")]
	origin, reference := u.number(key("CRVAL"), 0), u.number(key("CRPIX"), 0)
	step := u.number("CD"+diagonal, u.number(key("CDELT"), 0)*u.number("PC"+diagonal, 1))
	name = cmp.Or(kind, "x")
	if unit := u.cards[key("CUNIT")]; unit != "" {
		name += " (" + unit + ")"
	}
	algorithm := ""
	if len(kind) == 8 && kind[4] == '-' {
		algorithm = kind[5:]
	}
	switch {
	case strings.HasPrefix(kind, "MULTISPE"), algorithm != "" && algorithm != "LOG", u.number("DC-FLAG", 0) > 1:
		info.Notef("the axis %s is not linear and is not applied: x is the pixel, from 1", format.Quote(kind))
		return "", nil
	case step == 0:
		info.Notef("the header gives no axis: x is the pixel, from 1")
		return "", nil
	case algorithm == "LOG":
		return name, func(p float64) float64 { return origin * math.Exp(step*(p-reference)/origin) }
	case u.number("DC-FLAG", 0) == 1: // IRAF's mark for an axis of decimal logarithms
		return name, func(p float64) float64 { return math.Pow(10, origin+step*(p-reference)) }
	}
	return name, func(p float64) float64 { return origin + step*(p-reference) }
}
