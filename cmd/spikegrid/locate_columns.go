package main

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/spikegrid/input"
	"example.org/spikegrid/locate"
)

// row is one source, with the count of sources and of frames up to it.
type row struct {
	outcome
	locate.Source
	id, framesBefore int
}

type column struct {
	name string
	text func(row) string
}

func numberColumn(name string, value func(row) float64) column {
	// Fifteen digits write a count whole, and are all that a spreadsheet keeps.
	return column{name, func(r row) string { return strconv.FormatFloat(value(r), 'g', 15, 64) }}
}

func countColumn(name string, value func(row) int) column {
	return column{name, func(r row) string { return strconv.Itoa(value(r)) }}
}

// axisColumns has a column for each axis of a source's list.
func axisColumns(list func(row) []float64, names ...string) (columns []column) {
	for d, name := range names {
		columns = append(columns, numberColumn(name, func(r row) float64 { return along(list(r), d) }))
	}
	return columns
}

func along(values []float64, axis int) float64 {
	if axis >= len(values) {
		return math.NaN()
	}
	return values[axis]
}

// plainColumns are those of web/state/data/table.js too.
func plainColumns(files []*dataFile) (columns []column) {
	if len(files) > 1 {
		columns = append(columns, column{"file", func(r row) string { return asText(r.file.name) }})
	}
	positions, widths, errors := []string{"x"}, []string{"sigma"}, []string{"x_error"}
	if files[0].isImage() {
		positions, widths, errors = []string{"x", "y"}, []string{"sigma_x", "sigma_y"}, []string{"x_error", "y_error"}
		columns = append(columns, countColumn("frame", func(r row) int { return r.index + 1 }))
	}
	columns = slices.Concat(columns,
		axisColumns(func(r row) []float64 { return r.Position }, positions...),
		[]column{
			numberColumn("weight", func(r row) float64 { return r.Weight }),
			numberColumn("area", func(r row) float64 { return r.Area }),
			numberColumn("background", func(r row) float64 { return r.Background }),
		},
		axisColumns(func(r row) []float64 { return r.Sigma }, widths...),
		axisColumns(func(r row) []float64 { return r.PositionError }, errors...),
		placeColumns(files))
	if anyFile(files, func(i input.Info) bool { return strings.Join(i.Channels, "") != "" }) {
		columns = append(columns, column{"channel_name", func(r row) string { return asText(r.channelName()) }})
	}
	return columns
}

// placeColumns say where a frame lies, in the stacks where its number does not.
func placeColumns(files []*dataFile) (columns []column) {
	if anyFile(files, func(i input.Info) bool { return i.Channel > 0 }) {
		columns = append(columns, countColumn("channel", func(r row) int { return r.place.Channel }))
	}
	if anyFile(files, func(i input.Info) bool { return i.Slices > 1 || i.Positions > 1 }) {
		columns = append(columns,
			countColumn("slice", func(r row) int { return r.place.Slice }),
			countColumn("time", func(r row) int { return r.place.Time }),
			countColumn("position", func(r row) int { return r.place.Position }))
	}
	return columns
}

func anyFile(files []*dataFile, holds func(input.Info) bool) bool {
	return slices.ContainsFunc(files, func(f *dataFile) bool { return holds(f.channels[0]) })
}

// thunderstormColumns counts frames on through the files, as its table has no column for a file.
func thunderstormColumns(files []*dataFile, pixelSize float64) []column {
	unit := " [nm]"
	if pixelSize == 0 {
		unit = " [px]"
	}
	return append([]column{
		countColumn("id", func(r row) int { return r.id }),
		countColumn("frame", func(r row) int { return r.framesBefore + r.index + 1 }),
		numberColumn("x"+unit, func(r row) float64 { return r.Position[0] }),
		numberColumn("y"+unit, func(r row) float64 { return r.Position[1] }),
		numberColumn("sigma"+unit, func(r row) float64 { return math.Sqrt(along(r.Sigma, 0) * along(r.Sigma, 1)) }),
		numberColumn("intensity [photon]", func(r row) float64 { return r.Area }),
		numberColumn("offset [photon]", func(r row) float64 { return r.Background }),
		numberColumn("bkgstd [photon]", func(r row) float64 { return r.plan.Estimates.Noise }),
		numberColumn("uncertainty_xy"+unit, func(r row) float64 {
			return math.Hypot(along(r.PositionError, 0), along(r.PositionError, 1)) / math.Sqrt2
		}),
	}, placeColumns(files)...)
}

// asText keeps a spreadsheet from running a name as a formula.
func asText(name string) string {
	if strings.IndexAny(strings.TrimLeft(name, " "), "=+-@\t\r") == 0 {
		return "'" + name
	}
	return name
}
