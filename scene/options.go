package scene

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"
)

// Option is one value that a picker can give to one field of a scene.
type Option struct {
	Field string `json:"field"` // a path, such as "kernel.type"
	Value any    `json:"value"` // a name, or a bool for a flag

	// Refused is the validator's message for the patched scene; "" if it is valid.
	Refused string `json:"refused,omitempty"`

	// Patch holds the top-level fields to replace, nil for those to remove. It
	// sets Field, adds the parameters that Value needs and drops those that it
	// does not take.
	Patch map[string]any `json:"patch"`
}

// Options returns what each name and flag would do to a valid scene.
func (s Scene) Options() ([]Option, error) {
	setup, err := s.Build()
	if err != nil {
		return nil, err
	}
	var options []Option
	offer := func(field string, value any, changed Scene) {
		option := Option{Field: field, Value: value, Patch: difference(setup.Scene, changed)}
		// Simulation is the costly part, and only these fields change its outcome.
		if field != "kernel.type" && field != "loss.type" && field != "noise.type" {
			changed.Measurements = setup.Measurements
		}
		if _, err := changed.Build(); err != nil {
			option.Refused = err.Error()
		}
		options = append(options, option)
	}
	c := choices()
	for _, picker := range []struct {
		field   string
		choices []Choice
		set     func(*Scene, string)
	}{
		{"kernel.type", c.Kernels, setup.switchKernel},
		{"loss.type", c.Losses, setup.switchLoss},
		{"noise.type", c.Noises, switchNoise},
		{"background.fit", c.Fits, func(s *Scene, name string) { s.Background.Fit = name }},
		{"constraint", c.Constraints, func(s *Scene, name string) { s.Constraint = name }},
		{"method", c.Methods, func(s *Scene, name string) { s.Method = name }},
		{"selector", c.Selectors, func(s *Scene, name string) { s.Selector = name }},
		{"search", c.Searches, func(s *Scene, name string) { s.Search = name }},
	} {
		for _, choice := range picker.choices {
			changed := setup.Scene
			picker.set(&changed, choice.Name)
			offer(picker.field, choice.Name, changed)
		}
	}
	for _, flag := range []struct {
		field string
		set   func(*Scene, bool)
	}{
		{"polish", func(s *Scene, on bool) { s.Polish = &on }},
		{"globalConstants", func(s *Scene, on bool) { s.GlobalConstants = on }},
		{"restrictFinal", func(s *Scene, on bool) { s.RestrictFinal = on }},
	} {
		for _, on := range []bool{false, true} {
			changed := setup.Scene
			flag.set(&changed, on)
			offer(flag.field, on, changed)
		}
	}
	return options, nil
}

// difference returns the top-level fields in which after differs from before.
func difference(before, after Scene) map[string]any {
	patch := map[string]any{}
	a, b := reflect.ValueOf(before), reflect.ValueOf(after)
	for i, name := range fieldNames(a.Type()) {
		switch field := b.Field(i); {
		case reflect.DeepEqual(a.Field(i).Interface(), field.Interface()):
		case field.IsZero() && field.Kind() != reflect.Bool:
			patch[name] = nil
		default:
			patch[name] = field.Interface()
		}
	}
	return patch
}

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
		share = 1e-7
	}
	s.Lambda = round(share * setup.peak() * float64(len(s.Measurements)))
}

func (setup *Setup) switchLoss(s *Scene, name string) {
	if name == s.Loss.Type {
		return
	}
	s.Loss = Loss{Type: name}
	switch {
	case name == "huber":
		s.Loss.Delta = round(cmp.Or(2*s.Noise.Sigma, setup.peak()/20))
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

// round keeps two significant digits of a positive number.
func round(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 1, 64), 64)
	return rounded
}
