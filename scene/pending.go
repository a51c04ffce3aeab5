package scene

import (
	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
)

// These stand in for core's functions until it has them.

type coreChoice struct {
	Name, Summary string
	Heuristic     bool
}

func named(names ...string) (list []coreChoice) {
	for _, name := range names {
		list = append(list, coreChoice{Name: name})
	}
	return list
}

func coreLosses() []coreChoice      { return named("squares", "huber", "poisson") }
func coreConstraints() []coreChoice { return named("signed", "nonnegative", "probability") }
func coreSearches() []coreChoice    { return named("multi-start", "branch-and-bound") }
func coreMethods() []coreChoice {
	return named("refine", "uniform", "frank-wolfe", "sliding-frank-wolfe", "particles")
}
func coreSelectors() []coreChoice {
	return named("first-order", "second-order", "second-order-gradient", "taylor", "ideal")
}
func coreValidate(core.Problem, core.Settings) error { return nil }

func coreSimulate(k kernel.Kernel, spikes []core.Spike) []float64 {
	y := make([]float64, k.Len())
	var v [1]float64
	for _, spike := range spikes {
		for m := range y {
			product, rest := spike.Weight, m
			for d, axis := range k {
				axis.Eval(rest%axis.Len(), spike.Position[d], v[:])
				product, rest = product*v[0], rest/axis.Len()
			}
			y[m] += product
		}
	}
	return y
}
