// Package noise yields the noise model: how a sample's variance depends on its
// level, and how far noise alone reaches in a frame.
package noise

import (
	"math"

	"example.org/spikegrid/locate/internal/field"
)

// Model gives a sample the variance Floor + Gain·(level − Base), and Floor below Base.
type Model struct {
	Floor, Gain, Base float64
}

// Variance is that of a sample whose mean is level.
func (m Model) Variance(level float64) float64 {
	if level > m.Base {
		return m.Floor + m.Gain*(level-m.Base)
	}
	return m.Floor
}

// Between is the variance a third of the way from a fit to a value of which it
// leaves left. The square of left over it is close to the deviance of counts.
func (m Model) Between(value, left float64) float64 { return m.Variance(value - left*(2.0/3)) }

// Times returns the model with every variance multiplied.
func (m Model) Times(factor float64) Model { return Model{m.Floor * factor, m.Gain * factor, m.Base} }

// Residual is data, and what a fit leaves of them. Before any fit that is the data.
type Residual struct {
	Data *field.Field
	Left []float64
}

// detail is a squared fourth difference along each axis, which keeps the noise at
// its size and passes no cubic, with the mean of the data and of the fit under it.
type detail struct{ square, data, fit float64 }

// reading is a detail's square at a level.
type reading struct{ square, level float64 }

// A square counts for at most clip variances, so that outliers and what is left
// of sources do little harm. That keeps the share kept of Gaussian noise's variance.
const clip, kept = 12, 0.999

// Estimate fits the model to the differences between neighbouring samples, so it
// takes them to be independent. Its floor is at least least.
func Estimate(frames []Residual, least float64) Model {
	var details []detail
	for _, frame := range frames {
		details = frame.details(details)
	}
	if len(details) == 0 {
		return Model{Floor: least}
	}
	// The fit gives the level without noise. Where it is flat, counts still show
	// their gain, since they scatter more where they happen to be high.
	readings := readingsOf(details, func(d detail) float64 { return d.fit })
	if model, isClear := growing(readings, least); isClear {
		return model
	}
	readings = readingsOf(details, func(d detail) float64 { return d.data })
	if model, isClear := growing(readings, least); isClear {
		return model
	}
	flat := firstGuess(readings, least)
	for range 3 {
		flat, _ = flat.refitted(readings, least, false)
	}
	flat.Floor = max(flat.Floor, least)
	return flat
}

// readingsOf keeps a few thousand, and all at the highest levels, which tell the gain.
func readingsOf(details []detail, level func(detail) float64) (readings []reading) {
	const enough = 1 << 13
	levels := make([]float64, len(details))
	for i, d := range details {
		levels[i] = level(d)
	}
	high, stride := field.Quantile(levels, 0.97), max(len(details)/enough, 1)
	for i, d := range details {
		if levels[i] > high || i%stride == 0 {
			readings = append(readings, reading{d.square, levels[i]})
		}
	}
	return readings
}

const medianSquare = 0.455 // of a standard normal

func firstGuess(readings []reading, least float64) Model {
	squares, levels := make([]float64, len(readings)), make([]float64, len(readings))
	for i, r := range readings {
		squares[i], levels[i] = r.square, r.level
	}
	return Model{Floor: max(field.Quantile(squares, 0.5)/medianSquare, least), Base: field.Quantile(levels, 0.01)}
}

// growing fits a model with a gain, and reports whether that is clearly above 0.
func growing(readings []reading, least float64) (model Model, isClear bool) {
	model, significance := firstGuess(readings, least), 0.0
	for range 12 {
		last := model
		model, significance = model.refitted(readings, least, true)
		if math.Abs(model.Gain-last.Gain) <= 0.02*last.Gain && math.Abs(model.Floor-last.Floor) <= 0.02*max(last.Floor, least) {
			break
		}
	}
	// A gain that is too low splits bright sources, so it is raised by its standard error, up to a seventh.
	model.Gain *= 1 + 1/max(significance, 7)
	if model.Floor < least && model.Gain > 0 {
		model.Floor, model.Base = least, model.Base+(least-model.Floor)/model.Gain
	}
	return model, significance > 3
}

