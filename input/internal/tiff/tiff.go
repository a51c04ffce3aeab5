// Package tiff reads TIFF and BigTIFF a page at a time, with the shape that
// ImageJ, OME, Micro-Manager or tifffile give to a stack.
package tiff

import (
	"context"
	"encoding/binary"
	"io"
	"slices"

	"example.org/spikegrid/input/internal/format"
)

// tiff reads the container. It is ours because x/image/tiff reads neither
// floats, signed integers nor any page but the first; the codecs are libraries'.
type tiff struct {
	content *io.SectionReader
	order   binary.ByteOrder
	word    int // bytes in an offset: 4, or 8 in a BigTIFF
}

func damaged(text string, args ...any) *format.Error {
	return format.Errorf("the TIFF is damaged: "+text, args...)
}

// Open reads the directories and the metadata, and tries the first frame.
func Open(ctx context.Context, content *io.SectionReader, options format.Options) (*format.File, error) {
	t := &tiff{content: content, order: binary.LittleEndian, word: 4}
	header, err := t.bytes(0, 4)
	if err != nil {
		return nil, err
	}
	if header[0] == 'M' {
		t.order = binary.BigEndian
	}
	if t.order.Uint16(header[2:]) == 43 {
		t.word = 8
	}
	offsets, err := t.pageOffsets(ctx)
	if err != nil {
		return nil, err
	}
	first, err := t.page(offsets[0])
	if err != nil {
		return nil, err
	}
	// A stack that was cut short should say so now, and not after an hour's solving.
	if _, err := t.page(offsets[len(offsets)-1]); err != nil {
		return nil, format.Errorf("%v, at page %d", err, len(offsets))
	}
	s, err := t.describe(ctx, offsets)
	if err != nil {
		return nil, err
	}
	pageAt, frames, err := t.frames(s, first, offsets)
	if err != nil {
		return nil, err
	}
	file := &format.File{Info: first.info(), Places: s.places}
	file.Info.Frames = frames
	if err := s.tell(&file.Info); err != nil {
		return nil, err
	}
	colour := ""
	if isColour := first.photometric == rgb; file.Info.Channels == nil || isColour && format.IsColour(options.Channel) {
		if err := format.CheckColour(options.Channel, isColour); err != nil {
			return nil, err
		}
		colour, file.TookChannel = options.Channel, true
	}
	bits := s.bits
	file.Read = func(ctx context.Context, index int) (*format.Frame, error) {
		p, err := pageAt(index)
		if err != nil {
			return nil, err
		}
		frame, err := t.decode(ctx, p, colour)
		if err == nil && colour != "sum" {
			frame.Saturation = p.saturation(bits, frame.Values)
		}
		return frame, err
	}
	// Colour and bad compressed data show only in the pixels.
	if _, err := file.Read(ctx, 0); err != nil {
		return nil, err
	}
	return file, nil
}

// frames returns the page of each frame, and their number. It drops from s the pages that have no place.
func (t *tiff) frames(s *stack, first *page, offsets []uint64) (pageAt func(int) (*page, error), n int, err error) {
	if s.images > 1 && len(offsets) == 1 && !slices.Contains(s.places, format.Place{}) {
		pageAt, err = t.contiguousPages(first, s.images)
		return pageAt, s.images, err
	}
	if s.places != nil {
		var placed []uint64
		for i, offset := range offsets {
			if s.places[i] != (format.Place{}) {
				placed = append(placed, offset)
			}
		}
		if others := len(offsets) - len(placed); others > 0 {
			s.notes = append(s.notes, "left out: "+format.Count(others, "page")+" that the metadata do not list")
		}
		offsets, s.places = placed, slices.DeleteFunc(s.places, func(p format.Place) bool { return p == format.Place{} })
	}
	return func(index int) (*page, error) { return t.page(offsets[index]) }, len(offsets), nil
}

// pageOffsets follows the chain of directories, leaving out thumbnails and masks.
func (t *tiff) pageOffsets(ctx context.Context) ([]uint64, error) {
	pointer, err := t.bytes(uint64(t.word), uint64(t.word))
	if err != nil {
		return nil, err
	}
	var offsets []uint64
	seen := map[uint64]bool{}
	for offset := t.unsigned(pointer); offset != 0; {
		if seen[offset] {
			return nil, damaged("its pages form a loop")
		}
		if len(seen) == format.MaxFrames {
			return nil, format.Errorf("the stack is above the limit of %d frames", format.MaxFrames)
		}
		if err := format.Interrupted(ctx, len(seen)); err != nil {
			return nil, err
		}
		seen[offset] = true
		d, err := t.directory(offset)
		if err != nil {
			return nil, format.Errorf("%v, at page %d", err, len(seen))
		}
		const thumbnail, mask = 1, 4
		if d.number(tagSubfileType, 0)&(thumbnail|mask) == 0 {
			offsets = append(offsets, offset)
		}
		offset = d.next
	}
	if len(offsets) == 0 {
		return nil, damaged("it holds no image")
	}
	return offsets, nil
}

// contiguousPages serves a stack with one directory, as ImageJ writes above
// 4 GB: the other images follow the first, uncompressed.
func (t *tiff) contiguousPages(first *page, images int) (func(int) (*page, error), error) {
	if images > format.MaxFrames {
		return nil, format.Errorf("the stack has %d frames, above the limit of %d", images, format.MaxFrames)
	}
	if first.compression != uncompressed || first.tiled {
		return nil, damaged("its description promises %d images, and there is one", images)
	}
	stride := uint64(first.width * first.height * first.channels * first.depth)
	if held := (uint64(t.content.Size()) - first.offsets[0]) / stride; held < uint64(images) {
		return nil, damaged("it is cut short, with %d of its %d images", held, images)
	}
	return func(index int) (*page, error) {
		p := *first
		p.offsets = make([]uint64, len(first.offsets))
		for i, offset := range first.offsets {
			p.offsets[i] = offset + uint64(index)*stride
		}
		return &p, nil
	}, nil
}

// holds checks that a range lies inside the file.
func (t *tiff) holds(offset, length uint64) error {
	if size := uint64(t.content.Size()); offset > size || length > size-offset {
		return damaged("it is cut short, or points past its end")
	}
	return nil
}

func (t *tiff) bytes(offset, length uint64) ([]byte, error) {
	if err := t.holds(offset, length); err != nil {
		return nil, err
	}
	data := make([]byte, length)
	return data, format.ReadAt(t.content, data, int64(offset))
}

func (t *tiff) unsigned(data []byte) uint64 {
	switch len(data) {
	case 1:
		return uint64(data[0])
	case 2:
		return uint64(t.order.Uint16(data))
	case 4:
		return uint64(t.order.Uint32(data))
	}
	return t.order.Uint64(data)
}
