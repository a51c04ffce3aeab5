package survey

import (
	"context"
	"slices"

	"example.org/spikegrid/locate/internal/background"
	"example.org/spikegrid/locate/internal/refit"
)

// shortestInterval of a smooth background, in σ. A suppler one could pass for a source.
// Lines have wings and come in bands, which a background must not follow either.
var shortestInterval = [...]float64{1: 10, 2: 5}

// forms lists the backgrounds that may be chosen, the stiffest first, on the first frame.
func (p *pilot) forms() []background.Form {
	forms := background.Ladder(p.models[0].Data, shortestInterval[p.dim()]*p.sigma())
	switch p.given.Background {
	case "":
		return forms
	case background.Smooth:
		return forms[1:]
	}
	return nil
}

func (p *pilot) rebase(form background.Form) {
	f := p.models[0].Data
	if p.Background = form.Kind; form.Kind == background.Smooth {
		longer := 0
		if f.Extent(1) > f.Extent(0) {
			longer = 1
		}
		p.Interval = f.Extent(longer) / float64(form.Intervals[longer])
	}
	for _, m := range p.models {
		if form := p.Form(m.Data); form != m.Basis.Form {
			m.Rebase(form)
		}
	}
}

// renewBackground takes the cheapest form under the sources as they are.
func (p *pilot) renewBackground(ctx context.Context) {
	forms := p.forms()
	if len(forms) == 0 {
		return
	}
	total := make([]float64, len(forms))
	for _, m := range p.models {
		for k, cost := range m.FormCosts(ctx, forms) {
			total[k] += cost
		}
	}
	if ctx.Err() == nil {
		p.rebase(forms[slices.Index(total, slices.Min(total))])
	}
}

// stiffenBackground tries stiffer forms with the sources fitted anew, since
// sources and a background that grew up together favour each other.
func (p *pilot) stiffenBackground(ctx context.Context) {
	forms := p.forms()
	k := slices.Index(forms, p.models[0].Basis.Form)
	if k < 1 || len(p.sources()) == 0 {
		return
	}
	const patience, hopeless = 2, 10 * refit.PairPrice
	cost, trial := p.renewShare(), p.clone()
	for failures := 0; k > 0 && failures < patience && ctx.Err() == nil; failures++ {
		k--
		trial.rebase(forms[k])
		trial.grow(ctx)
		share, lower := trial.likeliestShare()
		if lower < cost && ctx.Err() == nil {
			*p, cost, failures = *trial.clone(), lower, -1
			p.Rules.Share = share
		} else if lower > cost+hopeless {
			return
		}
	}
}
