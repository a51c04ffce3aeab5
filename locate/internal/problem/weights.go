package problem

import (
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/locate/internal/refit"
)

// leastShare is the error that the certified problem assumes in its line shape at
// least, having no tails and, in an image, one width. It spares the solver a
// cloud of atoms around each bright source.
const leastShare = 0.003

// weigh returns the weights under which one λ is the same threshold everywhere:
// typical over each sample's standard deviation. The noise's correlation with a
// source is then as large in one place as in another. (The inverse variances,
// which the refit uses, would make it larger where the data are quiet.)
func weigh(f *field.Field, rules refit.Rules, ground []float64, typical float64) []float64 {
	sigma := rules.Typical[profile.Sigma]
	// The sources are not yet fitted, so the data stand in for them.
	weights := slices.Clone(f.Values)
	field.Soften(weights, f.Width(), min(int(sigma*sigma/2)+1, 4))
	slack := math.Pow(max(rules.Share, leastShare), 2) * refit.Footprint(&rules.Typical, f.Dim)
	for i, level := range weights {
		if weights[i] = 0; f.Present[i] {
			above := level - ground[i]
			weights[i] = typical / math.Sqrt(rules.Noise.Between(level, above)+slack*above*above)
		}
	}
	if !isEven(f.Axes[0]) {
		for i := range weights {
			weights[i] *= math.Sqrt(f.StepAt(i, sigma))
		}
	}
	return weights
}
