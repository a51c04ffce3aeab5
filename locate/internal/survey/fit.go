package survey

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/blob"
	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/locate/internal/refit"
)

// fit grows the models in rounds, until they and the estimates stand still. While
// the line shape is in doubt, a rival doubts it less, and takes over if the
// sources that this lets in pay.
func (p *pilot) fit(ctx context.Context) {
	const mostRounds = 10
	last := math.Inf(1)
	for range mostRounds {
		before, count := p.Findings, len(p.sources())
		if p.round(ctx); ctx.Err() != nil {
			return
		}
		cost := p.renewShare()
		if p.Excess > 4 && p.rounds < mostRounds/2 {
			// Under so much noise an error in the shape cannot show, which does not rule it out.
			p.Rules.Share = mostShare
		} else if p.Rules.Share > 0 {
			rival := p.clone()
			rival.Rules.Share /= 3
			rival.grow(ctx)
			lower := rival.renewShare()
			if lower < cost-1 && ctx.Err() == nil {
				*p, cost = *rival, lower
				p.renewNoise()
			}
		}
		isStill := math.Abs(cost-last) < float64(refit.PairPrice+count)/2 || len(p.sources()) <= count+count/20 && p.Rules.Share >= before.Rules.Share
		if last = cost; p.rounds > 1 && isStill && (p.Excess <= 4 || p.rounds >= mostRounds/2) && p.resembles(&before) || ctx.Err() != nil {
			return
		}
	}
}

func (p *pilot) round(ctx context.Context) {
	// Ripples that are due to missing sources go only once those are let in.
	p.Rules.Noise = p.Rules.Noise.Times(1 / min(p.Excess, 3))
	if p.grow(ctx); ctx.Err() == nil {
		p.renewShape(ctx)
		p.renewBackground(ctx)
		p.renewNoise()
		p.rounds++
	}
}

// resembles reports whether two pilots agree on the noise and the typical width.
func (p *pilot) resembles(other *Findings) bool {
	level := max(p.Rules.Noise.Base, other.Rules.Noise.Base)
	noise := p.Rules.Noise.Variance(level) / other.Rules.Noise.Variance(level)
	return math.Abs(math.Log(noise)) < math.Ln2 && (p.dim() == 1 || math.Abs(p.sigma()/other.Rules.Typical[profile.Sigma]-1) < 0.02)
}

func (p *pilot) settle(ctx context.Context) {
	for _, m := range p.models {
		m.Obey(p.RulesFor(m.Data))
		m.Settle(ctx)
	}
}

// grow adds the blobs of each residual as sources, and settles the models.
func (p *pilot) grow(ctx context.Context) {
	for _, m := range p.models {
		m.Obey(p.RulesFor(m.Data))
		m.Add(missed(ctx, m, p.rounds == 0))
		m.Settle(ctx)
	}
}

func residualBlobs(ctx context.Context, m *refit.Model) []blob.Blob {
	f := m.Data.With(slices.Clone(m.Left))
	for i, present := range f.Present {
		if !present {
			f.Values[i] = 0
		}
	}
	m.Prepare()
	_, widest := m.Widths()
	return blob.Find(ctx, f, blob.Search{
		Threshold: lessClear * m.Rules.Threshold, Widest: widest, Variance: func(i int, _ float64) float64 { return m.Variance(i) },
	})
}

// missed returns sources for the blobs of a model's residual. Of nested ones it takes the narrowest.
func missed(ctx context.Context, m *refit.Model, isFirst bool) (sources []refit.Source) {
	f, rules, blobs := m.Data, m.Rules, residualBlobs(ctx, m)
	narrowest, widest := m.Widths()
	if isFirst || !rules.Free().Has(refit.Width) {
		// At first a wide blob is most likely an error of the rough background.
		widest = min(widest, 2.5*rules.Typical[profile.Sigma])
	}
	slices.SortStableFunc(blobs, func(a, b blob.Blob) int { return cmp.Compare(a.Sigma, b.Sigma) })
	taken := make([]bool, len(f.Values))
	for _, b := range blobs {
		x, y := b.Position[0], b.Position[1]
		box, isTaken := f.Between([2]float64{x - b.Sigma, y - b.Sigma}, [2]float64{x + b.Sigma, y + b.Sigma}), false
		for row := box.From[1]; row < box.To[1]; row++ {
			isTaken = isTaken || slices.Contains(taken[row*f.Width():][box.From[0]:box.To[0]], true)
		}
		if isTaken || b.Height < 0 && !rules.Signed || b.Sigma > widest {
			continue
		}
		taken[f.Nearest(b.Position)] = true
		s := refit.Source{Shape: rules.Typical}
		s.Shape[profile.Amplitude], s.Shape[profile.X], s.Shape[profile.Y] = b.Height, x, y
		if rules.Free().Has(refit.Width) && (f.Dim == 1 || b.Sigma > 2*rules.Typical[profile.Sigma]) {
			s.Own, s.Shape[profile.Sigma], s.Shape[profile.SigmaY] = refit.Width.Set(), max(b.Sigma, narrowest), max(b.Sigma, narrowest)
		}
		sources = append(sources, s)
	}
	return sources
}
