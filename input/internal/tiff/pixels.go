package tiff

import (
	"bufio"
	"context"
	"io"
	"math"
	"slices"

	"example.org/spikegrid/input/internal/format"
)

// decode reads a page's pixels. Chunks are expanded a row at a time, and no
// further than the image needs.
func (t *tiff) decode(ctx context.Context, p *page, channel string) (*format.Frame, error) {
	planes := make([][]float64, 1, 3)
	if p.photometric == rgb {
		planes = planes[:3]
	}
	for i := range planes {
		planes[i] = make([]float64, p.width*p.height)
	}
	interleaved := p.channels / p.planes
	row := make([]byte, p.rowBytes())
	samples := make([]uint64, len(row)/p.depth)
	source := bufio.NewReaderSize(nil, int(min(slices.Max(p.lengths), 1<<16)))
	for index, offset := range p.offsets {
		c := p.chunk(index)
		source.Reset(io.NewSectionReader(t.content, int64(offset), int64(p.lengths[index])))
		stream, err := codecs[p.compression].open(source)
		for y := 0; y < c.rows && err == nil; y++ {
			if err := format.Interrupted(ctx, c.top+y); err != nil {
				return nil, err
			}
			_, err = io.ReadFull(stream, row)
			t.unpack(p, row, samples)
			for k := 0; k < interleaved && c.plane+k < len(planes); k++ {
				dst := planes[c.plane+k][(c.top+y)*p.width+c.left:][:c.columns]
				for x := range dst {
					dst[x] = p.value(samples[x*interleaved+k])
				}
			}
		}
		if err == nil {
			err = verify(stream, codecs[p.compression])
		}
		if err != nil {
			return nil, damaged("its %s pixels cannot be read (%v)", codecs[p.compression].name, err)
		}
	}
	values := planes[0]
	if len(planes) == 3 {
		for i, red := range values {
			var err error
			if values[i], err = format.Grey(channel, red, planes[1][i], planes[2][i]); err != nil {
				return nil, err
			}
		}
	}
	return &format.Frame{Size: []int{p.width, p.height}, Values: values}, nil
}

// verify reads on at the end of a deflate stream, which is when zlib compares its checksum.
func verify(stream io.Reader, c codec) error {
	if c.name != deflate.name {
		return nil
	}
	if _, err := stream.Read(make([]byte, 1)); err != io.EOF {
		return err
	}
	return nil
}

// unpack splits a row into samples and undoes the predictor.
func (t *tiff) unpack(p *page, row []byte, samples []uint64) {
	stride := p.channels / p.planes
	if p.predictor == floatDifferences {
		// Bytes are differenced, and sorted by significance across the whole row.
		for i := stride; i < len(row); i++ {
			row[i] += row[i-stride]
		}
		for i := range samples {
			samples[i] = 0
			for b := range p.depth {
				samples[i] = samples[i]<<8 | uint64(row[b*len(samples)+i])
			}
		}
		return
	}
	for i := range samples {
		samples[i] = t.unsigned(row[i*p.depth:][:p.depth])
		if p.predictor == differences && i >= stride {
			samples[i] += samples[i-stride]
		}
	}
}

// value interprets the low bits of a sample. An infinity is a missing sample, like NaN.
func (p *page) value(sample uint64) float64 {
	spare := 64 - 8*p.depth
	switch p.format {
	case unsignedSamples:
		return float64(sample << spare >> spare)
	case signedSamples:
		return float64(int64(sample<<spare) >> spare)
	}
	v := math.Float64frombits(sample)
	if p.depth == 4 {
		v = float64(math.Float32frombits(uint32(sample)))
	}
	return format.Finite(v)
}
