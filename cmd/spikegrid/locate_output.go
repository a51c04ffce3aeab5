package main

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.org/spikegrid/locate"
	"example.org/spikegrid/scene"
)

// locateOutput prints frames as they arrive, and nothing before the first. Its
// methods return what an action would.
type locateOutput interface {
	frame(outcome) (int, error)
	close(early bool) (int, error)
}

func newLocateOutput(c console, files []*dataFile, s *locateSettings) (locateOutput, error) {
	isImage := files[0].isImage()
	switch {
	case s.format == "json":
		return &jsonOutput{console: c}, nil
	case s.format == "scene" && (len(files) > 1 || files[0].end-files[0].first > 1):
		return nil, errors.New("--format scene takes one frame of one file: pick it with --frames")
	case s.format == "scene":
		return sceneOutput{c}, nil
	case slices.ContainsFunc(files, func(f *dataFile) bool { return f.isImage() != isImage }):
		return nil, errors.New("signals and images have different columns: locate them apart, or use --format json")
	case s.format == "thunderstorm" && !isImage:
		return nil, errors.New("--format thunderstorm is for images")
	case s.format == "thunderstorm":
		return &csvOutput{console: c, columns: thunderstormColumns(s.options.PixelSize)}, nil
	}
	return &csvOutput{console: c, columns: plainColumns(len(files) > 1, isImage)}, nil
}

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

func plainColumns(severalFiles, isImage bool) (columns []column) {
	if severalFiles {
		columns = append(columns, column{"file", func(r row) string { return asText(r.file.name) }})
	}
	if isImage {
		columns = append(columns, numberColumn("frame", func(r row) float64 { return float64(r.index + 1) }))
	}
	columns = append(columns, numberColumn("x", func(r row) float64 { return r.Position[0] }))
	if isImage {
		columns = append(columns, numberColumn("y", func(r row) float64 { return r.Position[1] }))
	}
	return append(columns,
		numberColumn("weight", func(r row) float64 { return r.Weight }),
		numberColumn("area", func(r row) float64 { return r.Area }),
		numberColumn("background", func(r row) float64 { return r.Background }))
}

// thunderstormColumns counts frames on through the files, as its table has no column for a file.
func thunderstormColumns(pixelSize float64) []column {
	unit := "nm"
	if pixelSize == 0 {
		unit, pixelSize = "px", 1
	}
	return []column{
		numberColumn("id", func(r row) float64 { return float64(r.id) }),
		numberColumn("frame", func(r row) float64 { return float64(r.framesBefore + r.index + 1) }),
		numberColumn("x ["+unit+"]", func(r row) float64 { return r.Position[0] }),
		numberColumn("y ["+unit+"]", func(r row) float64 { return r.Position[1] }),
		numberColumn("sigma ["+unit+"]", func(r row) float64 { return r.estimates.Sigma * pixelSize }),
		numberColumn("intensity [photon]", func(r row) float64 { return r.Area }),
		numberColumn("offset [photon]", func(r row) float64 { return r.Background }),
		numberColumn("bkgstd [photon]", func(r row) float64 { return r.estimates.Noise }),
	}
}

// asText keeps a spreadsheet from running a name as a formula.
func asText(name string) string {
	if strings.IndexAny(strings.TrimLeft(name, " "), "=+-@\t\r") == 0 {
		return "'" + name
	}
	return name
}

type csvOutput struct {
	console
	columns []column
	last    row
}

func (o *csvOutput) frame(result outcome) (int, error) {
	var records [][]string
	record := func(text func(column) string) {
		var fields []string
		for _, c := range o.columns {
			fields = append(fields, text(c))
		}
		records = append(records, fields)
	}
	if o.last.file == nil {
		record(func(c column) string { return c.name })
	} else if o.last.file != result.file {
		o.last.framesBefore += o.last.file.info.Frames
	}
	o.last.outcome = result
	for _, o.last.Source = range result.report.Sources {
		o.last.id++
		record(func(c column) string { return c.text(o.last) })
	}
	if err := csv.NewWriter(o.out).WriteAll(records); err != nil {
		return exitFailure, err
	}
	return exitOK, nil
}

func (o *csvOutput) close(bool) (int, error) { return exitOK, nil }

// jsonOutput writes one document, a frame to a line.
type jsonOutput struct {
	console
	started bool
}

func (o *jsonOutput) frame(result outcome) (int, error) {
	text, err := json.Marshal(struct {
		File      string           `json:"file"`
		Frame     int              `json:"frame"`
		Notes     []string         `json:"notes,omitzero"`
		Estimates locate.Estimates `json:"estimates"`
		*locate.Report
	}{result.file.name, result.index + 1, result.file.info.Notes, result.estimates, result.report})
	if err != nil {
		return exitFailure, err
	}
	before := ","
	if !o.started {
		before, o.started = fmt.Sprintf(`{"version":%d,"frames":[`, scene.Version), true
	}
	return o.print(before + "\n" + string(text))
}

func (o *jsonOutput) close(early bool) (int, error) {
	if !o.started {
		return exitOK, nil
	}
	return o.print(fmt.Sprintf("\n],\"complete\":%t}\n", !early))
}

type sceneOutput struct{ console }

func (o sceneOutput) frame(result outcome) (int, error) {
	result.scene.Name = filepath.Base(result.label())
	return o.printJSON(result.scene)
}

func (sceneOutput) close(bool) (int, error) { return exitOK, nil }
