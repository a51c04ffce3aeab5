package scene

import "reflect"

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
