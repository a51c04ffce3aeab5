package scene

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"time"

	"example.org/spikegrid/core"
)

// Setup is a valid scene, posed for package core: pass Problem and Settings to
// [core.New]. It shares lists with the scene that it was built from.
type Setup struct {
	// Scene has its defaults filled in, but for those that follow other fields
	// (amplitude, step, starts, particles, limits), so that it can be edited.
	Scene Scene

	Problem  core.Problem
	Settings core.Settings

	Positions    [][]float64 // of the samples along each axis, in the unit domain
	Measurements []float64   // given or simulated, with NaN for a missing sample

	kernel kernelType
}

// Build checks every value of the scene, simulates its measurements if it has
// none, and poses its problem. It is the one validator: [core.New] accepts
// whatever it returns.
func (s Scene) Build() (*Setup, error) {
	t, err := findKernel(s.Kernel.Type)
	if err != nil {
		return nil, err
	}
	s = s.withDefaults(t)
	if err := s.check(t); err != nil {
		return nil, err
	}
	setup := &Setup{Scene: s, Settings: s.settings(), Measurements: s.Measurements, kernel: t}
	for d, n := range s.Samples {
		setup.Positions = append(setup.Positions, s.axis(d).positions(n))
	}
	p := t.pose(s.Kernel, setup.Positions)
	p.Lambda, p.Constraint = s.Lambda, s.Constraint
	p.Loss, p.HuberDelta, p.Radius, p.Weights = s.Loss.Type, s.Loss.Delta, s.Loss.Radius, s.Loss.weights()
	total, _ := s.countSamples()
	s.Background.pose(&p, setup.Positions, total)
	if s.Measurements == nil {
		if setup.Measurements, err = s.simulate(p); err != nil {
			return nil, err
		}
	}
	p.Measurements, p.Missing = splitMissing(setup.Measurements)
	if err := core.Validate(p, setup.Settings); err != nil {
		return nil, s.translate(err)
	}
	setup.Problem = p
	setup.Scene.Precision = cmp.Or(s.Precision, p.Precision())
	setup.Settings.Precision = setup.Scene.Precision
	return setup, nil
}

func (s Scene) withDefaults(t kernelType) Scene {
	s.Version = cmp.Or(s.Version, Version)
	s.Kernel.Type = t.name
	if t.takes("mix") && s.Kernel.Mix == nil {
		s.Kernel.Mix = new(t.mix)
	}
	if s.Spikes == nil {
		s.Spikes = []Spike{}
	}
	s.Noise.Type = cmp.Or(s.Noise.Type, "gaussian")
	s.Background.Fit = cmp.Or(s.Background.Fit, t.defaultFit())
	s.Lambda = cmp.Or(s.Lambda, 1)
	s.Constraint = cmp.Or(s.Constraint, "signed")
	s.Loss.Type = cmp.Or(s.Loss.Type, "squares")
	if s.Loss.Type == "huber" {
		s.Loss.Delta = cmp.Or(s.Loss.Delta, 1)
	}
	s.Method = cmp.Or(s.Method, "refine")
	s.Selector = cmp.Or(s.Selector, "taylor")
	s.Search = cmp.Or(s.Search, "multi-start")
	if s.Polish == nil {
		s.Polish = new(true)
	}
	return s
}

func (t kernelType) defaultFit() string { return cmp.Or(t.fit, "none") }

func (s Scene) settings() core.Settings {
	var start *core.Start
	if s.Partition != nil || s.StartPoints != nil {
		start = &core.Start{Partition: s.Partition, Points: s.StartPoints}
	}
	return core.Settings{
		Method:          s.Method,
		Selector:        s.Selector,
		Precision:       s.Precision,
		Tolerance:       s.Tolerance,
		Start:           start,
		MaxMemory:       int64(s.Limits.Megabytes) << 20,
		NoPolish:        !*s.Polish,
		GlobalConstants: s.GlobalConstants,
		RestrictFinal:   s.RestrictFinal,
		Search:          s.Search,
		Starts:          s.Starts,
		Particles:       s.Particles,
		MaxCells:        s.Limits.Cells,
		MaxIterations:   s.Limits.Iterations,
		TimeLimit:       time.Duration(math.Ceil(s.Limits.Seconds * float64(time.Second))),
	}
}

func (l Loss) weights() []float64 {
	if l.Weights == nil {
		return nil
	}
	return *l.Weights
}

func (a Axis) positions(n int) []float64 {
	if a.Positions != nil {
		return a.Positions
	}
	positions := make([]float64, n)
	for i := range positions {
		offset := float64(i) / float64(n)
		if a.Step != 0 {
			offset = float64(float64(i) * a.Step) // the conversion rules out a fused multiply-add
		}
		positions[i] = a.First + offset
	}
	return positions
}

// splitMissing turns NaNs into zeros and a mask, without changing values.
func splitMissing(values []float64) (y []float64, missing []bool) {
	if !slices.ContainsFunc(values, math.IsNaN) {
		return values, nil
	}
	y, missing = slices.Clone(values), make([]bool, len(values))
	for m, v := range y {
		if math.IsNaN(v) {
			y[m], missing[m] = 0, true
		}
	}
	return y, missing
}

// scenePaths gives the scene's path for those fields that core names otherwise.
var scenePaths = map[string]string{
	"loss":             "loss.type",
	"huberDelta":       "loss.delta",
	"radius":           "loss.radius",
	"weights":          "loss.weights",
	"smooth":           "background.smooth",
	"smooth.intervals": "background.smooth.intervals",
	"smooth.floor":     "background.smooth.floor",
	"smooth.ceiling":   "background.smooth.ceiling",
	"maxMemory":        "limits.megabytes",
	"baseline":         "background.level",
	"background":       "background.fit",
	"missing":          "measurements",
	"maxCells":         "limits.cells",
	"maxIterations":    "limits.iterations",
	"timeLimit":        "limits.seconds",
}

// translate puts one of core's refusals in the scene's terms.
func (s Scene) translate(err error) error {
	var refusal *core.FieldError
	if !errors.As(err, &refusal) {
		return err
	}
	if refusal.Field == "measurements" && s.Measurements == nil {
		return refuse("measurements", "%s (they are simulated from spikes, background and noise)", refusal.Reason)
	}
	return refuse(cmp.Or(scenePaths[refusal.Field], refusal.Field), "%s", refusal.Reason)
}
