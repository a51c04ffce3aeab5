//go:build js && wasm && files

package main

import (
	"cmp"
	"context"
	"errors"
	"reflect"

	"example.org/spikegrid/input"
	"example.org/spikegrid/locate"
)

// The readers and package locate add a fifth to the program, so they are in a
// second build, which web/solver moves to when it first needs them.
func init() {
	var d data
	handlers["open"], handlers["plan"], handlers["report"], handlers["sources"] = d.open, d.plan, d.report, (*session).sources
}

// mostSamples, a 2048×2048 image, keeps a solve well inside WebAssembly's 4 GB.
const mostSamples = 1 << 22

// data is the open data file.
type data struct {
	file     *input.File
	options  locate.Options
	locators map[int]*locate.Locator // by channel, for options; each holds estimates that its frames share
}

// unreadable is a file's error, with what the page needs to offer a way out.
type unreadable input.Error

func (e *unreadable) Error() string { return (*input.Error)(e).Error() }

func (e *unreadable) addFacts(facts map[string]any) {
	if e.Option != "" {
		facts["field"] = e.Option
	}
	for fact, names := range map[string][]string{"columns": e.Columns, "blocks": e.Blocks} {
		list := make([]any, len(names))
		for i, name := range names {
			list[i] = name
		}
		if names != nil {
			facts[fact] = list
		}
	}
}

func (d *data) open(_ *session, c *call) (any, error) {
	var options input.Options
	if err := c.args(&options); err != nil {
		return nil, err
	}
	blob := c.part("file")
	reader := &blobReader{host: c.host, blob: blob, size: int64(must(must(blob.Get("size")).Float()))}
	file, err := input.OpenContext(c.context(nil), reader, reader.size, options)
	if e, ok := errors.AsType[*input.Error](err); ok {
		return nil, (*unreadable)(e)
	}
	if err != nil {
		return nil, err
	}
	*d = data{file: file}
	return file.Info, nil
}

// posed is a frame's place in its file, with the estimates in force for it.
type posed struct {
	Place     input.Place      `json:"place"`
	Estimates locate.Estimates `json:"estimates"`
}

// frame returns the locator of the call's frame, and the frame's index in it.
func (d *data) frame(ctx context.Context, c *call) (*locate.Locator, int, input.Place, error) {
	var args struct {
		Frame   int            `json:"frame"`
		Options locate.Options `json:"options"`
	}
	if err := c.args(&args); err != nil {
		return nil, 0, input.Place{}, err
	}
	if d.file == nil {
		return nil, 0, input.Place{}, errors.New("there is no file yet: call open first")
	}
	args.Options.MaxSamples = cmp.Or(args.Options.MaxSamples, mostSamples)
	if d.locators == nil || !reflect.DeepEqual(d.options, args.Options) {
		d.locators, d.options = map[int]*locate.Locator{}, args.Options
	}
	place := d.file.Place(args.Frame)
	stack, index := inChannel(d.file, args.Frame)
	if d.locators[stack.Info.Channel] == nil {
		locator, err := locate.New(ctx, stack, args.Options)
		if err != nil {
			return nil, 0, place, err
		}
		d.locators[stack.Info.Channel] = locator
	}
	return d.locators[stack.Info.Channel], index, place, nil
}

// inChannel finds a frame among those of its own channel, as channels are solved apart.
func inChannel(file *input.File, frame int) (*input.File, int) {
	channel := file.Place(frame).Channel
	for _, own := range file.ByChannel() {
		if own == file || own.Info.Channel != channel {
			continue
		}
		index := 0
		for i := range frame {
			if file.Place(i).Channel == channel {
				index++
			}
		}
		return own, index
	}
	return file, frame
}

func (d *data) plan(_ *session, c *call) (any, error) {
	ctx := c.context(nil)
	locator, index, place, err := d.frame(ctx, c)
	if err != nil {
		return nil, err
	}
	plan, err := locator.Plan(ctx, index)
	if err != nil {
		return nil, err
	}
	return struct {
		posed
		withScene
	}{posed{place, plan.Estimates}, withScene{c.sendScene(".scene", plan.Scene)}}, nil
}

// report solves a frame without its scene ever crossing the bridge.
func (d *data) report(_ *session, c *call) (any, error) {
	ctx := c.context(nil)
	locator, index, place, err := d.frame(ctx, c)
	if err != nil {
		return nil, err
	}
	plan, report, err := locator.Locate(ctx, index)
	if err != nil {
		return nil, err
	}
	return struct {
		posed
		*locate.Report
	}{posed{place, plan.Estimates}, report}, nil
}

func (s *session) sources(c *call) (any, error) {
	var args struct {
		Curves bool `json:"curves"`
	}
	if err := s.begin(c, &args); err != nil {
		return nil, err
	}
	report, err := locate.Refit(c.context(nil), s.setup, s.solver.Result())
	if err != nil || !args.Curves {
		return report, err
	}
	// A scene whose kernel is no line shape has none.
	if curves, err := report.Curves(s.setup.Scene); err == nil {
		c.host.attachFloats(".curves.fit", curves.Fit)
		c.host.attachFloats(".curves.background", curves.Background)
	}
	return report, nil
}
