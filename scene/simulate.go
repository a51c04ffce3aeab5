package scene

import (
	"cmp"
	"math"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene/internal/random"
)

// maxWork limits the pairs of a spike and a sample in its reach, so that a
// small file cannot ask for minutes of simulation.
const maxWork = 2e8

func noises() []Choice {
	return []Choice{
		{Name: "gaussian", Summary: "Add noise of standard deviation σ to every sample.", Parameters: []string{"sigma"}},
		{Name: "poisson", Summary: "Replace every sample by a count with that mean, as photons arrive."},
	}
}

func (n Noise) check(total int) error {
	switch {
	case n.Type != "gaussian" && n.Type != "poisson":
		return refuseName("noise.type", n.Type, []string{"gaussian", "poisson"})
	case n.Type == "poisson" && n.Sigma != 0:
		return refuse("noise.sigma", "belongs to gaussian noise, not to poisson; leave it out")
	}
	return cmp.Or(
		within("noise.sigma", n.Sigma, 0, core.MaxMagnitude),
		within("noise.seed", float64(n.Seed), -maxWhole, maxWhole),
		within("noise.outliers.count", float64(n.Outliers.Count), 0, float64(total)),
		within("noise.outliers.size", n.Outliers.Size, 0, core.MaxMagnitude),
	)
}

// simulate returns what p's kernel measures of the scene's spikes, with the
// known background and the noise.
func (s Scene) simulate(p core.Problem) ([]float64, error) {
	work := 0.0
	for _, spike := range s.Spikes {
		work += reach(p, spike.Position)
	}
	if work > maxWork {
		return nil, refuse("spikes", "reach %s samples between them, above the limit of %s; use fewer, or give measurements", number(work), number(maxWork))
	}
	y := measure(p, toCore(s.Spikes))
	for m, b := range p.Baseline {
		y[m] += b
	}
	return y, s.Noise.disturb(y)
}

// disturb adds the noise to y. Sample m draws from stream m, so that its noise
// stays as it is while a spike is dragged, and the outliers draw from stream −1.
func (n Noise) disturb(y []float64) error {
	counts := n.Type == "poisson"
	for m, mean := range y {
		switch {
		case counts && mean < 0:
			return refuse("noise.type", "poisson needs a signal that is nowhere negative, but sample %d is %.3g", m, mean)
		case counts:
			y[m] = random.New(n.Seed, m).Poisson(mean)
		case n.Sigma > 0:
			y[m] += float64(n.Sigma * random.New(n.Seed, m).Normal()) // the conversion rules out a fused multiply-add
		}
	}
	// Selection sampling picks exactly Count samples, each set with the same chance.
	stream := random.New(n.Seed, -1)
	for m, left := 0, n.Outliers.Count; left > 0; m++ {
		if stream.Uniform() >= float64(left)/float64(len(y)-m) {
			continue
		}
		left--
		if sign := stream.Uniform() - 0.5; counts {
			y[m] += n.Outliers.Size
		} else {
			y[m] += math.Copysign(n.Outliers.Size, sign)
		}
	}
	return nil
}
