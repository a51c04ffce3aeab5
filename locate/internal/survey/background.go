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
	if len(p.sources()) == 0 {
		return
	}
	forms, now := p.ladder()
	if now > 2 && p.dim() == 1 {
		// A supple background may have taken a broad line whole, which only one far stiffer gives back.
		_, widest := p.Rules.Widths(1)
		k := now - 1
		for k > 0 && p.models[0].Data.Extent(0)/float64(forms[k].Intervals[0]) < 5*widest {
			k--
		}
		if p.walk(ctx, forms[k:k+1], 2) {
			p.fit(ctx)
			forms, now = p.ladder()
		}
	}
	if now < 0 {
		return
	}
	stiffer := slices.Clone(forms[:now])
	slices.Reverse(stiffer)
	if p.walk(ctx, stiffer, 1) {
		// The typical width gave way to the suppler background too.
		p.renewShape(ctx)
	} else if p.dim() == 1 {
		// And a line's wings or tail may be making up for a stiff one.
		p.walk(ctx, forms[now+1:min(now+2, len(forms))], 1)
	}
}

// ladder returns the forms, and which of them is in use, or −1.
func (p *pilot) ladder() (forms []background.Form, now int) {
	forms = p.forms()
	return forms, slices.Index(forms, p.models[0].Basis.Form)
}

// walk grows the models so many times on each form in turn, until two in a row
// are no cheaper. It takes the cheapest, and reports whether there was one.
func (p *pilot) walk(ctx context.Context, forms []background.Form, growths int) (hasMoved bool) {
	const patience, hopeless = 2, 10 * refit.PairPrice
	if len(forms) == 0 || ctx.Err() != nil {
		return false
	}
	cost, trial, failures := p.renewShare(), p.clone(), 0
	for _, form := range forms {
		trial.rebase(form)
		for range growths {
			trial.grow(ctx)
		}
		share, lower := trial.likeliestShare()
		if failures++; lower < cost && ctx.Err() == nil {
			*p, cost, failures, hasMoved = *trial.clone(), lower, 0, true
			p.Rules.Share = share
		}
		if failures == patience || lower > cost+hopeless || ctx.Err() != nil {
			break
		}
	}
	return hasMoved
}
