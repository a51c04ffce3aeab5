package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"

	"example.org/spikegrid/internal/plot"
)

// mostPlotted is how many channels one picture holds.
const mostPlotted = 8

// plotOutput draws, for each channel, the frame with the most sources, and a stack's super-resolved image.
type plotOutput struct {
	name, unit string
	channels   []plotted
}

type plotted struct {
	fullest outcome
	stack   *plot.Rendering
}

func newPlotOutput(files []*dataFile, s *locateSettings) (*plotOutput, error) {
	file := files[0]
	data, _ := os.Stat(file.name)
	before, absent := os.Stat(s.plot)
	switch {
	case len(files) > 1:
		return nil, errors.New("draws one file at a time")
	case len(file.channels) > mostPlotted:
		return nil, fmt.Errorf("draws at most %d channels: pick one with --channel", mostPlotted)
	case os.SameFile(data, before):
		return nil, errors.New("would overwrite the data")
	}
	// Tried now and not after the run, and left as it was.
	trial, err := os.OpenFile(s.plot, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	if err = trial.Close(); absent != nil {
		err = os.Remove(s.plot)
	}
	unit := "pixels"
	if s.options.PixelSize != 0 {
		unit = fmt.Sprintf("1 pixel = %g", s.options.PixelSize)
	}
	return &plotOutput{s.plot, unit, make([]plotted, len(file.channels))}, err
}

func (p *plotOutput) frame(o outcome) (int, error) {
	c := &p.channels[o.channel]
	if c.stack == nil && o.file.end-o.file.first > 1 {
		curves, err := o.report.Curves(o.plan.Scene)
		if err != nil {
			return exitFailure, err
		}
		c.stack = plot.NewRendering(curves)
	}
	if c.stack != nil {
		c.stack.Add(o.report.Sources)
	}
	if c.fullest.report == nil || len(o.report.Sources) > len(c.fullest.report.Sources) {
		c.fullest = o
	}
	return exitOK, nil
}

func (p *plotOutput) close(bool) (int, error) {
	var answers []plot.Answer
	for _, c := range p.channels {
		o := c.fullest
		if o.report == nil {
			continue
		}
		curves, err := o.report.Curves(o.plan.Scene)
		if err != nil {
			return exitFailure, err
		}
		answer := plot.Answer{Title: o.scene().Name, Unit: p.unit, Report: o.report, Curves: curves, Stack: c.stack}
		if !o.file.isImage() {
			answer.Unit = cmp.Or(o.plan.Scene.Axes[0].Label, "x")
		}
		answers = append(answers, answer)
	}
	if len(answers) == 0 {
		return exitOK, nil
	}
	var picture bytes.Buffer
	err := plot.Write(&picture, p.name, answers)
	if err == nil {
		err = os.WriteFile(p.name, picture.Bytes(), 0o666)
	}
	if err != nil {
		return exitFailure, fmt.Errorf("--plot: %w", err)
	}
	return exitOK, nil
}
