package scene

import (
	"cmp"
	"math"

	"example.org/spikegrid/core"
)

const (
	maxText     = 1000 // bytes of a name or a label
	maxPosition = 1e6  // distance of a sample from the origin of the unit domain
	maxUnit     = 1e150
	maxSeconds  = 1e9

	// maxMegabytes keeps a stranger's scene from asking for more than a small machine has.
	maxMegabytes = 2048
)

// check refuses what core cannot see, and whatever would be costly or unsafe to
// build. It allocates nothing. The rest is left to core, so that each rule has one home.
func (s Scene) check(t kernelType) error {
	if s.Version != Version {
		return refuseVersion(float64(s.Version))
	}
	total, err := s.countSamples()
	if err != nil {
		return err
	}
	return cmp.Or(
		checkText("name", s.Name),
		s.checkAxes(t),
		t.check(s),
		s.checkSpikes(t),
		s.checkMeasurements(total),
		s.Noise.check(total),
		s.Background.check(len(s.Samples), total),
		s.Loss.check(),
		within("limits.seconds", s.Limits.Seconds, 0, maxSeconds),
		within("limits.megabytes", float64(s.Limits.Megabytes), 0, maxMegabytes),
	)
}

func (s Scene) countSamples() (int, error) {
	if len(s.Samples) < 1 || len(s.Samples) > 3 {
		return 0, refuse("samples", "must hold 1, 2 or 3 numbers, one per axis, not %d", len(s.Samples))
	}
	total := 1.0
	for d, n := range s.Samples {
		if err := within(element("samples", d), float64(n), 1, core.MaxSamples); err != nil {
			return 0, err
		}
		total *= float64(n)
	}
	if total > core.MaxSamples {
		return 0, refuse("samples", "must come to at most %d in all, not %s", core.MaxSamples, number(total))
	}
	return int(total), nil
}

func checkText(field, text string) error {
	if len(text) > maxText {
		return refuse(field, "must be at most %d bytes long, not %d", maxText, len(text))
	}
	return nil
}

func (s Scene) checkAxes(t kernelType) error {
	if len(s.Axes) != 0 && len(s.Axes) != len(s.Samples) {
		return refuse("axes", "must have one entry per axis (%d), not %d", len(s.Samples), len(s.Axes))
	}
	for d, a := range s.Axes {
		path := element("axes", d)
		if err := cmp.Or(
			a.checkPositions(path, s.Samples[d], !t.curve),
			within(path+".origin", a.Origin, -maxUnit, maxUnit),
			within(path+".length", a.Length, -maxUnit, maxUnit),
			checkText(path+".label", a.Label),
		); err != nil {
			return err
		}
	}
	return nil
}

func (a Axis) checkPositions(path string, n int, ordered bool) error {
	if a.Positions == nil {
		return cmp.Or(
			within(path+".first", a.First, -maxPosition/2, maxPosition/2),
			within(path+".step", a.Step, 0, maxPosition/2/float64(n)),
		)
	}
	path += ".positions"
	if a.First != 0 || a.Step != 0 {
		return refuse(path, "cannot be given together with first or step")
	}
	if len(a.Positions) != n {
		return refuse(path, "must hold %d numbers, one per sample on the axis, not %d", n, len(a.Positions))
	}
	for i := 1; ordered && i < n; i++ {
		if a.Positions[i] < a.Positions[i-1] {
			return refuse(element(path, i), "must not be below the position before it")
		}
	}
	return allWithin(path, a.Positions, maxPosition)
}

func (s Scene) checkSpikes(t kernelType) error {
	if len(s.Spikes) > MaxSpikes {
		return refuse("spikes", "has more than the limit of %d entries", MaxSpikes)
	}
	for i, spike := range s.Spikes {
		switch n := len(spike.Position); {
		case n == len(s.Samples)+t.extraAxes():
		case t.extraAxes() > 0:
			return refuse(element("spikes", i)+".position", "must have %d coordinates for the %s kernel, one per axis and then u, not %d", len(s.Samples)+1, t.name, n)
		default:
			return refuse(element("spikes", i)+".position", "must have one coordinate per axis (%d), not %d", len(s.Samples), n)
		}
		for d, x := range spike.Position {
			if !(x >= -1 && x <= 2) {
				return refuse(element(element("spikes", i)+".position", d), "must be in or near the unit domain, between -1 and 2, not %s", number(x))
			}
		}
		if !(math.Abs(spike.Weight) <= core.MaxMagnitude) {
			return within(element("spikes", i)+".weight", spike.Weight, -core.MaxMagnitude, core.MaxMagnitude)
		}
	}
	return nil
}

func (s Scene) checkMeasurements(total int) error {
	if s.Measurements != nil && len(s.Measurements) != total {
		return refuse("measurements", "must hold %d numbers, one per sample, not %d", total, len(s.Measurements))
	}
	for m, y := range s.Measurements {
		if math.Abs(y) > core.MaxMagnitude {
			return within(element("measurements", m), y, -core.MaxMagnitude, core.MaxMagnitude)
		}
	}
	return nil
}

func (l Loss) check() error {
	switch {
	case l.Delta != 0 && (l.Type == "squares" || l.Type == "poisson" || l.Type == "ball"):
		return refuse("loss.delta", "belongs to the huber loss, not to %s; leave it out", l.Type)
	case l.Radius != 0 && (l.Type == "squares" || l.Type == "poisson" || l.Type == "huber"):
		return refuse("loss.radius", "belongs to the ball loss, not to %s; leave it out", l.Type)
	}
	return nil
}
