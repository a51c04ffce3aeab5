package refit

import (
	"math"

	"example.org/spikegrid/locate/internal/profile"
)

// hints are what the residual under a source suggests. They spare most sources all further trials.
type hints struct {
	explicable float64    // the χ² that ripples on the source's scale would explain
	direction  [2]float64 // in which the source looks long

	// Samples of the patch, plus 1, that may be outliers: one that stands out of
	// the residual alone, and one that holds most of what the source explains.
	spike, summit int
}

// mayPay is lenient, since neighbours hide part of what a step would gain.
func (h hints) mayPay(price float64) bool { return h.explicable > price/3 }

// hints projects the base's residual on Hermite functions around the source.
func (c *contest) hints(clarity float64) (h hints) {
	s, b := &c.base.sources[0].Shape, c.blocks[len(c.groundBlocks)]
	centre, scale := s.Centre(), [2]float64{1 / s.Spread(0), 0}
	if c.Data.Dim == 2 {
		scale[1] = 1 / s.Spread(1)
	}
	var sums, norms [4]float64
	var highest, tallest, energy float64
	for y := b.box.From[1]; y < b.box.To[1]; y++ {
		u := (c.Data.Axes[1][y] - centre[1]) * scale[1]
		for x, bell := range b.box.Row(b.columns[0], b.box, y) {
			k := c.box.Index(b.box.From[0]+x, y)
			t, left := (c.Data.Axes[0][b.box.From[0]+x]-centre[0])*scale[0], c.left[k]
			ripples := [4]float64{t*t - 0.5, u*u - 0.5, t * u, 0}
			if c.Data.Dim == 1 {
				ripples = [4]float64{t*t - 0.5, t * (t*t - 1.5), t*t*(t*t-3) + 0.75, t * (t*t*(t*t-5) + 3.75)}
				bell = math.Exp(-t*t/2) * c.roots[k]
			}
			for j, ripple := range ripples {
				sums[j], norms[j] = sums[j]+ripple*bell*left, norms[j]+ripple*ripple*bell*bell
			}
			if left > highest && t*t+u*u < 9 {
				highest, h.spike = left, k+1
			}
			whole := left + bell*s[profile.Amplitude]
			if energy += whole*whole - left*left; whole > tallest {
				tallest, h.summit = whole, k+1
			}
		}
	}
	for j, norm := range norms {
		if norm > 0 {
			h.explicable += sums[j] * sums[j] / norm
		}
	}
	h.direction[1], h.direction[0] = math.Sincos(math.Atan2(2*sums[2], sums[0]-sums[1]) / 2)
	if c.Data.Dim == 1 {
		h.direction = [2]float64{1, 0}
	}
	if highest < c.Rules.Threshold*0.8 || !c.standsAlone(h.spike-1) {
		h.spike = 0
	}
	if tallest*tallest < 0.5*min(energy, clarity) {
		h.summit = 0
	}
	return h
}

// standsAlone reports whether the residual at a sample of the patch is twice that of all next to it.
func (c *contest) standsAlone(k int) bool {
	for _, j := range [...]int{k - 1, k + 1, k - c.box.Width(), k + c.box.Width()} {
		if j >= 0 && j < len(c.left) && c.left[j] > c.left[k]/2 {
			return false
		}
	}
	return k >= 0
}
