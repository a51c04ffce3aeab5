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
	return higherIfClear(noise, details)
}

// noiseOnTop returns the noise where the background is highest, as photon
// noise grows with it and one λ has to hold it down everywhere.
func noiseOnTop(f *field, ground background, noise float64) float64 {
	const share, fewest = 0.05, 100
	indices, details := f.details()
	if len(details) < 2*fewest {
		return noise
	}
	level := quantile(ground.values, 1-max(share, fewest/float64(len(details))))
	var top []float64
	for k, i := range indices {
		if ground.values[i] > level {
			top = append(top, details[k])
		}
	}
	return higherIfClear(noise, top)
}

// higherIfClear returns the spread of details if it exceeds noise by more than chance would.
func higherIfClear(noise float64, details []float64) float64 {
	const fewest = 16
	if len(details) < fewest {
		return noise
	}
	if other := spread(details, 0); other > noise*(1+3/math.Sqrt(float64(len(details)))) {
		return other
	}
	return noise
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
				for j, weight := range stencil.at(xs[k : k+order+1]) {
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

// stencil holds a divided difference, and the gaps for which it was worked out.
type stencil struct{ gaps, weights []float64 }

func (s *stencil) at(xs []float64) []float64 {
	same := len(xs) == len(s.gaps)
	for j := 0; same && j < len(xs); j++ {
		same = xs[j]-xs[0] == s.gaps[j]
	}
	if same {
		return s.weights
	}
	s.gaps, s.weights = s.gaps[:0], s.weights[:0]
	for j, x := range xs {
		product := 1.0
		for k, other := range xs {
			if k != j {
				// The nudge turns a repeated x into the difference of its two values.
				product *= x - other + 1e-6*float64(j-k)
			}
		}
		s.gaps, s.weights = append(s.gaps, x-xs[0]), append(s.weights, 1/product)
	}
	return s.weights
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
