package input

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The TIFFs in testdata were written by libtiff and tifffile. Each holds this
// pattern, scaled to the sample type that its name begins with.
const patternWidth, patternHeight = 21, 18

var sampleTypes = map[string]struct{ scale, shift float64 }{
	"u8": {1, 0}, "u16": {257, 1}, "u32": {16000001, 0},
	"i8": {1, -125}, "i16": {200, -25000}, "i32": {100001, -9000000},
	"f32": {0.125, -3}, "f64": {0.125, -3},
}

func pattern(sampleType string, frame int) []float64 {
	values := make([]float64, patternWidth*patternHeight)
	for i := range values {
		x, y := i%patternWidth, i/patternWidth
		values[i] = float64((7*x+11*y+x*y%5+3*frame)%251)*sampleTypes[sampleType].scale + sampleTypes[sampleType].shift
	}
	return values
}

func fixture(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func greyFixtures(t testing.TB) (names []string) {
	paths, _ := filepath.Glob("testdata/[uif]*.tif")
	if len(paths) == 0 {
		t.Fatal("no TIFFs in testdata")
	}
	for _, path := range paths {
		names = append(names, filepath.Base(path))
	}
	return names
}

func TestTIFFsFromOtherWritersKeepEveryValue(t *testing.T) {
	for _, name := range greyFixtures(t) {
		t.Run(name, func(t *testing.T) {
			file, _ := mustRead(t, fixture(t, name), Options{})
			frames := 1
			if strings.Contains(name, "stack") {
				frames = 3
			}
			if file.Len() != frames || !slices.Equal(file.Info.Size, []int{patternWidth, patternHeight}) {
				t.Fatalf("got %+v", file.Info)
			}
			sampleType, _, _ := strings.Cut(name, "-")
			for i := range frames {
				frame, err := file.Frame(i)
				if err != nil {
					t.Fatal(err)
				}
				expectValues(t, "the frame", frame.Values, pattern(sampleType, i))
			}
			if _, err := file.Frame(frames); err == nil {
				t.Error("read a frame past the last")
			}
		})
	}
}

func TestAColourTIFFNeedsAChannel(t *testing.T) {
	for _, name := range []string{"colour.tif", "colour-planes.tif"} {
		mustRefuse(t, fixture(t, name), Options{}, "colour image", "channel")
		for i, channel := range []string{"red", "green", "blue"} {
			_, frame := mustRead(t, fixture(t, name), Options{Channel: channel})
			expectValues(t, channel, frame.Values, pattern("u8", i))
		}
	}
}

// plainTIFF writes a 2×2 image of 8 bits, with some tags changed.
func plainTIFF(changes map[uint16]uint32, next uint32) []byte {
	tags := map[uint16]uint32{tagWidth: 2, tagHeight: 2, tagBits: 8, tagStripOffsets: 8, tagStripLengths: 4}
	for tag, value := range changes {
		tags[tag] = value
	}
	le := binary.LittleEndian
	data := le.AppendUint16([]byte("II*\x00\x0c\x00\x00\x00\x01\x02\x03\x04"), uint16(len(tags)))
	for tag, value := range tags {
		data = le.AppendUint32(append(le.AppendUint16(data, tag), 4, 0, 1, 0, 0, 0), value)
	}
	return le.AppendUint32(data, next)
}

func TestABadTIFFIsRefusedByItsCause(t *testing.T) {
	_, frame := mustRead(t, plainTIFF(nil, 0), Options{})
	expectValues(t, "the sound image", frame.Values, []float64{1, 2, 3, 4})

	stack := fixture(t, "u8-imagej-one-directory-stack.tif")
	flipped := fixture(t, "u32-deflate.tif")
	flipped[200] ^= 1
	for cause, data := range map[string][]byte{
		"form a loop":         plainTIFF(nil, 12),
		"at page 2":           plainTIFF(nil, 5000),
		"above the limit":     plainTIFF(map[uint16]uint32{tagWidth: 1 << 31, tagHeight: 1 << 31}, 0),
		"cut short":           plainTIFF(map[uint16]uint32{tagWidth: 4096, tagHeight: 4096}, 0),
		"no pixels":           plainTIFF(map[uint16]uint32{tagWidth: 0}, 0),
		"JPEG compression":    plainTIFF(map[uint16]uint32{tagCompression: 7}, 0),
		"12-bit":              plainTIFF(map[uint16]uint32{tagBits: 12}, 0),
		"colour space":        plainTIFF(map[uint16]uint32{tagPhotometric: 5}, 0),
		"tiles are":           plainTIFF(map[uint16]uint32{tagTileWidth: 1 << 30, tagTileHeight: 1 << 30}, 0),
		"1 of its 2 strips":   plainTIFF(map[uint16]uint32{tagStripRows: 1}, 0),
		"LZW pixels":          plainTIFF(map[uint16]uint32{tagCompression: 5}, 0),
		"deflate pixels":      flipped,
		"2 of its 3 images":   stack[:len(stack)-100],
		"holds no image":      []byte("II*\x00\x00\x00\x00\x00"),
		"points past its end": []byte("MM\x00*"),
	} {
		t.Run(cause, func(t *testing.T) { mustRefuse(t, data, Options{}, cause, "") })
	}
}

type countingReader struct {
	io.ReaderAt
	bytes int
}

func (c *countingReader) ReadAt(dst []byte, offset int64) (int, error) {
	c.bytes += len(dst)
	return c.ReaderAt.ReadAt(dst, offset)
}

func TestAStackIsReadFrameByFrame(t *testing.T) {
	data := fixture(t, "u8-imagej-stack.tif")
	reader := &countingReader{ReaderAt: bytes.NewReader(data)}
	file, err := Open(reader, int64(len(data)), Options{})
	if err != nil {
		t.Fatal(err)
	}
	reader.bytes = 0
	if _, err := file.Frame(2); err != nil {
		t.Fatal(err)
	}
	if pixels := patternWidth * patternHeight; reader.bytes < pixels || reader.bytes >= 2*pixels {
		t.Errorf("read %d bytes for a frame of %d", reader.bytes, pixels)
	}
}

func encodePNG(t testing.TB, picture interface {
	image.Image
	Set(x, y int, c color.Color)
}, pixels ...color.Color) []byte {
	for x, pixel := range pixels {
		picture.Set(x, 0, pixel)
	}
	var buffer bytes.Buffer
	if err := png.Encode(&buffer, picture); err != nil {
		t.Fatal(err)
	}
	return buffer.Bytes()
}

const tagWidth, tagHeight, tagBits, tagCompression, tagPhotometric = 256, 257, 258, 259, 262
const tagStripOffsets, tagStripRows, tagStripLengths, tagTileWidth, tagTileHeight = 273, 278, 279, 322, 323

var twoPixels = image.Rect(0, 0, 2, 1)

func TestPNGsKeepTheirDepth(t *testing.T) {
	greys := color.Palette{color.Gray{9}, color.Gray{200}}
	for name, c := range map[string]struct {
		data []byte
		want []float64
	}{
		"8 bits":   {encodePNG(t, image.NewGray(twoPixels), color.Gray{3}, color.Gray{255}), []float64{3, 255}},
		"16 bits":  {encodePNG(t, image.NewGray16(twoPixels), color.Gray16{258}, color.Gray16{65535}), []float64{258, 65535}},
		"grey RGB": {encodePNG(t, image.NewRGBA64(twoPixels), color.Gray16{258}, color.Gray16{7}), []float64{258, 7}},
		"palette":  {encodePNG(t, image.NewPaletted(twoPixels, greys), greys[1], greys[0]), []float64{200, 9}},
		"alpha":    {encodePNG(t, image.NewNRGBA(twoPixels), color.NRGBA{50, 50, 50, 9}, color.NRGBA{}), []float64{50, nan}},
	} {
		_, frame := mustRead(t, c.data, Options{})
		expectValues(t, name, frame.Values, c.want)
	}
}

func TestABadPNGIsRefusedByItsCause(t *testing.T) {
	colour := encodePNG(t, image.NewNRGBA(twoPixels), color.NRGBA{1, 2, 4, 255}, color.NRGBA{8, 8, 8, 255})
	mustRefuse(t, colour, Options{}, "colour image", "channel")
	_, frame := mustRead(t, colour, Options{Channel: "sum"})
	expectValues(t, "the sum", frame.Values, []float64{7, 24})
	mustRefuse(t, colour[:len(colour)-20], Options{}, "PNG is damaged", "")

	huge := slices.Clone(colour)
	binary.BigEndian.PutUint64(huge[16:], 50000<<32|50000)
	binary.BigEndian.PutUint32(huge[29:], crc32.ChecksumIEEE(huge[12:29]))
	mustRefuse(t, huge, Options{}, "50000×50000, above the limit", "")
}
