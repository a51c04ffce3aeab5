package jcamp

import (
	"context"
	"math"
	"strconv"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// mark is the x that begins a line, and the index of the point that it belongs to.
type mark struct {
	x     float64
	index int
}

// readEven reads (X++(Y..Y)). The axis is the header's, since the x on each line is rounded.
func (t *table) readEven(ctx context.Context, x variable, info *format.Info) (xs, ys []float64, err error) {
	d := decoder{isPacked: isPacked(t.lines), promised: x.count}
	for i, line := range t.lines {
		if err := format.Interrupted(ctx, i); err != nil {
			return nil, nil, err
		}
		if err := d.line(uncomment(line)); err != nil {
			return nil, nil, damaged("on line %d, %v", t.firstLine+i, err)
		}
	}
	n := len(d.values)
	if err := t.checkCount(n, x); err != nil {
		return nil, nil, err
	}
	first, last := d.marks[0], d.marks[len(d.marks)-1]
	start, step := x.first, (x.last-x.first)/float64(max(n-1, 1))
	if math.IsNaN(start) {
		start = first.x * x.factor
	}
	if math.IsNaN(step) {
		step = t.number("DELTAX")
	}
	if math.IsNaN(step) {
		step = (last.x - first.x) * x.factor / float64(last.index-first.index)
	}
	if math.IsNaN(step) || step == 0 && n > 1 {
		return nil, nil, damaged("FIRSTX and LASTX give no axis")
	}
	for _, m := range d.marks {
		// Programs differ by a point in which x they write, and round it to a whole number.
		if want := start + step*float64(m.index); math.Abs(m.x*x.factor-want) > 2*math.Abs(step)+math.Abs(x.factor) {
			info.Notef("FIRSTX and LASTX put point %d at %.7g, and its line puts it at %.7g: the header is followed, and x may be wrong", m.index+1, want, m.x*x.factor)
			break
		}
	}
	return format.Tabulate("", n, func(i float64) float64 { return start + i*step }).Values, d.values, nil
}

// readGroups reads (XY..XY), passing over a width or a multiplicity after each pair.
func (t *table) readGroups(ctx context.Context, x variable, group int) (xs, ys []float64, err error) {
	seen := 0
	for i, line := range t.lines {
		if err := format.Interrupted(ctx, i); err != nil {
			return nil, nil, err
		}
		for _, field := range splitGroups(uncomment(line)) {
			v, err := strconv.ParseFloat(field, 64)
			if field == "?" {
				v, err = math.NaN(), nil
			}
			switch place := seen % group; {
			case place > 1:
			case err != nil:
				return nil, nil, damaged("on line %d, %s is not a number", t.firstLine+i, format.Quote(field))
			case place == 0:
				xs = append(xs, v*x.factor)
			default:
				ys = append(ys, v)
			}
			seen++
		}
		if len(xs) > format.MaxSamples {
			return nil, nil, errTooLong
		}
	}
	if seen%group != 0 {
		return nil, nil, damaged("the last point of the table on line %d is incomplete", t.firstLine-1)
	}
	return xs, ys, t.checkCount(len(ys), x)
}

// splitGroups returns a line's numbers. Against the standard, some programs
// write the computer's decimal mark, as in "176,36, 32822,795".
func splitGroups(line string) []string {
	if x, y, found := strings.Cut(line, ", "); found && strings.Contains(x, ",") && !strings.ContainsAny(x+y, ".; \t") {
		return []string{strings.Replace(x, ",", ".", 1), strings.Replace(y, ",", ".", 1)}
	}
	return strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",; \t()", r) })
}
