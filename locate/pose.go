package locate

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// margin is how far, in σ, the domain reaches past the data. Without it a
// source on the edge could only err inwards.
const margin = 2

// cellsPerSigma sets the precision. The polish finishes what the cells leave.
const cellsPerSigma = 32

// pose writes a window and its estimates as a scene.
func (l *Locator) pose(w *window, sigma float64, ground background, lambda float64) scene.Scene {
	o := l.options
	s := scene.Scene{
		Version:      scene.Version,
		Kernel:       scene.Kernel{Type: o.Shape, Amplitude: 1, Mix: o.Mix},
		Lambda:       lambda,
		Constraint:   o.Constraint,
		Loss:         scene.Loss{Type: o.Loss},
		Limits:       scene.Limits{Seconds: o.Seconds},
		Measurements: slices.Clone(w.values),
	}
	for i, count := range w.counts {
		if count == 0 {
			s.Measurements[i] = math.NaN()
		}
	}
	for d := range w.dim {
		before := 0.5 + margin*sigma
		length := w.extent(d) + 2*margin*sigma
		axis := scene.Axis{Origin: w.origin[d] - before*w.unit, Length: length * w.unit, Label: w.labels[d]}
		if isEven(w.axes[d]) {
			axis.First, axis.Step = before/length, (w.extent(d)-1)/float64(len(w.axes[d])-1)/length
		} else {
			for _, x := range w.axes[d] {
				axis.Positions = append(axis.Positions, (before+x)/length)
			}
		}
		s.Samples, s.Axes = append(s.Samples, len(w.axes[d])), append(s.Axes, axis)
		s.Kernel.Sigma = append(s.Kernel.Sigma, sigma/length)
	}
	precision := int(math.Ceil(math.Log2(cellsPerSigma / slices.Min(s.Kernel.Sigma))))
	s.Precision = cmp.Or(o.Precision, min(precision, core.MaxPrecision))

	switch {
	case o.Loss == "poisson":
		for _, v := range ground.values {
			s.Background.Values = append(s.Background.Values, max(v, fewestPhotons))
		}
	case ground.kind == "smooth":
		s.Background.Values = ground.values
	default:
		s.Background.Fit = ground.kind
	}
	return s
}

func isEven(axis []float64) bool {
	for i, x := range axis {
		if math.Abs(x-float64(i)) > 1e-7 {
			return false
		}
	}
	return true
}
