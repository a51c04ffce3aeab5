package locate

import (
	"math"
	"slices"
)

// whiteNoise estimates one sample's standard deviation, taking samples to be independent.
func whiteNoise(f *field) float64 {
	_, details := f.details()
	return max(spread(details, quantum(f)), roundingNoise(f))
}

// noiseAtScale is the white noise that would disturb a source of this width as
// much as the data's does. An instrument that smooths its output makes it far
// larger than the noise between neighbours.
func noiseAtScale(f *field, sigma float64) float64 {
	noise := whiteNoise(f)
	if sigma < 4 {
		return noise
	}
	_, details := f.forWidth(sigma).details()
	const fewest = 16
	if n := float64(len(details)); n >= fewest {
		if coarse := spread(details, 0); coarse > noise*(1+3/math.Sqrt(n)) {
			return coarse
		}
	}
	return noise
}

// noiseOnTop returns the noise where the background is highest, if it clearly
// grows with the background, as photon noise does: one λ has to hold it down
// everywhere. It fits a line to the variances at several levels.
func noiseOnTop(f *field, ground []float64, noise float64) float64 {
	const groups, fewest = 8, 30
	indices, details := f.details()
	lo, hi := slices.Min(ground), slices.Max(ground)
	if !(hi > lo) {
		return noise
	}
	var members [groups][]float64
	var heights [groups]float64
	for k, i := range indices {
		height := (ground[i] - lo) / (hi - lo)
		g := min(int(height*groups), groups-1)
		members[g], heights[g] = append(members[g], details[k]), heights[g]+height
	}
	// The line is a plane over one axis. Its values are in units of noise².
	line := &field{dim: 1, axes: [2][]float64{nil, {0}}}
	for g, list := range members {
		if n := float64(len(list)); n >= fewest {
			variance := math.Pow(spread(list, 0)/noise, 2)
			line.axes[0], line.values = append(line.axes[0], heights[g]/n), append(line.values, variance)
			// Overlapping differences estimate a variance to about √(4·dim/n).
			line.counts = append(line.counts, n/(4*float64(f.dim)*max(variance*variance, 1)))
		}
	}
	if len(line.values) < 2 {
		return noise
	}
	fit, information := fitPlane(line, true), 0.0
	for g, height := range line.axes[0] {
		information += line.counts[g] * (height - fit.centre[0]) * (height - fit.centre[0])
	}
	if !(fit.slope[0]*math.Sqrt(information) > 3) {
		return noise
	}
	return noise * math.Sqrt(max(fit.level+fit.slope[0]*(1-fit.centre[0]), 1))
}

// noiseInDips returns the deviation of noise that would dip as far as the
// scores do, less a margin for chance. Sources cause no dips, so these show
// smooth noise and errors in the background, which differences miss.
func noiseInDips(scores *field, sigma float64) float64 {
	const share, deviations, fewest = 0.0228, 2, 8
	independent := scores.independent(sigma)
	if independent < fewest {
		return 0
	}
	return -quantile(scores.present(), share) / deviations / (1 + 1/math.Sqrt(independent))
}

// details returns fourth differences along each axis, with the samples at
// their centres. They keep the noise at its size, and pass no cubic and little
// of a source.
func (f *field) details() (indices []int, details []float64) {
	width := len(f.axes[0])
	values, counts := f.values, f.counts
	for d := range f.dim {
		stride, across := []int{1, width}[d], []int{width, 1}[d]
		nextValues, nextCounts := make([]float64, len(values)), make([]float64, len(values))
		var xs []float64
		var line []int
		var stencil stencil
		for l := range f.axes[1-d] {
			xs, line = xs[:0], line[:0]
			for k, x := range f.axes[d] {
				if i := l*across + k*stride; counts[i] > 0 {
					xs, line = append(xs, x), append(line, i)
				}
			}
			order := min(4, len(line)/3)
			for k := 0; order > 0 && k+order < len(line); k++ {
				sum, variance := 0.0, 0.0
				for j, weight := range stencil.at(xs[k:k+order+1], xs[k], dividedDifference) {
					sum += weight * values[line[k+j]]
					variance += weight * weight / counts[line[k+j]]
				}
				centre := line[k+order/2]
				nextValues[centre], nextCounts[centre] = sum/math.Sqrt(variance), 1
			}
		}
		values, counts = nextValues, nextCounts
	}
	for i, count := range counts {
		if count > 0 {
			indices, details = append(indices, i), append(details, values[i])
		}
	}
	return indices, details
}

// dividedDifference returns the weight of point j in the highest difference of the points.
func dividedDifference(xs []float64, j int) float64 {
	product := 1.0
	for k, other := range xs {
		if k != j {
			// The nudge turns a repeated x into the difference of its two values.
			product *= xs[j] - other + 1e-6*float64(j-k)
		}
	}
	return 1 / product
}

// spread is the standard deviation of the values about 0, but for outliers. It
// starts from the median size, or from the step of rounded data, most of whose
// differences may be 0.
func spread(values []float64, step float64) float64 {
	const medianOfNormal, clip, clippedVariance = 0.6745, 3, 0.9733
	if len(values) == 0 {
		return 0
	}
	sizes := make([]float64, len(values))
	for i, v := range values {
		sizes[i] = math.Abs(v)
	}
	deviation := max(quantile(sizes, 0.5)/medianOfNormal, step/math.Sqrt(12))
	for range 2 {
		sum, n := 0.0, 0.0
		for _, size := range sizes {
			if size <= clip*deviation {
				sum, n = sum+size*size, n+1
			}
		}
		deviation = max(math.Sqrt(sum/n/clippedVariance), step/math.Sqrt(12))
	}
	return deviation
}

// quantum is the step to which the values appear to be rounded.
func quantum(f *field) float64 {
	lo, hi := f.span()
	// A lone spike on a flat ground is a signal, and not the step.
	step := (hi - lo) / 32
	if f.isWhole() && hi > lo {
		step = max(step, 1)
	}
	previous := slices.IndexFunc(f.counts, func(count float64) bool { return count > 0 })
	for i, v := range f.values {
		if f.counts[i] > 0 {
			if gap := math.Abs(v - f.values[previous]); gap > 0 && gap < step {
				step = gap
			}
			previous = i
		}
	}
	return step
}

// roundingNoise is the level below which arithmetic on the values is not to be trusted.
func roundingNoise(f *field) float64 {
	lo, hi := f.span()
	return 1e-11 * max(-lo, hi)
}
