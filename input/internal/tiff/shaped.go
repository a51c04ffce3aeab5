package tiff

import (
	"encoding/json"
	"slices"
	"strings"
)

// shaped reads the array shape that tifffile, and so most Python programs, put in the description.
func shaped(first *directory, description string, pages int) (*stack, error) {
	if list, isOld := strings.CutPrefix(description, "shape=("); isOld {
		description = `{"shape":[` + strings.TrimRight(list, ",) ") + "]}"
	}
	var array struct {
		Shape []int
		Axes  string
	}
	if json.Unmarshal([]byte(description), &array) != nil {
		return &stack{}, nil // another program's notes
	}
	if len(array.Axes) != len(array.Shape) {
		array.Axes = strings.Repeat("Q", len(array.Shape))
	}
	// The last axes are those of a page.
	outer, samples := len(array.Shape), 1.0
	inPage := float64(first.number(tagWidth, 0)) * float64(first.number(tagHeight, 0)) * float64(first.number(tagChannels, 1))
	for outer > 0 && samples < inPage {
		outer--
		samples *= float64(array.Shape[outer])
	}
	if samples != inPage {
		return &stack{}, nil
	}
	axes := []byte(array.Axes[:outer])
	g := grid{sizes: array.Shape[:outer]}
	slices.Reverse(axes)
	slices.Reverse(g.sizes)
	g.axes = string(axes)
	s := &stack{writer: "tifffile", images: g.count()}
	if pages == 1 {
		pages = s.images
	}
	if strings.ContainsAny(g.axes, "CZR") {
		s.lay(g, pages)
	} else if long := slices.DeleteFunc(g.sizes, func(size int) bool { return size == 1 }); len(long) > 1 {
		s.notes = append(s.notes, "the array has several axes beside x and y and does not name a channel among them, so each image counts as a frame")
	}
	return s, nil
}
