package scene

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core"
)

// switchKernel gives s another kernel, and keeps as much of the picture as it can.
func (setup *Setup) switchKernel(s *Scene, name string) {
	from := setup.kernel
	to, _ := findKernel(name)
	if to.name == from.name {
		return
	}
	s.Kernel = setup.likeKernel(to)
	if to.spectral && s.Measurements == nil {
		s.Samples = slices.Clone(s.Samples)
		for d, n := range s.Samples {
			s.Samples[d] = max(n|1, 3)
		}
	}
	s.setDim(len(s.Samples) + to.extraAxes())
	if !to.curve && !from.curve || len(s.Samples) > 1 {
		return
	}
	// The picture becomes the points to fit, or the other way round. Knots, neurons
	// and sources weigh quite differently, so λ cannot carry over.
	s.Measurements, s.Spikes, s.Noise = setup.Signal(setup.Measurements), []Spike{}, Noise{}
	s.Background.Fit = to.defaultFit()
	share := 1e-2
	if to.curve {
		share, s.Constraint = 1e-3, "signed" // a curve bends both ways
	}
	if to.curve && to.general == nil {
		share = max(share*math.Pow(setup.width(), 4), 1e-10)
	}
	s.Lambda = round(share * setup.peak() * float64(len(s.Measurements)))
}

// likeKernel returns the kernel of another type that is most like the present one.
func (setup *Setup) likeKernel(to kernelType) Kernel {
	from, old, k := setup.kernel, setup.Scene.Kernel, Kernel{Type: to.name}
	if to.spectral && !from.curve {
		k.Amplitude = round(setup.gain())
	}
	sigma := old.Sigma
	switch {
	case to.spectral || to.curve:
	case from.spectral || from.curve:
		sigma = Widths{round(1.5 / float64(slices.Max(setup.Scene.Samples)))}
	case from.general == nil && to.general == nil:
		k.Amplitude = old.Amplitude
	default: // the default amplitudes differ
		sigma, k.Amplitude = Widths{round(setup.width())}, round(setup.height())
	}
	if to.takes("sigma") {
		k.Sigma = sigma
	}
	if to.takes("widths") { // a line at u = ½ is as wide as before, and 1/√2 of the amplitude high
		k.Widths, k.Amplitude = []float64{sigma[0] / 2, sigma[0] * 2}, round(k.Amplitude*math.Sqrt2)
	}
	if to.takes("stretch") {
		k.Stretch = 1.5
	}
	if to.takes("slopes") {
		k.Slopes = []float64{2, max(round(1/setup.width()), 8)}
	}
	return k
}

// setDim gives each of the scene's points so many coordinates. A new one is ½.
func (s *Scene) setDim(dim int) {
	fit := func(x []float64) []float64 { return append(slices.Clone(x), 0.5)[:dim] }
	s.Spikes, s.Partition, s.StartPoints = slices.Clone(s.Spikes), slices.Clone(s.Partition), slices.Clone(s.StartPoints)
	for i := range s.Spikes {
		s.Spikes[i].Position = fit(s.Spikes[i].Position)
	}
	for _, points := range [][][]float64{s.Partition, s.StartPoints} {
		for i := range points {
			points[i] = fit(points[i])
		}
	}
}

// width returns the length over which the kernel changes along the first axis, at u = ½.
func (setup *Setup) width() float64 {
	switch k := setup.Scene.Kernel; {
	case k.Widths != nil:
		return math.Sqrt(k.Widths[0] * k.Widths[1])
	case k.Slopes != nil:
		return 1 / math.Sqrt(k.Slopes[0]*k.Slopes[1])
	case k.Sigma != nil:
		return k.Sigma[0]
	}
	return setup.Problem.Kernel[0].Scale()
}

// height returns the peak of a unit source at u = ½, for a kernel that has a width.
func (setup *Setup) height() float64 {
	k := setup.Scene.Kernel
	switch {
	case k.Widths != nil:
		return cmp.Or(k.Amplitude, 1) * math.Sqrt(k.Widths[0]/setup.width())
	case setup.kernel.general != nil:
		return cmp.Or(k.Amplitude, 1)
	}
	return k.amplitude(len(setup.Positions))
}

func (setup *Setup) switchLoss(s *Scene, name string) {
	if name == s.Loss.Type {
		return
	}
	s.Loss = Loss{Type: name, Weights: s.Loss.Weights}
	switch {
	case name == "huber":
		s.Loss.Delta = round(cmp.Or(2*s.Noise.Sigma, setup.peak()/5))
	case name == "ball":
		// A tenth above the noise's expected norm, so that the truth most likely lies inside.
		s.Loss.Radius = round(1.1 * s.Noise.Sigma * math.Sqrt(float64(len(setup.Measurements))))
	case name == "poisson" && s.Background.Level == 0 && s.Background.Values == nil:
		s.Background.Level = round(setup.peak() / 20)
	}
}

func switchNoise(s *Scene, name string) {
	s.Noise.Type = name
	if name == "poisson" {
		s.Noise.Sigma = 0
	}
}

// peak returns the size of the largest measurement, or 1 if all are zero.
func (setup *Setup) peak() float64 {
	y := setup.Problem.Measurements
	return cmp.Or(max(slices.Max(y), -slices.Min(y)), 1)
}

// gain returns the root mean square of what a unit source at the centre measures.
// A kernel with the same gain leaves λ its meaning against the noise.
func (setup *Setup) gain() float64 {
	y := measure(setup.Problem, []core.Spike{{Position: slices.Repeat([]float64{0.5}, setup.Problem.Dim()), Weight: 1}})
	return floats.Norm(y, 2) / math.Sqrt(float64(len(y)))
}

// round keeps two significant digits of a positive number.
func round(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 1, 64), 64)
	return rounded
}
