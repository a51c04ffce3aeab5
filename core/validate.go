package core

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/core/internal/loss"
	"example.org/spikegrid/core/internal/model"
)

// Validate returns the *[FieldError] that [New] would, without setting anything up.
func Validate(p Problem, s Settings) error {
	if _, _, err := p.check(); err != nil {
		return err
	}
	_, _, err := s.check(p.operator())
	return err
}

func (p Problem) samples() int {
	total := 1
	for _, n := range p.shape() {
		total *= n
	}
	return total
}

// checkSamples checks a vector with one value per sample.
func (p Problem) checkSamples(field string, values []float64) error {
	if len(values) != p.samples() {
		return refuse(field, "must have %d values, one per sample, not %d", p.samples(), len(values))
	}
	for m, v := range values {
		if !(math.Abs(v) <= MaxMagnitude) && (field != "measurements" || !p.missing(m)) {
			return refuse(field, "value %d must be a number of size at most %g, not %v", m, float64(MaxMagnitude), v)
		}
	}
	return nil
}

func (p Problem) missing(m int) bool {
	return p.Missing != nil && p.Missing[m] || m < len(p.Weights) && p.Weights[m] == 0
}

func (p Problem) checkWeights() error {
	if len(p.Weights) != p.samples() {
		return refuse("weights", "must have %d values, one per sample, not %d", p.samples(), len(p.Weights))
	}
	for m, w := range p.Weights {
		if w != 0 && !(w >= 1/MaxMagnitude && w <= MaxMagnitude) {
			return refuse("weights", "value %d must be 0, or between %g and %g, not %v", m, 1/MaxMagnitude, float64(MaxMagnitude), w)
		}
	}
	return nil
}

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
	if err := p.checkKernel(); err != nil {
		return c, l, err
	}
	if p.Missing != nil && len(p.Missing) != p.samples() {
		return c, l, refuse("missing", "must have %d values, one per sample, not %d", p.samples(), len(p.Missing))
	}
	constraint, constraintErr := choose("constraint", p.Constraint, Constraints())
	term, lossErr := choose("loss", p.Loss, Losses())
	err = cmp.Or(p.checkSamples("measurements", p.Measurements), checkPositive("lambda", p.Lambda),
		checkPositive("huberDelta", p.HuberDelta), constraintErr, lossErr)
	if p.Baseline != nil {
		err = cmp.Or(err, p.checkSamples("baseline", p.Baseline))
	}
	if p.BaselineRounding != nil {
		err = cmp.Or(err, p.checkSamples("baselineRounding", p.BaselineRounding))
	}
	if p.Weights != nil {
		err = cmp.Or(err, p.checkWeights())
	}
	if !(p.Radius >= 0 && p.Radius <= MaxMagnitude) {
		err = cmp.Or(err, refuse("radius", "must be between 0 and %g, not %v", float64(MaxMagnitude), p.Radius))
	}
	if err == nil {
		err = p.checkBackground()
	}
	c, l = model.Constraints[constraint], loss.Table[term]
	if err == nil && l.Counts {
		err = p.checkCounts(c, l.Name)
	}
	return c, l, err
}

// checkCounts makes sure that the model stays positive, whatever the measure.
func (p Problem) checkCounts(c model.Constraint, name string) error {
	least := 0.0
	if p.Smooth != nil {
		floor, _ := p.smoothRange()
		least = slices.Min(floor)
	}
	switch {
	case !c.Nonnegative:
		return refuse("loss", "%s does not work with the %s constraint, which could make the expected counts negative", name, c.Name)
	case len(p.Background) > 0:
		return refuse("loss", "%s does not work with a fitted background that has no floor; give a known or a smooth one", name)
	case p.Baseline == nil && p.Smooth == nil:
		return refuse("loss", "%s needs a known background above 0", name)
	case p.goesNegative():
		return refuse("loss", "%s does not work with a kernel that takes negative values", name)
	}
	for m, y := range p.Measurements {
		switch {
		case p.missing(m):
		case y < 0:
			return refuse("measurements", "must not be negative with the %s loss, but value %d is %v", name, m, y)
		case p.Smooth != nil && !(p.baseline(m)+least > 1e-12*max(y, math.Abs(least))):
			return refuse("smooth.floor", "must keep the background above 0 with the %s loss, and above 1e-12 of the count, but lets it fall to %v at sample %d", name, p.baseline(m)+least, m)
		case p.Smooth == nil && !(p.Baseline[m] > 1e-12*y):
			return refuse("baseline", "must be above 0 with the %s loss, and above 1e-12 of the count, but value %d is %v", name, m, p.Baseline[m])
		}
	}
	return nil
}
