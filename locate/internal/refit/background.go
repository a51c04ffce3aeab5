package refit

import (
	"context"
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/background"
	"example.org/spikegrid/locate/internal/profile"
)

func (m *Model) weights() []float64 {
	weights := make([]float64, len(m.Left))
	for i, present := range m.Data.Present {
		if present {
			weights[i] = 1 / m.Variance(i)
		}
	}
	return weights
}

// FitBackground holds the sources still, and unsettles those under which the background moves.
func (m *Model) FitBackground() {
	weights := m.weights()
	change := m.Basis.Fit(m.Left, weights)
	m.Basis.Add(m.Left, change, -1)
	squares := 0.0
	for i, left := range m.Left {
		squares += weights[i] * left * left
	}
	m.fineness = min(max(squares/float64(len(weights)), 1e-8), 1)
	for k, c := range change {
		m.Coefficients[k] += c
	}
	for _, s := range m.members {
		i := m.Data.Nearest(s.Centre())
		moved := m.Basis.At(change, i)
		if moved*moved*Footprint(&s.Shape, m.Data.Dim) > 0.1*m.fineness*m.Variance(i) {
			s.isSettled = false
		}
	}
}

// tooWide lists the sources that a form of background takes over.
func (m *Model) tooWide(form background.Form) []*member {
	widest := 1.1 * m.widestOn(form) // not those that only lie on the bound
	return slices.DeleteFunc(slices.Clone(m.members), func(s *member) bool {
		return s.Shape[profile.Sigma] < widest && s.Shape[profile.Sigma+m.Data.Dim-1] < widest
	})
}

// Rebase fits a background of another form under the sources as they are, and in place of those too wide for it.
func (m *Model) Rebase(form background.Form) {
	m.Prepare()
	weights := m.weights()
	for _, s := range m.tooWide(form) {
		m.lift(s)
		s.isGone = true
	}
	m.Basis.Add(m.Left, m.Coefficients, 1)
	m.Basis = background.NewBasis(m.Data, form)
	m.Coefficients = m.Basis.Fit(m.Left, weights)
	m.Basis.Add(m.Left, m.Coefficients, -1)
	for _, s := range m.members {
		s.isSettled = false
	}
}

// FormCosts returns what the model would cost, but for a constant, after [Model.Rebase]
// to each of some ever suppler forms. Once that has risen for a few in a row, the rest get +Inf.
func (m *Model) FormCosts(ctx context.Context, forms []background.Form) []float64 {
	const patience = 3
	m.Prepare()
	weights, ground, left := m.weights(), slices.Clone(m.Left), make([]float64, len(m.Left))
	m.Basis.Add(ground, m.Coefficients, 1)
	costs, best := slices.Repeat([]float64{math.Inf(1)}, len(forms)), 0
	now := m.misfit(m.Left) + backgroundPrice(m.Basis, m.Data.Dim)
	for k := 0; k < len(forms) && (k-best < patience || costs[best] > now+1) && ctx.Err() == nil; k++ {
		basis := background.NewBasis(m.Data, forms[k])
		copy(left, ground)
		costs[k] = backgroundPrice(basis, m.Data.Dim)
		for _, s := range m.tooWide(forms[k]) {
			m.sampler.Add(left, m.Data.Whole(), s.reach, &s.Shape, 1)
			costs[k] -= m.sourcePrice(0, false) + m.shapePrice(&s.Source)
		}
		basis.Add(left, basis.Fit(left, weights), -1)
		if costs[k] += m.misfit(left); costs[k] < costs[best] {
			best = k
		}
	}
	return costs
}
