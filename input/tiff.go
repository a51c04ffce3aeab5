package input

import (
	"encoding/binary"
	"io"
	"strconv"
	"strings"
)

// tiff reads the container. It is ours because x/image/tiff reads neither
// floats, signed integers nor any page but the first; the codecs are libraries'.
type tiff struct {
	content *io.SectionReader
	order   binary.ByteOrder
	word    int // bytes in an offset: 4, or 8 in a BigTIFF
}

func damagedTIFF(format string, args ...any) *Error {
	return errorf("the TIFF is damaged: "+format, args...)
}

func openTIFF(content *io.SectionReader, options Options) (*File, error) {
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
	offsets, err := t.pageOffsets()
	if err != nil {
		return nil, err
	}
	first, err := t.page(offsets[0])
	if err != nil {
		return nil, err
	}
	// A stack that was cut short should say so now, and not after an hour's solving.
	if _, err := t.page(offsets[len(offsets)-1]); err != nil {
		return nil, errorf("%v, at page %d", err, len(offsets))
	}
	file := &File{Info: first.info()}
	file.Info.Frames = len(offsets)
	pageAt := func(index int) (*page, error) { return t.page(offsets[index]) }

	if images := imageJCount(first.description, "images"); images > 1 && len(offsets) == 1 {
		if pageAt, err = t.contiguousPages(first, images); err != nil {
			return nil, err
		}
		file.Info.Frames = images
	}
	if channels := imageJCount(first.description, "channels"); channels > 1 {
		file.Info.notef("the stack interleaves %d channels; each image counts as a frame", channels)
	}
	file.read = func(index int) (*Frame, error) {
		p, err := pageAt(index)
		if err != nil {
			return nil, err
		}
		return t.decode(p, options.Channel)
	}
	// Colour and bad compressed data show only in the pixels.
	if _, err := file.read(0); err != nil {
		return nil, err
	}
	return file, nil
}

// pageOffsets follows the chain of directories, leaving out thumbnails and masks.
func (t *tiff) pageOffsets() ([]uint64, error) {
	pointer, err := t.bytes(uint64(t.word), uint64(t.word))
	if err != nil {
		return nil, err
	}
	var offsets []uint64
	seen := map[uint64]bool{}
	for offset := t.unsigned(pointer); offset != 0; {
		if seen[offset] {
			return nil, damagedTIFF("its pages form a loop")
		}
		if len(seen) == MaxFrames {
			return nil, errorf("the stack is above the limit of %d frames", MaxFrames)
		}
		seen[offset] = true
		d, err := t.directory(offset)
		if err != nil {
			return nil, errorf("%v, at page %d", err, len(seen))
		}
		const thumbnail, mask = 1, 4
		if d.number(tagSubfileType, 0)&(thumbnail|mask) == 0 {
			offsets = append(offsets, offset)
		}
		offset = d.next
	}
	if len(offsets) == 0 {
		return nil, damagedTIFF("it holds no image")
	}
	return offsets, nil
}

// contiguousPages serves a stack that ImageJ wrote with one directory, as it
// does above 4 GB: the other images follow the first, uncompressed.
func (t *tiff) contiguousPages(first *page, images int) (func(int) (*page, error), error) {
	if images > MaxFrames {
		return nil, errorf("the stack has %d frames, above the limit of %d", images, MaxFrames)
	}
	if first.compression != uncompressed || first.tiled {
		return nil, damagedTIFF("ImageJ's description promises %d images, and there is one", images)
	}
	stride := uint64(first.width * first.height * first.channels * first.depth)
	if held := (uint64(t.content.Size()) - first.offsets[0]) / stride; held < uint64(images) {
		return nil, damagedTIFF("it is cut short, with %d of its %d images", held, images)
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

// imageJCount returns a number from ImageJ's description of a stack, or 0.
func imageJCount(description, key string) int {
	if !strings.HasPrefix(description, "ImageJ=") {
		return 0
	}
	_, rest, _ := strings.Cut(description, "\n"+key+"=")
	n, _ := strconv.Atoi(rest[:len(rest)-len(strings.TrimLeft(rest, "0123456789"))])
	return n
}

// holds checks that a range lies inside the file.
func (t *tiff) holds(offset, length uint64) error {
	if size := uint64(t.content.Size()); offset > size || length > size-offset {
		return damagedTIFF("it is cut short, or points past its end")
	}
	return nil
}

func (t *tiff) bytes(offset, length uint64) ([]byte, error) {
	if err := t.holds(offset, length); err != nil {
		return nil, err
	}
	data := make([]byte, length)
	return data, readAt(t.content, data, int64(offset))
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