// refitted takes one step towards the most likely model. It also returns the gain over its standard error.
func (m Model) refitted(readings []reading, least float64, grows bool) (next Model, significance float64) {
	var n, x, y, xx, xy float64
	unit := max(m.Floor, least)
	for _, d := range readings {
		variance, above := m.Variance(d.level), d.level-m.Base
		if above < 0 {
			above = 0
		}
		if variance < least {
			variance = least
		}
		// Where counts are few a square scatters more than under Gaussian noise, and its level is less sure.
		scatter := variance + min(2*m.Gain*m.Gain, 100*variance)
		if most := clip * (variance + scatter/8); d.square > most {
			d.square = most
		}
		w := unit * unit / (variance * scatter)
		n, x, y, xx, xy = n+w, x+w*above, y+w*d.square, xx+w*above*above, xy+w*above*d.square
	}
	next, spread := Model{Base: m.Base}, xx-x*x/n
	if grows && spread > 0 {
		next.Gain = max((xy-x*y/n)/spread/kept, 0)
	}
	// A step goes only part of the way to a floor of 0, which would give the lowest readings all the weight.
	if next.Floor = (y/kept - next.Gain*x) / n; next.Floor < m.Floor/4 {
		if next.Floor = m.Floor / 4; next.Gain > 0 {
			next.Gain = max(xy/kept-next.Floor*x, 0) / xx
		}
	}
	return next, next.Gain / unit * math.Sqrt(max(spread, 0)/(2*overlap))
}

// overlap is how many neighbouring fourth differences say as much as one independent value.
const overlap = 2.6

// details appends those of a frame, passing over absent samples. Of a large
// image it takes only some rows.
func (r Residual) details(details []detail) []detail {
	const most, short = 1 << 16, 10 // a shorter axis holds too few fourth differences
	f, width, height := r.Data, r.Data.Width(), len(r.Data.Axes[1])
	weights := []float64{1}
	if height >= short {
		weights = []float64{1 / math.Sqrt(70), -4 / math.Sqrt(70), 6 / math.Sqrt(70), -4 / math.Sqrt(70), 1 / math.Sqrt(70)}
	}
	line := make([]detail, 0, width) // a row of differences down the columns, not yet squared
	for y := 0; y+len(weights) <= height; y += max(len(f.Values)/most, 1) {
		line = line[:0]
		for x := range width {
			var d detail
			isWhole := true
			for k, w := range weights {
				i := (y+k)*width + x
				d.square, d.data, d.fit, isWhole = d.square+w*r.Left[i], d.data+w*w*f.Values[i], d.fit+w*w*(f.Values[i]-r.Left[i]), isWhole && f.Present[i]
			}
			if isWhole {
				line = append(line, d)
			}
		}
		for x := 1; x < len(line) && len(line) < short; x++ {
			a, b := line[x-1], line[x]
			details = append(details, detail{(a.square - b.square) * (a.square - b.square) / 2, (a.data + b.data) / 2, (a.fit + b.fit) / 2})
		}
		for x := 0; x+5 <= len(line) && len(line) >= short; x++ {
			l := line[x : x+5]
			d := l[0].square + l[4].square - 4*(l[1].square+l[3].square) + 6*l[2].square
			details = append(details, detail{
				d * d / 70,
				(l[0].data + l[4].data + 16*(l[1].data+l[3].data) + 36*l[2].data) / 70,
				(l[0].fit + l[4].fit + 16*(l[1].fit+l[3].fit) + 36*l[2].fit) / 70,
			})
		}
	}
	return details
}

// As shares of the data's range: noise below finest is only arithmetic. Data that
// have none are simulated, and are given enough to cover a spline's error.
const finest, noiseless = 3e-7, 2e-4

// Median returns the constant noise of a field's typical sample, with a variance of at least least.
func Median(f *field.Field, least float64) Model {
	return Model{Floor: max(field.Quantile(squares(f), 0.5)/medianSquare, least)}
}

// squares returns those of a field's details.
func squares(f *field.Field) (squares []float64) {
	for _, d := range (Residual{f, f.Values}).details(nil) {
		squares = append(squares, d.square)
	}
	return squares
}

// Least returns the variance below which data are not to be trusted: that of the
// step to which they appear to be rounded, or else of the fits' own precision.
func Least(f *field.Field) float64 {
	lo, hi := f.Span()
	step, whole, previous := math.Inf(1), true, math.NaN()
	for i, v := range f.Values {
		if f.Present[i] {
			if gap := math.Abs(v - previous); gap > 0 && gap < step {
				step = gap
			}
			previous, whole = v, whole && v == math.Trunc(v)
		}
	}
	// A lone spike on a flat ground is a signal, and not the step.
	if most := (hi - lo) / 32; step > most {
		if step = most; whole && hi > lo {
			step = max(most, 1)
		}
	}
	deviation := max(step/math.Sqrt(12), finest*(hi-lo), 1e-11*max(-lo, hi))
	if !whole && math.Sqrt(field.Quantile(squares(f), 0.25)) < finest*(hi-lo) {
		deviation = max(deviation, noiseless*(hi-lo))
	}
	if deviation == 0 {
		return 1
	}
	return deviation * deviation
}
