package polish

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

// system is Newton's system for a block. Its unknowns are each source's weight and
// coordinates in turn, and then β.
//
// The model is linear in a source's weight w and in its moment w·δx, and the step
// is Newton's in those. All that the Hessian then has beyond inner products of
// columns is −w∇²A*p for each source, which is positive at a peak of η.
type system struct {
	sources, width int // and the unknowns of each
	keepMass       bool

	// faint is the share of its peak below which a source's tail is left out of the
	// Hessian in a large problem. A step then leaves about that share of the error.
	faint float64

	matrix  skyline
	descent []float64 // −∇J
	lo, hi  []float64 // limits on the step
	gram    []float64 // the part of the diagonal that comes from inner products
	relief  []float64 // what the diagonal needs for a convex model
	caution []float64 // and so that no source on its own would move by more than its scale
	signal  float64   // about the norm of what the sources add to the model

	cores   []operator.Jet
	windows []operator.Window
	ranking []int // the members, by where their windows end
	latest  []int // by coefficient of β: the last rank that overlaps it
	order   []int
}

// build sets the system up. level is the pull at which η is 1.
func (s *system) build(f *model.Fit, members []*member, level float64, joint bool, poll model.Poll) error {
	width := 1 + f.Op.Dim
	n := len(members) * width
	s.sources, s.width, s.keepMass = len(members), width, f.UnitMass
	if s.latest = s.latest[:0]; joint {
		n += len(f.Beta)
	}
	s.matrix.reset(n)
	s.descent, s.lo, s.hi = vec.Zeros(s.descent, n), vec.Zeros(s.lo, n), vec.Zeros(s.hi, n)
	s.relief, s.caution = vec.Zeros(s.relief, n), vec.Zeros(s.caution, n)
	if err := s.addProducts(f, members, poll); err != nil {
		return err
	}
	if n > len(members)*width {
		if err := s.addBackground(f, members, poll); err != nil {
			return err
		}
	}
	s.gram, s.signal = append(s.gram[:0], s.matrix.diagonal...), 0
	largest := 0.0
	for k, m := range members {
		s.addSource(f, m, k*width, level)
		largest = vec.Max(largest, s.gram[k*width])
	}
	// A source that no sample sees can still take a share of a fixed mass.
	for k := 0; f.UnitMass && k < len(members); k++ {
		if w := k * width; s.gram[w] < 1e-8*largest {
			s.gram[w], s.matrix.diagonal[w] = 1e-8*largest, 1e-8*largest
		}
	}

	// A coefficient of β comes right after the last source that overlaps it.
	s.order = s.order[:0]
	next := 0
	for rank, k := range s.ranking {
		for i := range width {
			s.order = append(s.order, k*width+i)
		}
		for ; next < len(s.latest) && s.latest[next] <= rank; next++ {
			s.order = append(s.order, len(members)*width+next)
		}
	}
	s.matrix.arrange(s.order)
	return nil
}

// rank sorts the members along the axis of the samples on which they overlap least, and returns it.
func (s *system) rank(f *model.Fit, members []*member) (axis int) {
	s.cores, s.windows, s.ranking = s.cores[:0], s.windows[:0], s.ranking[:0]
	var all operator.Window
	var covered [3]int
	local := f.Local()
	for k, m := range members {
		if s.cores = append(s.cores, m.jet); local {
			s.cores[k] = m.jet.Core(s.faint)
		}
		w := s.cores[k].Column().Window()
		s.windows, s.ranking, all = append(s.windows, w), append(s.ranking, k), all.Join(w)
		for d := range covered {
			covered[d] += w.End[d] - w.First[d]
		}
	}
	// The slowest axis is that of β too, so it gives way only to a far better one.
	best := 0.0
	for d := 2; d >= 0; d-- {
		if room := float64(all.End[d]-all.First[d]) / float64(covered[d]+1); room > 1.5*best {
			axis, best = d, room
		}
	}
	slices.SortFunc(s.ranking, func(a, b int) int { return cmp.Compare(s.windows[a].End[axis], s.windows[b].End[axis]) })
	return axis
}

