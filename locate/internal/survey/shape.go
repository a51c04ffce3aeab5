package survey

import (
	"context"
	"math"

	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/locate/internal/refit"
)

// renewShape estimates the typical source, and the price of differing from it.
func (p *pilot) renewShape(ctx context.Context) {
	const mostProbes = 100
	p.setPrices(p.sources(), p.dim())
	own := p.Rules.Free() &^ refit.Tail.Set()
	if p.Rules.KeepsWidth {
		own &^= refit.Width.Set()
	}
	if own == 0 {
		return
	}
	var probes []refit.Probe
	for _, m := range p.models {
		probes = append(probes, m.Probes(ctx, own, mostProbes/len(p.models))...)
	}
	if len(probes) == 0 || ctx.Err() != nil {
		return
	}
	if own.Has(refit.Width) {
		p.renewWidths(probes)
	}
	if own.Has(refit.Mix) {
		p.renewMix(probes)
	}
	p.settle(ctx)
}

func (p *pilot) renewWidths(probes []refit.Probe) {
	// An image's certified problem has one width, and narrow spots can add up to a wide one but not the reverse.
	start := [...]float64{1: 0.5, 2: 0.25}[p.dim()]
	var logs, errors [2]float64
	for d := range p.dim() {
		var readings []reading
		for _, probe := range probes {
			sigma := probe.Value[profile.Sigma+d]
			readings = append(readings, reading{math.Log(sigma), probe.Error[profile.Sigma+d] / sigma})
		}
		if logs[d], errors[d] = consensus(readings, 0.03, start); math.IsInf(errors[d], 1) {
			return
		}
	}
	if p.dim() == 1 {
		logs[1] = logs[0]
	} else if math.Abs(logs[0]-logs[1]) < 4*math.Hypot(errors[0], errors[1]) {
		logs[0], logs[1] = (logs[0]+logs[1])/2, (logs[0]+logs[1])/2
	}
	p.Rules.Typical[profile.Sigma], p.Rules.Typical[profile.SigmaY] = math.Exp(logs[0]), math.Exp(logs[1])
}

// renewMix takes a pure shape unless the lines clearly are a blend.
func (p *pilot) renewMix(probes []refit.Probe) {
	var readings []reading
	for _, probe := range probes {
		readings = append(readings, reading{probe.Value[profile.Mix], probe.Error[profile.Mix]})
	}
	const faint = 0.15 // wings this faint show on strong lines alone, which can have their own
	switch mix, deviation := consensus(readings, 0.05, 0.5); {
	case mix < max(3*deviation, faint):
		p.Rules.Typical[profile.Mix] = 0
	case mix > 1-2*deviation:
		p.Rules.Typical[profile.Mix] = 1
	default:
		p.Rules.Typical[profile.Mix] = mix
	}
}

// reading is a measurement with its standard error.
type reading struct{ value, deviation float64 }

// consensus returns the value that most readings agree on, and its standard error.
// It is the mean of those near a quantile, for which none counts as better than trusted.
func consensus(readings []reading, trusted, share float64) (value, deviation float64) {
	var votes []vote
	for _, r := range readings {
		if r.deviation > 0 {
			votes = append(votes, vote{r.value, 1 / (r.deviation*r.deviation + trusted*trusted)})
		}
	}
	value, deviation = quantile(votes, share), math.Inf(1)
	for range 5 {
		sum, information := 0.0, 0.0
		for _, r := range readings {
			if r.deviation > 0 && math.Abs(r.value-value) <= 2.5*r.deviation {
				sum, information = sum+r.value/(r.deviation*r.deviation), information+1/(r.deviation*r.deviation)
			}
		}
		if information > 0 {
			value, deviation = sum/information, 1/math.Sqrt(information)
		}
	}
	return value, deviation
}

// setPrices makes a trait the cheaper, the more of the sources have needed it.
func (p *pilot) setPrices(sources []refit.Source, dim int) {
	for t := range refit.Traits {
		count, owners := float64(len(sources)), 0.0
		for _, s := range sources {
			if s.Own.Has(t) {
				owners++
			}
		}
		if sources == nil && dim == 2 {
			count = 50 // spots are alike until they prove otherwise; lines seldom are
		}
		// For each parameter, twice Akaike's price and twice the logarithm of the odds.
		p.Rules.Prices[t] = float64(dim) * (4 + 2*math.Log((count+1)/(owners+0.25)))
		if t != refit.Width {
			p.Rules.Prices[t] += 4 // a false one would take its area from the background
		}
	}
	if p.Rules.KeepsWidth = p.given.Sigma > 0; p.Rules.KeepsWidth {
		// A spot out of focus is one source, but a long one is two.
		p.Rules.Prices[refit.Width] = float64(dim-1) * 1.25 * refit.PairPrice
		p.Rules.Prices[refit.Tail] = 0 // which would widen a line
	}
	if p.given.Mix != nil || dim == 2 {
		p.Rules.Prices[refit.Tail], p.Rules.Prices[refit.Mix] = 0, 0
	}
}
