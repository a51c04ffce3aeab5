package refit

import (
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/profile"
)

// No real line has exactly the model's shape. The error is taken to be noise of a
// share of the source's height, which falls off more slowly than the source and
// is the same over a footprint of samples. So a sample's variance grows by the
// error's square times that number of samples.

// Footprint is the number of samples over which a source's error is the same.
func Footprint(s *profile.Shape, dim int) float64 {
	samples := 1.0
	for d := range dim {
		samples *= max(2.5*s.Spread(d), 1)
	}
	return samples
}

// eachDoubted visits the samples that a source's error reaches, with its square for a share of 1.
func (m *Model) eachDoubted(s *profile.Shape, visit func(i int, square float64)) {
	const halfway = 2.5 // in spreads
	f := m.Data
	reach, centre, scale := [...]float64{1: 20, 2: 6}[f.Dim], s.Centre(), [2]float64{}
	var lo, hi [2]float64
	for d := range f.Dim {
		lo[d], hi[d], scale[d] = centre[d]-reach*s.Spread(d), centre[d]+reach*s.Spread(d), 1/(halfway*s.Spread(d))
	}
	box := f.Between(lo, hi)
	// A source that stands in a pit of the background, or beside its negative, is no reason for more doubt.
	least, greatest := math.Inf(1), math.Inf(-1)
	for y := box.From[1]; y < box.To[1] && box.Len() > 0; y++ {
		row := f.Whole().Row(f.Values, box, y)
		least, greatest = min(least, slices.Min(row)), max(greatest, slices.Max(row))
	}
	height := min(math.Abs(s.Height()), greatest-least)
	for y := box.From[1]; y < box.To[1]; y++ {
		u := (f.Axes[1][y] - centre[1]) * scale[1]
		for x := box.From[0]; x < box.To[0]; x++ {
			t := (f.Axes[0][x] - centre[0]) * scale[0]
			fall := 1 + t*t + u*u
			if f.Dim == 2 {
				fall *= fall // light spreads over a ring
			}
			visit(y*f.Width()+x, height*height/(fall*fall))
		}
	}
}

// envelope returns the variance that a share adds to each sample.
func (m *Model) envelope(share float64) []float64 {
	variances := make([]float64, len(m.Left))
	for _, s := range m.members {
		factor := share * share * Footprint(&s.Shape, m.Data.Dim)
		m.eachDoubted(&s.Shape, func(i int, square float64) { variances[i] += factor * square })
	}
	return variances
}

// ShareEffect is what a share does to twice the negative log-likelihood around a source.
type ShareEffect struct {
	Relief float64 // the fall in χ², but for that of the noise within a footprint
	Doubt  float64 // the price of the larger variance, paid once a footprint
	Chance float64 // the variance of Relief under noise alone
}

// ShareEffects returns the effect of each of some falling shares, for each source,
// on the samples where its error is the largest. White is the part of the noise's
// variance that shows between neighbouring samples.
func (m *Model) ShareEffects(shares []float64, white float64) (effects [][]ShareEffect) {
	const unfelt = 1.01 // a factor on a variance
	m.Prepare()
	slack, largest, owner := m.envelope(1), make([]float64, len(m.Left)), make([]int32, len(m.Left))
	for k, s := range m.members {
		effects = append(effects, make([]ShareEffect, len(shares)))
		m.eachDoubted(&s.Shape, func(i int, square float64) {
			if square > largest[i] {
				largest[i], owner[i] = square, int32(k)
			}
		})
	}
	for i, left := range m.Left {
		if slack[i] == 0 || !m.Data.Present[i] {
			continue
		}
		variance, footprint := m.Rules.Noise.Between(m.Data.Values[i], left), Footprint(&m.members[owner[i]].Shape, m.Data.Dim)
		for k, share := range shares {
			ratio := 1 + share*share*slack[i]/variance
			if ratio < unfelt {
				break
			}
			e, relief := &effects[owner[i]][k], 1-1/ratio
			e.Relief += relief * (left*left/variance - white*(1-1/footprint))
			e.Doubt += math.Log(ratio) / footprint
			e.Chance += 2 * relief * relief * white
		}
	}
	return effects
}
