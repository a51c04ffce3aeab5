package locate

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"example.org/spikegrid/core"
	"example.org/spikegrid/input"
)

// fewestSamples along an axis determine a source's position and weight.
const fewestSamples = 3

// mostPhotons keeps a count within the solver's range of the least background.
const mostPhotons = 1e12

// window is the part of a frame that is solved, measured in samples so that no
// estimate depends on the file's units.
type window struct {
	*field
	origin    [2]float64 // the file's coordinates of the field's 0
	unit      float64    // one sample in the file's units
	sigmaUnit float64    // and in the units of Options.Sigma
	labels    [2]string
	missing   int
	notes     []string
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
	w := &window{field: &field{dim: dim, axes: [2][]float64{nil, {0}}}}
	var first [2]int
	for d := range dim {
		if first[d], w.axes[d], err = crop(coordinates(frame, d, o.PixelSize), o.Crop, d); err != nil {
			return nil, err
		}
	}
	if samples := len(w.axes[0]) * len(w.axes[1]); o.MaxSamples > 0 && samples > o.MaxSamples {
		return nil, refuse("crop", "is needed, as %d samples are more than the %d that can be solved here", samples, o.MaxSamples)
	}
	if err := w.measureInSamples(frame, o.PixelSize); err != nil {
		return nil, err
	}
	for y := range w.axes[1] {
		w.values = append(w.values, frame.Values[(first[1]+y)*frame.Size[0]+first[0]:][:len(w.axes[0])]...)
	}
	return w, w.calibrate(o)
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
	case dim == 2 && o.Shape != "gaussian":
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
	w.unit, w.sigmaUnit, w.labels = pixelSize, 1, [2]string{"x", "y"}
	if w.dim == 1 {
		var steps []float64
		for i, x := range w.axes[0][1:] {
			if step := x - w.axes[0][i]; step > 0 {
				steps = append(steps, step)
			}
		}
		if len(steps) < fewestSamples-1 {
			return fmt.Errorf("x takes fewer than %d different values", fewestSamples)
		}
		w.unit = quantile(steps, 0.5)
		w.sigmaUnit, w.labels[0] = w.unit, frame.XLabel
		const mostSteps = 1e8 // beyond it a sample's step is finer than the finest cell
		if span := w.axes[0][len(w.axes[0])-1] - w.axes[0][0]; !(span <= mostSteps*w.unit) {
			return refuse("crop", "x spans %.3g, over %g times its usual step: crop it", span, mostSteps)
		}
	}
	for d := range w.dim {
		w.origin[d] = w.axes[d][0]
		for i, x := range w.axes[d] {
			if w.axes[d][i] = (x - w.origin[d]) / w.unit; w.dim == 2 {
				w.axes[d][i] = float64(i)
			}
		}
	}
	return nil
}

// calibrate applies the offset and the gain, and sets missing samples aside.
func (w *window) calibrate(o Options) error {
	w.counts = make([]float64, len(w.values))
	negative := 0
	for i, v := range w.values {
		switch v = (v - o.Offset) / o.Gain; {
		case math.IsNaN(v):
			w.values[i] = 0
			w.missing++
			continue
		case math.Abs(v) > core.MaxMagnitude:
			return fmt.Errorf("the value %g is above the limit of %g", v, core.MaxMagnitude)
		case v > mostPhotons && o.Loss == "poisson":
			return refuse("loss", "poisson is for counts of at most %g, not %g: set the gain", mostPhotons, v)
		case v < 0 && o.Loss == "poisson":
			v = 0
			negative++
		}
		w.values[i], w.counts[i] = v, 1
	}
	switch {
	case len(w.values)-w.missing < fewestSamples:
		return fmt.Errorf("%d of the %d samples are missing, which leaves too few", w.missing, len(w.values))
	case negative > len(w.values)/3:
		return refuse("loss", "poisson is for counts, but %d of the %d values are below 0", negative, len(w.values))
	case negative > 0:
		w.notes = append(w.notes, fmt.Sprintf("values below 0 count as 0 photons: %d", negative))
	}
	if w.missing > 0 {
		w.notes = append(w.notes, fmt.Sprintf("missing samples, left out of the fit: %d of %d", w.missing, len(w.values)))
	}
	return nil
}
