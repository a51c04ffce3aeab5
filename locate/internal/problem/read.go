package problem

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/core"
	"example.org/spikegrid/locate/internal/background"
	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/noise"
	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/locate/internal/refit"
	"example.org/spikegrid/scene"
)

var kinds = []string{background.None, background.Constant, background.Linear, background.Smooth}

// numbers names the estimates that are written as they are.
func (e *Estimates) numbers() map[string]*float64 {
	r := &e.Rules
	return map[string]*float64{
		"noiseFloor": &r.Noise.Floor, "noiseGain": &r.Noise.Gain, "noiseBase": &r.Noise.Base, "noiseExcess": &e.Excess,
		"shapeError": &r.Share, "sigma": &r.Typical[profile.Sigma], "discount": &r.Discount, "saturation": &e.Saturation,
		"widthPrice": &r.Prices[refit.Width], "tailPrice": &r.Prices[refit.Tail], "mixPrice": &r.Prices[refit.Mix],
	}
}

func (e *Estimates) flags() map[string]*bool {
	return map[string]*bool{"hurried": &e.IsHurried, "keepsWidth": &e.Rules.KeepsWidth}
}

// write leaves out what the scene says itself, so that an edit of λ, σ or the background is followed.
func (e *Estimates) write(lambdaPerDeviation float64) map[string]float64 {
	written := map[string]float64{
		"lambdaPerDeviation": lambdaPerDeviation, "background": float64(slices.Index(kinds, e.Form.Kind)),
		"intervalsX": float64(e.Form.Intervals[0]), "intervalsY": float64(e.Form.Intervals[1]),
	}
	for name, value := range e.numbers() {
		written[name] = *value
	}
	for name, isSet := range e.flags() {
		if *isSet {
			written[name] = 1
		}
	}
	return written
}

// Read is a scene as the refit sees it.
type Read struct {
	Frame
	Estimates
	Baseline []float64 // a known background, which the field's values lack; nil for none

	setup  *scene.Setup
	scales [2]float64 // steps per unit of the domain
}

// canRead reports whether a scene has lines in a signal or spots in an image, under noise that the refit can model.
func canRead(s scene.Scene) bool {
	isLine := slices.Contains([]string{"lorentzian", "pseudo-voigt", "variable-width"}, s.Kernel.Type) && len(s.Samples) == 1
	return (isLine || s.Kernel.Type == "gaussian") && len(s.Samples) <= 2 && slices.Min(s.Samples) >= 3 && s.Constraint != "probability" &&
		(s.Loss.Type == "squares" || s.Loss.Type == "poisson") && (s.Loss.Weights == nil || s.Estimates != nil)
}

// NewRead reads a solved scene. It returns nil if that is not of a kind that [Pose] could have written.
func NewRead(setup *scene.Setup, atoms []core.Spike) *Read {
	s := setup.Scene
	if !canRead(s) {
		return nil
	}
	r := &Read{setup: setup, Frame: Frame{Field: &field.Field{Dim: len(s.Samples), Axes: [2][]float64{1: {0}}}, Measurements: setup.Measurements}}
	for d, positions := range setup.Positions {
		step := field.Step(positions)
		if !slices.IsSorted(positions) || step == 0 {
			return nil
		}
		r.Axes[d] = make([]float64, len(positions))
		for i, x := range positions {
			r.Axes[d][i] = (x - positions[0]) / step
		}
		r.scales[d] = 1 / step
	}
	r.Values, r.Present = slices.Clone(setup.Measurements), make([]bool, len(setup.Measurements))
	for i, v := range r.Values {
		r.Present[i] = !math.IsNaN(v) && (setup.Problem.Weights == nil || setup.Problem.Weights[i] > 0)
	}
	if !slices.Contains(r.Present, true) {
		return nil
	}
	r.Bridge()

	r.Form = formOf(s)
	isPlanned := r.readEstimates(s.Estimates)
	if kind := int(s.Estimates["background"]); isPlanned && s.Background.Values != nil && kind >= 0 && kind < len(kinds) {
		// That loss holds a rough background fixed, which the refit can do better.
		r.Form = background.Form{Kind: kinds[kind]}
		for d, name := range []string{"intervalsX", "intervalsY"}[:r.Dim] {
			r.Form.Intervals[d] = min(max(int(s.Estimates[name]), 1), s.Samples[d])
		}
	} else if r.Baseline = setup.Problem.Baseline; r.Baseline != nil {
		for i, known := range r.Baseline {
			r.Values[i] -= known
		}
	}
	r.readKernel(s.Kernel)
	if r.Rules.Signed = s.Constraint == "signed"; isPlanned {
		r.Rules.Threshold = s.Lambda / s.Estimates["lambdaPerDeviation"]
	} else {
		r.estimate(atoms)
	}
	return r
}

func formOf(s scene.Scene) background.Form {
	form := background.Form{Kind: s.Background.Fit}
	if s.Background.Smooth != nil {
		form.Kind = background.Smooth
		copy(form.Intervals[:], s.Background.Smooth.Intervals)
	} else if form.Kind == "cubic" {
		form = background.Form{Kind: background.Smooth, Intervals: [2]int{1, 1}}
	}
	return form
}

