// Package format is what the readers have in common. Options, Info, Frame,
// Place and Error have the fields of package input's types, which document
// them; input converts, so the compiler keeps the two alike.
package format

import (
	"context"
	"fmt"
	"io"
)

// Limits on a file.
const (
	MaxSamples   = 1 << 24
	MaxFrames    = 1 << 20
	MaxTextBytes = 1 << 28
	MaxColumns   = 1 << 16
)

// Options is input.Options.
type Options struct {
	Columns         []string
	Layout, Decimal string
	Lines           []int
	Channel, Block  string
}

// Info is input.Info.
type Info struct {
	Format, Detail           string
	Size                     []int
	Frames                   int
	Columns                  []string
	X, Y                     int
	Blocks                   []string
	Block                    int
	Channels                 []string
	Channel                  int
	Slices, Times, Positions int
	PixelSize                float64
	Notes                    []string
}

// Notef tells the user what was assumed or left out.
func (i *Info) Notef(format string, args ...any) {
	i.Notes = append(i.Notes, fmt.Sprintf(format, args...))
}

// Frame is input.Frame.
type Frame struct {
	Size       []int
	Values, X  []float64
	XLabel     string
	Saturation float64
}

// Place is input.Place.
type Place struct{ Channel, Slice, Time, Position int }

// File is what a reader yields.
type File struct {
	Info   Info
	Places []Place // one per frame, or nil for a plain sequence
	Read   func(ctx context.Context, index int) (*Frame, error)

	TookChannel bool // whether the channel option named a colour, and is dealt with
}

// Single makes a file of one frame.
func Single(info Info, frame *Frame) *File {
	info.Size, info.Frames = frame.Size, 1
	return &File{Info: info, Read: func(context.Context, int) (*Frame, error) { return frame, nil }}
}

// ReadAt fills dst.
func ReadAt(r io.ReaderAt, dst []byte, offset int64) error {
	if n, err := r.ReadAt(dst, offset); n < len(dst) {
		return Errorf("the file cannot be read: %v", err)
	}
	return nil
}

// Interrupted looks at ctx on a few of a loop's turns, as that is not free in a browser.
func Interrupted(ctx context.Context, turn int) error {
	if turn%256 != 0 {
		return nil
	}
	return ctx.Err()
}

// CheckImageSize refuses an image that is empty or above the limit.
func CheckImageSize(width, height uint64) error {
	if width == 0 || height == 0 {
		return Errorf("the image has no pixels: it is %d×%d", width, height)
	}
	if width > MaxSamples || height > MaxSamples/width {
		return Errorf("the image is %d×%d, above the limit of %d pixels (4096×4096)", width, height, MaxSamples)
	}
	return nil
}
