package survey

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/background"
	"example.org/spikegrid/locate/internal/blob"
	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/noise"
	"example.org/spikegrid/locate/internal/outlier"
	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/locate/internal/refit"
)

// FallbackSigma stands in where no source shows a width.
const FallbackSigma = 1.5

// What the fit starts from.
const (
	firstInterval = 20   // of a smooth background, in σ
	firstShare    = 0.01 // of error in the line shape
)

// firstLook picks the frames, and makes rough estimates from their blobs alone.
func firstLook(ctx context.Context, frames iter.Seq[*field.Field], given Given) *pilot {
	p := &pilot{Findings: Findings{given: given, Correlation: 1, Excess: 1}, least: math.Inf(1)}
	chosen, votes := p.choose(ctx, frames)
	if chosen == nil {
		return nil
	}
	sigma := cmp.Or(given.Sigma, quantile(votes, 0.3), FallbackSigma)
	p.Rules = refit.Rules{Typical: profile.Shape{profile.Sigma: sigma, profile.SigmaY: sigma}, Share: firstShare, Signed: given.Signed}
	if given.Mix != nil {
		p.Rules.Typical[profile.Mix] = *given.Mix
	}

	var raw []noise.Residual
	for _, f := range chosen {
		raw, p.least, p.samples = append(raw, noise.Residual{Data: f, Left: f.Values}), min(p.least, noise.Least(f)), p.samples+len(f.Values)
	}
	p.Rules.Noise = p.whiteNoise(raw, p.least)
	if bin := int(sigma / 2); bin > 1 && given.Noise == 0 {
		p.Correlation = noise.BetweenBins(chosen[0], bin, p.Rules.Noise.Variance(field.Quantile(chosen[0].Values, 0.5)))
		p.Rules.Noise = p.Rules.Noise.Times(p.Correlation)
	}
	p.setPrices(nil, chosen[0].Dim)
	// Where no peak shows a width, any dip is worth a hint.
	p.HasDips = slices.ContainsFunc(p.dips, func(dip blob.Blob) bool { return dip.Sigma <= widestDip*sigma || votes == nil })

	// A background that is too supple at first is soon stiffened. One too stiff would be made up by sources.
	p.Background, p.Interval = cmp.Or(given.Background, background.Smooth), firstInterval*sigma
	for _, f := range chosen {
		f.Remove(outlier.Spikes(f, p.Rules.Noise, narrowest(min(sigma, 1), given)))
		f.Remove(p.Dips(ctx, f))
		f.Bridge()
		form := p.Form(f)
		ground := background.Beneath(ctx, f, form, p.Rules.Noise, sigma, given.Signed)
		p.models = append(p.models, refit.New(f, p.RulesFor(f), background.NewBasis(f, form), ground, nil))
	}
	m := p.models[0]
	if factor := p.ripples(m.Data, residualBlobs(ctx, m), sigma); factor > 1 {
		p.Rules.Noise, p.Correlation = p.Rules.Noise.Times(factor), p.Correlation*factor
		p.rippled = p.Rules.Noise.Variance(field.Quantile(m.Data.Values, 0.5))
	}
	// The first round is for what stands out even from the error of this rough background.
	const roughness = 0.01
	p.roughest = math.Pow(roughness*p.tallest, 2)
	p.Rules.Noise.Floor = max(p.Rules.Noise.Floor, p.roughest)
	return p
}

