package scene

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
)

// kernelType is a value of kernel.type. From its entry in kernelTypes the
// validator, the catalog and so the page learn all that they know of a kernel.
type kernelType struct {
	name, summary string
	parameters    []string // the fields of Kernel that it takes, beside amplitude
	axes          int      // of the samples; 0 for any number
	spectral      bool     // samples are Fourier coefficients, which have no position
	curve         bool     // samples are points of a curve, in any order, and sources bend it
	fit           string   // the default of background.fit, unless that is "none"
	mix           float64  // and of kernel.mix

	// One of these is set. A general kernel's sources have one more coordinate than its samples.
	axis    func(axisSpec) kernel.Axis
	general func(k Kernel, positions [][]float64) kernel.General
}

// axisSpec holds the checked parameters of one axis.
type axisSpec struct {
	positions             []float64
	sigma, amplitude, mix float64
}

var kernelTypes = []kernelType{
	{
		name: "gaussian", summary: "A Gaussian blur of standard deviation σ.",
		parameters: []string{"sigma"},
		axis: func(a axisSpec) kernel.Axis {
			return kernel.Gaussian{Positions: a.positions, Sigma: a.sigma, Amplitude: a.amplitude}
		},
	},
	{
		name: "fourier", summary: "The lowest Fourier coefficients: 2·fc + 1 per axis, up to the frequency fc.",
		spectral: true,
		axis: func(a axisSpec) kernel.Axis {
			return kernel.Fourier{Cutoff: len(a.positions) / 2, Amplitude: a.amplitude}
		},
	},
	{
		name: "lorentzian", summary: "A spectral line with long wings, as wide at half height as a Gaussian of the same σ.",
		parameters: []string{"sigma"}, axes: 1,
		axis: func(a axisSpec) kernel.Axis {
			return kernel.Lorentzian{Positions: a.positions, Sigma: a.sigma, Amplitude: a.amplitude}
		},
	},
	{
		name: "pseudo-voigt", summary: "A mix of a Lorentzian and a Gaussian line of the same height and width.",
		parameters: []string{"sigma", "mix"}, axes: 1, mix: 0.5,
		axis: func(a axisSpec) kernel.Axis {
			return kernel.PseudoVoigt{Positions: a.positions, Sigma: a.sigma, Amplitude: a.amplitude, Mix: a.mix}
		},
	},
	{
		name: "cubic-spline", summary: "Points of a curve, fitted by a cubic spline whose knots are the sources.",
		axes: 1, curve: true, fit: "cubic",
		axis: func(a axisSpec) kernel.Axis {
			return kernel.CubicSpline{Positions: a.positions, Amplitude: a.amplitude}
		},
	},
	{
		name: "variable-width", summary: "A line whose width is unknown too. A source's second coordinate runs from the least width to the greatest.",
		parameters: []string{"widths", "mix"}, axes: 1,
		general: func(k Kernel, z [][]float64) kernel.General {
			return kernel.VariableWidth{Positions: z[0], Widths: [2]float64(k.Widths), Amplitude: cmp.Or(k.Amplitude, 1), Mix: *k.Mix}
		},
	},
	{
		name: "astigmatic", summary: "A spot that is tall at one depth and wide at another, so that one image gives a third coordinate.",
		parameters: []string{"sigma", "stretch"}, axes: 2,
		general: func(k Kernel, z [][]float64) kernel.General {
			return kernel.Astigmatic{Positions: [2][]float64(z), Sigma: k.Sigma[0], Stretch: k.Stretch, Amplitude: cmp.Or(k.Amplitude, 1)}
		},
	},
	{
		name: "neuron", summary: "Points of a curve, fitted by a network of tanh neurons. A source's second coordinate sets its slope.",
		parameters: []string{"slopes"}, axes: 1, curve: true,
		general: func(k Kernel, z [][]float64) kernel.General {
			return kernel.Neuron{Positions: z[0], Slopes: [2]float64(k.Slopes), Amplitude: cmp.Or(k.Amplitude, 1)}
		},
	},
}

// extraAxes returns how many more coordinates a source has than the samples have axes.
func (t kernelType) extraAxes() int {
	if t.general != nil {
		return 1
	}
	return 0
}

// Dim returns the number of a source's coordinates: one per axis of the samples,
// and one more if the kernel gives sources a width, a depth or a slope.
func (s Scene) Dim() int {
	t, _ := findKernel(s.Kernel.Type)
	return len(s.Samples) + t.extraAxes()
}

func (t kernelType) takes(parameter string) bool { return slices.Contains(t.parameters, parameter) }

func findKernel(name string) (kernelType, error) {
	var names []string
	for _, t := range kernelTypes {
		if t.name == cmp.Or(name, "gaussian") {
			return t, nil
		}
		names = append(names, t.name)
	}
	return kernelType{}, refuseName("kernel.type", name, names)
}

// pose returns a problem that has only its kernel, which must have passed check.
func (t kernelType) pose(k Kernel, positions [][]float64) core.Problem {
	if t.general != nil {
		return core.Problem{General: t.general(k, positions)}
	}
	axes := make(kernel.Kernel, len(positions))
	for d := range axes {
		spec := axisSpec{positions: positions[d], amplitude: 1}
		if d == 0 {
			spec.amplitude = k.amplitude(len(axes))
		}
		if k.Sigma != nil {
			spec.sigma = k.Sigma.along(d)
		}
		if k.Mix != nil {
			spec.mix = *k.Mix
		}
		axes[d] = t.axis(spec)
	}
	return core.Problem{Kernel: axes}
}

// measure returns what a problem's kernel measures of some spikes.
func measure(p core.Problem, spikes []core.Spike) []float64 {
	if p.General != nil {
		return core.SimulateGeneral(p.General, spikes)
	}
	return core.Simulate(p.Kernel, spikes)
}

// reach returns how many samples a source at x touches. It overstates the work for
// long wings, whose far samples core sums in groups.
func reach(p core.Problem, x []float64) float64 {
	count := 1.0
	switch k := p.General.(type) {
	case kernel.Local:
		var at kernel.Point
		copy(at[:], x)
		first, end, _ := k.Support(at, at)
		for d := range end {
			count *= float64(end[d] - first[d])
		}
	case kernel.General:
		count = float64(k.Len())
	}
	for d, axis := range p.Kernel {
		first, end, _ := axis.Support(x[d], x[d])
		count *= float64(end - first)
	}
	return count
}

// amplitude returns Amplitude or its default: the paper's (2π)^(−D/2)/σ for
// kernels with a width, the mean one if there are several, and 1 for the rest.
func (k Kernel) amplitude(dimension int) float64 {
	if k.Amplitude != 0 || k.Sigma == nil {
		return cmp.Or(k.Amplitude, 1)
	}
	sum := 0.0
	for _, sigma := range k.Sigma {
		sum += sigma
	}
	c := float64(len(k.Sigma)) / sum
	for range dimension {
		c /= math.Sqrt2 * math.SqrtPi
	}
	return c
}
