//go:build js && wasm && files

package main

import (
	"cmp"
	"errors"
	"reflect"

	"example.org/spikegrid/input"
	"example.org/spikegrid/locate"
)

// The readers and package locate add a fifth to the program, so they are in a
// second build, which web/solver moves to when it first needs them.
func init() {
	var d data
	handlers["open"], handlers["plan"], handlers["sources"] = d.open, d.plan, (*session).sources
}

// mostSamples, a 2048×2048 image, keeps a solve well inside WebAssembly's 4 GB.
const mostSamples = 1 << 22

// data is the open data file.
type data struct {
	file    *input.File
	locator *locate.Locator // of file and options; it holds estimates that all frames share
	options locate.Options
}

// unreadable is a file's error, with what the page needs to offer a way out.
type unreadable input.Error

func (e *unreadable) Error() string { return (*input.Error)(e).Error() }

func (e *unreadable) addFacts(facts map[string]any) {
	if e.Option != "" {
		facts["field"] = e.Option
	}
	if e.Columns != nil {
		columns := make([]any, len(e.Columns))
		for i, name := range e.Columns {
			columns[i] = name
		}
		facts["columns"] = columns
	}
}

func (d *data) open(_ *session, c *call) (any, error) {
	var options input.Options
	if err := c.args(&options); err != nil {
		return nil, err
	}
	blob := c.part("file")
	reader := &blobReader{host: c.host, blob: blob, size: int64(must(must(blob.Get("size")).Float()))}
	file, err := input.Open(reader, reader.size, options)
	if e, ok := errors.AsType[*input.Error](err); ok {
		return nil, (*unreadable)(e)
	}
	if err != nil {
		return nil, err
	}
	*d = data{file: file}
	return file.Info, nil
}

func (d *data) plan(_ *session, c *call) (any, error) {
	var args struct {
		Frame   int            `json:"frame"`
		Options locate.Options `json:"options"`
	}
	if err := c.args(&args); err != nil {
		return nil, err
	}
	if d.file == nil {
		return nil, errors.New("there is no file yet: call open first")
	}
	args.Options.MaxSamples = cmp.Or(args.Options.MaxSamples, mostSamples)
	ctx := c.context(nil)
	if d.locator == nil || !reflect.DeepEqual(d.options, args.Options) {
		locator, err := locate.New(ctx, d.file, args.Options)
		if err != nil {
			return nil, err
		}
		d.locator, d.options = locator, args.Options
	}
	plan, err := d.locator.Plan(ctx, args.Frame)
	if err != nil {
		return nil, err
	}
	reply := *plan
	reply.Scene = c.sendScene(".scene", plan.Scene)
	return reply, nil
}

func (s *session) sources(c *call) (any, error) {
	if err := s.begin(c, &struct{}{}); err != nil {
		return nil, err
	}
	return locate.Refit(c.context(nil), s.setup, s.solver.Result())
}
