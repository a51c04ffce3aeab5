// Package input reads signals and images: tables and matrices as text,
// JCAMP-DX, ORTEC .Spe, FITS, PNG, and TIFF with one page or many. The type is
// told from the content.
//
// A file is read right or refused. What cannot be decided from the file is an
// [*Error] that names the option which settles it, and every choice made on
// the user's behalf is listed in [Info.Notes].
package input

import (
	"context"
	"io"

	"example.org/spikegrid/input/internal/format"
)

// Limits on a file. Each is checked before the memory is allocated.
const (
	MaxSamples   = format.MaxSamples   // in one frame: 2²⁴, a 4096×4096 image
	MaxFrames    = format.MaxFrames    // in one stack: 2²⁰
	MaxTextBytes = format.MaxTextBytes // of any text: 256 MiB
	MaxColumns   = format.MaxColumns   // fields on one line of text: 2¹⁶
)

// Info describes a file as it was understood.
type Info struct {
	Format string `json:"format"` // "table", "matrix", "jcamp", "spe", "fits", "png" or "tiff"
	Detail string `json:"detail"` // for people, such as "16-bit, LZW"
	Size   []int  `json:"size"`   // samples per axis of the first frame
	Frames int    `json:"frames"`

	// Columns names a signal's columns, "" where it has no header. X and Y are
	// the ones in use, from 1; X is 0 where rows are counted instead.
	Columns []string `json:"columns,omitzero"`
	X       int      `json:"x,omitzero"`
	Y       int      `json:"y,omitzero"`

	// Blocks names the data sets of a file that has several. Block is the one in use, from 1.
	Blocks []string `json:"blocks,omitzero"`
	Block  int      `json:"block,omitzero"`

	// Channels names the channels of a stack that has several, "" where the file
	// does not. Channel is the one in use, from 1, or 0 while the frames mix them.
	Channels []string `json:"channels,omitzero"`
	Channel  int      `json:"channel,omitzero"`

	// Slices, Times and Positions count what a stack that tells its shape holds. See [File.Place].
	Slices    int `json:"slices,omitzero"`
	Times     int `json:"times,omitzero"`
	Positions int `json:"positions,omitzero"`

	// PixelSize is the side of a pixel in nanometres, if the file states it. It is never applied.
	PixelSize float64 `json:"pixelSize,omitzero"`

	Notes []string `json:"notes,omitzero"` // what was assumed or left out
}

// Frame is one signal or one image.
type Frame struct {
	Size   []int     // [n] for a signal, [width, height] for an image
	Values []float64 // row by row from the top; NaN marks a missing sample
	X      []float64 // where a signal's samples lie, never decreasing; nil means 0, 1, 2, …
	XLabel string    // the name of a signal's x column

	// Saturation is the level at and above which a sample may have been clipped, or 0 if the file does not tell.
	Saturation float64
}

// Error says why a file cannot be read.
type Error struct {
	Reason  string   `json:"reason"`
	Option  string   `json:"option,omitzero"`  // the JSON name of the option at fault or that would help, if any
	Columns []string `json:"columns,omitzero"` // the table's columns, if reading got that far
	Blocks  []string `json:"blocks,omitzero"`  // the blocks that [Options.Block] chooses from, if there are several
}

func (e *Error) Error() string { return e.Reason }

// public turns a reader's error into this package's, or into the context's if that has ended.
func public(ctx context.Context, err error) error {
	if ended := ctx.Err(); ended != nil {
		return ended
	}
	if e, ok := err.(*format.Error); ok {
		return (*Error)(e)
	}
	return err
}

// File is an open data file. Its methods are safe for concurrent use.
type File struct {
	Info    Info
	source  *format.File
	indices []int // of one channel's frames in source; nil for all frames
}

// Open reads the size bytes of r. The pixels of a TIFF or FITS image are left
// where they are until [File.Frame] asks for them, so r must stay open, and a
// stack takes the memory of one frame.
func Open(r io.ReaderAt, size int64, options Options) (*File, error) {
	return OpenContext(context.Background(), r, size, options)
}

// OpenContext is [Open], but returns ctx's error soon after ctx ends. The file does not keep ctx.
func OpenContext(ctx context.Context, r io.ReaderAt, size int64, options Options) (*File, error) {
	source, err := read(ctx, io.NewSectionReader(r, 0, max(size, 0)), options)
	if err != nil {
		return nil, public(ctx, err)
	}
	file := &File{Info: Info(source.Info), source: source}
	if file, err = file.chooseChannel(options.Channel); err != nil {
		return nil, public(ctx, err)
	}
	return file, nil
}

// Len returns the number of frames.
func (f *File) Len() int { return f.Info.Frames }

// Frame returns the frame with the given index, from 0. It must not be modified.
func (f *File) Frame(index int) (*Frame, error) { return f.FrameContext(context.Background(), index) }

// FrameContext is [File.Frame], but returns ctx's error soon after ctx ends.
func (f *File) FrameContext(ctx context.Context, index int) (*Frame, error) {
	if index < 0 || index >= f.Len() {
		return nil, public(ctx, format.Errorf("there is no frame %d: the file has %d", index+1, f.Len()))
	}
	frame, err := f.source.Read(ctx, f.stored(index))
	if err != nil {
		return nil, public(ctx, err)
	}
	return (*Frame)(frame), nil
}
