// Package plot draws what package locate found, for the command line.
package plot

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"example.org/spikegrid/locate"
)

// Answer is one solved frame, and what is known of its stack.
type Answer struct {
	Title  string
	Unit   string // the label of a signal's x, or the unit of an image's positions
	Report *locate.Report
	Curves *locate.Curves
	Stack  *Rendering // of all frames, or nil
}

const (
	width  = 12 * vg.Inch
	margin = vg.Inch / 6
	dpi    = 200
)

var (
	grey    = color.Gray{0x78}
	indigo  = color.NRGBA{0x4a, 0x46, 0xc9, 0xff}
	green   = color.NRGBA{0x0f, 0x9b, 0x6c, 0xff}
	amber   = color.NRGBA{0xc7, 0x77, 0x00, 0xff}
	crimson = color.NRGBA{0xc8, 0x26, 0x1e, 0xff}
	azure   = color.NRGBA{0x10, 0x98, 0xff, 0xff}
)

var canvases = map[string]func(w, h vg.Length) vg.CanvasWriterTo{
	".png": func(w, h vg.Length) vg.CanvasWriterTo {
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(dpi))}
	},
	".svg": func(w, h vg.Length) vg.CanvasWriterTo { return vgsvg.New(w, h) },
	".pdf": func(w, h vg.Length) vg.CanvasWriterTo { return vgpdf.New(w, h) },
}

// CanWrite tells whether a file's name ends in .png, .svg or .pdf.
func CanWrite(name string) bool { return canvases[strings.ToLower(filepath.Ext(name))] != nil }

// Write draws the answers one below another, in the format that name ends in.
// They are of one kind, as the channels of a file are.
func Write(w io.Writer, name string, answers []Answer) error {
	height, drawAnswer := 7*vg.Inch, drawSignal
	switch first := answers[0]; {
	case first.Stack != nil:
		height, drawAnswer = 7*vg.Inch, drawStack
	case len(first.Curves.Axes) == 2:
		height, drawAnswer = 12*vg.Inch, drawImage
	}
	canvas := canvases[strings.ToLower(filepath.Ext(name))](width, height*vg.Length(len(answers)))
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Rectangle.Path())
	for i, a := range answers {
		row := draw.Tiles{Rows: len(answers), Cols: 1}.At(whole, 0, i)
		drawAnswer(heading(draw.Crop(row, margin, -margin, margin, -margin), a), a)
	}
	_, err := canvas.WriteTo(w)
	return err
}

// heading writes what the answer is and how well it fits, and returns the room below.
func heading(c draw.Canvas, a Answer) draw.Canvas {
	write := func(text string, size vg.Length, ink color.Color) {
		style := draw.TextStyle{Color: ink, Font: sans(size), YAlign: draw.YTop, Handler: plot.DefaultTextHandler}
		for _, line := range wrap(text, style, c.Size().X) {
			c.FillText(style, vg.Point{X: c.Min.X, Y: c.Max.Y}, line)
			c.Max.Y -= 1.4 * size
		}
	}
	r := a.Report
	write(a.Title, 14, color.Black)
	write(fmt.Sprintf("Sources: %d. Outliers: %d. The residual is %.3g times the noise. The solver's status is %s, with a gap of %.3g on %.6g.",
		len(r.Sources), len(r.Outliers), r.Fit.Residual, r.Status, r.Gap, r.Objective), 10, color.Gray{0x50})
	if r.Fit.Warning != "" {
		write("Warning: "+r.Fit.Warning, 10, crimson)
	}
	c.Max.Y -= margin / 2
	return c
}

func wrap(text string, style draw.TextStyle, room vg.Length) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && style.Width(lines[last]+" "+word) <= room {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func newPlot(title string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = title, sans(10), 4
	p.Legend.TextStyle.Font = sans(10)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(10), sans(9)
		axis.Color, axis.Tick.Color, axis.Tick.Length, axis.Padding = grey, grey, 4, 0
		axis.Tick.Marker = roundTicks{}
	}
	return p
}

// layer draws on a plot, given the map from its data to the canvas.
type layer func(c draw.Canvas, at func(x, y float64) vg.Point)

// Plot implements [plot.Plotter].
func (l layer) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	l(c, func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} })
}

// fitted returns the data and the residual without the outliers, which would set every scale.
func (a Answer) fitted() (data, residual []float64) {
	data = slices.Clone(a.Curves.Data)
	for _, o := range a.Report.Outliers {
		index := 0
		for d, axis := range slices.Backward(a.Curves.Axes) {
			i := min(sort.SearchFloat64s(axis, o.Position[d]), len(axis)-1)
			if i > 0 && o.Position[d]-axis[i-1] < axis[i]-o.Position[d] {
				i--
			}
			index = index*len(axis) + i
		}
		data[index] = math.NaN()
	}
	return data, floats.SubTo(make([]float64, len(data)), data, a.Curves.Fit)
}

func faded(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}