// readEstimates reports whether they are all there, and can be used.
func (r *Read) readEstimates(written map[string]float64) bool {
	var e Estimates
	for name, value := range e.numbers() {
		number, ok := written[name]
		if *value = number; !ok || number < 0 && name != "noiseBase" && name != "saturation" {
			return false
		}
	}
	if !(e.Rules.Noise.Floor > 0 && e.Excess > 0 && e.Rules.Typical[profile.Sigma] > 0 && written["lambdaPerDeviation"] > 0) {
		return false
	}
	for name, isSet := range e.flags() {
		*isSet = written[name] != 0
	}
	e.Form = r.Form
	r.Estimates = e
	return true
}

func (r *Read) readKernel(k scene.Kernel) {
	typical := &r.Rules.Typical
	for d := range r.Dim {
		if len(k.Sigma) > 0 {
			typical[profile.Sigma+d] = k.Sigma[min(d, len(k.Sigma)-1)] * r.scales[d]
		} else if typical[profile.Sigma] == 0 {
			typical[profile.Sigma] = math.Sqrt(k.Widths[0]*k.Widths[1]) * r.scales[d]
		}
	}
	if typical[profile.Mix] = Mix(k); r.Dim == 2 {
		r.Rules.Prices[refit.Tail], r.Rules.Prices[refit.Mix] = 0, 0
	}
}

// estimate makes rules for a scene that brings none, from what the atoms leave.
// Its kernel is taken at its word, and its λ says what is too faint.
func (r *Read) estimate(atoms []core.Spike) {
	r.Excess, r.Saturation = 1, math.Inf(1)
	if r.setup.Scene.Kernel.Widths != nil {
		r.Rules.Prices[refit.Width] = 4
	}
	least := noise.Least(r.Field)
	r.Rules.Noise = noise.Model{Floor: least}
	r.Rules.Noise = noise.Estimate([]noise.Residual{r.Model(atoms).Residual()}, least)
	r.Rules.Threshold = math.Sqrt(refit.PairPrice)
	if r.setup.Scene.Loss.Type == "squares" {
		deviation := math.Sqrt(r.Rules.Noise.Variance(field.Quantile(r.Values, 0.5)))
		r.Rules.Threshold = max(r.Rules.Threshold, r.setup.Scene.Lambda/(math.Sqrt2*deviation*r.peak()*normOf(r.Field, r.Rules.Typical)))
	}
}

// Position converts a point of the field to the units of the scene's file.
func (r *Read) Position(point [2]float64) []float64 {
	position := make([]float64, r.Dim)
	for d := range position {
		position[d] = r.setup.Positions[d][0] + point[d]/r.scales[d]
	}
	return r.setup.Scene.FileUnits(position)
}

// Step is the length of a step along an axis, in those units.
func (r *Read) Step(d int) float64 {
	length := 1.0
	if axes := r.setup.Scene.Axes; d < len(axes) && axes[d].Length != 0 {
		length = axes[d].Length
	}
	return math.Abs(length) / r.scales[d]
}

// Model returns the solver's atoms as sources, with the background that fits under them.
func (r *Read) Model(atoms []core.Spike) *refit.Model {
	var sources []refit.Source
	widths, peak := r.setup.Scene.Kernel.Widths, r.peak()
	for _, atom := range atoms {
		s := refit.Source{Shape: r.Rules.Typical}
		for d := range r.Dim {
			s.Shape[profile.X+d] = (atom.Position[d] - r.setup.Positions[d][0]) * r.scales[d]
		}
		if s.Shape[profile.Amplitude] = atom.Weight * peak; widths != nil {
			ratio := math.Pow(widths[1]/widths[0], atom.Position[1])
			s.Own, s.Shape[profile.Sigma] = refit.Width.Set(), widths[0]*ratio*r.scales[0]
			s.Shape[profile.Amplitude] /= math.Sqrt(ratio)
		}
		sources = append(sources, s)
	}
	basis := background.NewBasis(r.Field, r.Form)
	m := refit.New(r.Field, r.Rules, basis, make([]float64, basis.Len()), sources)
	m.FitBackground()
	return m
}

func (r *Read) peak() float64 {
	if r.setup.Scene.Kernel.Widths != nil {
		return cmp.Or(r.setup.Scene.Kernel.Amplitude, 1)
	}
	return Peak(r.setup)
}

// Peak returns the height of a source of weight 1, for a kernel that has a σ.
func Peak(setup *scene.Setup) float64 {
	peak, value := 1.0, []float64{0}
	for d, axis := range setup.Problem.Kernel {
		axis.Eval(0, setup.Positions[d][0], value)
		peak *= value[0]
	}
	return peak
}

// Mix returns a kernel's Lorentzian share.
func Mix(k scene.Kernel) float64 {
	if k.Type == "lorentzian" {
		return 1
	}
	return *cmp.Or(k.Mix, new(0.0))
}
