package tiff

import (
	"slices"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

const (
	tagSubfileType  = 254
	tagWidth        = 256
	tagHeight       = 257
	tagBits         = 258
	tagCompression  = 259
	tagPhotometric  = 262
	tagFillOrder    = 266
	tagDescription  = 270
	tagStripOffsets = 273
	tagOrientation  = 274
	tagChannels     = 277
	tagStripRows    = 278
	tagStripLengths = 279
	tagXResolution  = 282
	tagYResolution  = 283
	tagPlanar       = 284
	tagPredictor    = 317
	tagTileWidth    = 322
	tagTileHeight   = 323
	tagTileOffsets  = 324
	tagTileLengths  = 325
	tagSampleFormat = 339
	tagDepth        = 32997

	tagMetaMorphPlanes = 33629
	tagImageJLengths   = 50838
	tagImageJData      = 50839
	tagMicroManager    = 51123
)

// maxEntries is far above the few dozen tags that a page has.
const maxEntries = 1024

// mostText bounds the metadata that are read: OME-XML takes some 300 bytes for each plane.
const mostText = format.MaxTextBytes

// typeSizes gives the bytes per value of the types BYTE, ASCII, SHORT, LONG, RATIONAL, UNDEFINED and LONG8.
var typeSizes = map[uint16]uint64{1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 7: 1, 16: 8}

// directory is the list of tags that describes a page. Reading a tag never
// fails: the first fault is kept in err.
type directory struct {
	*tiff
	entries []byte
	next    uint64
	err     error
}

func (t *tiff) entrySize() int { return 4 + 2*t.word }

func (t *tiff) directory(offset uint64) (*directory, error) {
	countSize := uint64(2)
	if t.word == 8 {
		countSize = 8
	}
	head, err := t.bytes(offset, countSize)
	if err != nil {
		return nil, err
	}
	entries := t.unsigned(head)
	if entries > maxEntries {
		return nil, damaged("a page claims %d tags", entries)
	}
	length := entries * uint64(t.entrySize())
	body, err := t.bytes(offset+countSize, length+uint64(t.word))
	if err != nil {
		return nil, err
	}
	return &directory{tiff: t, entries: body[:length], next: t.unsigned(body[length:])}, nil
}

// raw returns at most limit values of a tag as they are stored, and the size of one.
func (d *directory) raw(tag uint16, limit int) (data []byte, size int) {
	for rest := d.entries; len(rest) > 0; rest = rest[d.entrySize():] {
		if d.order.Uint16(rest) != tag {
			continue
		}
		size := typeSizes[d.order.Uint16(rest[2:])]
		stored, value := d.unsigned(rest[4:4+d.word]), rest[4+d.word:d.entrySize()]
		length := min(stored, uint64(limit)) * size
		var err error
		switch {
		case size == 0:
			err = damaged("tag %d has a type that does not fit it", tag)
		case stored <= uint64(d.word)/size:
			data = value[:length]
		default:
			data, err = d.bytes(d.unsigned(value), length)
		}
		if err == nil {
			return data, int(size)
		}
		if d.err == nil {
			d.err = err
		}
		break
	}
	return nil, 1
}

func (d *directory) numbers(tag uint16, limit int) []uint64 {
	data, size := d.raw(tag, limit)
	values := make([]uint64, len(data)/size)
	for i := range values {
		values[i] = d.unsigned(data[i*size:][:size])
	}
	return values
}

func (d *directory) number(tag uint16, absent uint64) uint64 {
	if values := d.numbers(tag, 1); len(values) == 1 {
		return values[0]
	}
	return absent
}

// length returns how many values a tag has, without reading them.
func (d *directory) length(tag uint16) uint64 {
	for entry := range slices.Chunk(d.entries, d.entrySize()) {
		if d.order.Uint16(entry) == tag {
			return d.unsigned(entry[4 : 4+d.word])
		}
	}
	return 0
}

func (d *directory) text(tag uint16) string {
	data, _ := d.raw(tag, mostText)
	return strings.ToValidUTF8(strings.TrimRight(string(data), "\x00"), "\ufffd")
}

// reciprocal returns one over a fraction, or 0.
func (d *directory) reciprocal(tag uint16) float64 {
	data, _ := d.raw(tag, 1)
	if len(data) != 8 || d.order.Uint32(data) == 0 {
		return 0
	}
	return float64(d.order.Uint32(data[4:])) / float64(d.order.Uint32(data))
}
