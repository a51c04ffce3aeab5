package tiff

import (
	"cmp"
	"context"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// attributes are those of an XML element, by their local names.
type attributes map[string]string

func (a attributes) count(name string, absent int) int {
	n, err := strconv.Atoi(a[name])
	if err != nil {
		return absent
	}
	return min(max(n, 0), format.MaxFrames+1)
}

func (a attributes) length(name string) float64 {
	v, _ := strconv.ParseFloat(a[name], 64)
	return nanometres(v, cmp.Or(a[name+"Unit"], "µm"))
}

// omeReader follows OME-XML an element at a time, as a long stack's can take
// many megabytes. Each Image is a position, and its TiffData say which pages hold which planes.
type omeReader struct {
	*stack
	uuid     string // of this file
	position int
	pixels   attributes
	names    []string   // of the image's channels
	samples  int        // per pixel of a channel
	data     attributes // the open TiffData
	owner    string     // the UUID of the file that it points to
	isSpread bool       // whether some planes are in other files
	mapped   int
}

func ome(ctx context.Context, description string, pages int) (*stack, error) {
	r := &omeReader{stack: &stack{writer: "OME", places: make([]format.Place, pages)}}
	decoder := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(description, "\ufffd")))
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for i := 0; ; i++ {
		token, err := decoder.RawToken()
		if err == io.EOF {
			return r.finish(), nil
		}
		if err != nil || r.mapped > 4*format.MaxFrames {
			return nil, damaged("its OME-XML cannot be read, so its channels cannot be told apart")
		}
		if err := format.Interrupted(ctx, i); err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			a := attributes{}
			for _, attribute := range token.Attr {
				a[attribute.Name.Local] = attribute.Value
			}
			r.start(token.Name.Local, a)
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); r.data != nil && text != "" {
				r.owner = text
			}
		case xml.EndElement:
			if token.Name.Local == "TiffData" && r.data != nil {
				r.placePlanes()
				r.data = nil
			}
		}
	}
}

func (r *omeReader) start(name string, a attributes) {
	switch name {
	case "OME":
		r.uuid = a["UUID"]
	case "Pixels":
		r.pixels, r.names, r.samples = a, nil, 1
		r.position++
	case "Channel":
		r.names, r.samples = append(r.names, cmp.Or(a["Name"], a["Fluor"])), max(a.count("SamplesPerPixel", 1), 1)
	case "TiffData":
		r.data, r.owner = a, ""
	}
}

func (r *omeReader) placePlanes() {
	if r.owner != "" && r.uuid != "" && r.owner != r.uuid {
		r.isSpread = true
		return
	}
	g := grid{axes: strings.TrimPrefix(cmp.Or(r.pixels["DimensionOrder"], "XYCZT"), "XY")}
	plane := 0
	for i := range min(len(g.axes), 3) {
		axis := g.axes[i : i+1]
		size := r.pixels.count("Size"+axis, 1)
		if axis == "C" {
			size /= max(r.samples, 1)
		}
		plane += r.data.count("First"+axis, 0) * g.count()
		g.sizes = append(g.sizes, max(size, 1))
	}
	page, planes := r.data.count("IFD", 0), g.count()
	if _, ok := r.data["IFD"]; ok {
		planes = 1
	}
	planes = min(r.data.count("PlaneCount", r.data.count("NumPlanes", planes)), g.count()-plane)
	if r.images == 0 {
		r.channels, r.bits = r.names, r.pixels.count("SignificantBits", 0)
		r.pixel = [2]float64{r.pixels.length("PhysicalSizeX"), r.pixels.length("PhysicalSizeY")}
	}
	// A lone page stands for all the planes that follow it.
	if len(r.places) == 1 && page == 0 && planes > 1 && planes <= format.MaxFrames {
		r.places = make([]format.Place, planes)
	}
	r.images = max(r.images, page+planes)
	for i := 0; i < planes && page+i < len(r.places); i++ {
		r.places[page+i] = g.place(plane + i)
		r.places[page+i].Position = max(r.position, 1)
		r.mapped++
	}
}

func (r *omeReader) finish() *stack {
	if r.mapped == 0 && r.pixels != nil && !r.isSpread {
		r.data, r.owner = attributes{}, ""
		r.placePlanes()
	}
	switch {
	case r.mapped == 0:
		r.places, r.images = nil, 0
		r.notes = append(r.notes, "the OME metadata are in another file, so channels are not told apart and each image counts as a frame")
	case r.isSpread:
		r.notes = append(r.notes, "the data set goes on in other files, which are not read with this one")
	case r.images > len(r.places):
		r.notes = append(r.notes, fmt.Sprintf("the file holds only %d of the images that its description promises", len(r.places)))
	}
	return r.stack
}
