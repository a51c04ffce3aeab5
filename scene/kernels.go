package scene

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/core/kernel"
)

// kernelType is a value of kernel.type. From its entry in kernelTypes the
// validator, the catalog and so the page learn all that they know of a kernel.
type kernelType struct {
	name, summary string
	parameters    []string // the fields of Kernel that it takes, beside amplitude
	only1D        bool
	spectral      bool // samples are Fourier coefficients, which have no position
	curve         bool // samples are points of a curve, in any order, and sources are its knots
	axis          func(axisSpec) kernel.Axis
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
		parameters: []string{"sigma"}, only1D: true,
		axis: func(a axisSpec) kernel.Axis {
			return kernel.Lorentzian{Positions: a.positions, Sigma: a.sigma, Amplitude: a.amplitude}
		},
	},
	{
		name: "pseudo-voigt", summary: "A mix of a Lorentzian and a Gaussian line of the same height and width.",
		parameters: []string{"sigma", "mix"}, only1D: true,
		axis: func(a axisSpec) kernel.Axis {
			return kernel.PseudoVoigt{Positions: a.positions, Sigma: a.sigma, Amplitude: a.amplitude, Mix: a.mix}
		},
	},
	{
		name: "cubic-spline", summary: "Points of a curve, fitted by a cubic spline whose knots are the sources.",
		only1D: true, curve: true,
		axis: func(a axisSpec) kernel.Axis {
			return kernel.CubicSpline{Positions: a.positions, Amplitude: a.amplitude}
		},
	},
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

// Every Fourier coefficient reaches every point, so far fewer are practical than samples.
const (
	maxAxisCoefficients = 8193
	maxCoefficients     = 1 << 16
)

// check refuses a scene that does not suit this type of kernel.
func (t kernelType) check(s Scene) error {
	if t.only1D && len(s.Samples) > 1 {
		return refuse("kernel.type", "%s works in one dimension only, not in %d", t.name, len(s.Samples))
	}
	if err := t.checkParameters(s.Kernel, len(s.Samples)); err != nil {
		return err
	}
	if s.Loss.Type == "poisson" && (t.spectral || t.curve) {
		return refuse("loss.type", "poisson is for counts, which the %s kernel does not measure", t.name)
	}
	if t.spectral {
		return t.checkSpectral(s)
	}
	return nil
}

func (t kernelType) checkParameters(k Kernel, dimension int) error {
	switch {
	case !t.takes("sigma") && k.Sigma != nil:
		return refuse("kernel.sigma", "the %s kernel has no sigma; leave it out", t.name)
	case !t.takes("mix") && k.Mix != nil:
		return refuse("kernel.mix", "the %s kernel has no mix; leave it out", t.name)
	case t.takes("sigma") && k.Sigma == nil:
		return refuse("kernel.sigma", "is required for the %s kernel", t.name)
	case t.takes("sigma") && len(k.Sigma) != 1 && len(k.Sigma) != dimension:
		return refuse("kernel.sigma", "must be one number, or one per axis (%d), not %d numbers", dimension, len(k.Sigma))
	}
	for _, sigma := range k.Sigma {
		if err := within("kernel.sigma", sigma, 1e-9, 1e6); err != nil {
			return err
		}
	}
	if k.Mix != nil {
		if err := within("kernel.mix", *k.Mix, 0, 1); err != nil {
			return err
		}
	}
	return within("kernel.amplitude", cmp.Or(k.Amplitude, 1), 1e-30, 1e30)
}

func (t kernelType) checkSpectral(s Scene) error {
	total := 1
	for d, n := range s.Samples {
		if n < 3 || n%2 == 0 || n > maxAxisCoefficients {
			return refuse(element("samples", d), "must be 2·fc + 1 for the %s kernel: odd, from 3 to %d, not %d", t.name, maxAxisCoefficients, n)
		}
		if total *= n; total > maxCoefficients {
			return refuse("samples", "must come to at most %d in all for the %s kernel", maxCoefficients, t.name)
		}
		if a := s.axis(d); a.Positions != nil || a.First != 0 || a.Step != 0 {
			return refuse(element("axes", d), "the %s kernel's samples are coefficients, which take no positions, first or step", t.name)
		}
	}
	switch {
	case s.Background.Fit != "none":
		return refuse("background.fit", "the %s kernel takes no background", t.name)
	case s.Background.Level != 0 || s.Background.Values != nil:
		return refuse("background", "the %s kernel takes no background", t.name)
	case s.Noise.Type == "poisson":
		return refuse("noise.type", "poisson is for counts, which the %s kernel does not measure", t.name)
	}
	return nil
}

// build returns the operator of a kernel that has passed check.
func (t kernelType) build(k Kernel, positions [][]float64) kernel.Kernel {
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
	return axes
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
