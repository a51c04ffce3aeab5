package tiff

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"example.org/spikegrid/input/internal/format"
)

// imageJ reads a description of lines such as "channels=2".
func imageJ(first *directory, description string, pages int) (*stack, error) {
	entries := map[string]string{}
	for line := range strings.Lines(description) {
		key, value, _ := strings.Cut(line, "=")
		entries[key] = strings.TrimSpace(value)
	}
	size := func(key string) int {
		n, _ := strconv.Atoi(entries[key])
		return max(n, 1)
	}
	s := &stack{writer: "ImageJ", images: size("images")}
	s.pixel = [2]float64{
		nanometres(first.reciprocal(tagXResolution), entries["unit"]),
		nanometres(first.reciprocal(tagYResolution), cmp.Or(entries["yunit"], entries["unit"])),
	}
	if _, ok := entries["cf"]; ok {
		s.notes = append(s.notes, "ImageJ's calibration of the values is not applied; they are used as stored")
	}
	sizes := map[rune]int{'C': size("channels"), 'Z': size("slices"), 'T': size("frames")}
	if first.number(tagPhotometric, blackIsZero) == rgb && (grid{"CZT", []int{sizes['C'], sizes['Z'], sizes['T']}}).count() > s.images {
		sizes['C'] = 1 // they are the colours of each page
	}
	// ImageJ calls the images of any plain stack slices, whatever they are.
	if sizes['C'] == 1 && sizes['T'] == 1 {
		return s, nil
	}
	g := grid{axes: "CZT"}
	if order := strings.ToUpper(entries["order"]); slices.Contains([]string{"CTZ", "ZCT", "ZTC", "TCZ", "TZC"}, order) {
		g.axes = order
	}
	for _, axis := range g.axes {
		g.sizes = append(g.sizes, sizes[axis])
	}
	if s.images = max(s.images, g.count()); pages == 1 {
		pages = s.images
	}
	s.lay(g, pages)
	s.nameChannels(imageJLabels(first))
	return s, nil
}

// nameChannels takes the images' labels for names, if each channel keeps to one.
func (s *stack) nameChannels(labels []string) {
	names := map[int]string{}
	for i, p := range s.places[:min(len(s.places), len(labels))] {
		if name, ok := names[p.Channel]; ok && name != labels[i] {
			return
		}
		names[p.Channel] = labels[i]
	}
	for c := range len(names) {
		s.channels = append(s.channels, names[c+1])
	}
}

// imageJLabels reads the first line of each label. ImageJ's private tag holds
// a list of kinds and counts, and then the entries, whose lengths are in another.
func imageJLabels(d *directory) (labels []string) {
	lengths := d.numbers(tagImageJLengths, format.MaxFrames)
	data, _ := d.raw(tagImageJData, mostText)
	var entries [][]byte
	for _, length := range lengths {
		if length > uint64(len(data)) {
			return nil
		}
		entries, data = append(entries, data[:length]), data[length:]
	}
	if len(entries) == 0 || len(entries[0])%8 != 4 {
		return nil
	}
	const labelKind = 0x6c61626c // "labl"
	for kinds, rest := entries[0][4:], entries[1:]; len(kinds) > 0; kinds = kinds[8:] {
		n := min(d.unsigned(kinds[4:8]), uint64(len(rest)))
		for _, entry := range rest[:n] {
			if d.order.Uint32(kinds) == labelKind {
				units := make([]uint16, min(len(entry)/2, 80))
				for i := range units {
					units[i] = d.order.Uint16(entry[2*i:])
				}
				label, _, _ := strings.Cut(string(utf16.Decode(units)), "\n")
				labels = append(labels, label)
			}
		}
		rest = rest[n:]
	}
	return labels
}
