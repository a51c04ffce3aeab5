// Package input reads signals and images: tables and matrices as text, PNG,
// and TIFF with one page or many. The type is told from the content.
//
// A file is read right or refused. What cannot be decided from the file is an
// [*Error] that names the option which settles it, and every choice made on
// the user's behalf is listed in [Info.Notes].
package input

import (
	"fmt"
	"io"
)

// Limits on a file. Each is checked before the memory is allocated.
const (
	MaxSamples   = 1 << 24 // in one frame: a 4096×4096 image
	MaxFrames    = 1 << 20 // in one stack
	MaxTextBytes = 1 << 28 // of a table or a matrix
	MaxColumns   = 1 << 16 // fields on one line of text
)

// Options override what is otherwise told from the content. An option that
// does not apply to a file's type is ignored.
type Options struct {
	// Columns picks a table's x and y, or y alone, by name or by number from 1.
	// Without an x, the rows lie at 0, 1, 2 and so on.
	Columns []string `json:"columns,omitzero"`

	Layout  string `json:"layout,omitzero"`  // "table" or "matrix"
	Decimal string `json:"decimal,omitzero"` // "point" or "comma"
	Lines   []int  `json:"lines,omitzero"`   // the first and the last line of text to read, from 1
	Channel string `json:"channel,omitzero"` // of a colour image: "red", "green", "blue" or "sum"
}

// Info describes a file as it was understood.
type Info struct {
	Format string `json:"format"` // "table", "matrix", "png" or "tiff"
	Detail string `json:"detail"` // for people, such as "16-bit, LZW"
	Size   []int  `json:"size"`   // samples per axis of the first frame
	Frames int    `json:"frames"`

	// Columns names a table's columns, "" where it has no header. X and Y are
	// the ones in use, from 1; X is 0 where rows are counted instead.
	Columns []string `json:"columns,omitzero"`
	X       int      `json:"x,omitzero"`
	Y       int      `json:"y,omitzero"`

	Notes []string `json:"notes,omitzero"` // what was assumed or left out
}

// Frame is one signal or one image.
type Frame struct {
	Size   []int     // [n] for a signal, [width, height] for an image
	Values []float64 // row by row from the top; NaN marks a missing sample
	X      []float64 // where a signal's samples lie, never decreasing; nil means 0, 1, 2, …
	XLabel string    // the name of a signal's x column
}

// Error says why a file cannot be read.
type Error struct {
	Reason  string   `json:"reason"`
	Option  string   `json:"option,omitzero"`  // the JSON name of the option that would help, if any
	Columns []string `json:"columns,omitzero"` // the table's columns, if reading got that far
}

func (e *Error) Error() string { return e.Reason }

func errorf(format string, args ...any) *Error {
	return &Error{Reason: fmt.Sprintf(format, args...)}
}

// settledBy names the option that would get the user past the error.
func (e *Error) settledBy(option string) *Error {
	e.Option = option
	return e
}

// File is an open data file. Its methods are safe for concurrent use.
type File struct {
	Info Info
	read func(index int) (*Frame, error)
}

// Open reads the size bytes of r. A TIFF's pixels are left where they are
// until [File.Frame] asks for them, so r must stay open, and a stack takes the
// memory of one frame.
func Open(r io.ReaderAt, size int64, options Options) (*File, error) {
	return nil, errorf("no reader for this type of file")
}

// Len returns the number of frames.
func (f *File) Len() int { return f.Info.Frames }

// Frame returns the frame with the given index, from 0. It must not be modified.
func (f *File) Frame(index int) (*Frame, error) {
	if index < 0 || index >= f.Len() {
		return nil, errorf("there is no frame %d: the file has %d", index+1, f.Len())
	}
	return f.read(index)
}
