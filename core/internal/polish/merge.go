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
func Merge(op *operator.Operator, atoms []model.Atom, radius float64) []model.Atom {
	atoms = slices.Clone(atoms)
	slices.SortStableFunc(atoms, func(a, b model.Atom) int { return cmp.Compare(a.Position[0], b.Position[0]) })
	leader := make([]int, len(atoms))
	find := func(i int) int {
		for ; leader[i] != i; i = leader[i] {
			leader[i] = leader[leader[i]]
		}
		return i
	}
	for i, a := range atoms {
		leader[i] = i
		for j := i - 1; j >= 0 && a.Position[0]-atoms[j].Position[0] <= radius*op.Scale[0]; j-- {
			if b := atoms[j]; (a.Weight > 0) == (b.Weight > 0) && op.Distance(a.Position, b.Position) <= radius {
				s, t := find(i), find(j)
				leader[max(s, t)] = min(s, t)
			}
		}
	}
	for i, a := range atoms {
		if first := &atoms[find(i)]; first != &atoms[i] && a.Weight != 0 {
			first.Weight += a.Weight
			// As a step from the first, so that atoms on a face stay exactly on it.
			for d, x := range a.Position {
				first.Position[d] += (x - first.Position[d]) * math.Abs(a.Weight/first.Weight)
			}
			atoms[i].Weight = 0
		}
	}
	return slices.DeleteFunc(atoms, func(a model.Atom) bool { return a.Weight == 0 })
}
