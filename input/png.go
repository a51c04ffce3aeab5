package input

import (
	"bufio"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"math"
)

func openPNG(content *io.SectionReader, options Options) (*File, error) {
	config, err := png.DecodeConfig(io.NewSectionReader(content, 0, content.Size()))
	if err != nil {
		return nil, errorf("the PNG is damaged: %v", err)
	}
	width, height := config.Width, config.Height
	if err := checkImageSize(uint64(width), uint64(height)); err != nil {
		return nil, err
	}
	picture, err := png.Decode(bufio.NewReader(content))
	if err != nil {
		return nil, errorf("the PNG is damaged: %v", err)
	}
	values := make([]float64, width*height)
	for i := range values {
		if values[i], err = pngValue(picture.At(i%width, i/width), options.Channel); err != nil {
			return nil, err
		}
	}
	depth := 8
	if model := config.ColorModel; model == color.Gray16Model || model == color.RGBA64Model || model == color.NRGBA64Model {
		depth = 16
	}
	info := Info{Format: "png", Detail: fmt.Sprintf("%d-bit", depth)}
	return single(info, &Frame{Size: []int{width, height}, Values: values}), nil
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
	return grey(channel, float64(r), float64(g), float64(b))
}
