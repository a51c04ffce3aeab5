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
	"slices"
	"strings"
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

func (o Options) validate() error {
	for _, choice := range []struct {
		option, value string
		allowed       []string
	}{
		{"layout", o.Layout, []string{"table", "matrix"}},
		{"decimal", o.Decimal, []string{"point", "comma"}},
		{"channel", o.Channel, []string{"red", "green", "blue", "sum"}},
	} {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return errorf("%s must be one of %s, not %s",
				choice.option, strings.Join(choice.allowed, ", "), quote(choice.value)).settledBy(choice.option)
		}
	}
	if len(o.Columns) > 2 {
		return errorf("name x and y, or y alone, not %d columns", len(o.Columns)).settledBy("columns")
	}
	if len(o.Lines) > 0 && (len(o.Lines) != 2 || o.Lines[0] < 1 || o.Lines[1] < o.Lines[0]) {
		return errorf("lines must be the first and the last line to read, counted from 1").settledBy("lines")
	}
	return nil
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

func (i *Info) notef(format string, args ...any) {
	i.Notes = append(i.Notes, fmt.Sprintf(format, args...))
}

// Frame is one signal or one image.
type Frame struct {
	Size   []int     // [n] for a signal, [width, height] for an image
	Values []float64 // row by row from the top; NaN marks a missing sample
	X      []float64 // where a signal's samples lie, never decreasing; nil means 0, 1, 2, …
	XLabel string    // the name of a signal's x column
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
	if err := options.validate(); err != nil {
		return nil, err
	}
	if size <= 0 {
		return nil, errorf("the file is empty")
	}
	content := io.NewSectionReader(r, 0, size)
	head := make([]byte, min(size, 512))
	if err := readAt(content, head, 0); err != nil {
		return nil, err
	}
	open, err := readerFor(string(head))
	if err != nil {
		return nil, err
	}
	return open(content, options)
}

// single makes a file of one frame.
func single(info Info, frame *Frame) *File {
	info.Size, info.Frames = frame.Size, 1
	return &File{Info: info, read: func(int) (*Frame, error) { return frame, nil }}
}

func readAt(r io.ReaderAt, dst []byte, offset int64) error {
	if n, err := r.ReadAt(dst, offset); n < len(dst) {
		return errorf("the file cannot be read: %v", err)
	}
	return nil
}

func checkImageSize(width, height uint64) error {
	if width == 0 || height == 0 {
		return errorf("the image has no pixels: it is %d×%d", width, height)
	}
	if width > MaxSamples || height > MaxSamples/width {
		return errorf("the image is %d×%d, above the limit of %d pixels (4096×4096)", width, height, MaxSamples)
	}
	return nil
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
