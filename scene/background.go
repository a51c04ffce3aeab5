package scene

import (
	"cmp"
	"math"
	"slices"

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

// degree returns that of the fitted polynomial, or −1 for none.
func (b Background) degree() (int, error) {
	var names []string
	for _, fit := range fits {
		if fit.name == b.Fit {
			return fit.degree, nil
		}
		names = append(names, fit.name)
	}
	return -1, refuseName("background.fit", b.Fit, names)
}

// maxTermValues limits the fitted terms' memory, to 512 MiB.
const maxTermValues = 1 << 26

func (b Background) check(dimension, total int) error {
	degree, err := b.degree()
	if err != nil {
		return err
	}
	terms := 1
	for d := 1; d <= dimension; d++ {
		terms = terms * (degree + d) / d
	}
	if terms > core.MaxBackground {
		return refuse("background.fit", "%s has %d terms in %d dimensions, above the limit of %d", b.Fit, terms, dimension, core.MaxBackground)
	}
	if terms*total > maxTermValues {
		return refuse("background.fit", "%s takes at most %d samples, not %d", b.Fit, maxTermValues/terms, total)
	}
	if b.Values != nil && len(b.Values) != total {
		return refuse("background.values", "must hold %d numbers, one per sample, not %d", total, len(b.Values))
	}
	return cmp.Or(
		within("background.level", b.Level, -core.MaxMagnitude, core.MaxMagnitude),
		allWithin("background.values", b.Values, core.MaxMagnitude),
	)
}

// pose gives a problem of so many samples its backgrounds.
func (b Background) pose(p *core.Problem, positions [][]float64, total int) {
	if p.Baseline = b.Values; b.Level != 0 {
		p.Baseline = slices.Repeat([]float64{b.Level}, total)
		for m, v := range b.Values {
			sum := b.Level + v
			p.Baseline[m] = sum
			// Knuth's two-sum gives what was rounded off, exactly.
			if lost := (b.Level - (sum - (sum - b.Level))) + (v - (sum - b.Level)); lost != 0 {
				if p.BaselineRounding == nil {
					p.BaselineRounding = make([]float64, total)
				}
				p.BaselineRounding[m] = lost
			}
		}
	}
	if degree, _ := b.degree(); degree >= 0 {
		p.Polynomial = &core.Polynomial{Degree: degree, Positions: positions}
		p.Background = p.Polynomial.Columns()
	}
	if s := b.Smooth; s != nil {
		p.Smooth = &core.Smooth{Intervals: s.Intervals, Positions: positions, Floor: s.Floor, Ceiling: s.Ceiling}
	}
}

// at returns the level and the fitted background of a result at any point of a
// one-dimensional scene whose samples lie from lo to hi.
func (b Background) at(z, lo, hi float64, r core.Result) float64 {
	value := 0.0
	for _, c := range slices.Backward(r.Background) {
		value = value*(2*z-1) + c
	}
	if n := len(r.Smooth) - 3; n > 0 {
		t := float64(n) * min(max((z-lo)/cmp.Or(hi-lo, math.Inf(1)), 0), 1)
		i := min(int(t), n-1)
		s, u, c := t-float64(i), float64(i+1)-t, r.Smooth[i:]
		value = (c[0]*u*u*u + c[1]*(4-3*s*s*(1+u)) + c[2]*(4-3*u*u*(1+s)) + c[3]*s*s*s) / 6
	}
	return b.Level + value
}
