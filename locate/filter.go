package locate

import "math"

// blur sums the data around each sample, weighted by a Gaussian of height 1.
func (f *field) blur(data []float64, sigma float64) []float64 {
	const reach = 3.5
	width := len(f.axes[0])
	var bell stencil
	weigh := func(offsets []float64, j int) float64 {
		return math.Exp(-offsets[j] * offsets[j] / (2 * sigma * sigma))
	}
	for d, axis := range f.axes[:f.dim] {
		result := make([]float64, len(data))
		first, end := 0, 0
		for i, centre := range axis {
			for axis[first] < centre-reach*sigma {
				first++
			}
			for end < len(axis) && axis[end] <= centre+reach*sigma {
				end++
			}
			weights := bell.at(axis[first:end], centre, weigh)
			if d == 0 {
				for row := 0; row < len(data); row += width {
					result[row+i] = dot(weights, data[row+first:row+end])
				}
				continue
			}
			for k, weight := range weights {
				addScaled(result[i*width:][:width], weight, data[(first+k)*width:][:width])
			}
		}
		data = result
	}
	return data
}

// correlate returns ⟨a, values⟩ for a Gaussian source a at each sample.
func (f *field) correlate(sigma float64) []float64 {
	weighted := make([]float64, len(f.values))
	for i, v := range f.values {
		weighted[i] = v * f.counts[i]
	}
	return f.blur(weighted, sigma)
}

// energy returns ‖a‖² for a Gaussian source a at each sample.
func (f *field) energy(sigma float64) []float64 { return f.blur(f.counts, sigma/math.Sqrt2) }

// mean returns the weighted mean around each sample.
func (f *field) mean(sigma float64) []float64 {
	return ratio(f.correlate(sigma), f.blur(f.counts, sigma))
}

// bandPass returns the mean over σ less the mean over 2σ, which a source of
// that width moves and a background that is straight over 2σ does not.
func (f *field) bandPass(sigma float64) []float64 {
	near := f.mean(sigma)
	addScaled(near, -1, f.mean(2*sigma))
	return near
}

// summits returns the samples whose strength is positive and that no neighbour exceeds.
func (f *field) summits(values []float64, s source) (summits []int) {
	width, height := len(f.axes[0]), len(f.axes[1])
	for i, v := range values {
		strength := s.strength(v)
		isSummit := strength > 0
		for y := max(i/width-1, 0); isSummit && y < min(i/width+2, height); y++ {
			for x := max(i%width-1, 0); isSummit && x < min(i%width+2, width); x++ {
				isSummit = s.strength(values[y*width+x]) <= strength
			}
		}
		if isSummit {
			summits = append(summits, i)
		}
	}
	return summits
}
