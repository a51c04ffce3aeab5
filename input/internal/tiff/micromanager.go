package tiff

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"example.org/spikegrid/input/internal/format"
)

// Micro-Manager follows the TIFF's header with pairs of a mark and a number.
const (
	indexOffsetMark, indexOffsetAt = 54773648, 8
	summaryMark, summaryAt         = 2355492, 32
	indexMark                      = 3453623
)

// acquisition is the part of Micro-Manager's JSON that is used, from the summary or from one image.
type acquisition struct {
	ChNames     []string
	PixelSizeUm json.Number
	OldSize     json.Number `json:"PixelSize_um"`
	BitDepth    json.Number

	ChannelIndex, SliceIndex, FrameIndex, PositionIndex json.Number
}

// fill takes what it can: versions differ in types, and a field that does not parse stays empty.
func (a *acquisition) fill(text []byte) { _ = json.Unmarshal(text, a) }

func number(n json.Number) float64 {
	v, _ := n.Float64()
	return v
}

// marked returns the number after a mark, or 0 if the mark is not there.
func (t *tiff) marked(offset uint64, mark uint32) uint64 {
	pair, err := t.bytes(offset, 8)
	if err != nil || t.order.Uint32(pair) != mark {
		return 0
	}
	return uint64(t.order.Uint32(pair[4:]))
}

// microManager returns nil for another program's file.
func (t *tiff) microManager(ctx context.Context, first *directory, offsets []uint64) (*stack, error) {
	length := t.marked(summaryAt, summaryMark)
	if length == 0 || length > mostText {
		return nil, nil
	}
	summary, err := t.bytes(summaryAt+8, length)
	if err != nil {
		return nil, err
	}
	var a acquisition
	a.fill(summary)
	a.fill([]byte(first.text(tagMicroManager)))
	size := nanometres(cmp.Or(number(a.PixelSizeUm), number(a.OldSize)), "µm")
	s := &stack{writer: "Micro-Manager", channels: a.ChNames, pixel: [2]float64{size, size}, bits: int(min(number(a.BitDepth), 64))}
	index := t.microManagerIndex()
	for i, offset := range offsets {
		at, isListed := index[offset]
		// An acquisition that was broken off has no index, but each image knows its place.
		if !isListed {
			d, err := t.directory(offset)
			if err = cmp.Or(err, format.Interrupted(ctx, i)); err != nil {
				return nil, err
			}
			var own acquisition
			own.fill([]byte(d.text(tagMicroManager)))
			if own.ChannelIndex == "" {
				return nil, nil
			}
			for k, n := range []json.Number{own.ChannelIndex, own.SliceIndex, own.FrameIndex, own.PositionIndex} {
				at[k] = int(min(max(number(n), 0), 1<<30))
			}
		}
		s.places = append(s.places, format.Place{Channel: at[0] + 1, Slice: at[1] + 1, Time: at[2] + 1, Position: at[3] + 1})
	}
	return s, nil
}

// microManagerIndex maps a page's offset to its channel, slice, time and position, from 0.
func (t *tiff) microManagerIndex() map[uint64][4]int {
	const entrySize = 20
	offset := t.marked(indexOffsetAt, indexOffsetMark)
	entries, _ := t.bytes(offset+8, min(t.marked(offset, indexMark), format.MaxFrames)*entrySize)
	index := map[uint64][4]int{}
	for entry := range slices.Chunk(entries, entrySize) {
		var at [4]int
		for k := range at {
			at[k] = int(min(t.order.Uint32(entry[4*k:]), 1<<30))
		}
		index[t.unsigned(entry[16:])] = at
	}
	return index
}
