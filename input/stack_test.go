package input

import (
	"encoding/binary"
	"fmt"
	"runtime"
	"slices"
	"testing"
)

// The stacks in testdata were written by tifffile. They have 3 times, 2 slices
// and 2 channels, and each plane is filled with a number that spells its place.
func spelling(p Place) float64 {
	return float64(1000*(p.Position-1) + 100*p.Time + 10*p.Slice + p.Channel)
}

func expectPlaces(t *testing.T, file *File) {
	t.Helper()
	for i := range file.Len() {
		frame, err := file.Frame(i)
		if p := file.Place(i); err != nil || frame.Values[0] != spelling(p) || file.Info.Channel != 0 && p.Channel != file.Info.Channel {
			t.Fatalf("frame %d, placed at %+v, is %v (%v)", i, p, frame, err)
		}
	}
}

func TestAStackKnowsItsShape(t *testing.T) {
	named := []string{"DAPI", "GFP"}
	for name, want := range map[string]struct {
		channels          []string
		positions         int
		pixel, saturation float64
	}{
		"imagej":               {named, 1, 108, 65535},
		"imagej-one-directory": {named, 1, 108, 65535},
		"ome":                  {named, 1, 108, 4095},
		"ome-positions":        {named, 2, 108, 4095},
		"shaped-one-directory": {[]string{"", ""}, 1, 0, 65535},
	} {
		t.Run(name, func(t *testing.T) {
			data := fixture(t, "stack-"+name+".tif")
			file, frame := mustRead(t, data, Options{})
			if i := file.Info; !slices.Equal(i.Channels, want.channels) || i.Times != 3 || i.Slices != 2 || i.Positions != want.positions ||
				i.Frames != 12*want.positions || i.PixelSize != want.pixel || frame.Saturation != want.saturation {
				t.Fatalf("got %+v, saturating at %v", i, frame.Saturation)
			}
			expectPlaces(t, file)
			second, _ := mustRead(t, data, Options{Channel: "2"})
			for i, one := range append(file.ByChannel(), second) {
				if expectPlaces(t, one); one.Len() != file.Len()/2 || one.Info.Channel != min(i+1, 2) {
					t.Errorf("got %+v", one.Info)
				}
			}
			mustRefuse(t, data, Options{Channel: "3"}, "the channels are 1", "channel")
		})
	}
}

// page is one pixel of 16 bits, with tags of text.
type page struct {
	value uint16
	texts map[uint16]string
}

// appendPages finishes a TIFF whose header is given, and returns where each directory lies.
func appendPages(data []byte, pages []page) (_ []byte, offsets []uint32) {
	le, link := binary.LittleEndian, 4
	for _, p := range pages {
		entries := [][4]uint32{{tagWidth, 4, 1, 1}, {tagHeight, 4, 1, 1}, {tagBits, 4, 1, 16}, {tagStripOffsets, 4, 1, uint32(len(data))}}
		data = le.AppendUint16(data, p.value)
		for tag, text := range p.texts {
			entries = append(entries, [4]uint32{uint32(tag), 2, uint32(len(text)), uint32(len(data))})
			data = append(data, text...)
		}
		offsets = append(offsets, uint32(len(data)))
		le.PutUint32(data[link:], uint32(len(data)))
		data = le.AppendUint16(data, uint16(len(entries)))
		for _, e := range entries {
			data = le.AppendUint32(le.AppendUint32(le.AppendUint32(data, e[0]|e[1]<<16), e[2]), e[3])
		}
		link, data = len(data), le.AppendUint32(data, 0)
	}
	return data, offsets
}

const tiffHeader = "II*\x00\x00\x00\x00\x00"

