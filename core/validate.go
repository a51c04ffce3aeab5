package core

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/core/internal/loss"
	"example.org/spikegrid/core/internal/method"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/kernel"
)

// Validate returns the *[FieldError] that [New] would, without setting anything up.
func Validate(p Problem, s Settings) error {
	if _, _, err := p.check(); err != nil {
		return err
	}
	_, _, err := s.check(p.Kernel.Len())
	return err
}

func checkKernel(k kernel.Kernel) error {
	if len(k) < 1 || len(k) > 3 {
		return refuse("kernel", "must have 1 to 3 axes, not %d", len(k))
	}
	samples := 1
	for d, axis := range k {
		if axis == nil {
			return refuse("kernel", "axis %d is nil", d)
		}
		if v, ok := axis.(interface{ Validate() error }); ok {
			if err := v.Validate(); err != nil {
				return refuse("kernel", "%v", err)
			}
		}
		if n := axis.Len(); n < 1 || n > MaxSamples/samples {
			return refuse("kernel", "must have at least 1 sample along each axis, and at most %d in all", MaxSamples)
		}
		if !(axis.Scale() >= 1e-12) {
			return refuse("kernel", "the scale of axis %d must be at least 1e-12, not %v", d, axis.Scale())
		}
		samples *= axis.Len()
	}
	return nil
}

// checkSamples checks a vector with one value per sample.
func (p Problem) checkSamples(field string, values []float64) error {
	if len(values) != p.Kernel.Len() {
		return refuse(field, "must have %d values, one per sample, not %d", p.Kernel.Len(), len(values))
	}
	for m, v := range values {
		if !(math.Abs(v) <= MaxMagnitude) && (field != "measurements" || !p.missing(m)) {
			return refuse(field, "value %d must be a number of size at most %g, not %v", m, float64(MaxMagnitude), v)
		}
	}
	return nil
}

func (p Problem) missing(m int) bool { return p.Missing != nil && p.Missing[m] }

func checkPositive(field string, v float64) error {
	if v != 0 && !(v >= 1/MaxMagnitude && v <= MaxMagnitude) {
		return refuse(field, "must be between %g and %g, not %v", 1/MaxMagnitude, float64(MaxMagnitude), v)
	}
	return nil
}

func checkCount(field string, n, limit int) error {
	if n < 0 || n > limit {
		return refuse(field, "must be between 1 and %d, not %d", limit, n)
	}
	return nil
}

func (p Problem) check() (c model.Constraint, l loss.Entry, err error) {
	if err := checkKernel(p.Kernel); err != nil {
		return c, l, err
	}
	if p.Missing != nil && len(p.Missing) != p.Kernel.Len() {
		return c, l, refuse("missing", "must have %d values, one per sample, not %d", p.Kernel.Len(), len(p.Missing))
	}
	if len(p.Background) > MaxBackground {
		return c, l, refuse("background", "must have at most %d columns, not %d", MaxBackground, len(p.Background))
	}
	constraint, constraintErr := choose("constraint", p.Constraint, Constraints())
	term, lossErr := choose("loss", p.Loss, Losses())
	err = cmp.Or(p.checkSamples("measurements", p.Measurements), checkPositive("lambda", p.Lambda),
		checkPositive("huberDelta", p.HuberDelta), constraintErr, lossErr)
	if p.Baseline != nil {
		err = cmp.Or(err, p.checkSamples("baseline", p.Baseline))
	}
	for _, column := range p.Background {
		err = cmp.Or(err, p.checkSamples("background", column))
	}
	c, l = model.Constraints[constraint], loss.Table[term]
	if err == nil && l.Counts {
		err = p.checkCounts(c, l.Name)
	}
	return c, l, err
}

