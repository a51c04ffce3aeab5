package locate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"example.org/spikegrid/core"
	"example.org/spikegrid/input"
	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/outlier"
	"example.org/spikegrid/locate/internal/problem"
)

// fewestSamples along an axis determine a source's position and weight.
const fewestSamples = 3

// mostPhotons keeps a count within the solver's range of the least background.
const mostPhotons = 1e12

// window is the part of a frame that is solved, in photons if the gain is known.
type window struct {
	problem.Frame
	sampling

	missing, negative, saturated int     // samples
	saturation                   float64 // the least saturated value
}

func (l *Locator) window(index int) (*window, error) {
	frame, err := l.stack.Frame(index)
	if err != nil {
		return nil, err
	}
	o, dim := l.options, len(frame.Size)
	if err := checkFrame(frame, o); err != nil {
		return nil, err
	}
	w := &window{Frame: problem.Frame{Field: &field.Field{Dim: dim, Axes: [2][]float64{1: {0}}}}}
	var first [2]int
	for d := range dim {
		if first[d], w.Axes[d], err = crop(coordinates(frame, d, o.PixelSize), o.Crop, d); err != nil {
			return nil, err
		}
	}
	if samples := len(w.Axes[0]) * len(w.Axes[1]); o.MaxSamples > 0 && samples > o.MaxSamples {
		return nil, refuse("crop", "is needed, as %d samples are more than the %d that can be solved here", samples, o.MaxSamples)
	}
	if err := w.measureInSamples(frame, o.PixelSize); err != nil {
		return nil, err
	}
	w.size = w.Whole()
	w.Measurements = make([]float64, 0, w.Whole().Len())
	for y := range w.Axes[1] {
		w.Measurements = append(w.Measurements, frame.Values[(first[1]+y)*frame.Size[0]+first[0]:][:len(w.Axes[0])]...)
	}
	if err := w.calibrate(o); err != nil {
		return nil, err
	}
	w.removeSaturated((cmp.Or(frame.Saturation, math.Inf(1)) - o.Offset) / o.Gain)
	return w, w.checkSigma(o.Sigma)
}

func checkFrame(frame *input.Frame, o Options) error {
	dim, samples := len(frame.Size), 1
	for _, n := range frame.Size {
		samples *= min(max(n, 0), input.MaxSamples)
	}
	switch {
	case dim < 1 || dim > 2 || samples != len(frame.Values):
		return refuse("frame", "must be a signal or an image, but has %d values and the size %v", len(frame.Values), frame.Size)
	case frame.X != nil && (dim != 1 || len(frame.X) != samples || !slices.IsSorted(frame.X)):
		return refuse("frame", "x must have one value per sample of a signal, and never decrease")
	case slices.Min(frame.Size) < fewestSamples:
		return fmt.Errorf("the data have %d samples along an axis, and a source takes at least %d", slices.Min(frame.Size), fewestSamples)
	case dim == 2 && o.Shape != "gaussian" && o.Shape != "auto":
		return refuse("shape", "%s is for signals; an image takes gaussian", o.Shape)
	case dim == 1 && o.PixelSize != 1:
		return refuse("pixelSize", "is for images, and this is a signal")
	case len(o.Crop) != 0 && len(o.Crop) != 2*dim:
		return refuse("crop", "must be %s", []string{1: "x0, x1 for a signal", 2: "x0, x1, y0, y1 for an image"}[dim])
	}
	return nil
}

// coordinates returns where the samples lie along an axis, in the file's units.
func coordinates(frame *input.Frame, d int, pixelSize float64) []float64 {
	if frame.X != nil {
		return slices.Clone(frame.X)
	}
	axis := make([]float64, frame.Size[d])
	for i := range axis {
		if axis[i] = float64(i); len(frame.Size) == 2 {
			axis[i] = (axis[i] + 0.5) * pixelSize
		}
	}
	return axis
}

