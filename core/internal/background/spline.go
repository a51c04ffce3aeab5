package background

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

// Spline is the space of tensor products of uniform cubic B-splines whose
// coefficients lie between a floor and a ceiling. β holds them less the offset.
//
// That range is what makes the lower bound simple: ⟨q, Bβ⟩ has a largest value
// over it whatever q is, however few samples pin a coefficient down.
type Spline struct {
	samples Samples
	axes    [3]knots
	floor   []float64
	ceiling float64
	reach   float64 // the largest |β| in range
	slip    float64 // a bound on the rounding of one sample's B-splines, summed
	row     []float64
}

// knots holds the B-splines along one axis, sample by sample.
type knots struct {
	count, taps int          // the B-splines in all, and at one sample
	first       []int32      // the first at each sample
	values      [][4]float64 // theirs there
	crowd       int          // the most samples under one
}

// NewSpline returns the space for the given intervals and sample positions along
// each axis. floor has one value, or one per coefficient.
func NewSpline(samples Samples, intervals []int, positions [][]float64, floor []float64, ceiling float64) *Spline {
	s := &Spline{samples: samples, floor: floor, ceiling: ceiling}
	for d := range s.axes {
		s.axes[d] = knots{count: 1, taps: 1, first: []int32{0}, values: [][4]float64{{1}}}
		if d < len(intervals) {
			s.axes[d] = newKnots(intervals[d], positions[d])
			s.slip += float64(8*intervals[d]+48) * vec.Epsilon
		}
	}
	s.reach = max(math.Abs(ceiling-samples.Offset), math.Abs(slices.Min(floor)-samples.Offset))
	s.row = make([]float64, s.axes[0].count)
	return s
}

func newKnots(intervals int, positions []float64) knots {
	k := knots{count: intervals + 3, taps: 4, first: make([]int32, len(positions)), values: make([][4]float64, len(positions))}
	lo, hi := slices.Min(positions), slices.Max(positions)
	within := make([]int, intervals)
	for m, z := range positions {
		t := 0.0
		if hi > lo {
			t = float64(intervals) * ((z - lo) / (hi - lo))
		}
		i := min(int(t), intervals-1)
		s, r := t-float64(i), 1-(t-float64(i))
		k.first[m], k.values[m] = int32(i), [4]float64{r * r * r / 6, (4 - 3*s*s*(1+r)) / 6, (4 - 3*r*r*(1+s)) / 6, s * s * s / 6}
		within[i]++
	}
	k.crowd = min(4*slices.Max(within), len(positions))
	return k
}

func (s *Spline) Len() int { return s.axes[0].count * s.axes[1].count * s.axes[2].count }

func (s *Spline) floorOf(k int) float64 { return s.floor[min(k, len(s.floor)-1)] }

func (s *Spline) Range(k int) (lo, hi float64) {
	return s.floorOf(k) - s.samples.Offset, s.ceiling - s.samples.Offset
}

// lines visits the lines of coefficients that bear on a row of samples: where
// each starts, and the value there of its B-splines across the row.
func (s *Spline) lines(y, z int, visit func(start int, value float64)) {
	across, up := &s.axes[1], &s.axes[2]
	for c := range up.taps {
		for b := range across.taps {
			line := (int(up.first[z])+c)*across.count + int(across.first[y]) + b
			visit(line*s.axes[0].count, up.values[z][c]*across.values[y][b])
		}
	}
}

func (s *Spline) Subtract(v, step []float64, t float64) {
	along, size := &s.axes[0], s.samples.Size
	for row := range size[1] * size[2] {
		clear(s.row)
		s.lines(row%size[1], row/size[1], func(start int, value float64) {
			vec.AddScaled(s.row, t*value, step[start:start+along.count])
		})
		line := v[row*size[0]:][:len(along.first)]
		for i, first := range along.first {
			b, c := &along.values[i], (*[4]float64)(s.row[first:])
			line[i] -= b[0]*c[0] + b[1]*c[1] + (b[2]*c[2] + b[3]*c[3])
		}
	}
}

func (s *Spline) Gather(v []float64, w operator.Window, visit func(int, float64)) {
	if w.Empty() {
		return
	}
	var lo, n [3]int // the box of coefficients
	for d, a := range s.axes {
		firsts := a.first[w.First[d]:w.End[d]]
		lo[d] = int(slices.Min(firsts))
		n[d] = int(slices.Max(firsts)) + a.taps - lo[d]
	}
	sums, part := make([]float64, n[0]*n[1]*n[2]), s.row[lo[0]:lo[0]+n[0]]
	nx, ny := s.axes[0].count, s.axes[1].count
	for z := w.First[2]; z < w.End[2]; z++ {
		for y := w.First[1]; y < w.End[1]; y++ {
			clear(part)
			s.gatherRow(v[(z*s.samples.Size[1]+y)*s.samples.Size[0]:], w.First[0], w.End[0])
			s.lines(y, z, func(start int, value float64) {
				line := start / nx
				vec.AddScaled(sums[((line/ny-lo[2])*n[1]+line%ny-lo[1])*n[0]:], value, part)
			})
		}
	}
	for i, sum := range sums {
		visit(((lo[2]+i/(n[0]*n[1]))*ny+lo[1]+i/n[0]%n[1])*nx+lo[0]+i%n[0], sum)
	}
}

