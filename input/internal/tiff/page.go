package tiff

import (
	"fmt"
	"math"
	"slices"

	"example.org/spikegrid/input/internal/format"
)

// Values of the tags for sample format, photometric interpretation and predictor.
const (
	unsignedSamples, signedSamples, floatSamples = 1, 2, 3
	whiteIsZero, blackIsZero, rgb, palette       = 0, 1, 2, 3
	noPredictor, differences, floatDifferences   = 1, 2, 3
)

// page is a checked description of one image. Its pixels lie in chunks, which
// are tiles or strips, row by row and then plane by plane.
type page struct {
	width, height int
	channels      int
	planes        int // 1, or channels where each is stored apart
	depth         int // bytes per sample

	format, photometric, compression, predictor, orientation uint64

	tiled                   bool
	chunkWidth, chunkHeight int
	offsets, lengths        []uint64
}

func (t *tiff) page(offset uint64) (*page, error) {
	d, err := t.directory(offset)
	if err != nil {
		return nil, err
	}
	p := &page{
		format:      d.number(tagSampleFormat, unsignedSamples),
		photometric: d.number(tagPhotometric, blackIsZero),
		compression: d.number(tagCompression, uncompressed),
		predictor:   d.number(tagPredictor, noPredictor),
		orientation: d.number(tagOrientation, 1),
	}
	for _, read := range []func(*directory) error{p.readSize, p.readSamples, p.readChunks} {
		// A tag that could not be read is the cause of whatever follows from it.
		if err := read(d); d.err != nil {
			return nil, d.err
		} else if err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (p *page) readSize(d *directory) error {
	width, height := d.number(tagWidth, 0), d.number(tagHeight, 0)
	p.width, p.height = int(width), int(height)
	return format.CheckImageSize(width, height)
}

func unsupported(text string, args ...any) *format.Error {
	return format.Errorf("the TIFF has %s, which cannot be read: save it as 16-bit greyscale, uncompressed", fmt.Sprintf(text, args...))
}

func (p *page) readSamples(d *directory) error {
	channels := d.number(tagChannels, 1)
	colour := p.photometric == rgb
	switch {
	case codecs[p.compression].name == "":
		return unsupported("%s compression", foreignCodec(p.compression))
	case p.photometric > palette:
		return unsupported("a colour space other than grey or RGB (number %d)", p.photometric)
	case colour && channels != 3 && channels != 4, !colour && channels != 1 && channels != 2:
		return unsupported("%d samples per pixel", channels)
	case d.number(tagDepth, 1) != 1:
		return unsupported("a volume in one page")
	case d.number(tagFillOrder, 1) != 1:
		return unsupported("its bits in reverse order")
	}
	bits := d.number(tagBits, 1)
	integer := (p.format == unsignedSamples || p.format == signedSamples) && (bits == 8 || bits == 16 || bits == 32)
	float := p.format == floatSamples && (bits == 32 || bits == 64)
	switch {
	case !integer && !float:
		return unsupported("%d-bit samples of format %d", bits, p.format)
	case slices.ContainsFunc(d.numbers(tagBits, int(channels)), func(b uint64) bool { return b != bits }):
		return unsupported("channels of different depths")
	case p.predictor != noPredictor && p.predictor != differences && (p.predictor != floatDifferences || !float):
		return unsupported("predictor %d", p.predictor)
	}
	if !codecs[p.compression].predicts {
		p.predictor = noPredictor
	}
	p.channels, p.planes, p.depth = int(channels), 1, int(bits/8)
	if d.number(tagPlanar, 1) == 2 {
		p.planes = p.channels
	}
	return nil
}

func (p *page) readChunks(d *directory) error {
	width, height := uint64(p.width), min(d.number(tagStripRows, format.MaxSamples), uint64(p.height))
	var offsetsTag, lengthsTag uint16 = tagStripOffsets, tagStripLengths
	if tileWidth := d.number(tagTileWidth, 0); tileWidth != 0 {
		p.tiled, width, height = true, tileWidth, d.number(tagTileHeight, 0)
		offsetsTag, lengthsTag = tagTileOffsets, tagTileLengths
	}
	if format.CheckImageSize(width, height) != nil {
		return damaged("its strips or tiles are %d×%d", width, height)
	}
	p.chunkWidth, p.chunkHeight = int(width), int(height)
	// Tiles are padded, and the padding has to be decompressed too.
	if int64(p.across())*int64(width)*int64(p.height) > 4*format.MaxSamples {
		return damaged("its tiles are %d×%d, for an image of %d×%d", width, height, p.width, p.height)
	}
	chunks := p.across() * p.down() * p.planes
	p.offsets, p.lengths = d.numbers(offsetsTag, chunks), d.numbers(lengthsTag, chunks)
	if p.compression == uncompressed {
		// Some writers leave the lengths out or get them wrong, and they follow from the size.
		p.lengths = make([]uint64, len(p.offsets))
		for i := range p.lengths {
			p.lengths[i] = uint64(p.chunk(i).rows * p.rowBytes())
		}
	}
	if listed := min(len(p.offsets), len(p.lengths)); listed < chunks {
		return damaged("it lists %d of its %d strips or tiles", listed, chunks)
	}
	for i, offset := range p.offsets {
		if err := d.holds(offset, p.lengths[i]); err != nil {
			return err
		}
	}
	return nil
}

func (p *page) across() int   { return (p.width + p.chunkWidth - 1) / p.chunkWidth }
func (p *page) down() int     { return (p.height + p.chunkHeight - 1) / p.chunkHeight }
func (p *page) rowBytes() int { return p.chunkWidth * p.channels / p.planes * p.depth }

// chunk is the part of a strip or a tile that lies inside the image.
type chunk struct{ left, top, columns, rows, plane int }

func (p *page) chunk(index int) chunk {
	left, top := index%p.across()*p.chunkWidth, index/p.across()%p.down()*p.chunkHeight
	return chunk{left, top, min(p.chunkWidth, p.width-left), min(p.chunkHeight, p.height-top), index / (p.across() * p.down())}
}

func (p *page) info() format.Info {
	kind := map[uint64]string{signedSamples: " signed", floatSamples: " float"}[p.format]
	info := format.Info{
		Format: "tiff",
		Detail: fmt.Sprintf("%d-bit%s, %s", 8*p.depth, kind, codecs[p.compression].name),
		Size:   []int{p.width, p.height},
	}
	switch p.photometric {
	case whiteIsZero:
		info.Notef("the image is marked to be shown inverted; its values are used as stored")
	case palette:
		info.Notef("the image has a colour table, which is ignored; its values are used as stored")
	}
	if p.channels == 2 {
		info.Notef("the second sample of each pixel is ignored")
	}
	if p.orientation != 1 {
		info.Notef("the image is marked to be shown turned or mirrored; positions refer to it as stored")
	}
	return info
}

// saturation is the top of the camera's bits, if the values keep below it, or else of an integer type.
func (p *page) saturation(cameraBits int, values []float64) float64 {
	bits := 8 * p.depth
	switch p.format {
	case floatSamples:
		return 0
	case signedSamples:
		bits--
	}
	if top := math.Exp2(float64(cameraBits)) - 1; cameraBits > 0 && cameraBits < bits && slices.Max(values) <= top {
		return top
	}
	return math.Exp2(float64(bits)) - 1
}
