package tree

import "math"

// Interval is a dyadic interval of one axis.
type Interval struct {
	Lo, Hi float64
	Ends   [2]int32 // indices of Lo and Hi in Axis.Ticks
	parent int32
	left   int32 // the lower half, followed by the upper; 0 until it is halved

	depth      int8 // it is 2^−depth long
	born, last int8 // the first and the last level whose boxes have it as a side
	lag        int8 // see Space.Lag
}

// Axis numbers the dyadic intervals and coordinates met along one axis, so that
// what depends on a single coordinate is worked out once for all cells sharing it.
type Axis struct {
	Intervals []Interval
	Ticks     []float64
}

// newAxis returns an axis with room for so many ticks.
func newAxis(room int) Axis {
	return Axis{
		Intervals: append(make([]Interval, 0, 2*room), Interval{Lo: 0, Hi: 1, Ends: [2]int32{0, 1}}),
		Ticks:     append(make([]float64, 0, room), 0, 1),
	}
}

// halve returns the lower half of an interval of axis d. The upper half is the next one.
func (s *Space) halve(d int, id int32) int32 {
	a := &s.Axes[d]
	parent := a.Intervals[id]
	if parent.left != 0 {
		return parent.left
	}
	left, tick, mid := int32(len(a.Intervals)), int32(len(a.Ticks)), (parent.Lo+parent.Hi)/2
	a.Ticks = append(a.Ticks, mid)
	a.Intervals = append(a.Intervals,
		Interval{Lo: parent.Lo, Hi: mid, Ends: [2]int32{parent.Ends[0], tick}, parent: id, depth: parent.depth + 1, born: parent.last + 1},
		Interval{Lo: mid, Hi: parent.Hi, Ends: [2]int32{tick, parent.Ends[1]}, parent: id, depth: parent.depth + 1, born: parent.last + 1})
	s.schedule(d, &a.Intervals[left])
	s.schedule(d, &a.Intervals[left+1])
	a.Intervals[id].left = left
	return left
}

// Box is a dyadic cell: an interval on each axis. The zero Box is the domain.
type Box struct {
	Intervals [3]int32
	Level     int32
}

// Space holds the dyadic boxes of the unit cube. The axis along which the kernel is
// finest is halved at every level. The others start later, so that a box is about
// a cube in units of the kernel's scale; an oblong image would otherwise need as
// many cells as the square around it.
type Space struct {
	Dim  int
	Axes [3]Axis

	// delays holds the least and the greatest number of levels by which each axis is behind.
	delays [3][2]int8

	// delayAt gives that number near a coordinate, on an axis where it varies. It
	// depends on nothing else, so the boxes of one level always form a grid.
	delayAt func(d int, x float64) int8
}

// NewSpace returns the boxes for a kernel with the given scale along each axis.
func NewSpace(scales []float64) *Space {
	var constant [3]float64
	copy(constant[:], scales)
	return NewGradedSpace(len(scales), func([3]float64) [3]float64 { return constant })
}

// NewGradedSpace returns the boxes for a kernel whose scales change along an axis,
// without turning back: where a line is wider, its width is resolved sooner.
func NewGradedSpace(dim int, scale func(x [3]float64) [3]float64) *Space {
	s, lead := &Space{Dim: dim}, 0
	centre := scale([3]float64{0.5, 0.5, 0.5})
	for d := range dim {
		if centre[d] < centre[lead] {
			lead = d
		}
	}
	s.delayAt = func(d int, x float64) int8 {
		point := [3]float64{0.5, 0.5, 0.5}
		point[d] = x
		scales := scale(point)
		return int8(math.Ilogb(scales[d] / scales[lead]))
	}
	for d := range dim {
		a, b := s.delayAt(d, 0), s.delayAt(d, 1)
		s.Axes[d], s.delays[d] = newAxis(128), [2]int8{min(a, b), max(a, b)}
		s.schedule(d, &s.Axes[d].Intervals[0])
	}
	return s
}

// schedule sets the level at which a new interval is halved.
func (s *Space) schedule(d int, i *Interval) {
	least, most := s.delays[d][0], s.delays[d][1]
	if least != most {
		a, b := s.delayAt(d, i.Lo), s.delayAt(d, i.Hi)
		least, i.lag = min(a, b), max(most-max(a, b), 0)
	}
	i.last = max(i.born, i.depth+least)
}

// Lag returns how many times the kernel is at least doubled in width all over a
// box, from its finest. So a box is as small, to the kernel, as one Lag levels down.
func (s *Space) Lag(b *Box) (lag int32) {
	for d := 1; d < s.Dim; d++ {
		lag += int32(s.Axes[d].Intervals[b.Intervals[d]].lag)
	}
	return lag
}

// Halvings returns how many times at least axis d has been halved in a box of the given level.
func (s *Space) Halvings(d int, level int32) int32 {
	if d >= s.Dim {
		return 0
	}
	return max(level-int32(max(s.delays[d][1], 0)), 0)
}

// Fanout returns the most children that a box of the given level has.
func (s *Space) Fanout(level int32) int {
	n := 1
	for d := range s.Dim {
		if level >= int32(s.delays[d][0]) {
			n *= 2
		}
	}
	return n
}

// AppendChildren appends the boxes that b splits into, first axis fastest.
func (s *Space) AppendChildren(dst []Box, b Box) []Box {
	start := len(dst)
	dst = append(dst, Box{b.Intervals, b.Level + 1})
	for d := range s.Dim {
		if b.Level < int32(s.Axes[d].Intervals[b.Intervals[d]].last) {
			continue
		}
		left := s.halve(d, b.Intervals[d])
		for i, end := start, len(dst); i < end; i++ {
			dst[i].Intervals[d] = left
			upper := dst[i]
			upper.Intervals[d]++
			dst = append(dst, upper)
		}
	}
	return dst
}

// Ancestor returns the box of a lower level that holds b.
func (s *Space) Ancestor(b Box, level int32) Box {
	for d := range s.Dim {
		intervals := s.Axes[d].Intervals
		for int32(intervals[b.Intervals[d]].born) > level {
			b.Intervals[d] = intervals[b.Intervals[d]].parent
		}
	}
	return Box{b.Intervals, level}
}

// Holds reports whether a box lies within one of a lower level.
func (s *Space) Holds(outer, inner *Box) bool {
	for d := range s.Dim {
		intervals := s.Axes[d].Intervals
		if a, b := &intervals[outer.Intervals[d]], &intervals[inner.Intervals[d]]; b.Lo < a.Lo || b.Hi > a.Hi {
			return false
		}
	}
	return true
}

// Interval returns the box's extent along axis d.
func (s *Space) Interval(b Box, d int) *Interval { return &s.Axes[d].Intervals[b.Intervals[d]] }

// Extent returns the box's lowest and highest corner.
func (s *Space) Extent(b Box) (lo, hi [3]float64) {
	for d := range s.Dim {
		interval := s.Interval(b, d)
		lo[d], hi[d] = interval.Lo, interval.Hi
	}
	return lo, hi
}

// Contains reports whether x lies in the closed box.
func (s *Space) Contains(b Box, x [3]float64) bool {
	for d := range s.Dim {
		if interval := s.Interval(b, d); x[d] < interval.Lo || x[d] > interval.Hi {
			return false
		}
	}
	return true
}
