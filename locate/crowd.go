package locate

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// crowd is a refitted measure, with lengths in units of σ.
type crowd struct {
	residual *field // its counts are the samples' weights in the loss
	model    model  // with no atoms
	atoms    []atom // sorted along x at the start; a removed one has weight 0
	xs       []float64

	// A removal may raise the squared residuals by allowance/‖a‖², or by what
	// chance explains at the variance that the neighbourhood shows.
	allowance, leastVariance float64
}

const (
	neighbourhood, mostNeighbours = 4, 5 // atoms within so many σ are refitted together
	knotRadius, largestKnot       = 3, 12

	// By how many variances a needless atom lowers the squares, once in a
	// thousand tries: about χ²'s quantile for its three or four parameters.
	firstAtom, furtherAtom = 16, 7
)

// thin first tries each knot of atoms as one source. Then it tries single atoms
// from the weakest up, and again around each one that goes.
func (c *crowd) thin(ctx context.Context) {
	queue := make([]int, len(c.atoms))
	for k := range queue {
		queue[k] = k
	}
	weakestFirst := func(a, b int) int {
		return cmp.Or(cmp.Compare(math.Abs(c.atoms[a].weight), math.Abs(c.atoms[b].weight)), a-b)
	}
	slices.SortFunc(queue, weakestFirst)
	for _, k := range slices.Backward(queue) {
		if knot := c.neighbours(k, knotRadius, largestKnot); len(knot) > 1 && c.residual.dim == 2 && ctx.Err() == nil {
			c.absorb(knot, append([]int{k}, c.neighbours(k, neighbourhood, len(knot)+2)[len(knot):]...))
		}
	}
	for len(queue) > 0 && ctx.Err() == nil {
		slices.SortFunc(queue, weakestFirst)
		var again []int
		for _, k := range slices.Compact(queue) {
			if others := c.neighbours(k, neighbourhood, mostNeighbours); len(others) > 0 && ctx.Err() == nil && c.absorb([]int{k}, others) {
				again = append(again, others...)
			}
		}
		queue = again
	}
}

// neighbours returns the atoms nearest to one that is still there, nearest first.
func (c *crowd) neighbours(k int, radius float64, most int) (others []int) {
	away := func(j int) float64 { return distance(c.atoms[j].position, c.atoms[k].position) }
	// Atoms have moved a little since xs was taken.
	first, end := within(c.xs, c.xs[k], 2*neighbourhood)
	for j := first; j < end && c.atoms[k].weight != 0; j++ {
		if j != k && c.atoms[j].weight != 0 && away(j) < radius {
			others = append(others, j)
		}
	}
	slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(away(a), away(b)) })
	return others[:min(len(others), most)]
}

// absorb refits the others without some atoms, and keeps that fit if it is about as good.
func (c *crowd) absorb(gone, others []int) bool {
	members, with, without := slices.Concat(gone, others), c.model, c.model
	for _, j := range members {
		with.atoms = append(with.atoms, c.atoms[j])
	}
	p := newPatch(c.residual, with.atoms, 3.5)
	for _, i := range p.samples {
		with.squares += p.counts[i] * p.values[i] * p.values[i]
	}
	// While the patch is refitted, its residual holds the atoms' own signal too.
	p.add(with, 1)
	without.atoms = fold(with.atoms[:len(gone)], with.atoms[len(gone):], c.model.widths[1])
	without = p.fit(without)

	isAsGood := func() bool {
		variance := c.leastVariance
		if freedom := len(p.samples) - len(with.parameters(p.dim)); freedom > 0 {
			variance = max(variance, with.squares/float64(freedom))
		}
		byChance := firstAtom + furtherAtom*float64(len(gone)-1)
		return without.squares-with.squares < max(c.allowance/p.energy(with.atoms[0]), byChance*variance)
	}
	// Refitting the full model can only count against the merger, so a clear no needs none.
	absorbed, kept := isAsGood(), with
	if absorbed {
		with = p.fit(with)
		absorbed = isAsGood()
	}
	if absorbed {
		kept, members = without, others
		for _, j := range gone {
			c.atoms[j].weight = 0
		}
	}
	p.add(kept, -1)
	for i, j := range members {
		c.atoms[j] = kept.atoms[i]
	}
	return absorbed
}

// fold starts a fit without some atoms: the first of the others takes their
// weight, if it is near and of their sign, and their spread if they are several.
func fold(gone, others []atom, widest float64) []atom {
	others = slices.Clone(others)
	near := &others[0]
	for _, a := range gone {
		if near.weight*a.weight <= 0 || distance(near.position, a.position) > knotRadius {
			continue
		}
		near.weight += a.weight
		for d := range near.position {
			near.position[d] += a.weight / near.weight * (a.position[d] - near.position[d])
		}
	}
	if len(gone) > 1 {
		near.sigma = (1 + widest) / 2
		near.weight /= near.sigma * near.sigma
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
