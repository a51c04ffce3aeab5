package scene

import (
	"math"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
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
	basis := kernel.Fourier{Cutoff: n / 2, Amplitude: 1 / math.Sqrt(float64(n))}
	signal := make([]float64, len(coefficients))
	var wave [1]float64
	for i := range n {
		for m := range n {
			basis.Eval(m, float64(i)/float64(n), wave[:])
			for block := 0; block < len(signal); block += n * stride {
				for j := block; j < block+stride; j++ {
					signal[j+i*stride] += wave[0] * coefficients[j+m*stride]
				}
			}
		}
	}
	return signal
}

// maxCurve limits the points of a curve.
const maxCurve = 1 << 16

// Curve returns the model of a one-dimensional result at size evenly spaced
// points from lo to hi: what samples there would measure of its spikes, plus the
// background's level and fitted polynomial. For "cubic-spline" that is the spline.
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
	curve := core.Simulate(s.kernel.build(s.Scene.Kernel, points), r.Spikes)
	columns := s.Scene.Background.columns(points)
	for i := range curve {
		curve[i] += s.Scene.Background.Level
		for k := range min(len(columns), len(r.Background)) {
			curve[i] += r.Background[k] * columns[k][i]
		}
	}
	return curve, nil
}
