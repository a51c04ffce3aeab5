package locate

import (
	"math"
	"slices"
)

// detector tells sources from the background by the band-pass.
type detector struct {
	*field
	source
	norms []float64 // ‖a‖ at each sample
	noise float64
}

const (
	// A source of height h moves the band-pass by gain·h, and noise moves it by leak·noise/‖a‖.
	leak       = 0.34
	deviations = 4

	// How far a smooth fit may be off, as a share of its range: inside, and within edgeZone σ of an edge.
	fitError, edgeError, edgeZone = 0.01, 0.05, 4
)

var gains = [...]float64{1: 0.26, 2: 0.3}

func newDetector(f *field, s source, noise float64) *detector {
	norms := f.energy(s.sigma)
	for i, energy := range norms {
		norms[i] = math.Sqrt(energy)
	}
	return &detector{f, s, norms, noise}
}

// bends is the score of a source as high as the background strays from a plane.
func (d *detector) bends(ground []float64) float64 {
	f := d.with(ground, d.counts)
	lo, hi := f.minus(fitPlane(f, true).on(f)).span()
	return (hi - lo) * gains[d.dim] * slices.Max(d.norms)
}

// noiseLimit is the score that noise rarely reaches.
func (d *detector) noiseLimit(ground []float64) float64 {
	return deviations * leak * noiseOnTop(d.field, ground, d.noise)
}

// mask returns the field with the sources' samples missing, or nil if that
// leaves next to nothing. It needs a first background, because near an edge a
// slope moves the band-pass too.
func (d *detector) mask(ground []float64) *field {
	gain, scores := gains[d.dim], d.minus(ground).bandPass(d.sigma)
	for i := range scores {
		scores[i] *= d.norms[i]
		// Far below the strongest source, nothing is worth a mask.
		d.noise = max(d.noise, d.strength(scores[i])/gain*faintestShare/10)
	}
	bends := d.bends(ground)
	limit := max(d.noiseLimit(ground), fitError*bends, deviations*d.ripple(scores))
	standsOut := func(i int) bool {
		score := d.strength(scores[i])
		return score > limit && (score > edgeError*bends || !d.isNearEdge(i))
	}

	clear := d.with(d.values, slices.Clone(d.counts))
	cover := func(i int, reach float64) {
		d.around(d.at(i), reach*d.sigma, func(j int) { clear.counts[j] = 0 })
	}
	for _, i := range d.summits(scores, d.source) {
		if standsOut(i) {
			cover(i, max(d.reach(d.noise*gain/d.strength(scores[i])), 2.5))
		}
	}
	// A ridge of sources, or a wider one, has few summits.
	for i := range scores {
		if standsOut(i) {
			cover(i, 2)
		}
	}
	// The few samples left between crowded sources lie on their flanks.
	const leastShare = 0.2
	kept, all := 0.0, 0.0
	for i, share := range ratio(d.blur(clear.counts, 2*d.sigma), d.blur(d.counts, 2*d.sigma)) {
		if share < leastShare {
			clear.counts[i] = 0
		}
		kept, all = kept+clear.counts[i], all+d.counts[i]
	}
	if kept < all/20 || kept < fewestSamples {
		return nil
	}
	return clear
}

func (d *detector) isNearEdge(i int) bool {
	for k, axis := range d.axes[:d.dim] {
		if x := d.at(i)[k]; min(x-axis[0], axis[len(axis)-1]-x) < edgeZone*d.sigma {
			return true
		}
	}
	return false
}

// ripple returns the scores' standard deviation if they are distributed like
// noise, which in smoothed data is larger than differences show. Sources make
// them lopsided or long-tailed, and then it is 0.
func (d *detector) ripple(scores []float64) float64 {
	const decile, quartile = 1.2816, 0.6745 // of the normal distribution
	const fewest, slack = 100, 1.15
	if d.independent(d.sigma) < fewest {
		return 0
	}
	scores = d.with(scores, d.counts).present()
	estimates := []float64{
		-quantile(scores, 0.1) / decile, -quantile(scores, 0.25) / quartile,
		quantile(scores, 0.75) / quartile, quantile(scores, 0.9) / decile,
	}
	if slices.Max(estimates) > slack*slices.Min(estimates) {
		return 0
	}
	return slices.Min(estimates)
}

// lowerPart stands in for the mask where sources cover everything: it keeps
// the third of the samples that look least like sources.
func (d *detector) lowerPart() *field {
	residual := d.minus(fitPlane(d.field, true).on(d.field))
	for i, r := range residual.values {
		residual.values[i] = d.strength(r)
	}
	level, counts := quantile(residual.present(), 1.0/3), slices.Clone(d.counts)
	for i, strength := range residual.values {
		if strength > level {
			counts[i] = 0
		}
	}
	return d.with(d.values, counts)
}
