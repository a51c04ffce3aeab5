package verify

import (
	"context"
	"slices"

	"example.org/spikegrid/scene"
)

// nearness is the share by which a dual may miss being feasible. What it then
// costs to make it feasible still has to fit within the Tolerance.
const nearness = 1e-6

// proveLowerBound proves that no answer costs less than the lower bound.
//
// By convexity the loss is at least ⟨p, r⟩ − f*(p) for every p and residual r.
// If p is orthogonal to the polynomials, it follows for every answer that
//
//	J ≥ V(p) + λ‖μ‖ − ⟨A*p, μ⟩,  V(p) = ⟨p, y − b⟩ − f*(p) − max ⟨p, smooth⟩.
//
// So J ≥ V(p) if A*p has a height of at most λ. V is concave and 0 at 0, so a
// greater height H still gives J ≥ V(p·λ/H) ≥ V(p)·λ/H. If μ is a probability,
// J ≥ V(p) + λ − sup A*p.
func (p *problem) proveLowerBound(ctx context.Context, r scene.Result) error {
	lambda, needed, free := of(p.lambda), of(r.LowerBound).Mul(below).Sub(tiny), zero
	if p.constraint == "probability" {
		free = lambda
	}
	if needed.AtMost(free) {
		return nil // no loss is negative
	}
	if r.Dual == nil {
		return unproven("lowerBound", "the result has no dual; ask for it, as with solve --dual")
	}
	dual, err := p.feasible(ctx, r.Dual)
	if err != nil {
		return err
	}
	value, err := p.dualValue(ctx, dual)
	if err != nil {
		return err
	}
	limit := lambda.Add(value).Sub(needed)
	if p.constraint != "probability" {
		if !needed.AtMost(value) {
			return unproven("lowerBound", "it is %v, but the dual gives only %v", r.LowerBound, value.Float())
		}
		limit = lambda.Mul(value.Div(needed).Min(of(1 + nearness)))
	}
	peak, err := p.findAbove(ctx, dual, limit)
	switch {
	case err != nil || peak == nil:
		return err
	case !peak.certain:
		return unproven("lowerBound", "rounding hides whether A*p stays below %v near %v", limit.Float(), peak.at)
	case p.constraint == "probability":
		return unproven("lowerBound", "it is %v, but the dual gives at most %v", r.LowerBound, lambda.Add(value).Float()-peak.height)
	}
	return refuted("dual", "A*p has the height %v at %v, above λ = %v", peak.height, peak.at, p.lambda)
}

// feasible returns, for each sample present, a dual near the given one that is
// orthogonal to the polynomials and has a finite f*.
func (p *problem) feasible(ctx context.Context, given []float64) ([]interval, error) {
	for m, v := range given {
		if v != 0 && p.weight(m) == 0 {
			return nil, refuted("dual", "it is %v at sample %d, which is missing", v, m)
		}
	}
	dual, err := p.project(ctx, given)
	if err != nil {
		return nil, err
	}
	moved, length, load := zero, zero, zero
	for i, s := range p.samples {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		moved = moved.Add(dual[i].Sub(of(given[s.m])).Square().Div(s.weight))
		length = length.Add(dual[i].Square().Div(s.weight))
		switch p.loss {
		case "huber":
			load = load.Max(dual[i].Abs().Div(s.weight.Mul(of(p.delta))))
		case "poisson":
			load = load.Max(dual[i].Neg().Div(s.weight))
		}
	}
	switch {
	case length.Mul(of(nearness * nearness)).Below(moved):
		return nil, refuted("dual", "it is not orthogonal to the fitted background: a part of norm %.3g lies in it, and %.3g outside", moved.Sqrt().Float(), length.Sqrt().Float())
	case of(1 + nearness).Below(load):
		return nil, refuted("dual", "it is %v times as steep as the %s loss can be", load.Float(), p.loss)
	}
	// Poisson's f* is infinite at the very edge.
	if load = load.Hi().Mul(one.Add(of(0x1p-100))).Hi(); one.Below(load) {
		scale := load.Inv()
		for i := range dual {
			dual[i] = dual[i].Mul(scale)
		}
	}
	return dual, nil
}

// dualValue returns V(p) for a feasible p.
func (p *problem) dualValue(ctx context.Context, dual []interval) (interval, error) {
	value, squares := zero, zero
	pull := slices.Repeat([]interval{zero}, p.smooth.count())
	for i, s := range p.samples {
		if err := ctx.Err(); err != nil {
			return zero, err
		}
		value = value.Add(dual[i].Mul(s.target))
		q := dual[i].Div(s.weight)
		if p.loss != "poisson" {
			squares = squares.Add(q.Square().Mul(s.weight))
		} else if !s.y.IsZero() {
			value = value.Sub(q.Sub(one.Add(q).Log()).Mul(s.y).Mul(s.weight))
		}
		for k, b := range p.smooth.at(s.m) {
			pull[k] = pull[k].Add(b.Mul(dual[i]))
		}
	}
	for k, g := range pull {
		floor, ceiling := p.smooth.limits(k)
		value = value.Sub(g.Mul(of(floor)).Max(g.Mul(of(ceiling))))
	}
	if p.loss == "ball" {
		return value.Sub(of(p.radius).Mul(squares.Sqrt())), nil
	}
	return value.Sub(squares.Div(two)), nil
}
