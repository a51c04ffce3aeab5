package refit

import (
	"context"
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/field"
)

// Gather tries the sources under each summit of the model as one. The solver
// builds a source of another shape from many atoms, of which no few can merge.
func (m *Model) Gather(ctx context.Context) {
	const most = 64
	fewest, lenience := 3, 1.0
	if m.Data.Dim == 1 {
		// The penalty has lifted a signal's background under all its lines at once, which
		// speaks against merging any one. A merger that was wrong is split again later.
		fewest, lenience = 2, 10
	}
	m.Prepare()
	hasMerged := false
	for _, knot := range m.knots(fewest) {
		if len(knot) < fewest || len(knot) > most || ctx.Err() != nil {
			continue
		}
		group := slices.Clone(knot)
		for _, s := range knot {
			for _, other := range m.group(s) {
				if len(group) < len(knot)+mostNeighbours && !slices.Contains(group, other) {
					group = append(group, other)
				}
			}
		}
		p, base := m.patchOf(group)
		p.fit(ctx, base, math.Inf(-1)) // one step undoes the shrinkage
		c := contest{p, ctx, base, base}
		if c.tryMerged(len(knot), lenience*c.saving(len(knot), len(group)-len(knot))); c.best != base {
			p.commit(c.best)
			hasMerged = true
		}
	}
	for sweep := 0; hasMerged && m.Data.Dim == 1 && sweep < 3; sweep++ {
		m.Prepare()
		m.refit(ctx, m.members)
		m.FitBackground()
	}
}

// knots groups the sources by the summit that their sum rises to from them,
// unless none has the neighbours for a knot of so many.
func (m *Model) knots(fewest int) (knots [][]*member) {
	if !slices.ContainsFunc(m.members, func(s *member) bool { return len(m.group(s)) >= fewest }) {
		return nil
	}
	sum, width := make([]float64, len(m.Left)), m.Data.Width()
	for _, s := range m.members {
		m.sampler.Add(sum, m.Data.Whole(), s.reach, &s.Shape, 1)
	}
	field.Soften(sum, width, 1)
	numbers := map[int]int{}
	for _, s := range m.members {
		summit := climb(sum, width, m.Data.Nearest(s.Centre()), math.Copysign(1, s.Height()))
		if _, ok := numbers[summit]; !ok {
			numbers[summit], knots = len(knots), append(knots, nil)
		}
		knots[numbers[summit]] = append(knots[numbers[summit]], s)
	}
	return knots
}

// climb goes from a sample to its highest neighbour, or lowest for a sign of −1, until there is none.
func climb(values []float64, width, i int, sign float64) int {
	for from := -1; from != i; {
		from = i
		for row := from - width; row <= from+width; row += width {
			for j := row - min(from%width, 1); row >= 0 && row < len(values) && j <= row+min(width-1-from%width, 1); j++ {
				if sign*values[j] > sign*values[i] {
					i = j
				}
			}
		}
	}
	return i
}