// gatherRow adds to s.row the products of the B-splines with part of a row of
// samples. An interval's four sums stay in registers.
func (s *Spline) gatherRow(line []float64, i, end int) {
	along := &s.axes[0]
	for i < end {
		var s0, s1, s2, s3 float64
		first := along.first[i]
		for ; i < end && along.first[i] == first; i++ {
			b, x := &along.values[i], line[i]
			s0, s1, s2, s3 = s0+x*b[0], s1+x*b[1], s2+x*b[2], s3+x*b[3]
		}
		c := (*[4]float64)(s.row[first:])
		c[0], c[1], c[2], c[3] = c[0]+s0, c[1]+s1, c[2]+s2, c[3]+s3
	}
}

// Leak puts each coefficient at the end of its range that q favours.
func (s *Spline) Leak(q []float64, _ func() float64) (leak float64) {
	size := 0.0
	s.Gather(q, operator.Window{End: s.samples.Size}, func(k int, g float64) {
		lo, hi := s.Range(k)
		term := vec.Max(g*lo, g*hi)
		leak, size = leak+term, size+math.Abs(term)
	})
	total := 0.0
	for _, v := range q {
		total += math.Abs(v)
	}
	additions := s.axes[0].crowd + (s.axes[1].crowd+1)*(s.axes[2].crowd+1)
	return leak + float64(s.Len()+4)*vec.Epsilon*size + (s.slip+float64(additions+8)*vec.Epsilon)*total*s.reach
}

func (s *Spline) Roundings(beta []float64, offer func(beta, coefficients []float64) bool) {
	coefficients := make([]float64, len(beta))
	for k, b := range beta {
		coefficients[k] = vec.Clamp(b+s.samples.Offset, s.floorOf(k), s.ceiling)
	}
	offer(beta, coefficients)
}

func (s *Spline) Remove(v, coefficients []float64) (slip float64) {
	beta := make([]float64, len(coefficients))
	for k, c := range coefficients {
		beta[k] = c - s.samples.Offset
		slip = vec.Max(slip, math.Abs(beta[k]))
	}
	s.Subtract(v, beta, 1)
	return slip * s.slip
}

func (s *Spline) Metric(curvature []float64) Metric {
	if curvature == nil {
		curvature = s.samples.Trust
	}
	along, size := &s.axes[0], s.samples.Size
	gram := newBanded(s.Len(), s.distances())
	band := make([][4]float64, along.count) // of one row: band[i][d] pairs B-splines i and i − d
	for row := range size[1] * size[2] {
		clear(band)
		for i, first := range along.first {
			w := 1.0
			if curvature != nil {
				w = curvature[row*size[0]+i]
			}
			b, h := &along.values[i], (*[4][4]float64)(band[first:])
			w0, w1, w2, w3 := w*b[0], w*b[1], w*b[2], w*b[3]
			h[0][0] += w0 * b[0]
			h[1][0], h[1][1] = h[1][0]+w1*b[1], h[1][1]+w1*b[0]
			h[2][0], h[2][1], h[2][2] = h[2][0]+w2*b[2], h[2][1]+w2*b[1], h[2][2]+w2*b[0]
			h[3][0], h[3][1], h[3][2], h[3][3] = h[3][0]+w3*b[3], h[3][1]+w3*b[2], h[3][2]+w3*b[1], h[3][3]+w3*b[0]
		}
		y, z := row%size[1], row/size[1]
		s.lines(y, z, func(upper int, u float64) {
			s.lines(y, z, func(lower int, v float64) {
				if lower <= upper {
					gram.addBlock(upper, lower, u*v, band)
				}
			})
		})
	}
	return &boxed{gram: gram, space: s}
}

// distances lists how far before a coefficient those can lie that share samples with it.
func (s *Spline) distances() (list []int) {
	x, y, z := s.axes[0], s.axes[1], s.axes[2]
	for c := range z.taps {
		for b := 1 - y.taps; b < y.taps; b++ {
			for a := 1 - x.taps; a < x.taps; a++ {
				if distance := (c*y.count+b)*x.count + a; distance >= 0 {
					list = append(list, distance)
				}
			}
		}
	}
	slices.Sort(list)
	return slices.Compact(list)
}
