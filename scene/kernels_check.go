package scene

import "cmp"

// Every Fourier coefficient reaches every point, so far fewer are practical than samples.
const (
	maxAxisCoefficients = 8193
	maxCoefficients     = 1 << 16
)

// check refuses a scene that does not suit this type of kernel.
func (t kernelType) check(s Scene) error {
	if t.axes != 0 && len(s.Samples) != t.axes {
		where := [...]string{1: "one dimension", 2: "two dimensions"}[t.axes]
		return refuse("kernel.type", "%s works in %s only, not in %d", t.name, where, len(s.Samples))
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
	for _, p := range []struct {
		name  string
		given bool
	}{{"sigma", k.Sigma != nil}, {"mix", k.Mix != nil}, {"widths", k.Widths != nil}, {"stretch", k.Stretch != 0}, {"slopes", k.Slopes != nil}} {
		switch {
		case p.given && !t.takes(p.name):
			return refuse("kernel."+p.name, "the %s kernel has no %s; leave it out", t.name, p.name)
		case !p.given && t.takes(p.name):
			return refuse("kernel."+p.name, "is required for the %s kernel", t.name)
		}
	}
	switch {
	case k.Sigma != nil && len(k.Sigma) != 1 && t.general != nil:
		return refuse("kernel.sigma", "must be one number for the %s kernel, not %d numbers", t.name, len(k.Sigma))
	case k.Sigma != nil && len(k.Sigma) != 1 && len(k.Sigma) != dimension:
		return refuse("kernel.sigma", "must be one number, or one per axis (%d), not %d numbers", dimension, len(k.Sigma))
	case k.Stretch == 1:
		return refuse("kernel.stretch", "must not be 1, at which all depths look alike")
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
	return cmp.Or(
		checkRange("kernel.widths", k.Widths, 1e-9, 1e6),
		checkRange("kernel.slopes", k.Slopes, 1e-6, 1e9),
		within("kernel.stretch", cmp.Or(k.Stretch, 1), 0.01, 100),
		within("kernel.amplitude", cmp.Or(k.Amplitude, 1), 1e-30, 1e30),
	)
}

// maxRatio is the most by which the ends of a range differ, as in package kernel.
const maxRatio = 1e4

// checkRange checks the two ends of a range, if there is one.
func checkRange(field string, ends []float64, least, most float64) error {
	switch {
	case ends == nil:
		return nil
	case len(ends) != 2:
		return refuse(field, "must hold 2 numbers, the least and the greatest, not %d", len(ends))
	}
	if err := cmp.Or(within(element(field, 0), ends[0], least, most), within(element(field, 1), ends[1], least, most)); err != nil {
		return err
	}
	if !(ends[0] < ends[1] && ends[1] <= maxRatio*ends[0]) {
		return refuse(field, "must rise, by a factor of at most %s, not go from %s to %s", number(maxRatio), number(ends[0]), number(ends[1]))
	}
	return nil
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
