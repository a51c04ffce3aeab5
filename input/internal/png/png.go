// Package png reads a PNG's pixels as they are stored.
package png

import (
	"bufio"
	"context"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"math"

	"example.org/spikegrid/input/internal/format"
)

// Open reads the whole image.
func Open(ctx context.Context, content *io.SectionReader, options format.Options) (*format.File, error) {
	config, err := png.DecodeConfig(io.NewSectionReader(content, 0, content.Size()))
	if err != nil {
		return nil, format.Errorf("the PNG is damaged: %v", err)
	}
	width, height := config.Width, config.Height
	if err := format.CheckImageSize(uint64(width), uint64(height)); err != nil {
		return nil, err
	}
	model := config.ColorModel
	if err := format.CheckColour(options.Channel, model != color.GrayModel && model != color.Gray16Model); err != nil {
		return nil, err
	}
	picture, err := png.Decode(bufio.NewReaderSize(interruptible{ctx, content}, 1<<16))
	if err != nil {
		return nil, format.Errorf("the PNG is damaged: %v", err)
	}
	values := make([]float64, width*height)
	for i := range values {
		if i%(1<<16) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if values[i], err = pngValue(picture.At(i%width, i/width), options.Channel); err != nil {
			return nil, err
		}
	}
	depth := 8
	if model == color.Gray16Model || model == color.RGBA64Model || model == color.NRGBA64Model {
		depth = 16
	}
	info := format.Info{Format: "png", Detail: fmt.Sprintf("%d-bit", depth)}
	frame := &format.Frame{Size: []int{width, height}, Values: values}
	if options.Channel != "sum" {
		frame.Saturation = math.Exp2(float64(depth)) - 1
	}
	return format.Single(info, frame), nil
}

// interruptible stops the decoder, which knows no context, by its input.
type interruptible struct {
	ctx context.Context
	io.Reader
}

func (r interruptible) Read(dst []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(dst)
}

// pngValue returns a pixel as it is stored, where Color.RGBA would scale it to
// 16 bits and by its alpha. A transparent pixel is a missing sample.
func pngValue(pixel color.Color, channel string) (float64, error) {
	var r, g, b, a uint16
	switch c := pixel.(type) {
	case color.Gray:
		return float64(c.Y), nil
	case color.Gray16:
		return float64(c.Y), nil
	case color.RGBA:
		r, g, b, a = uint16(c.R), uint16(c.G), uint16(c.B), uint16(c.A)
	case color.NRGBA:
		r, g, b, a = uint16(c.R), uint16(c.G), uint16(c.B), uint16(c.A)
	case color.RGBA64:
		r, g, b, a = c.R, c.G, c.B, c.A
	case color.NRGBA64:
		r, g, b, a = c.R, c.G, c.B, c.A
	}
	if a == 0 {
		return math.NaN(), nil
	}
	return format.Grey(channel, float64(r), float64(g), float64(b))
}
