package tiff

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"example.org/spikegrid/input/internal/format"
)

// Micro-Manager follows the TIFF's header with pairs of a mark and a number.
const (
	indexOffsetMark, indexOffsetAt = 54773648, 8
	summaryMark                    = 2355492
	indexMark                      = 3453623
)

// summaryPlaces are where the summary's mark lies: in a stack file, and in versions 3 and 2 of NDTiff.
var summaryPlaces = []uint64{32, 20, 16}

// acquisition is the part of Micro-Manager's JSON that is used, from the summary or from one image.
type acquisition struct {
	ChNames     []string
	PixelSizeUm json.Number
	OldSize     json.Number `json:"PixelSize_um"`
	BitDepth    json.Number

	ChannelIndex, SliceIndex, FrameIndex, PositionIndex json.Number

	Axes map[string]any // in NDTiff, in place of those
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
	where := slices.IndexFunc(summaryPlaces, func(at uint64) bool { return t.marked(at, summaryMark) > 0 })
	if where < 0 {
		return nil, nil
	}
	summary, err := t.bytes(summaryPlaces[where]+8, min(t.marked(summaryPlaces[where], summaryMark), mostText))
	if err != nil {
		return nil, err
	}
	var a acquisition
	a.fill(summary)
	a.fill([]byte(first.text(tagMicroManager)))
	size := nanometres(cmp.Or(number(a.PixelSizeUm), number(a.OldSize)), "µm")
	s := &stack{writer: "Micro-Manager", channels: a.ChNames, pixel: [2]float64{size, size}, bits: int(min(number(a.BitDepth), 64))}
	index := t.microManagerIndex()
	var channels, planes, times, positions labels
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
			if own.Axes != nil {
				place := format.Place{Channel: channels.take(own.Axes, "channel"), Slice: planes.take(own.Axes, "z"), Time: times.take(own.Axes, "time")}
				place.Position = positions.number(fmt.Sprint(own.Axes)) // whatever else tells images apart
				s.places, s.channels = append(s.places, place), channels.names
				continue
			}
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

// labels numbers the values of one of NDTiff's axes, which can be any words, from 1 as they first appear.
type labels struct {
	names   []string
	numbers map[string]int
}

func (l *labels) number(name string) int {
	if l.numbers == nil {
		l.numbers = map[string]int{}
	}
	if l.numbers[name] == 0 {
		l.names = append(l.names, name)
		l.numbers[name] = len(l.names)
	}
	return l.numbers[name]
}

// take removes an axis, and returns the number of its value.
func (l *labels) take(axes map[string]any, axis string) int {
	value := axes[axis]
	delete(axes, axis)
	if name, ok := value.(string); ok {
		return l.number(name)
	}
	return l.number(fmt.Sprint(axis, " ", value))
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
