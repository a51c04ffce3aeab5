package locate

import (
	"context"
	"math"
	"slices"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// widest is how much wider than σ one source may be, by dimension. In an image
// a source out of focus is round where a pair is long. In a signal nothing but
// the width tells them apart, so there it only covers the error in σ.
var widest = [...]float64{1: 1.1, 2: 1.5}

// mergeCrowded removes each spike whose neighbours explain the data as well
// without it. The penalty is the same for one source as for its two halves, so
// photon noise or a source wider than σ splits bright sources, and λ cannot
// prevent it. A spike that stands alone is always kept.
func mergeCrowded(ctx context.Context, setup *scene.Setup, spikes []core.Spike, ground []float64) []core.Spike {
	s, dim := setup.Scene, len(setup.Positions)
	if dim > 2 || sigmaOf(s, 0) == 0 || s.Loss.Type == "huber" || s.Constraint == "probability" {
		return spikes
	}
	c, peak := newCrowd(setup, spikes, ground), peakOf(setup)
	for _, spike := range spikes {
		a := atom{weight: spike.Weight * peak, sigma: 1}
		for d, x := range spike.Position {
			a.position[d] = x / sigmaOf(s, d)
		}
		c.atoms, c.xs = append(c.atoms, a), append(c.xs, a.position[0])
	}
	c.thin(ctx)
	var kept []core.Spike
	for _, a := range c.atoms {
		if a.weight == 0 {
			continue
		}
		spike := core.Spike{Weight: a.weight / peak}
		for d := range dim {
			spike.Position = append(spike.Position, min(max(a.position[d]*sigmaOf(s, d), 0), 1))
		}
		kept = append(kept, spike)
	}
	return kept
}

func newCrowd(setup *scene.Setup, spikes []core.Spike, ground []float64) *crowd {
	s, p := setup.Scene, setup.Problem
	f := &field{dim: len(setup.Positions), axes: [2][]float64{nil, {0}}}
	for d, positions := range setup.Positions {
		f.axes[d] = slices.Clone(positions)
		for i := range positions {
			f.axes[d][i] /= sigmaOf(s, d)
		}
	}
	f.values, f.counts = core.Simulate(p.Kernel, spikes), make([]float64, len(ground))
	for i, signal := range f.values {
		fit := signal + ground[i]
		switch f.values[i] = p.Measurements[i] - fit; {
		case p.Missing != nil && p.Missing[i]:
		case s.Loss.Type == "poisson":
			f.counts[i] = 1 / max(fit, 1)
		default:
			f.counts[i] = 1
		}
	}
	c := &crowd{residual: f, model: model{shape: newShape(s.Kernel.Type, s.Kernel.Mix), widths: [2]float64{1, widest[f.dim]}}}
	if s.Loss.Type == "poisson" {
		c.leastVariance = 1
	} else {
		// A lone source that just passes λ lowers the squares by λ²/‖a‖². A
		// second one is looked for in one place and not all over, so half will do.
		lambda := s.Lambda / peakOf(setup)
		c.allowance, c.leastVariance = lambda*lambda/2, math.Pow(whiteNoise(f), 2)
	}
	return c
}