// checkCounts makes sure that the model stays positive, whatever the measure.
func (p Problem) checkCounts(c model.Constraint, name string) error {
	switch {
	case !c.Nonnegative:
		return refuse("loss", "%s does not work with the %s constraint, which could make the expected counts negative", name, c.Name)
	case len(p.Background) > 0:
		return refuse("loss", "%s does not work with a fitted background; give a known one", name)
	case p.Baseline == nil:
		return refuse("loss", "%s needs a known background above 0", name)
	case slices.ContainsFunc(p.Kernel, goesNegative):
		return refuse("loss", "%s does not work with a kernel that takes negative values", name)
	}
	for m, y := range p.Measurements {
		switch {
		case p.missing(m):
		case y < 0:
			return refuse("measurements", "must not be negative with the %s loss, but value %d is %v", name, m, y)
		case !(p.Baseline[m] > 1e-12*y):
			return refuse("baseline", "must be above 0 with the %s loss, and above 1e-12 of the count, but value %d is %v", name, m, p.Baseline[m])
		}
	}
	return nil
}

// goesNegative probes an axis. One that slips through does no harm to the bound:
// the loss is infinite where the model is not positive.
func goesNegative(axis kernel.Axis) bool {
	var value [1]float64
	for _, x := range []float64{0.137, 0.519, 0.883} {
		for m := 0; m < axis.Len(); m += 1 + axis.Len()/64 {
			if axis.Eval(m, x, value[:]); value[0] < 0 {
				return true
			}
		}
	}
	return false
}

// build checks the problem and copies it into the solver's form.
func (p Problem) build() (*model.Problem, error) {
	constraint, term, err := p.check()
	if err != nil {
		return nil, err
	}
	built := &model.Problem{
		Constraint: constraint,
		Op:         operator.New(slices.Clone(p.Kernel)),
		Y:          slices.Clone(p.Measurements),
		Lambda:     cmp.Or(p.Lambda, 1),
		Loss:       term.New(cmp.Or(p.HuberDelta, 1)),
	}
	if slices.Contains(p.Missing, true) {
		built.Missing = slices.Clone(p.Missing)
		for m, missing := range p.Missing {
			if missing {
				built.Y[m] = 0
			}
		}
	}
	if built.Target = built.Y; p.Baseline != nil {
		built.Target = slices.Clone(built.Y)
		for m, b := range p.Baseline {
			built.Target[m] -= b
		}
	}
	built.SetBackground(p.Background)
	return built, nil
}

func (s Settings) check(samples int) (method.Entry, method.Settings, error) {
	which, methodErr := choose("method", s.Method, Methods())
	selector, selectorErr := choose("selector", s.Selector, Selectors())
	search, searchErr := choose("search", s.Search, Searches())
	entry, checked := method.Table[which], method.Settings{
		Selector:        method.Selectors[selector],
		Precision:       cmp.Or(s.Precision, 13),
		MaxCells:        cmp.Or(s.MaxCells, min(max(100_000, 8*samples), MaxCells)),
		GlobalConstants: s.GlobalConstants,
		RestrictFinal:   s.RestrictFinal,
		Search:          method.Searches[search],
		Starts:          s.Starts,
		Particles:       s.Particles,
	}
	err := cmp.Or(methodErr, selectorErr, searchErr,
		checkCount("precision", s.Precision, MaxPrecision),
		checkCount("maxCells", s.MaxCells, MaxCells),
		checkCount("maxIterations", s.MaxIterations, MaxIterations),
		checkCount("starts", s.Starts, MaxPoints),
		checkCount("particles", s.Particles, MaxPoints))
	switch {
	case err != nil:
	case s.TimeLimit < 0:
		err = refuse("timeLimit", "must be positive, not %v", s.TimeLimit)
	case s.GlobalConstants && !checked.Selector.UsesKappa:
		err = refuse("globalConstants", "does not work with the %s selector, which has no constants κ₁ and κ₂", checked.Selector.Name)
	case s.GlobalConstants && !entry.Grid:
		err = refuse("globalConstants", "does not work with the %s method, which has no selector", entry.Name)
	case s.RestrictFinal && !entry.Grid:
		err = refuse("restrictFinal", "does not work with the %s method, which has no grid", entry.Name)
	}
	return entry, checked, err
}
