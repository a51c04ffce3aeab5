// Package misfit yields the measure of a fit, and the regions where it is poor.
package misfit

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/noise"
)

// Region is a box in which the residual is well above the noise.
type Region struct {
	field.Box
	Residual float64 // root mean square over the noise
	IsDip    bool    // the data lie below the fit for the most part
}

// tally sums residuals over their standard deviations.
type tally struct {
	box                 field.Box
	count, sum, squares float64
}

// isPoor is true of noise less than once in 10⁹ blocks.
func (t tally) isPoor() bool {
	const deviations = 7
	chance := math.Sqrt(t.count) + deviations/math.Sqrt2
	return t.squares > max(4*t.count, chance*chance) || t.sum*t.sum > deviations*deviations*max(t.count, t.count*t.count/16)
}

// Find returns the residual's root mean square over the noise, and the worst regions first.
// It judges blocks about as wide as a source of width sigma.
func Find(r noise.Residual, model noise.Model, sigma float64) (overall float64, regions []Region) {
	const mostRegions = 10
	f, size := r.Data, max(int(3*sigma), 4)
	var all tally
	var poor []tally
	for y := 0; y < len(f.Axes[1]); y += size {
		for x := 0; x < f.Width(); x += size {
			t := count(r, model, field.Box{From: [2]int{x, y}, To: [2]int{x + size, y + size}}.Meet(f.Whole()))
			if all.count, all.squares = all.count+t.count, all.squares+t.squares; t.isPoor() {
				poor = append(poor, t)
			}
		}
	}
	slices.SortStableFunc(poor, func(a, b tally) int { return cmp.Compare(b.squares, a.squares) })
	var joined []tally
	for _, t := range poor {
		if k := slices.IndexFunc(joined, t.isNear); k >= 0 {
			joined[k].join(t)
		} else if len(joined) < mostRegions {
			joined = append(joined, t)
		}
	}
	for _, t := range joined {
		regions = append(regions, Region{t.box, math.Sqrt(t.squares / t.count), t.sum < -0.5*math.Sqrt(t.squares*t.count)})
	}
	slices.SortStableFunc(regions, func(a, b Region) int { return cmp.Compare(b.Residual, a.Residual) })
	return math.Sqrt(all.squares / max(all.count, 1)), regions
}

func count(r noise.Residual, model noise.Model, box field.Box) tally {
	t, width, variances := tally{box: box}, r.Data.Width(), 0.0
	for y := box.From[1]; y < box.To[1]; y++ {
		for i := y*width + box.From[0]; i < y*width+box.To[0]; i++ {
			if r.Data.Present[i] {
				left, variance := r.Left[i], model.Between(r.Data.Values[i], r.Left[i])
				t.count, t.sum, t.squares, variances = t.count+1, t.sum+left, t.squares+left*left/variance, variances+variance
			}
		}
	}
	if t.count > 0 {
		t.sum /= math.Sqrt(variances / t.count)
	}
	return t
}

// isNear reports whether at most one block lies between a block and a region.
func (t tally) isNear(region tally) bool {
	for d := range 2 {
		gap := t.box.To[d] - t.box.From[d] + 1
		t.box.From[d], t.box.To[d] = t.box.From[d]-gap, t.box.To[d]+gap
	}
	return t.box.Meet(region.box).Len() > 0
}

func (t *tally) join(other tally) {
	for d := range 2 {
		t.box.From[d], t.box.To[d] = min(t.box.From[d], other.box.From[d]), max(t.box.To[d], other.box.To[d])
	}
	t.count, t.sum, t.squares = t.count+other.count, t.sum+other.sum, t.squares+other.squares
}
