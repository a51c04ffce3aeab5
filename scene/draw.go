package scene

import (
	"math"
	"slices"

	"example.org/spikegrid/core"
)

// Signal returns what to draw at Positions for one value per sample, such as
// the measurements or the fit. That is values itself, but for the "fourier"
// kernel, where it is the low-pass signal with those coefficients, scaled to
// have the same norm. A missing coefficient counts as zero.
func (s *Setup) Signal(values []float64) []float64 {
	if !s.kernel.spectral {
		return values
	}
	signal, _ := splitMissing(values)
	stride := 1
	for _, n := range s.Scene.Samples {
		signal = synthesise(signal, n, stride)
		stride *= n
	}
	return signal
}

// synthesise sums Fourier series of n terms along the axis with that stride.
func synthesise(coefficients []float64, n, stride int) []float64 {
	// The basis of kernel.Fourier at i/n takes only these values.
	cos, sin, scale := make([]float64, n), make([]float64, n), math.Sqrt(2/float64(n))
	for i := range n {
		sin[i], cos[i] = math.Sincos(2 * math.Pi * float64(i) / float64(n))
	}
	signal := make([]float64, len(coefficients))
	for at := range signal {
		i := at / stride % n
		line := coefficients[at-i*stride:]
		sum := line[0] / math.Sqrt2
		for k := 1; 2*k < n; k++ {
			phase := i * k % n
			sum += line[(2*k-1)*stride]*cos[phase] + line[2*k*stride]*sin[phase]
		}
		signal[at] = scale * sum
	}
	return signal
}

// maxCurve limits the points of a curve.
const maxCurve = 1 << 16

// Curve returns the model of a one-dimensional result at size evenly spaced
// points from lo to hi: what samples there would measure of its spikes, plus the
// background's level and fitted polynomial. For "cubic-spline" that is the spline,
// and for "neuron" the network's output.
func (s *Setup) Curve(r core.Result, lo, hi float64, size int) ([]float64, error) {
	switch {
	case len(s.Positions) != 1 || s.kernel.spectral:
		return nil, refuse("kernel.type", "a curve needs samples that lie along one axis")
	case size < 2 || size > maxCurve:
		return nil, within("size", float64(size), 2, maxCurve)
	case !(-maxPosition <= lo && lo <= hi && hi <= maxPosition):
		return nil, refuse("lo", "must be finite and not above hi")
	}
	points := [][]float64{make([]float64, size)}
	for i := range size {
		points[0][i] = lo + (hi-lo)*float64(i)/float64(size-1)
	}
	curve := measure(s.kernel.pose(s.Scene.Kernel, points), r.Spikes)
	first, last := slices.Min(s.Positions[0]), slices.Max(s.Positions[0])
	for i, z := range points[0] {
		curve[i] += s.Scene.Background.at(z, first, last, r)
	}
	return curve, nil
}
