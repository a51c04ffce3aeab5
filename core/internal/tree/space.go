package tree

// Interval is a dyadic interval of one axis.
type Interval struct {
	Lo, Hi float64
	Ends   [2]int32 // indices of Lo and Hi in Axis.Ticks
	parent int32
	left   int32 // the lower half, followed by the upper; 0 until it is halved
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

// halve returns the lower half of an interval. The upper half is the next one.
func (a *Axis) halve(id int32) int32 {
	parent := a.Intervals[id]
	if parent.left != 0 {
		return parent.left
	}
	left, tick, mid := int32(len(a.Intervals)), int32(len(a.Ticks)), (parent.Lo+parent.Hi)/2
	a.Ticks = append(a.Ticks, mid)
	a.Intervals = append(a.Intervals,
		Interval{Lo: parent.Lo, Hi: mid, Ends: [2]int32{parent.Ends[0], tick}, parent: id},
		Interval{Lo: mid, Hi: parent.Hi, Ends: [2]int32{tick, parent.Ends[1]}, parent: id})
	a.Intervals[id].left = left
	return left
}

// Box is a dyadic cell: an interval on each axis. The zero Box is the domain.
type Box struct {
	Intervals [3]int32
	Level     int32
}

// Space holds the dyadic boxes of the unit cube.
type Space struct {
	Dim  int
	Axes [3]Axis

	// delay is the level from which each axis is halved. An axis along which
	// the kernel is wider starts later, or an oblong image would need as many
	// cells as the square around it.
	delay [3]int32
}

// NewSpace returns the boxes for a kernel with the given scale along each axis.
func NewSpace(scales []float64) *Space {
	s := &Space{Dim: len(scales)}
	for d := range s.Dim {
		s.Axes[d] = newAxis(128)
	}
	finest := scales[0]
	for _, scale := range scales {
		finest = min(finest, scale)
	}
	for d, scale := range scales {
		for ; scale >= 2*finest; scale /= 2 {
			s.delay[d]++
		}
	}
	return s
}

// Halvings returns how many times axis d has been halved in a box of the given level.
func (s *Space) Halvings(d int, level int32) int32 {
	if d >= s.Dim {
		return 0
	}
	return max(level-s.delay[d], 0)
}

// Fanout returns the number of children of a box of the given level.
func (s *Space) Fanout(level int32) int {
	n := 1
	for d := range s.Dim {
		if level >= s.delay[d] {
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
		if b.Level < s.delay[d] {
			continue
		}
		left := s.Axes[d].halve(b.Intervals[d])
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
		for range b.Level - level { // the root is its own parent, which sees to a delay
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
