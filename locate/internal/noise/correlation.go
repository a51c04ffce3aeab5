package noise

import (
	"math"

	"example.org/spikegrid/locate/internal/field"
)

// An instrument that smooths its output makes noise disturb a source far more
// than the differences between neighbours suggest. The two measures here return
// the factor on the variance that makes up for it, and 1 unless it is clearly more.
// Both take scores: residuals over their standard deviations.

// BetweenBins measures it from differences between bins of samples. If these are
// narrower than a source, it can take data in place of scores, with their white variance.
func BetweenBins(scores *field.Field, bin int, variance float64) float64 {
	coarse, counts := scores.Binned(bin)
	// Bins that are far from full would pass for noise.
	full := field.Quantile(counts, 0.5)
	for j, count := range counts {
		coarse.Present[j] = count > full/2
	}
	const fewest = 16
	if coarse.Width() < fewest {
		return 1
	}
	squares := squares(coarse)
	const errorOfMedian = 2.3
	return ifClear(field.Quantile(squares, 0.5)*full/variance/medianSquare, errorOfMedian*math.Sqrt(overlap/float64(min(len(squares), 2048))))
}

// InDips measures it from how far the means over bins as wide as a source dip.
// Sources that were missed cause no dips; smooth noise and a wrong background do.
func InDips(scores *field.Field, sigma float64) float64 {
	coarse, counts := scores.Binned(int(math.Ceil(2.5 * sigma)))
	var sums []float64
	for j, count := range counts {
		if count > 0 {
			sums = append(sums, coarse.Values[j]*math.Sqrt(count))
		}
	}
	const errorOfQuantile, fewest, many = 3, 16, 128
	if len(sums) < fewest {
		return 1
	}
	share, deviations := 0.1587, 1.0
	if len(sums) >= many {
		// A background errs in some places far more than in others.
		share, deviations = 0.0228, 2
	}
	dip := max(-field.Quantile(sums, share)/deviations, 0)
	return ifClear(dip*dip, errorOfQuantile/math.Sqrt(float64(min(len(sums), 2048))))
}

func ifClear(factor, standardError float64) float64 {
	if factor > 1+3*standardError {
		return factor
	}
	return 1
}
