package format

import (
	"cmp"
	"math"
	"slices"
)

// Column is a named list of numbers, one per sample.
type Column struct {
	Name   string
	Values []float64
}

// Tabulate makes a column of n values.
func Tabulate(name string, n int, value func(i float64) float64) Column {
	c := Column{name, make([]float64, n)}
	for i := range c.Values {
		c.Values[i] = value(float64(i))
	}
	return c
}

// Signal makes a file of two of the columns: those wanted, or else x and y.
// So a format with a second axis, such as energy, offers it as a table would.
func Signal(info Info, columns []Column, x, y int, wanted []string) (*File, error) {
	for _, c := range columns {
		info.Columns = append(info.Columns, c.Name)
	}
	if len(wanted) > 0 {
		var err error
		if x, y, err = Columns(info.Columns).FindAxes(wanted); err != nil {
			return nil, info.Explain(err)
		}
	}
	info.X, info.Y = x+1, y+1
	frame := &Frame{Size: []int{len(columns[y].Values)}, Values: columns[y].Values}
	for i, v := range frame.Values {
		frame.Values[i] = Finite(v)
	}
	if !slices.ContainsFunc(frame.Values, isNumber) {
		return nil, info.Explain(Errorf("the signal has no numbers"))
	}
	if x != NoColumn {
		frame.X, frame.XLabel = columns[x].Values, columns[x].Name
		if i := slices.IndexFunc(frame.X, func(v float64) bool { return !isNumber(Finite(v)) }); i >= 0 {
			return nil, info.Explain(Errorf("x is not a finite number at sample %d", i+1))
		}
		if !frame.putInOrder() {
			info.Notef("x neither rises nor falls throughout, so the samples are sorted by it")
		}
	}
	return Single(info, frame), nil
}

// putInOrder sorts a signal by x, and reports whether x rose or fell throughout.
func (f *Frame) putInOrder() bool {
	if slices.IsSorted(f.X) {
		return true
	}
	slices.Reverse(f.X)
	slices.Reverse(f.Values)
	if slices.IsSorted(f.X) {
		return true
	}
	pairs := make([][2]float64, len(f.X))
	for i := range pairs {
		pairs[i] = [2]float64{f.X[i], f.Values[i]}
	}
	slices.SortFunc(pairs, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
	for i, p := range pairs {
		f.X[i], f.Values[i] = p[0], p[1]
	}
	return false
}

// Finite turns an infinity into a missing sample.
func Finite(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

func isNumber(v float64) bool { return !math.IsNaN(v) }