func (s *system) addProducts(f *model.Fit, members []*member, poll model.Poll) error {
	axis, width, pace := s.rank(f, members), 1+f.Op.Dim, pacer{poll: poll}
	for rank, k := range s.ranking {
		a := &s.windows[k]
		for _, l := range slices.Backward(s.ranking[:rank+1]) {
			b := &s.windows[l]
			if b.End[axis] <= a.First[axis] {
				break
			}
			if a.Meet(*b).Empty() {
				continue
			}
			products := f.Op.Products(&s.cores[k], &s.cores[l], f.Weights)
			for i := range width {
				for j := 0; j < width && (j <= i || l != k); j++ {
					s.matrix.add(k*width+i, l*width+j, members[k].factor(i)*members[l].factor(j)*products[i][j])
				}
			}
			if err := pace.after(*a); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *system) addBackground(f *model.Fit, members []*member, poll model.Poll) error {
	width, pace := 1+f.Op.Dim, pacer{poll: poll}
	first := len(members) * width
	copy(s.descent[first:], f.BackgroundPull())
	for k, beta := range f.Beta {
		lo, hi := f.BackgroundRange(k)
		s.lo[first+k], s.hi[first+k], s.latest = min(lo-beta, 0), max(hi-beta, 0), append(s.latest, 0)
	}
	f.BackgroundGram(func(k, l int, v float64) { s.matrix.add(first+k, first+l, v) })
	for rank, m := range s.ranking {
		for i := range width {
			column, factor := s.cores[m].Column(), members[m].factor(i)
			if i > 0 {
				column = s.cores[m].Column(i - 1)
			}
			f.BackgroundCross(&column, func(k int, v float64) {
				s.matrix.add(m*width+i, first+k, factor*v)
				s.latest[k] = rank
			})
		}
		if err := pace.after(s.windows[m]); err != nil {
			return err
		}
	}
	return nil
}

// addSource adds what concerns one source alone, whose unknowns start at w.
func (s *system) addSource(f *model.Fit, m *member, w int, level float64) {
	dim, scale, mass := f.Op.Dim, f.Op.ScaleAt(m.Position), math.Abs(m.Weight)
	s.signal += mass * math.Sqrt(s.gram[w])
	s.descent[w] = m.pull.Value - m.sign*level
	if s.lo[w], s.hi[w] = -m.Weight, math.Inf(1); m.sign < 0 {
		s.lo[w], s.hi[w] = math.Inf(-1), -m.Weight
	}
	var curvature [3][3]float64 // in units of the kernel's scale
	slope := 0.0
	for d := range dim {
		x := w + 1 + d
		lo, hi := m.anchor.limits(d)
		s.descent[x], s.lo[x], s.hi[x] = m.Weight*m.pull.Gradient[d], lo-m.Position[d], hi-m.Position[d]
		for e := range d + 1 {
			s.matrix.add(x, w+1+e, -m.Weight*m.pull.Hessian[d][e])
			curvature[d][e] = -m.Weight * m.pull.Hessian[d][e] * scale[d] * scale[e]
		}
		if m.free(d) {
			slope = vec.Max(slope, math.Abs(s.descent[x])*scale[d])
		}
	}
	lack := shortfall(curvature, dim)
	for d := range dim {
		s.relief[w+1+d], s.caution[w+1+d] = lack/(scale[d]*scale[d]), slope/(scale[d]*scale[d])
	}
}

// shortfall returns what the diagonal of a symmetric matrix, given by its lower
// triangle, lacks for it to be positive definite: 0, or up to twice the least amount.
func shortfall(a [3][3]float64, n int) float64 {
	size := 0.0
	for i := range n {
		for j := range i + 1 {
			size += math.Abs(a[i][j])
		}
	}
	for shift := 0.0; shift < size; shift = vec.Max(2*shift, size/256) {
		b, definite := a, true
		for k := 0; k < n && definite; k++ {
			pivot := b[k][k] + shift
			definite = pivot > 0
			for i := k + 1; i < n; i++ {
				for j := k + 1; j <= i; j++ {
					b[i][j] -= b[i][k] * b[j][k] / pivot
				}
			}
		}
		if definite {
			return shift
		}
	}
	return size
}

// pacer polls about every millisecond in a loop over windows of samples.
type pacer struct {
	poll model.Poll
	work int
}

func (p *pacer) after(w operator.Window) error {
	p.work += 200 + w.Len()
	if p.work < 100_000 {
		return nil
	}
	p.work = 0
	return p.poll()
}
