package screen

import "example.org/spikegrid/core/internal/model"

// lanes is the number of sums that [sumDown] keeps going at once.
const lanes = 16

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
		sumDown(c.plane, v[b.first*len(c.plane):], len(c.plane), b.weights)
		if err := c.correlatePlane(dst[k*len(bands[0])*len(bands[1]):], c.plane, bands[0], bands[1], poll); err != nil {
			return err
		}
	}
	return nil
}

func (c *correlator) correlatePlane(dst, v []float64, xs, ys []band, poll model.Poll) error {
	width := c.size[0]
	c.row, c.strip, c.stripAfter = resize(c.row, width), resize(c.strip, lanes*width), resize(c.stripAfter, lanes*len(xs))
	strip, after := c.strip, c.stripAfter
	for j, done := 0, 0; j < len(ys); j += lanes {
		rows := ys[j:min(j+lanes, len(ys))]
		for lane, b := range rows {
			sumDown(c.row, v[b.first*width:], width, b.weights)
			for i, sum := range c.row {
				strip[i*lanes+lane] = sum
			}
		}
		for i, b := range xs {
			sumDown(after[i*lanes:][:lanes], strip[b.first*lanes:], lanes, b.weights)
		}
		for lane := range rows {
			row := dst[(j+lane)*len(xs):][:len(xs)]
			for i := range row {
				row[i] = after[i*lanes+lane]
			}
		}
		if done += lanes * (width + len(xs)); done > 1<<16 || j+lanes >= len(ys) {
			done = 0
			if err := poll(); err != nil {
				return err
			}
		}
	}
	return nil
}

// sumDown sets dst[i] to Σ_j weights[j]·v[j·stride + i]. The last lanes overlap those before.
func sumDown(dst, v []float64, stride int, weights []float64) {
	if len(dst) < lanes || len(weights) == 0 {
		for i := range dst {
			sum := 0.0
			for j, w := range weights {
				sum += w * v[j*stride+i]
			}
			dst[i] = sum
		}
		return
	}
	v = v[:(len(weights)-1)*stride+len(dst)]
	for i := 0; i < len(dst); i += lanes {
		i = min(i, len(dst)-lanes)
		sumLanes((*[lanes]float64)(dst[i:]), v[i:], stride, weights)
	}
}

// sumLanesGo is a tuned loop: sumDown for one set of lanes, eight at a time in registers.
func sumLanesGo(dst *[lanes]float64, v []float64, stride int, weights []float64) {
	for i := 0; i < lanes; i += 8 {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		at := i
		for _, w := range weights {
			a := (*[8]float64)(v[at : at+8 : at+8])
			s0, s1, s2, s3 = s0+w*a[0], s1+w*a[1], s2+w*a[2], s3+w*a[3]
			s4, s5, s6, s7 = s4+w*a[4], s5+w*a[5], s6+w*a[6], s7+w*a[7]
			at += stride
		}
		*(*[8]float64)(dst[i:]) = [8]float64{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

// resize returns n values of no meaning, in buf's memory if they fit.
func resize(buf []float64, n int) []float64 {
	if cap(buf) < n {
		return make([]float64, n)
	}
	return buf[:n]
}
