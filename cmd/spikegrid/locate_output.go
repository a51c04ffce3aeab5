package main

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"example.org/spikegrid/input"
	"example.org/spikegrid/locate"
	"example.org/spikegrid/scene"
)

// locateOutput takes frames as they arrive, and writes nothing before the first.
// Its methods return what an action would.
type locateOutput interface {
	frame(outcome) (int, error)
	close(early bool) (int, error)
}

// outputs writes to each of several.
type outputs []locateOutput

func newLocateOutputs(c console, files []*dataFile, s *locateSettings) (outputs, error) {
	printed, err := newPrintedOutput(c, files, s)
	if err != nil {
		return nil, err
	}
	all := outputs{printed}
	if s.proofs != "" {
		proofs, err := newProofsOutput(files, s.proofs)
		if err != nil {
			return nil, fmt.Errorf("--proofs: %w", err)
		}
		all = append(all, proofs)
	}
	if s.plot != "" {
		picture, err := newPlotOutput(files, s)
		if err != nil {
			return nil, fmt.Errorf("--plot: %w", err)
		}
		all = append(all, picture)
	}
	return all, nil
}

func (all outputs) frame(o outcome) (int, error) {
	for _, output := range all {
		if status, err := output.frame(o); err != nil {
			return status, err
		}
	}
	return exitOK, nil
}

func (all outputs) close(early bool) (int, error) {
	for _, output := range all {
		if status, err := output.close(early); err != nil {
			return status, err
		}
	}
	return exitOK, nil
}

func newPrintedOutput(c console, files []*dataFile, s *locateSettings) (locateOutput, error) {
	isImage := files[0].isImage()
	switch {
	case s.format == "json":
		return &jsonOutput{console: c}, nil
	case s.format == "scene" && (len(files) > 1 || files[0].count() > 1):
		return nil, errors.New("--format scene takes one frame of one file: pick it with --frames, and --channel if there are several")
	case s.format == "scene" && (s.plot != "" || s.proofs != ""):
		return nil, errors.New("--format scene solves nothing, so there is nothing for --plot or --proofs")
	case s.format == "scene":
		return sceneOutput{c}, nil
	case slices.ContainsFunc(files, func(f *dataFile) bool { return f.isImage() != isImage }):
		return nil, errors.New("signals and images have different columns: locate them apart, or use --format json")
	case s.format == "thunderstorm" && !isImage:
		return nil, errors.New("--format thunderstorm is for images")
	case s.format == "thunderstorm":
		return &csvOutput{console: c, columns: thunderstormColumns(files, s.options.PixelSize)}, nil
	}
	return &csvOutput{console: c, columns: plainColumns(files)}, nil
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
		o.last.framesBefore += o.last.info().Frames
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

func (o *csvOutput) close(bool) (int, error) {
	if o.last.file != nil {
		return exitOK, nil
	}
	return o.frame(outcome{report: &locate.Report{}})
}

// jsonOutput writes one document, a frame to a line.
type jsonOutput struct {
	console
	started bool
}

func (o *jsonOutput) frame(result outcome) (int, error) {
	info := result.info()
	var place *input.Place
	if info.Channel > 0 || info.Slices > 1 || info.Positions > 1 {
		place = &result.place
	}
	text, err := json.Marshal(struct {
		File  string `json:"file"`
		Frame int    `json:"frame"`
		*input.Place
		ChannelName string           `json:"channelName,omitzero"`
		Notes       []string         `json:"notes,omitzero"`
		Estimates   locate.Estimates `json:"estimates"`
		*locate.Report
	}{result.file.name, result.index + 1, place, result.channelName(), info.Notes, result.plan.Estimates, result.report})
	if err != nil {
		return exitFailure, err
	}
	return o.print(o.start(",") + "\n" + string(text))
}

func (o *jsonOutput) close(early bool) (int, error) {
	return o.print(fmt.Sprintf("%s\n],\"complete\":%t}\n", o.start(""), !early))
}

// start returns the document's opening the first time, and afterwards what is given.
func (o *jsonOutput) start(otherwise string) string {
	if o.started {
		return otherwise
	}
	o.started = true
	return fmt.Sprintf(`{"version":%d,"frames":[`, scene.Version)
}

type sceneOutput struct{ console }

func (o sceneOutput) frame(result outcome) (int, error) {
	return o.printJSON(result.scene())
}

func (sceneOutput) close(bool) (int, error) { return exitOK, nil }
