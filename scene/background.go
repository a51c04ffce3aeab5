package scene

import (
	"cmp"

	"example.org/spikegrid/core"
)

// fits lists the values of background.fit, each with its polynomial's degree.
var fits = []struct {
	name, summary string
	degree        int
}{
	{"none", "Fit the sources alone.", -1},
	{"constant", "Also fit a level, free of the penalty.", 0},
	{"linear", "Also fit a level and a slope along each axis, free of the penalty.", 1},
	{"cubic", "Also fit a cubic polynomial, free of the penalty.", 3},
}

// terms returns the exponents, per axis, of the fitted polynomial's terms.
func (b Background) terms(dimension int) ([][3]int, error) {
	var names []string
	for _, fit := range fits {
		if fit.name == b.Fit {
			return monomials(dimension, fit.degree), nil
		}
		names = append(names, fit.name)
	}
	return nil, refuseName("background.fit", b.Fit, names)
}

func monomials(dimension, degree int) (exponents [][3]int) {
	for sum := range degree + 1 {
		for i := sum; i >= 0; i-- {
			for j := sum - i; j >= 0; j-- {
				if k := sum - i - j; (j == 0 || dimension > 1) && (k == 0 || dimension > 2) {
					exponents = append(exponents, [3]int{i, j, k})
				}
			}
		}
	}
	return exponents
}

// maxTermValues limits the fitted terms' memory, to 512 MiB.
const maxTermValues = 1 << 26

func (b Background) check(dimension, total int) error {
	terms, err := b.terms(dimension)
	if err != nil {
		return err
	}
	if len(terms) > core.MaxBackground {
		return refuse("background.fit", "%s has %d terms in %d dimensions, above the limit of %d", b.Fit, len(terms), dimension, core.MaxBackground)
	}
	if len(terms)*total > maxTermValues {
		return refuse("background.fit", "%s takes at most %d samples, not %d", b.Fit, maxTermValues/len(terms), total)
	}
	if b.Values != nil && len(b.Values) != total {
		return refuse("background.values", "must hold %d numbers, one per sample, not %d", total, len(b.Values))
	}
	return cmp.Or(
		within("background.level", b.Level, -core.MaxMagnitude, core.MaxMagnitude),
		allWithin("background.values", b.Values, core.MaxMagnitude),
	)
}

// baseline returns the known background at each sample, or nil for none.
func (b Background) baseline(total int) []float64 {
	if b.Level == 0 {
		return b.Values
	}
	baseline := make([]float64, total)
	copy(baseline, b.Values)
	for m := range baseline {
		baseline[m] += b.Level
	}
	return baseline
}

func (b Background) smooth(positions [][]float64) *core.Smooth {
	if b.Smooth == nil {
		return nil
	}
	return &core.Smooth{Intervals: b.Smooth.Intervals, Positions: positions, Floor: b.Smooth.Floor, Ceiling: b.Smooth.Ceiling}
}

// columns returns each term of the fitted polynomial on a tensor grid. Powers
// of 2x − 1 are far better conditioned on the unit domain than those of x.
func (b Background) columns(positions [][]float64) [][]float64 {
	terms, _ := b.terms(len(positions))
	var columns [][]float64
	for _, exponents := range terms {
		column := []float64{1}
		for d, axis := range positions {
			grown := make([]float64, 0, len(column)*len(axis))
			for _, x := range axis {
				power := 1.0
				for range exponents[d] {
					power *= 2*x - 1
				}
				for _, v := range column {
					grown = append(grown, v*power)
				}
			}
			column = grown
		}
		columns = append(columns, column)
	}
	return columns
}
