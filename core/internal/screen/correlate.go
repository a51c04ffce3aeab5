package screen

import (
	"example.org/spikegrid/core/internal/lanes"
	"example.org/spikegrid/core/internal/model"
)

// correlator applies a banded matrix along each axis of an image or a volume.
type correlator struct {
	size              [3]int
	plane, row        []float64
	strip, stripAfter []float64 // some rows, transposed, so that the first axis too is summed in lanes
}

// correlate sets dst to the result. An image has no bands for the third axis.
func (c *correlator) correlate(dst, v []float64, bands [3][]band, poll model.Poll) error {
	if bands[2] == nil {
		return c.correlatePlane(dst, v, bands[0], bands[1], poll)
	}
	c.plane = resize(c.plane, c.size[0]*c.size[1])
	for k, b := range bands[2] {
		lanes.Sum(c.plane, v[b.first*len(c.plane):], len(c.plane), b.weights)
		if err := c.correlatePlane(dst[k*len(bands[0])*len(bands[1]):], c.plane, bands[0], bands[1], poll); err != nil {
			return err
		}
	}
	return nil
}

func (c *correlator) correlatePlane(dst, v []float64, xs, ys []band, poll model.Poll) error {
	width := c.size[0]
	c.row, c.strip, c.stripAfter = resize(c.row, width), resize(c.strip, lanes.Count*width), resize(c.stripAfter, lanes.Count*len(xs))
	strip, after := c.strip, c.stripAfter
	for j, done := 0, 0; j < len(ys); j += lanes.Count {
		rows := ys[j:min(j+lanes.Count, len(ys))]
		for lane, b := range rows {
			lanes.Sum(c.row, v[b.first*width:], width, b.weights)
			for i, sum := range c.row {
				strip[i*lanes.Count+lane] = sum
			}
		}
		for i, b := range xs {
			lanes.Sum(after[i*lanes.Count:][:lanes.Count], strip[b.first*lanes.Count:], lanes.Count, b.weights)
		}
		for lane := range rows {
			row := dst[(j+lane)*len(xs):][:len(xs)]
			for i := range row {
				row[i] = after[i*lanes.Count+lane]
			}
		}
		if done += lanes.Count * (width + len(xs)); done > 1<<16 || j+lanes.Count >= len(ys) {
			done = 0
			if err := poll(); err != nil {
				return err
			}
		}
	}
	return nil
}

// resize returns n values of no meaning, in buf's memory if they fit.
func resize(buf []float64, n int) []float64 {
	if cap(buf) < n {
		return make([]float64, n)
	}
	return buf[:n]
}
