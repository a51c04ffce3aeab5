package method

import (
	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
)

// Selector picks the candidates, Ω*_k: a rule bounds each cell, and an optional
// sieve clears some of the cells whose bound is at least 1.
type Selector struct {
	Name, Summary string
	Heuristic     bool
	UsesKappa     bool // it rests on the paper's constants κ₁ and κ₂
	UsesGradient  bool

	rule  func(kappa *bound.Kappa) bound.Rule
	sieve func(r *refine, poll model.Poll) ([]bound.Suspect, error)
}

// Selectors lists the selectors, the default first.
var Selectors = []Selector{
	{Name: "taylor", rule: taylor,
		Summary: "A fourth-order expansion about each cell's centre. It sees cancellation, so it needs fewer cells than the paper's bounds."},
	{Name: "first-order", UsesKappa: true, rule: bound.FirstOrder,
		Summary: "The paper's bound from the slope. Its cells multiply exponentially."},
	{Name: "second-order", UsesKappa: true,
		rule:    func(k *bound.Kappa) bound.Rule { return bound.SecondOrder(k, false) },
		Summary: "The paper's bound from the tangent plane and the curvature."},
	{Name: "second-order-gradient", UsesKappa: true, UsesGradient: true, sieve: levelCells,
		rule:    func(k *bound.Kappa) bound.Rule { return bound.SecondOrder(k, true) },
		Summary: "The second-order bound, and no cell is split in which the slope provably never vanishes."},
	{Name: "ideal", Heuristic: true, rule: taylor, sieve: summitCells,
		Summary: "Only the cells in which a local search finds a maximiser: a heuristic stand-in for the paper's ideal rule."},
}

func taylor(*bound.Kappa) bound.Rule { return bound.Taylor{} }

// levelCells keeps the suspects in which the slope may vanish.
func levelCells(r *refine, poll model.Poll) ([]bound.Suspect, error) {
	var kept []bound.Suspect
	for i, s := range r.survey.Suspects {
		if err := every(light, i, poll); err != nil {
			return nil, err
		}
		if s.Gradient <= 0 {
			kept = append(kept, s)
		}
	}
	return kept, nil
}
