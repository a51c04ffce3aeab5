//go:build js && wasm

package main

import (
	"errors"
	"io"
	"reflect"

	"example.org/spikegrid/input"
	"example.org/spikegrid/locate"
	"github.com/hack-pad/safejs"
)

// data is the open data file.
type data struct {
	file    *input.File
	locator *locate.Locator // of file and options; it holds estimates that all frames share
	options locate.Options
}

func (s *session) open(c *call) (any, error) {
	var options input.Options
	if err := c.args(&options); err != nil {
		return nil, err
	}
	blob := c.part("file")
	reader := &blobReader{host: c.host, blob: blob, size: int64(must(must(blob.Get("size")).Float()))}
	file, err := input.Open(reader, reader.size, options)
	if err != nil {
		return nil, err
	}
	s.data = data{file: file}
	return file.Info, nil
}

func (s *session) plan(c *call) (any, error) {
	var args struct {
		Frame   int            `json:"frame"`
		Options locate.Options `json:"options"`
	}
	if err := c.args(&args); err != nil {
		return nil, err
	}
	if s.data.file == nil {
		return nil, errors.New("there is no file yet: call open first")
	}
	ctx := c.context(nil)
	if s.data.locator == nil || !reflect.DeepEqual(s.data.options, args.Options) {
		locator, err := locate.New(ctx, s.data.file, args.Options)
		if err != nil {
			return nil, err
		}
		s.data.locator, s.data.options = locator, args.Options
	}
	plan, err := s.data.locator.Plan(ctx, args.Frame)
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

// blobReader reads a Blob a window at a time, so that a stack stays out of Go's heap.
type blobReader struct {
	host   *host
	blob   safejs.Value
	size   int64
	window []byte
	start  int64 // of window in the blob
}

// windowSize spreads the cost of a read, a turn of the event loop, over many small ones.
const windowSize = 1 << 20

// ReadAt implements [io.ReaderAt], for one goroutine.
func (r *blobReader) ReadAt(p []byte, offset int64) (n int, err error) {
	for n < len(p) {
		at := offset + int64(n)
		if at < 0 || at >= r.size {
			return n, io.EOF
		}
		if at < r.start || at >= r.start+int64(len(r.window)) {
			if err := r.load(at - at%windowSize); err != nil {
				return n, err
			}
		}
		n += copy(p[n:], r.window[at-r.start:])
	}
	return n, nil
}

func (r *blobReader) load(start int64) error {
	if r.window == nil {
		r.window = make([]byte, min(windowSize, r.size))
	}
	window := r.window[:min(windowSize, r.size-start)]
	// Go frees its hold on an array late, so the host lends the same one each time.
	bytes := r.host.await("read", r.blob, start, start+int64(len(window)))
	if bytes.IsNull() {
		return errors.New("the file can no longer be read: it may have been moved or changed")
	}
	must(safejs.CopyBytesToGo(window, bytes))
	r.window, r.start = window, start
	return nil
}
