package plot

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawSignal draws the data with its model, over the residual.
func drawSignal(c draw.Canvas, a Answer) {
	curves, x := a.Curves, a.Curves.Axes[0]
	kept, residual := a.fitted()
	top, bottom := newPlot(""), newPlot("")
	top.Y.Label.Text, bottom.Y.Label.Text, bottom.X.Label.Text = "signal", "residual", a.Unit
	frame := func(p *plot.Plot, values ...[]float64) {
		lo, hi := span(values...)
		p.X.Min, p.X.Max = span(x)
		p.Y.Min, p.Y.Max = lo-(hi-lo)/20, hi+(hi-lo)/20
		p.Add(misfitBands(a))
	}
	frame(top, kept, curves.Fit, curves.Background)
	frame(bottom, residual)

	data := draw.LineStyle{Color: grey, Width: 0.6}
	fit := draw.LineStyle{Color: indigo, Width: 1.1}
	background := draw.LineStyle{Color: amber, Width: 1, Dashes: []vg.Length{4, 3}}
	top.Add(peaks(a), line(x, kept, data), line(x, curves.Background, background), line(x, curves.Fit, fit), signalOutliers(a))
	bottom.Add(line(x, residual, data), line([]float64{x[0], x[len(x)-1]}, []float64{0, 0}, fit))

	keys := []key{
		{"data", &plotter.Line{LineStyle: data}},
		{"fit", &plotter.Line{LineStyle: fit}},
		{"background", &plotter.Line{LineStyle: background}},
		{"peaks", &plotter.Polygon{Color: peakFill}},
	}
	if len(a.Report.Outliers) > 0 {
		keys = append(keys, key{"outliers", &plotter.Scatter{GlyphStyle: outlierMark}})
	}
	if len(a.Report.Fit.Misfits) > 0 {
		keys = append(keys, key{"poor fit", &plotter.Polygon{Color: misfitFill}})
	}
	c = legend(c, keys)

	upper, lower := draw.Crop(c, 0, 0, 0.28*c.Size().Y, 0), draw.Crop(c, 0, 0, 0, -0.74*c.Size().Y)
	shift := top.DataCanvas(upper).Min.X - bottom.DataCanvas(lower).Min.X
	top.Draw(draw.Crop(upper, max(0, -shift), 0, 0, 0))
	bottom.Draw(draw.Crop(lower, max(0, shift), 0, 0, 0))
}

var (
	peakFill    = faded(green, 0x48)
	misfitFill  = faded(crimson, 0x20)
	outlierMark = draw.GlyphStyle{Color: crimson, Radius: 4, Shape: draw.CrossGlyph{}}
)

type key struct {
	name   string
	sample plot.Thumbnailer
}

// legend writes the keys in a row, where they hide no data, and returns the room below.
func legend(c draw.Canvas, keys []key) draw.Canvas {
	const sample, height, gap = 20, 9, 5
	style := draw.TextStyle{Color: color.Black, Font: sans(10), YAlign: draw.YCenter, Handler: plot.DefaultTextHandler}
	box := c
	box.Min.Y = c.Max.Y - height
	for _, k := range keys {
		box.Max.X = box.Min.X + sample
		k.sample.Thumbnail(&box)
		c.FillText(style, vg.Point{X: box.Max.X + gap, Y: box.Center().Y + 1}, k.name)
		box.Min.X = box.Max.X + style.Width(k.name) + 4*gap
	}
	c.Max.Y -= height + 2*gap
	return c
}

// line breaks at missing samples. Of the samples on one dot of the picture it
// keeps the lowest and the highest, so that a long signal makes a small file.
func line(x, y []float64, style draw.LineStyle) layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		var path []vg.Point
		for i := 0; i < len(x); {
			if math.IsNaN(y[i]) {
				c.StrokeLines(style, path)
				path, i = path[:0], i+1
				continue
			}
			lo, hi, end := i, i, at(x[i], 0).X+vg.Inch/dpi
			for i++; i < len(x) && !math.IsNaN(y[i]) && at(x[i], 0).X < end; i++ {
				if y[i] < y[lo] {
					lo = i
				} else if y[i] > y[hi] {
					hi = i
				}
			}
			first, last := min(lo, hi), max(lo, hi)
			if path = append(path, at(x[first], y[first])); last != first {
				path = append(path, at(x[last], y[last]))
			}
		}
		c.StrokeLines(style, path)
	}
}

// peaks stands each source on the background, with a stem at its summit.
func peaks(a Answer) layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		x, ground := a.Curves.Axes[0], a.Curves.Background
		for _, peak := range a.Curves.Peaks {
			var outline, foot []vg.Point
			for k, v := range peak.Values {
				i := peak.First + k
				if over, under := at(x[i], ground[i]+v), at(x[i], ground[i]); math.Abs(float64(over.Y-under.Y)) > 0.05 {
					outline, foot = append(outline, over), append(foot, under)
				}
			}
			for i := range foot {
				outline = append(outline, foot[len(foot)-1-i])
			}
			c.FillPolygon(peakFill, c.ClipPolygonXY(outline))
		}
		for _, s := range a.Report.Sources {
			stem := []vg.Point{at(s.Position[0], s.Background), at(s.Position[0], s.Background+s.Weight)}
			c.StrokeLines(draw.LineStyle{Color: green, Width: 0.8}, c.ClipLinesXY(stem)...)
		}
	}
}

// signalOutliers marks one that is off the scale at the edge.
func signalOutliers(a Answer) layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for _, o := range a.Report.Outliers {
			p := at(o.Position[0], o.Value)
			c.DrawGlyph(outlierMark, vg.Point{X: p.X, Y: min(max(p.Y, c.Min.Y), c.Max.Y)})
		}
	}
}

func misfitBands(a Answer) layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for _, m := range a.Report.Fit.Misfits {
			left, right := at(m.From[0], 0).X-1, at(m.To[0], 0).X+1
			c.FillPolygon(misfitFill, []vg.Point{{X: left, Y: c.Min.Y}, {X: right, Y: c.Min.Y}, {X: right, Y: c.Max.Y}, {X: left, Y: c.Max.Y}})
		}
	}
}
