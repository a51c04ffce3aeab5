package locate

import (
	"context"
	"math"
	"slices"
)

// background is an estimate of what lies under the sources.
type background struct {
	kind   string
	values []float64 // per sample
}

// finestBackground is the length, in σ, over which a smooth background may bend.
// Anything finer could not be told from sources.
const finestBackground = 4

// estimateBackground fits the samples that no source reaches. For "auto" it
// takes a plane, unless a smooth surface is clearly better.
func estimateBackground(ctx context.Context, f *field, s source, noise float64, kind string) background {
	if kind == "none" {
		return background{kind, make([]float64, len(f.values))}
	}
	coarse := f.forWidth(s.sigma)
	var lengths []float64 // stiffest first
	if kind == "auto" || kind == "smooth" {
		shortest := finestBackground * s.sigma * float64(3-f.dim)
		for length := shortest; length < max(f.extent(0), f.extent(1))/4; length *= 2 {
			lengths = slices.Insert(lengths, 0, length)
		}
		if len(lengths) == 0 && kind == "smooth" {
			lengths = []float64{shortest}
		}
	}
	fit := func(clear *field, length float64) surface {
		if length == 0 {
			return fitPlane(clear, kind != "constant")
		}
		return fitSpline(ctx, clear, length)
	}
	finest := 0.0
	if len(lengths) > 0 {
		finest = lengths[len(lengths)-1]
	}
	clear, noise := maskSources(coarse, s, noise, func(clear *field) surface { return fit(clear, finest) })

	if kind != "smooth" {
		lengths = slices.Insert(lengths, 0, 0)
	}
	var best surface
	var bestLength, bestScore float64
	for _, length := range lengths {
		candidate := fit(clear, length)
		if score := informationCriterion(clear, candidate, length, noise); best == nil || score < bestScore {
			best, bestLength, bestScore = candidate, length, score
		}
	}
	if bestLength > 0 {
		kind = "smooth"
	} else if kind == "auto" {
		kind = "linear"
	}
	return background{kind, best.on(f)}
}

// informationCriterion is the squared residual plus a price for each degree of
// freedom, twice Akaike's, so that noise alone does not pay for a bend.
func informationCriterion(clear *field, s surface, length, noise float64) float64 {
	const price = 4
	squares := 0.0
	for i, residual := range clear.minus(s.on(clear)).values {
		squares += clear.counts[i] * residual * residual
	}
	freedom := 0.0
	if length > 0 {
		// The trace of a thin-plate smoother, with a little for the edges.
		freedom = 1
		for d := range clear.dim {
			freedom *= clear.extent(d)/(2*math.Sqrt2*length) + 1
		}
	}
	return squares + price*freedom*noise*noise
}

// maskSources returns the field with the sources' samples missing, and the
// noise, raised to what matters beside the strongest source.
func maskSources(f *field, s source, noise float64, fit func(*field) surface) (*field, float64) {
	const deviations, rounds = 3.5, 3
	// A source of height h moves the band-pass by gain·h, and the noise by leak·noise/‖a‖.
	gain, leak := []float64{1: 0.26, 2: 0.3}[f.dim], []float64{1: 0.34, 2: 0.34}[f.dim]
	energy := f.energy(s.sigma)
	clear := f.with(f.values, slices.Clone(f.counts))
	mask := func(i int, height float64) {
		reach := max(s.reach(noise/math.Sqrt(energy[i])/height), 2.5)
		f.around(f.at(i), reach*s.sigma, func(j int) { clear.counts[j] = 0 })
	}

	response := f.minus(fitPlane(f, true).on(f)).bandPass(s.sigma)
	summits := f.summits(response, s)
	for _, i := range summits {
		noise = max(noise, s.strength(response[i])/gain*math.Sqrt(energy[i])*faintestShare/10)
	}
	for _, i := range summits {
		if height := s.strength(response[i]); height*math.Sqrt(energy[i]) > deviations*leak*noise {
			mask(i, height/gain)
		}
	}
	// What the band-pass misses, such as the inside of a crowd, stands out from a first fit.
	for range rounds {
		dropIslands(f, clear, s.sigma)
		if isScant(f, clear) {
			return lowerPart(f, s), noise
		}
		residual := f.minus(fit(clear).on(f)).values
		found := false
		for i, c := range clear.with(residual, clear.counts).correlate(s.sigma) {
			if s.strength(c) > deviations*noise*math.Sqrt(energy[i]) && clear.counts[i] > 0 {
				f.around(f.at(i), s.sigma, func(j int) { clear.counts[j] = 0 })
				found = true
			}
		}
		if !found {
			break
		}
	}
	if isScant(f, clear) {
		return lowerPart(f, s), noise
	}
	return clear, noise
}

// dropIslands masks the few samples left between crowded sources, which lie on their flanks.
func dropIslands(f, clear *field, sigma float64) {
	const leastShare = 0.2
	for i, share := range ratio(f.blur(clear.counts, 2*sigma), f.blur(f.counts, 2*sigma)) {
		if share < leastShare {
			clear.counts[i] = 0
		}
	}
}

func isScant(f, clear *field) bool {
	kept, all := 0.0, 0.0
	for i, count := range f.counts {
		kept, all = kept+clear.counts[i], all+count
	}
	return kept < all/20 || kept < fewestSamples
}

// lowerPart stands in for the mask where sources cover everything: it keeps
// the third of the samples that look least like sources.
func lowerPart(f *field, s source) *field {
	residual := f.minus(fitPlane(f, true).on(f)).values
	var strengths []float64
	for i, r := range residual {
		if f.counts[i] > 0 {
			strengths = append(strengths, s.strength(r))
		}
	}
	level, counts := quantile(strengths, 1.0/3), slices.Clone(f.counts)
	for i, r := range residual {
		if s.strength(r) > level {
			counts[i] = 0
		}
	}
	return f.with(f.values, counts)
}
