// Package outlier yields the samples that no source explains, and that the fit
// leaves out: hot pixels, cosmic rays, and those at the detector's limit.
package outlier

import (
	"context"
	"iter"
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/noise"
)

// Narrowest is the σ, in samples, below which a source cannot be told from a spike.
const Narrowest = 0.5

// Spikes returns the samples that stand higher above their neighbours, along some
// axis, than the summit of a source of width sigma or more can.
func Spikes(f *field.Field, model noise.Model, sigma float64) (spikes []int) {
	// A Gaussian's sample is this many times the geometric mean of its two neighbours.
	// The lower limit allows for a background that is known only roughly.
	ratio := max(math.Exp(1/(2*sigma*sigma)), 1.5)
	const reach, standsOut, hidden = 3, 6, 2.5 // samples, and twice standard deviations
	width, height := f.Width(), len(f.Axes[1])
	isSpike := func(i, at, n, stride int) bool {
		near := func(k int) float64 {
			if at+k < 0 || at+k >= n {
				k = -k
			}
			return f.Values[i+k*stride]
		}
		if n <= 2*reach {
			return false
		}
		left, right := min(near(-1), near(-2)), min(near(1), near(2))
		ground := min(left, right, near(-reach), near(reach))
		rise, lead := f.Values[i]-ground, f.Values[i]-max(left, right)
		if !(lead > rise/2 && lead*lead > standsOut*standsOut*model.Between(f.Values[i], lead)) {
			return false
		}
		deviation := math.Sqrt(model.Variance(max(left, right)))
		return rise > ratio*math.Sqrt((near(-1)-ground+hidden*deviation)*(near(1)-ground+hidden*deviation))+standsOut*deviation
	}
	least := standsOut * math.Sqrt(model.Floor)
	for y := range height {
		row := f.Values[y*width:][:width]
		for x, v := range row {
			// Nearly all samples end at this first test.
			if v-row[max(x-1, 0)] < least && v-row[min(x+1, width-1)] < least && v-f.Values[max(y-1, 0)*width+x] < least {
				continue
			}
			if i := y*width + x; f.Present[i] && (isSpike(i, x, width, 1) || isSpike(i, y, height, width)) {
				spikes = append(spikes, i)
			}
		}
	}
	return spikes
}

// Hot returns the samples that are spikes in most of the first few frames,
// in order. They are left out of every frame, also where a source hides them.
func Hot(ctx context.Context, frames iter.Seq[*field.Field], model noise.Model, sigma float64) (samples []int) {
	const fewest, most = 3, 7
	counts, seen := map[int]int{}, 0
	for f := range frames {
		for _, i := range Spikes(f, model, sigma) {
			counts[i]++
		}
		if seen++; seen == most || ctx.Err() != nil {
			break
		}
	}
	for i, count := range counts {
		if seen >= fewest && 2*count > seen {
			samples = append(samples, i)
		}
	}
	slices.Sort(samples)
	return samples
}

// Saturated returns the samples at the detector's limit. That is full, which may
// be +Inf, or else the greatest value if it forms a plateau whose sides are too
// steep for a rounded summit.
func Saturated(f *field.Field, full float64) (samples []int) {
	_, top := f.Span()
	touching, drop := 0, 0.0
	for i, v := range f.Values {
		if f.Present[i] && (v == top || v >= full) {
			if len(samples) > 0 && samples[len(samples)-1] == i-1 {
				touching++
			}
			samples, drop = append(samples, i), max(drop, top-f.Values[max(i-2, 0)], top-f.Values[min(i+2, len(f.Values)-1)])
		}
	}
	switch ties := 1 << f.Dim; { // as on a symmetric summit
	case len(samples) > len(f.Values)/2:
		return nil
	case top >= full && len(samples) > 1: // a lone one is the summit of data that were scaled to fit
		return samples
	case len(samples) <= ties || touching < 2:
		return nil
	}
	// On a rounded summit, two samples past a run of n ties lie some 16/n rounding steps below it.
	deviation := math.Sqrt(noise.Estimate([]noise.Residual{{Data: f, Left: f.Values}}, noise.Least(f)).Floor)
	if drop > (6+100/float64(touching))*deviation {
		return samples
	}
	return nil
}
