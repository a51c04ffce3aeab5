package survey

import (
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/noise"
	"example.org/spikegrid/locate/internal/refit"
)

func (p *pilot) whiteNoise(frames []noise.Residual, least float64) noise.Model {
	if p.given.Noise > 0 {
		return noise.Model{Floor: p.given.Noise * p.given.Noise}
	}
	return noise.Estimate(frames, least)
}

// renewNoise estimates the noise model from the residuals.
func (p *pilot) renewNoise() {
	var residuals []noise.Residual
	for _, m := range p.models {
		residuals = append(residuals, m.Residual())
	}
	if p.Rules.Noise = p.whiteNoise(residuals, p.least); p.given.Noise > 0 {
		return
	}
	bin := max(int(p.sigma()/2), 2)
	p.Correlation = p.medianFactor(false, func(scores *field.Field) float64 { return noise.BetweenBins(scores, bin, 1) })
	// A poor fit must not pass for more noise than the data had.
	data := p.models[0].Data
	white := p.Rules.Noise.Variance(field.Quantile(data.Values, 0.5))
	if p.Correlation > 1 {
		p.Correlation = min(p.Correlation, max(2*noise.BetweenBins(data, bin, white), p.roughest/white))
	}
	p.Correlation = max(p.Correlation, p.rippled/white)
	p.Rules.Noise = p.Rules.Noise.Times(p.Correlation)
	p.Excess = p.medianFactor(true, func(scores *field.Field) float64 { return noise.InDips(scores, p.sigma()) })
	// Lines that are not yet fitted leave dips too. They must not hide what the first round could see.
	p.Excess = min(p.Excess, max(p.roughest/p.Rules.Noise.Floor, 4))
	p.Rules.Noise = p.Rules.Noise.Times(p.Excess)
}

func (p *pilot) medianFactor(withSlack bool, measure func(scores *field.Field) float64) float64 {
	var factors []float64
	for _, m := range p.models {
		m.Rules = p.RulesFor(m.Data)
		factors = append(factors, measure(m.Scores(withSlack)))
	}
	return field.Quantile(factors, 0.49)
}

// Beyond mostShare a misfit is another source: that lets through a shoulder of an eighth of a line's height.
const mostShare, shareStep = 0.025, 1.5

// shares are the errors in the line shape that are tried.
var shares = func() (list []float64) {
	for share := mostShare / shareStep; share > 1e-6; share /= shareStep {
		list = append(list, share)
	}
	return list
}()

// likeliestShare returns the error in the line shape under which the models are cheapest, and that cost.
func (p *pilot) likeliestShare() (share, cost float64) {
	// No one feature, such as a filter's edge, may cast doubt on all the others.
	const mostSay = 15
	sums, votes := make([]refit.ShareEffect, len(shares)), make([]float64, len(shares))
	for _, m := range p.models {
		m.Rules = p.RulesFor(m.Data)
		m.Rules.Share = 0
		cost += m.Cost()
		for _, effects := range m.ShareEffects(shares, 1/p.Correlation) {
			best := 0.0
			for _, e := range effects {
				best = max(best, e.Relief-e.Doubt)
			}
			for k, e := range effects {
				sums[k] = refit.ShareEffect{Relief: sums[k].Relief + e.Relief, Doubt: sums[k].Doubt + e.Doubt, Chance: sums[k].Chance + e.Chance}
				votes[k] += math.Log1p(best/mostSay) - math.Log1p((best-e.Relief+e.Doubt)/mostSay)
			}
		}
	}
	k := slices.Index(votes, slices.Max(votes))
	// Having an error costs a source's price, so one more source that removes it wins.
	// Its size costs only a part of what the likelihood asks, or else any line that is
	// measured well enough would be taken apart into ever more.
	extra := refit.PairPrice + sums[k].Doubt/4 - sums[k].Relief
	if votes[k] > 0 && extra < 0 && sums[k].Relief-sums[k].Doubt > 3*math.Sqrt(sums[k].Chance) {
		// One step more, since under the likeliest share a second source would just about pay.
		return shares[k] * shareStep, cost + extra
	}
	return 0, cost
}

func (p *pilot) renewShare() (cost float64) {
	p.Rules.Share, cost = p.likeliestShare()
	return cost
}
