package locate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// crowd is a refitted measure, with lengths in units of σ.
type crowd struct {
	residual *field // its counts are the samples' weights in the loss
	model    model  // with no atoms
	atoms    []atom // sorted along x at the start; a removed one has weight 0
	xs       []float64

	// A removal may raise the squared residuals by this much, or by
	// deviations² times the variance that the neighbourhood shows.
	allowance, leastVariance float64
}

const (
	neighbourhood  = 4 // in σ
	mostNeighbours = 5
	deviations     = 4 // noise passes it once in a thousand tries, given a weight and a position to fit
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
		c.allowance = lambda * lambda / 2
	}
	return c
}

// thin tries the atoms from the weakest up, and again around each one that goes.
func (c *crowd) thin(ctx context.Context) {
	var queue []int
	for k := range c.atoms {
		queue = append(queue, k)
	}
	for len(queue) > 0 {
		slices.SortFunc(queue, func(a, b int) int {
			return cmp.Or(cmp.Compare(math.Abs(c.atoms[a].weight), math.Abs(c.atoms[b].weight)), a-b)
		})
		var again []int
		for _, k := range slices.Compact(queue) {
			if ctx.Err() != nil {
				return
			}
			if others := c.neighbours(k); len(others) > 0 && c.absorb(k, others) {
				again = append(again, others...)
			}
		}
		queue = again
	}
}

// neighbours returns the atoms nearest to one that is still there.
func (c *crowd) neighbours(k int) (others []int) {
	away := func(j int) float64 { return distance(c.atoms[j].position, c.atoms[k].position) }
	// Atoms have moved a little since xs was taken.
	first, end := within(c.xs, c.xs[k], 2*neighbourhood)
	for j := first; j < end && c.atoms[k].weight != 0; j++ {
		if j != k && c.atoms[j].weight != 0 && away(j) < neighbourhood {
			others = append(others, j)
		}
	}
	slices.SortFunc(others, func(a, b int) int { return cmp.Compare(away(a), away(b)) })
	return others[:min(len(others), mostNeighbours)]
}

// absorb refits the others without atom k, and keeps that fit if it is about as good.
func (c *crowd) absorb(k int, others []int) bool {
	with, without := c.model, c.model
	with.atoms = []atom{c.atoms[k]}
	for _, j := range others {
		with.atoms = append(with.atoms, c.atoms[j])
	}
	p := newPatch(c.residual, with.atoms, 3)
	// While the patch is refitted, its residual holds the atoms' own signal too.
	p.add(with, 1)
	with = p.fit(with)
	without.atoms = fold(with.atoms[0], with.atoms[1:])
	without = p.fit(without)

	variance := c.leastVariance
	if freedom := len(p.samples) - len(with.parameters(p.dim)); freedom > 0 {
		variance = max(variance, with.squares/float64(freedom))
	}
	absorbed := without.squares-with.squares < max(c.allowance/p.energy(with.atoms[0]), deviations*deviations*variance)
	if absorbed {
		with.atoms = append([]atom{{}}, without.atoms...)
	}
	p.add(with, -1)
	for i, j := range append([]int{k}, others...) {
		c.atoms[j] = with.atoms[i]
	}
	return absorbed
}

// fold starts a fit without one atom: a near neighbour of its sign takes its weight.
func fold(gone atom, others []atom) []atom {
	others = slices.Clone(others)
	if near := &others[0]; near.weight*gone.weight > 0 && distance(near.position, gone.position) < 2 {
		near.weight += gone.weight
		for d := range near.position {
			near.position[d] += gone.weight / near.weight * (gone.position[d] - near.position[d])
		}
	}
	return others
}

// add adds a multiple of a model to the patch's values.
func (p patch) add(m model, factor float64) {
	gradient, scratch := make([]float64, 0, 4*len(m.atoms)), make([]float64, 2)
	for _, i := range p.samples {
		value, _ := p.predict(&m, i, gradient, scratch)
		p.values[i] += factor * value
	}
}

// energy returns ‖a‖² for a Gaussian source where the atom is.
func (p patch) energy(a atom) (sum float64) {
	for _, i := range p.samples {
		r := distance(p.at(i), a.position)
		sum += math.Exp(-r * r)
	}
	return sum
}
