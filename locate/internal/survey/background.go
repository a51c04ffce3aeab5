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

// rethinkBackground tries other forms with the sources fitted anew, since
// sources and a background that grew up together favour each other.
func (p *pilot) rethinkBackground(ctx context.Context) {
	forms := p.forms()
	k := slices.Index(forms, p.models[0].Basis.Form)
	if k < 0 || k == 0 && p.dim() == 2 || len(p.sources()) == 0 {
		return
	}
	cost := p.renewShare()
	walk := func(forms []background.Form, patience int) {
		const hopeless = 10 * refit.PairPrice
		trial, failures := p.clone(), 0
		for _, form := range forms {
			trial.rebase(form)
			trial.grow(ctx)
			share, lower := trial.likeliestShare()
			if failures++; lower < cost && ctx.Err() == nil {
				*p, cost, failures = *trial.clone(), lower, 0
				p.Rules.Share = share
			}
			if failures == patience || lower > cost+hopeless || ctx.Err() != nil {
				return
			}
		}
	}
	stiffer := slices.Clone(forms[:k])
	slices.Reverse(stiffer)
	if walk(stiffer, 2); p.dim() == 2 {
		return
	}
	switch now := slices.Index(forms, p.models[0].Basis.Form); {
	case now > 2:
		// A supple background may have taken a broad line whole, which only a stiff one gives back.
		walk(forms[:1], 1)
	case now == k:
		// And a line's wings or tail may be making up for a stiff one.
		walk(forms[k+1:], 1)
	}
}
