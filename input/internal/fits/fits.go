// Package fits reads the images, cubes and spectra of a FITS file, a frame at a time.
package fits

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// Open reads the headers, and takes the image that is wanted, or else the one named SCI or the first.
func Open(ctx context.Context, content *io.SectionReader, options format.Options) (*format.File, error) {
	units, err := readUnits(ctx, content)
	if err != nil {
		return nil, err
	}
	var images []*unit
	var names []string
	for i, u := range units {
		if u.isImage() {
			images, names = append(images, u), append(names, u.name(i))
		}
	}
	if len(images) == 0 {
		return nil, format.Errorf("the FITS file has no image, and its tables are not read: export the columns as CSV")
	}
	info := format.Info{Format: "fits"}
	main := slices.IndexFunc(images, func(u *unit) bool { return u.cards["EXTNAME"] == "SCI" })
	index, err := info.ChooseBlock(names, options.Block, max(main, 0))
	if err != nil {
		return nil, err
	}
	file, err := images[index].open(ctx, content, info, options)
	return file, info.Explain(err)
}

func (u *unit) name(index int) string {
	name := "primary"
	if index > 0 {
		name = fmt.Sprint("extension ", index)
	}
	return cmp.Or(strings.TrimSpace(u.cards["EXTNAME"]+" "+u.cards["EXTVER"]), name)
}

func (u *unit) open(ctx context.Context, content *io.SectionReader, info format.Info, options format.Options) (*format.File, error) {
	if u.isCompressed() {
		return nil, format.Errorf("the FITS image is tile-compressed: unpack it with funpack")
	}
	for _, key := range []string{"BSCALE", "BZERO"} {
		if text, ok := u.cards[key]; ok && math.IsNaN(u.number(key, math.NaN())) {
			return nil, damaged("%s is %s", key, format.Quote(text))
		}
	}
	if info.Detail = fmt.Sprintf("%d-bit", u.bits); u.bits < 0 {
		info.Detail = fmt.Sprintf("%d-bit float", -u.bits)
	}
	var long []int // the axes of more than one sample
	for i, size := range u.axes {
		if size > 1 {
			long = append(long, i)
		}
	}
	if len(long) < 2 {
		return u.spectrum(ctx, content, append(long, 0)[0], info, options)
	}
	if len(options.Columns) > 0 {
		return nil, format.Inapplicable("columns", "a FITS image")
	}
	width, height, frames := u.axes[long[0]], u.axes[long[1]], int64(1)
	if err := format.CheckImageSize(uint64(width), uint64(height)); err != nil {
		return nil, err
	}
	for _, axis := range long[2:] {
		frames *= u.axes[axis]
	}
	if frames > format.MaxFrames {
		return nil, format.Errorf("the cube has %d frames, above the limit of %d", frames, format.MaxFrames)
	}
	size := []int{int(width), int(height)}
	info.Size, info.Frames = size, int(frames)
	info.Notef("y counts rows as they are stored, so the image is drawn upside down from the way astronomers show it")
	if strings.HasPrefix(u.cards["CTYPE1"], "MULTISPE") {
		info.Notef("each row is a spectrum of its own, and yet they are read as one image")
	}
	return &format.File{Info: info, Read: func(ctx context.Context, index int) (*format.Frame, error) {
		values, err := u.samples(ctx, content, int64(index)*width*height, int(width*height))
		if err != nil {
			return nil, err
		}
		return &format.Frame{Size: size, Values: values, Saturation: u.saturation()}, nil
	}}, nil
}

// samples reads n values, scaled, with NaN for those that are blank.
func (u *unit) samples(ctx context.Context, content *io.SectionReader, first int64, n int) ([]float64, error) {
	const piece = 1 << 16
	depth := max(u.bits, -u.bits) / 8
	scale, zero, blank := u.number("BSCALE", 1), u.number("BZERO", 0), u.number("BLANK", math.NaN())
	values, buffer := make([]float64, n), make([]byte, min(n, piece)*depth)
	for part := range slices.Chunk(values, piece) {
		if err := cmp.Or(ctx.Err(), format.ReadAt(content, buffer[:len(part)*depth], u.start+first*int64(depth))); err != nil {
			return nil, err
		}
		first += piece
		for i := range part {
			data := buffer[i*depth:]
			switch stored := u.stored(data); {
			case u.bits > 0 && stored == blank:
				part[i] = math.NaN()
			case u.bits == 64 && zero == 1<<63 && scale == 1: // unsigned, whose low digits the sum would lose
				part[i] = float64(binary.BigEndian.Uint64(data) ^ 1<<63)
			default:
				part[i] = format.Finite(zero + scale*stored)
			}
		}
	}
	return values, nil
}

func (u *unit) stored(data []byte) float64 {
	switch order := binary.BigEndian; u.bits {
	case 8:
		return float64(data[0])
	case 16:
		return float64(int16(order.Uint16(data)))
	case 32:
		return float64(int32(order.Uint32(data)))
	case 64:
		return float64(int64(order.Uint64(data)))
	case -32:
		return float64(math.Float32frombits(order.Uint32(data)))
	default:
		return math.Float64frombits(order.Uint64(data))
	}
}

// saturation is the stated level, or else the top of an integer type. Data
// that were scaled to fill their type reach its top without being clipped.
func (u *unit) saturation() float64 {
	if stated := cmp.Or(u.number("SATURATE", 0), u.number("SATLEVEL", 0)); stated > 0 {
		return stated
	}
	if u.bits < 0 || u.number("BSCALE", 1) != 1 {
		return 0
	}
	top := math.Exp2(float64(max(u.bits-1, 8))) - 1 // only bytes are unsigned
	return max(top+u.number("BZERO", 0), 0)
}