// microManagerStack has its images in the order in which they arrived, which no grid describes.
func microManagerStack(hasIndex bool) []byte {
	le := binary.LittleEndian
	const summary = `{"ChNames":["Cy3","Cy5"],"PixelSize_um":0.16,"BitDepth":"14"}`
	data := append([]byte(tiffHeader), make([]byte, 24)...)
	data = append(le.AppendUint32(le.AppendUint32(data, 2355492), uint32(len(summary))), summary...)
	places := []Place{{2, 1, 1, 1}, {1, 1, 1, 1}, {1, 1, 2, 1}, {1, 1, 1, 2}, {2, 1, 2, 1}}
	var pages []page
	for _, p := range places {
		pages = append(pages, page{value: uint16(spelling(p))})
		if !hasIndex {
			pages[len(pages)-1].texts = map[uint16]string{51123: fmt.Sprintf(
				`{"ChannelIndex":%d,"SliceIndex":0,"FrameIndex":"%d","PositionIndex":%d}`, p.Channel-1, p.Time-1, p.Position-1)}
		}
	}
	data, offsets := appendPages(data, pages)
	if hasIndex {
		le.PutUint64(data[8:], uint64(len(data))<<32|54773648)
		data = le.AppendUint32(le.AppendUint32(data, 3453623), uint32(len(places)))
		for i, p := range places {
			for _, n := range []int{p.Channel - 1, p.Slice - 1, p.Time - 1, p.Position - 1, int(offsets[i])} {
				data = le.AppendUint32(data, uint32(n))
			}
		}
	}
	return data
}

func TestAMicroManagerStackIsPlacedImageByImage(t *testing.T) {
	for _, hasIndex := range []bool{true, false} {
		file, frame := mustRead(t, microManagerStack(hasIndex), Options{Channel: "cy3"})
		if expectPlaces(t, file); file.Len() != 3 || file.Info.PixelSize != 160 || file.Info.Positions != 2 || frame.Saturation != 16383 {
			t.Errorf("got %+v, saturating at %v", file.Info, frame.Saturation)
		}
	}
}

func TestAnNDTiffStackIsPlacedByItsAxes(t *testing.T) {
	var pages []page
	for _, p := range []Place{{1, 1, 1, 1}, {2, 1, 1, 1}, {1, 2, 1, 1}, {1, 1, 1, 2}, {2, 1, 2, 2}} {
		axes := fmt.Sprintf(`{"Axes":{"channel":%q,"z":%d,"time":%d,"position":"Pos%d"}}`, []string{"Cy3", "Cy5"}[p.Channel-1], p.Slice-3, p.Time-1, p.Position)
		pages = append(pages, page{uint16(spelling(p)), map[uint16]string{51123: axes}})
	}
	data, _ := appendPages([]byte(tiffHeader+"\x91\x61\x07\x00\x02\x00\x00\x00\x24\xf1\x23\x00\x02\x00\x00\x00{}"), pages)
	file, _ := mustRead(t, data, Options{Channel: "Cy5"})
	if expectPlaces(t, file); file.Len() != 2 {
		t.Errorf("got %+v", file.Info)
	}
}

func TestOnePartOfAnOMESetHoldsOnlyItsOwnPlanes(t *testing.T) {
	const description = `<OME UUID="b"><Image><Pixels DimensionOrder="XYZTC" SizeC="2" SizeT="2" SizeZ="1">
		<TiffData IFD="0" PlaneCount="2"><UUID FileName="a.tif">a</UUID></TiffData>
		<TiffData IFD="1" FirstC="1"><UUID>b</UUID></TiffData><TiffData IFD="0" FirstC="1" FirstT="1"><UUID>b</UUID></TiffData>
		</Pixels></Image></OME>`
	data, _ := appendPages([]byte(tiffHeader), []page{{212, map[uint16]string{270: description}}, {value: 112}})
	file, _ := mustRead(t, data, Options{})
	if expectPlaces(t, file); len(file.ByChannel()) != 1 || file.Len() != 2 {
		t.Errorf("got %+v", file.Info)
	}
	expectNote(t, data, Options{}, "other files")
	mustRefuse(t, data, Options{Channel: "1"}, "in another file", "channel")
}

func TestALongStackIsReadInLevelMemory(t *testing.T) {
	data, _ := appendPages([]byte(tiffHeader), make([]page, 10_000))
	file, _ := mustRead(t, data, Options{})
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before := live()
	for i := range file.Len() {
		if _, err := file.Frame(i); err != nil {
			t.Fatal(err)
		}
	}
	// To keep even a pointer for each frame would take this much.
	if grown := live() - before; grown >= 8*int64(file.Len()) || file.Len() != 10_000 {
		t.Errorf("%d frames left %d bytes behind", file.Len(), grown)
	}
	runtime.KeepAlive(file)
}
