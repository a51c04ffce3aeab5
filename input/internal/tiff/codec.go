package tiff

import (
	"bufio"
	"compress/zlib"
	"fmt"
	"io"

	"golang.org/x/image/tiff/lzw"
)

const uncompressed = 1

type codec struct {
	name     string
	predicts bool // whether the predictor tag applies
	open     func(*bufio.Reader) (io.Reader, error)
}

var deflate = codec{"deflate", true, func(r *bufio.Reader) (io.Reader, error) { return zlib.NewReader(r) }}

var codecs = map[uint64]codec{
	uncompressed: {"uncompressed", false, func(r *bufio.Reader) (io.Reader, error) { return r, nil }},
	5:            {"LZW", true, func(r *bufio.Reader) (io.Reader, error) { return lzw.NewReader(r, lzw.MSB, 8), nil }},
	8:            deflate,
	32946:        deflate,
	32773:        {"PackBits", false, func(r *bufio.Reader) (io.Reader, error) { return &packBits{source: r}, nil }},
}

func foreignCodec(number uint64) string {
	switch number {
	case 2, 3, 4:
		return "fax"
	case 6, 7, 34712:
		return "JPEG"
	case 34925:
		return "LZMA"
	case 50000:
		return "Zstandard"
	}
	return fmt.Sprintf("type %d", number)
}

// packBits expands TIFF's run-length code, which x/image does not export.
type packBits struct {
	source  *bufio.Reader
	buffer  [128]byte
	pending []byte
}

func (p *packBits) Read(dst []byte) (int, error) {
	for len(p.pending) == 0 {
		code, err := p.source.ReadByte()
		switch {
		case err != nil:
		case code < 128:
			p.pending = p.buffer[:int(code)+1]
			_, err = io.ReadFull(p.source, p.pending)
		case code > 128:
			var value byte
			value, err = p.source.ReadByte()
			p.pending = p.buffer[:257-int(code)]
			for i := range p.pending {
				p.pending[i] = value
			}
		}
		if err != nil {
			return 0, err
		}
	}
	n := copy(dst, p.pending)
	p.pending = p.pending[n:]
	return n, nil
}
