//go:build js && wasm && files

package main

import (
	"errors"
	"io"

	"github.com/hack-pad/safejs"
)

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
	bytes := r.host.await("read", r.blob, start, start+int64(len(window)))
	if bytes.IsNull() {
		return errors.New("the file can no longer be read: it may have been moved or changed")
	}
	must(safejs.CopyBytesToGo(window, bytes))
	r.window, r.start = window, start
	return nil
}
