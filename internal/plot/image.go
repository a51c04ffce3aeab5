package plot

import (
	"fmt"
	"image"
	"image/color"
	"math"

	scaling "golang.org/x/image/draw"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.org/spikegrid/locate"
)

// raster is an image in the units of the sources, row by row from the top.
type raster struct {
	lo, hi [2]float64
	size   [2]int
	values []float64
}

// extentOf returns the raster that a frame's pixels cover, without values.
func extentOf(c *locate.Curves) (r raster) {
	for d, centres := range c.Axes {
		n := len(centres)
		half := (centres[n-1] - centres[0]) / float64(2*max(n-1, 1))
		r.lo[d], r.hi[d], r.size[d] = centres[0]-half, centres[n-1]+half, n
	}
	return r
}

// drawStack draws the super-resolved image beside one frame.
func drawStack(c draw.Canvas, a Answer) {
	title := fmt.Sprintf("All %d frames: %d sources, each as wide as its error", a.Stack.frames, a.Stack.sources)
	drawRaster(draw.Crop(c, 0, -c.Size().X/2, 0, 0), title, a.Unit, a.Stack.raster, heat(0, a.Stack.bright()))
	drawImage(draw.Crop(c, c.Size().X/2+margin, 0, 0, 0), a)
}

// drawImage draws a frame's data, fit, background and residual.
func drawImage(c draw.Canvas, a Answer) {
	curves := a.Curves
	_, residual := a.fitted()
	lo, hi := span(curves.Fit)
	least, greatest := span(residual)
	reach := max(-least, greatest)
	// On a scale of its own, a slope far below the noise would look steep.
	floor, ceiling := span(curves.Background)
	tiles := draw.Tiles{Rows: 2, Cols: 2, PadX: margin, PadY: margin}
	for i, panel := range []struct {
		name   string
		values []float64
		scale  colourScale
		marks  []plot.Plotter
	}{
		{"Data and sources", curves.Data, heat(lo, hi), []plot.Plotter{imageMarks(a)}},
		{"Fit", curves.Fit, heat(lo, hi), nil},
		{"Background", curves.Background, heat(floor, max(ceiling, floor+reach)), nil},
		{"Residual", residual, colourScale{-reach, reach, moreland.SmoothBlueRed().Palette(shades).Colors()}, []plot.Plotter{misfitBoxes(a)}},
	} {
		r := extentOf(curves)
		r.values = panel.values
		from, to := span(panel.values)
		title := fmt.Sprintf("%s (%.4g to %.4g)", panel.name, from, to)
		drawRaster(tiles.At(c, i%2, i/2), title, a.Unit, r, panel.scale, panel.marks...)
	}
}

const shades = 256

type colourScale struct {
	lo, hi  float64
	colours []color.Color
}

func heat(lo, hi float64) colourScale {
	return colourScale{lo, hi, moreland.BlackBody().Palette(shades).Colors()}
}

func (s colourScale) at(v float64) color.Color {
	share := (v - s.lo) / (s.hi - s.lo)
	if math.IsNaN(share) {
		return grey
	}
	return s.colours[int(min(max(share, 0), 1)*(shades-1))]
}

// drawRaster draws square pixels, with y running downwards.
func drawRaster(c draw.Canvas, title, unit string, r raster, scale colourScale, marks ...plot.Plotter) {
	p := newPlot(title)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = r.lo[0], r.hi[0], r.lo[1], r.hi[1]
	p.X.Label.Text, p.Y.Label.Text = "x ("+unit+")", "y ("+unit+")"
	p.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	p.Add(layer(func(c draw.Canvas, _ func(x, y float64) vg.Point) {
		pixels := image.NewRGBA(image.Rect(0, 0, r.size[0], r.size[1]))
		for i, v := range r.values {
			pixels.Set(i%r.size[0], i/r.size[0], scale.at(v))
		}
		// Scaled here, as each format would otherwise smear the pixels in its own way.
		dots := image.NewRGBA(image.Rect(0, 0, max(1, int(c.Size().X.Dots(dpi))), max(1, int(c.Size().Y.Dots(dpi)))))
		scaler := scaling.NearestNeighbor
		if dots.Rect.Dx() < 2*r.size[0] {
			scaler = scaling.BiLinear
		}
		scaler.Scale(dots, dots.Rect, pixels, pixels.Rect, scaling.Src, nil)
		c.DrawImage(c.Rectangle, dots)
	}))
	p.Add(marks...)

	room, aspect := p.DataCanvas(c).Size(), vg.Length(r.size[0])/vg.Length(r.size[1])
	spareX, spareY := max(0, room.X-room.Y*aspect), max(0, room.Y-room.X/aspect)
	p.Draw(draw.Crop(c, spareX/2, -spareX/2, spareY, 0))
}

// imageMarks rings the sources, more tightly in a crowd, and crosses the outliers.
func imageMarks(a Answer) layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		sources := a.Report.Sources
		spacing := c.Size().X / vg.Length(math.Sqrt(float64(len(sources)+1)))
		radius := min(4, spacing/8)
		c.SetLineStyle(draw.LineStyle{Color: azure, Width: max(radius/3, 0.4)})
		for _, s := range sources {
			var ring vg.Path
			ring.Arc(at(s.Position[0], s.Position[1]), radius, 0, 2*math.Pi)
			c.Stroke(ring)
		}
		for _, o := range a.Report.Outliers {
			p := at(o.Position[0], o.Position[1])
			for _, arm := range []vg.Point{{X: 4, Y: 4}, {X: 4, Y: -4}} {
				c.StrokeLines(draw.LineStyle{Color: azure, Width: 1.2}, []vg.Point{p.Sub(arm), p.Add(arm)})
			}
		}
	}
}

func misfitBoxes(a Answer) layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for _, m := range a.Report.Fit.Misfits {
			box := []vg.Point{at(m.From[0], m.From[1]), at(m.To[0], m.From[1]), at(m.To[0], m.To[1]), at(m.From[0], m.To[1])}
			c.StrokeLines(draw.LineStyle{Color: color.Black, Width: 0.8}, c.ClipLinesXY(append(box, box[0]))...)
		}
	}
}
