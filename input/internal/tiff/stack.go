package tiff

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// stack is what a file's writer says of its images. What it does not say is zero.
type stack struct {
	writer   string
	images   int            // how many there are, which can be more than the pages
	places   []format.Place // by image; the zero Place for one that is not accounted for
	channels []string
	pixel    [2]float64 // width and height, in nanometres
	bits     int        // that the camera fills
	notes    []string
}

// mostChannels bounds the list of names, and is above any spectral detector's count.
const mostChannels = 1 << 12

// describe asks each kind of metadata in turn. Micro-Manager also writes the
// other two, but only its own index knows the order in which images arrived.
func (t *tiff) describe(ctx context.Context, offsets []uint64) (*stack, error) {
	first, err := t.directory(offsets[0])
	if err != nil {
		return nil, err
	}
	description := first.text(tagDescription)
	if s, err := t.microManager(ctx, first, offsets); s != nil || err != nil {
		return s, err
	}
	switch start := description[:min(len(description), 1024)]; {
	case strings.Contains(start, "<OME") || strings.Contains(start, ":OME "):
		return ome(ctx, description, len(offsets))
	case strings.HasPrefix(start, "ImageJ="), strings.HasPrefix(start, "SCIFIO="):
		return imageJ(first, description, len(offsets))
	case strings.HasPrefix(start, "{"), strings.HasPrefix(start, "shape=("):
		return shaped(first, description, len(offsets))
	}
	// MetaMorph has one directory, with an entry of this tag for each plane.
	return &stack{images: int(min(first.length(tagMetaMorphPlanes), format.MaxFrames+1))}, nil
}

// grid is the shape of a regular stack: the letters of its axes, fastest first, and their sizes.
type grid struct {
	axes  string
	sizes []int
}

// count returns the number of images, or one above the limit.
func (g grid) count() int {
	n := int64(1)
	for _, size := range g.sizes {
		n = min(n*int64(min(max(size, 0), format.MaxFrames+1)), format.MaxFrames+1)
	}
	return int(n)
}

// place locates an image. Axes of no known meaning count as time.
func (g grid) place(index int) format.Place {
	p, times := format.Place{Channel: 1, Slice: 1, Time: 1, Position: 1}, 1
	for i, size := range g.sizes {
		switch at := index % size; g.axes[i] {
		case 'C':
			p.Channel += at
		case 'Z':
			p.Slice += at
		case 'R':
			p.Position += at
		default:
			p.Time += at * times
			times *= size
		}
		index /= size
	}
	return p
}

// lay gives the first n images their places, if the grid has that many.
func (s *stack) lay(g grid, n int) {
	if n > format.MaxFrames {
		return
	}
	if n > g.count() {
		s.notes = append(s.notes, fmt.Sprintf("%s's description has room for %d of the %d images, so each counts as a frame", s.writer, g.count(), n))
		return
	}
	if n < g.count() {
		s.notes = append(s.notes, fmt.Sprintf("the file holds only %d of the images that its description promises", n))
	}
	for i := range n {
		s.places = append(s.places, g.place(i))
	}
}

// tell puts the shape and the pixel size in info.
func (s *stack) tell(info *format.Info) error {
	if s.writer != "" {
		info.Detail += ", " + s.writer
	}
	info.Notes = append(info.Notes, s.notes...)
	if width, height := s.pixel[0], s.pixel[1]; height > 0 && math.Abs(width-height) > 1e-3*width {
		info.Notef("the pixels are not square: %.6g by %.6g nm", width, height)
	} else if width > 0 && !math.IsInf(width, 0) {
		// Resolutions are stored as fractions, whose last digits mean nothing.
		info.PixelSize, _ = strconv.ParseFloat(fmt.Sprintf("%.6g", width), 64)
	}
	channels := 0
	slices, times, positions := map[int]bool{}, map[int]bool{}, map[int]bool{}
	for _, p := range s.places {
		channels = max(channels, p.Channel)
		slices[p.Slice], times[p.Time], positions[p.Position] = true, true, true
	}
	info.Slices, info.Times, info.Positions = len(slices), len(times), len(positions)
	if channels > mostChannels {
		return format.Errorf("the stack has %d channels, above the limit of %d", channels, mostChannels)
	}
	if channels > 1 {
		info.Channels = make([]string, channels)
		copy(info.Channels, s.channels)
	}
	if info.Slices > 1 && info.Times > 1 || info.Positions > 1 {
		info.Notef("the stack has %s, %s and %s; each image counts as a frame",
			format.Count(info.Slices, "slice"), format.Count(info.Times, "time"), format.Count(info.Positions, "position"))
	}
	return nil
}

// nanometres converts a length, or returns 0 for a unit such as "pixel".
func nanometres(length float64, unit string) float64 {
	switch strings.ToLower(unit) {
	case "å", "angstrom", `\u00c5`:
		return length / 10
	case "nm", "nanometer", "nanometre":
		return length
	case "µm", "μm", "um", `\u00b5m`, "\ufffdm", "micron", "microns", "micrometer", "micrometre":
		return length * 1e3
	case "mm":
		return length * 1e6
	case "cm":
		return length * 1e7
	case "m":
		return length * 1e9
	}
	return 0
}
