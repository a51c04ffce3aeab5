package polish

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
)

// Merge replaces each chain of atoms of one sign, linked by gaps of at most
// radius times the kernel's scale, with one atom at its centre of mass.
func Merge(op *operator.Operator, atoms []model.Atom, radius float64, poll model.Poll) ([]model.Atom, error) {
	sources := make([]*Source, len(atoms))
	for i, a := range atoms {
		sources[i] = &Source{Atom: a}
	}
	sources, err := merge(op, sources, radius, poll)
	merged := make([]model.Atom, len(sources))
	for i, s := range sources {
		merged[i] = s.Atom
	}
	return merged, err
}

// merge changes the sources that it is given, unless poll stops it.
func merge(op *operator.Operator, sources []*Source, radius float64, poll model.Poll) ([]*Source, error) {
	sources = slices.Clone(sources)
	slices.SortStableFunc(sources, func(a, b *Source) int { return cmp.Compare(a.Position[0], b.Position[0]) })
	leader := make([]int, len(sources))
	find := func(i int) int {
		for ; leader[i] != i; i = leader[i] {
			leader[i] = leader[leader[i]]
		}
		return i
	}
	pairs := 0
	for i, a := range sources {
		leader[i] = i
		for j := i - 1; j >= 0 && a.Position[0]-sources[j].Position[0] <= radius*op.Widest[0]; j-- {
			if b := sources[j]; (a.Weight > 0) == (b.Weight > 0) && op.Distance(a.Position, b.Position) <= radius {
				s, t := find(i), find(j)
				leader[max(s, t)] = min(s, t)
			}
			pairs++
		}
		if pairs > 1<<15 {
			pairs = 0
			if err := poll(); err != nil {
				return nil, err
			}
		}
	}
	for i, a := range sources {
		if first := sources[find(i)]; first != sources[i] && a.Weight != 0 {
			first.Weight += a.Weight
			// As a step from the first, so that atoms on a face stay exactly on it.
			for d, x := range a.Position {
				first.Position[d] += (x - first.Position[d]) * math.Abs(a.Weight/first.Weight)
			}
			sources[i].Weight = 0
		}
	}
	return slices.DeleteFunc(sources, func(s *Source) bool { return s.Weight == 0 }), nil
}