// choose returns enough frames that have sources, or else the first, and their votes on the width.
func (p *pilot) choose(ctx context.Context, frames iter.Seq[*field.Field]) (chosen []*field.Field, votes []vote) {
	// The median width of so many sources errs by under a sixth of what one does.
	const enoughSources, mostFrames, mostSamples = 50, 16, 1 << 22
	var first *field.Field
	seen := 0
	for f := range frames {
		first = cmp.Or(first, f)
		blobs, threshold := p.blobsOf(ctx, f)
		more := p.votesOf(f, blobs, threshold)
		if votes = append(votes, more...); len(more) > 0 {
			chosen = append(chosen, f)
		}
		for _, b := range blobs {
			p.tallest = max(p.tallest, math.Abs(b.Height))
		}
		if !p.given.Signed {
			p.dips = append(p.dips, blob.Dips(ctx, f, blobs, clearDip*threshold)...)
		}
		if seen += len(f.Values); len(votes) >= enoughSources || len(chosen) >= mostFrames || seen >= mostSamples || ctx.Err() != nil {
			break
		}
	}
	if chosen == nil && first != nil {
		chosen = append(chosen, first)
	}
	return chosen, votes
}

// blobsOf removes a frame's plainest outliers, and returns its blobs that are above a threshold.
func (p *pilot) blobsOf(ctx context.Context, f *field.Field) (blobs []blob.Blob, threshold float64) {
	// Spikes would pass for a noise that grows with the signal, so the suspects sit out its estimate.
	least, sigma := noise.Least(f), narrowest(outlier.Narrowest, p.given)
	calm := f.With(f.Values)
	calm.Present = slices.Clone(f.Present)
	calm.Remove(outlier.Spikes(f, noise.Median(f, least), sigma))
	model := p.whiteNoise([]noise.Residual{{Data: calm, Left: f.Values}}, least)
	f.Remove(outlier.Spikes(f, model, sigma))
	f.Bridge()
	shortest := f.Extent(0)
	if f.Dim == 2 {
		shortest = min(shortest, f.Extent(1))
	}
	return findBlobs(ctx, f, model, max(shortest/4, 1))
}

// votesOf gives a vote on the width to each blob that stands out from the ripples of its scale.
func (p *pilot) votesOf(f *field.Field, blobs []blob.Blob, threshold float64) (votes []vote) {
	ripples := map[int]float64{}
	for _, b := range blobs {
		if b.Height < 0 && !p.given.Signed || isSlope(f, b) {
			continue
		}
		scale := int(math.Round(2 * math.Log2(b.Sigma)))
		if ripples[scale] == 0 {
			ripples[scale] = p.ripples(f, blobs, math.Exp2(float64(scale)/2))
		}
		// A blob at the threshold may be noise, and a wide one background.
		if margin := 1 - threshold*threshold*ripples[scale]/(b.Score*b.Score); margin > 0 {
			votes = append(votes, vote{b.Sigma, margin * margin * math.Abs(b.Height) / math.Sqrt(b.Sigma)})
		}
	}
	return votes
}

// isSlope reports whether a blob is wide and cut off by the frame's edge, as a background that rises there makes one.
func isSlope(f *field.Field, b blob.Blob) bool {
	const narrow = 1.0 / 25 // of the frame
	for d, axis := range f.Axes[:f.Dim] {
		if room := min(b.Position[d]-axis[0], axis[len(axis)-1]-b.Position[d]); room < b.Sigma && b.Sigma > max(narrow*f.Extent(d), 3) {
			return true
		}
	}
	return false
}

func (p *pilot) ripples(f *field.Field, blobs []blob.Blob, sigma float64) float64 {
	if p.given.Signed || p.given.Noise > 0 {
		return 1
	}
	return blob.Ripples(f, blobs, sigma)
}

// narrowest is the σ below which a bump is an outlier, beside sources as narrow as sigma.
func narrowest(sigma float64, given Given) float64 {
	if given.Sigma > 0 {
		return 0.6 * given.Sigma
	}
	return max(0.6*sigma, outlier.Narrowest)
}

type vote struct{ value, weight float64 }

func quantile(votes []vote, share float64) float64 {
	slices.SortStableFunc(votes, func(a, b vote) int { return cmp.Compare(a.value, b.value) })
	below := 0.0
	for _, v := range votes {
		below += share * v.weight
	}
	for _, v := range votes {
		if below -= v.weight; below <= 0 {
			return v.value
		}
	}
	return 0
}
