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
	k := Kernel{Type: name}
	switch {
	case to.takes("sigma") && from.takes("sigma"):
		k.Sigma, k.Amplitude = s.Kernel.Sigma, s.Kernel.Amplitude
	case to.takes("sigma"):
		k.Sigma = Widths{round(1.5 / float64(slices.Max(s.Samples)))}
	case to.spectral && !from.curve:
		k.Amplitude = round(setup.gain())
	}
	s.Kernel = k
	if to.spectral && s.Measurements == nil {
		s.Samples = slices.Clone(s.Samples)
		for d, n := range s.Samples {
			s.Samples[d] = max(n|1, 3)
		}
	}
	if to.curve == from.curve || len(s.Samples) > 1 {
		return
	}
	// The picture becomes the points to fit, or the other way round. Knots weigh
	// far more than sources, so λ cannot carry over.
	s.Measurements, s.Spikes, s.Noise = setup.Signal(setup.Measurements), []Spike{}, Noise{}
	s.Background.Fit = to.defaultFit()
	share := 1e-2
	if to.curve {
		share = max(1e-3*math.Pow(setup.Problem.Kernel[0].Scale(), 4), 1e-10)
		s.Constraint = "signed" // a curve bends both ways
	}
	s.Lambda = round(share * setup.peak() * float64(len(s.Measurements)))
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
	k := setup.Problem.Kernel
	y := core.Simulate(k, []core.Spike{{Position: slices.Repeat([]float64{0.5}, len(k)), Weight: 1}})
	return floats.Norm(y, 2) / math.Sqrt(float64(len(y)))
}

// round keeps two significant digits of a positive number.
func round(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 1, 64), 64)
	return rounded
}