func crop(axis, limits []float64, d int) (first int, kept []float64, err error) {
	if len(limits) == 0 {
		return 0, axis, nil
	}
	lo, hi := min(limits[2*d], limits[2*d+1]), max(limits[2*d], limits[2*d+1])
	first = sort.SearchFloat64s(axis, lo)
	end := sort.Search(len(axis), func(i int) bool { return axis[i] > hi })
	if end-first < fewestSamples {
		return 0, nil, refuse("crop", "keeps fewer than %d samples along %c, where they lie from %.6g to %.6g",
			fewestSamples, "xy"[d], axis[0], axis[len(axis)-1])
	}
	return first, axis[first:end], nil
}

func (w *window) measureInSamples(frame *input.Frame, pixelSize float64) error {
	w.Unit, w.sigmaUnit, w.Labels = pixelSize, 1, [2]string{"x", "y"}
	if w.Dim == 1 {
		if len(slices.Compact(slices.Clone(w.Axes[0]))) < fewestSamples {
			return fmt.Errorf("x takes fewer than %d different values", fewestSamples)
		}
		w.Unit = field.Step(w.Axes[0])
		w.sigmaUnit, w.Labels[0] = w.Unit, frame.XLabel
		const mostSteps = 1e8 // beyond it a sample's step is finer than the finest cell
		if span := w.Axes[0][len(w.Axes[0])-1] - w.Axes[0][0]; !(span <= mostSteps*w.Unit) {
			return refuse("crop", "x spans %.3g, over %g times its usual step: crop it", span, mostSteps)
		}
	}
	for d := range w.Dim {
		w.Origin[d] = w.Axes[d][0]
		for i, x := range w.Axes[d] {
			if w.Axes[d][i] = (x - w.Origin[d]) / w.Unit; w.Dim == 2 {
				w.Axes[d][i] = float64(i)
			}
		}
	}
	return nil
}

// calibrate applies the offset and the gain, and sets missing samples aside.
func (w *window) calibrate(o Options) error {
	isPoisson, isRaw := o.Loss == "poisson", o.Offset == 0 && o.Gain == 1
	w.Present = make([]bool, len(w.Measurements))
	for i, v := range w.Measurements {
		if !isRaw {
			v = (v - o.Offset) / o.Gain
		}
		switch {
		case math.IsNaN(v):
			w.missing++
			continue
		case math.Abs(v) > core.MaxMagnitude:
			return fmt.Errorf("the value %g is above the limit of %g", v, core.MaxMagnitude)
		case isPoisson && v > mostPhotons:
			return refuse("loss", "poisson is for counts of at most %g, not %g: set the gain", mostPhotons, v)
		case isPoisson && v < 0:
			v = 0
			w.negative++
		}
		w.Measurements[i], w.Present[i] = v, true
	}
	switch n := len(w.Measurements); {
	case n-w.missing < fewestSamples:
		return fmt.Errorf("%d of the %d samples are missing, which leaves too few", w.missing, n)
	case w.negative > n/3:
		return refuse("loss", "poisson is for counts, but %d of the %d values are below 0", w.negative, n)
	}
	w.Values = slices.Clone(w.Measurements)
	w.Bridge()
	return nil
}

func (w *window) removeSaturated(full float64) {
	samples := outlier.Saturated(w.Field, full)
	w.Remove(samples)
	w.saturated, w.saturation = len(samples), 2*core.MaxMagnitude
	for _, i := range samples {
		w.saturation = min(w.saturation, w.Values[i])
	}
}

// checkSigma refuses a given σ that seems to be in other units.
func (w *window) checkSigma(given float64) error {
	const narrowest = 0.1
	sigma, unit := given/w.sigmaUnit, []string{1: "x units", 2: "pixels"}[w.Dim]
	switch widest := max(w.Extent(0), w.Extent(1)); {
	case given > 0 && sigma < narrowest:
		return refuse("sigma", "is %g, under a tenth of the step between samples: give it in %s", given, unit)
	case sigma > widest:
		return refuse("sigma", "is %g, wider than the data (%.4g): give it in %s", given, widest*w.sigmaUnit, unit)
	}
	return nil
}
