package screen

import (
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/vec"
)

// correlate applies a banded matrix along each axis of v, and adds the result to dst.
func (l *Lattice) correlate(dst, v []float64, bands func(d int) []band, poll model.Poll) error {
	for d := l.space.Dim - 1; d >= 0; d-- {
		rows, width, to := bands(d), len(v)/l.problem.Op.Size[d], dst
		if d > 0 {
			l.scratch[d&1] = vec.Zeros(l.scratch[d&1], width*len(rows))
			to = l.scratch[d&1]
		}
		work := 0
		for i, b := range rows {
			addAcross(to[i:], len(rows), v[b.first*width:], width, b.weights)
			if work += width * len(b.weights); work > 1<<20 {
				work = 0
				if err := poll(); err != nil {
					return err
				}
			}
		}
		v = to
	}
	return nil
}

// addAcross is a tuned loop: dst[i·stride] += Σ_j weights[j]·v[j·width + i], for i
// below width. It sums out the slowest axis and puts the new one first, so that
// every axis is summed along whole rows, eight sums at a time.
func addAcross(dst []float64, stride int, v []float64, width int, weights []float64) {
	i := 0
	for ; i+8 <= width; i += 8 {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		at := i
		for _, w := range weights {
			a := (*[8]float64)(v[at : at+8 : at+8])
			s0, s1, s2, s3 = s0+w*a[0], s1+w*a[1], s2+w*a[2], s3+w*a[3]
			s4, s5, s6, s7 = s4+w*a[4], s5+w*a[5], s6+w*a[6], s7+w*a[7]
			at += width
		}
		for k, s := range [8]float64{s0, s1, s2, s3, s4, s5, s6, s7} {
			dst[(i+k)*stride] += s
		}
	}
	for ; i < width; i++ {
		sum := 0.0
		for j, w := range weights {
			sum += w * v[j*width+i]
		}
		dst[i*stride] += sum
	}
}

// resize returns n values of no meaning, in buf's memory if they fit.
func resize(buf []float64, n int) []float64 {
	if cap(buf) < n {
		return make([]float64, n)
	}
	return buf[:n]
}
