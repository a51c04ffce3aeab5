package refit

import (
	"context"
	"math"

	"example.org/spikegrid/locate/internal/banded"
	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/profile"
)

// fit lowers a trial's squares by the method of Levenberg and Marquardt. It gives
// up once they are clearly going to stay above bar. It returns those it began with.
func (p *patch) fit(ctx context.Context, t *trial, bar float64) (start float64) {
	// A gain this small moves no parameter by more than a tenth of its standard error.
	const negligible, mostSteps = 0.01, 40
	if t.masked > 0 {
		root := p.roots[t.masked-1]
		p.roots[t.masked-1] = 0
		p.sampleBackground()
		defer func() { p.roots[t.masked-1] = root; p.sampleBackground() }()
	}
	p.evaluate(t)
	start = t.squares
	damping, isEvaluated := 1e-4, true
	for steps := range mostSteps {
		if isEvaluated {
			p.linearise()
		}
		gain := p.propose(t, damping)
		if gain < negligible*p.fineness+1e-5*t.squares || ctx.Err() != nil || steps > 0 && damping < 0.1 && t.squares-3*gain > bar {
			break
		}
		p.evaluate(&p.next)
		if isEvaluated = p.next.squares < t.squares; isEvaluated {
			t.set(&p.next)
			damping /= 5
		} else {
			damping = max(10*damping, 1e-3)
		}
	}
	if !isEvaluated {
		p.evaluate(t)
		p.linearise()
	}
	t.misfit = 0
	p.eachSample(func(k, i int) {
		if p.roots[k] > 0 {
			t.misfit += p.deviance(i, p.left[k]/p.roots[k])
		}
	})
	return start
}

// block is a few weighted columns of the Jacobian, which are 0 outside one box.
type block struct {
	box          field.Box
	core         field.Box // outside which they are too small to matter in the normal matrix
	columns      [blockSize][]float64
	first, count int // of their unknowns
}

// blockSize columns are what a spot of the typical width has.
const blockSize = 3

// unknown is a parameter of a trial's source. The background's come before these.
type unknown struct{ source, parameter int }

// isFree reports whether a source's parameter is fitted.
func isFree(own Own, parameter, dim int) bool {
	switch parameter {
	case profile.Y:
		return dim == 2
	case profile.Sigma:
		return own.Has(Width)
	case profile.SigmaY:
		return own.Has(Width) && dim == 2
	case profile.Tail:
		return own.Has(Tail)
	case profile.Mix:
		return own.Has(Mix)
	}
	return true
}

// evaluate sets a trial's squares, and the patch's weighted residual and Jacobian.
func (p *patch) evaluate(t *trial) {
	for k, root := range p.roots {
		p.left[k] = p.target[k] * root
	}
	p.blocks, p.unknowns, p.columns = append(p.blocks[:0], p.groundBlocks...), p.unknowns[:0], p.columns[:0]
	for _, b := range p.groundBlocks {
		for j, column := range b.columns[:b.count] {
			left := p.box.Row(p.left, b.box, 0)
			for x, v := range column {
				left[x] -= t.ground[b.first+j] * v
			}
		}
	}
	for k := range t.sources {
		p.subtract(k, &t.sources[k])
	}
	t.squares = banded.Dot(p.left, p.left)
}

// subtract takes a trial's source k from the residual, and adds its blocks.
func (p *patch) subtract(k int, s *Source) {
	box, firstBlock := p.Rules.Reach(p.Data, &s.Shape).Meet(p.box), len(p.blocks)
	core := box
	if p.Data.Dim == 2 {
		core = box.Meet(s.Core(p.Data))
	}
	var columns profile.Columns
	for parameter := range profile.Parameters {
		if !isFree(s.Own, parameter, p.Data.Dim) {
			continue
		}
		if len(p.columns)+box.Len() >= cap(p.columns) {
			p.columns = make([]float64, 0, 2*(cap(p.columns)+box.Len())+1)
		}
		columns[parameter], p.columns = p.columns[len(p.columns):][:box.Len()], p.columns[:len(p.columns)+box.Len()]
		if len(p.blocks) == firstBlock || p.blocks[len(p.blocks)-1].count == blockSize {
			p.blocks = append(p.blocks, block{box: box, core: core, first: p.coefficients + len(p.unknowns)})
		}
		b := &p.blocks[len(p.blocks)-1]
		b.columns[b.count], b.count, p.unknowns = columns[parameter], b.count+1, append(p.unknowns, unknown{k, parameter})
	}
	if box.Len() == 0 {
		return
	}
	first, stride, n := p.box.Index(box.From[0], box.From[1]), p.box.Width(), box.Width()
	p.sampler.Differentiate(&s.Shape, box, profile.Weights{Roots: p.roots[first:], Stride: stride}, &columns)
	amplitude := s.Shape[profile.Amplitude]
	for y := range box.To[1] - box.From[1] {
		left := p.left[first+y*stride:][:n]
		for x, v := range columns[profile.Amplitude][y*n:][:n] {
			left[x] -= amplitude * v
		}
	}
}

// linearise forms the normal equations at the trial last evaluated.
func (p *patch) linearise() {
	n := p.coefficients + len(p.unknowns)
	p.normal.Reset(n, n)
	p.gradient = sized(p.gradient, n)
	for k := range p.blocks {
		a := &p.blocks[k]
		sums := a.along(p.left, p.box)
		copy(p.gradient[a.first:], sums[:a.count])
		for l := range k + 1 {
			b := &p.blocks[l]
			products := a.times(b)
			for i := range a.count {
				for j := 0; j < b.count && b.first+j <= a.first+i; j++ {
					*p.normal.At(a.first+i, b.first+j) = products[i][j]
				}
			}
		}
	}
}

// along returns the inner products of a block's columns with one value per sample of a box around it.
func (a *block) along(values []float64, box field.Box) [blockSize]float64 {
	var s0, s1, s2 float64
	first, stride, n := box.Index(a.box.From[0], a.box.From[1]), box.Width(), a.box.Width()
	for y := range a.box.To[1] - a.box.From[1] {
		a0, a1, a2 := a.columns[0][y*n:][:n], a.columns[a.count/2][y*n:][:n], a.columns[a.count-1][y*n:][:n]
		for x, v := range values[first+y*stride:][:n] {
			s0, s1, s2 = s0+a0[x]*v, s1+a1[x]*v, s2+a2[x]*v
		}
	}
	return [blockSize]float64{s0, s1, s2}
}

// times returns the inner products of two blocks' columns. It is the refit's
// innermost loop, so it does all nine at once, repeating a column that is lacking.
func (a *block) times(b *block) [blockSize][blockSize]float64 {
	var s00, s01, s02, s10, s11, s12, s20, s21, s22 float64
	box := a.core.Meet(b.core)
	i, j, n := a.box.Index(box.From[0], box.From[1]), b.box.Index(box.From[0], box.From[1]), box.Width()
	for rows, strideA, strideB := box.To[1]-box.From[1], a.box.Width(), b.box.Width(); rows > 0; rows, i, j = rows-1, i+strideA, j+strideB {
		a0, a1, a2 := a.columns[0][i:][:n], a.columns[a.count/2][i:][:n], a.columns[a.count-1][i:][:n]
		b0, b1, b2 := b.columns[0][j:][:n], b.columns[b.count/2][j:][:n], b.columns[b.count-1][j:][:n]
		for x := range n {
			u, v, w := b0[x], b1[x], b2[x]
			s00, s01, s02 = s00+a0[x]*u, s01+a0[x]*v, s02+a0[x]*w
			s10, s11, s12 = s10+a1[x]*u, s11+a1[x]*v, s12+a1[x]*w
			s20, s21, s22 = s20+a2[x]*u, s21+a2[x]*v, s22+a2[x]*w
		}
	}
	return [blockSize][blockSize]float64{{s00, s01, s02}, {s10, s11, s12}, {s20, s21, s22}}
}

// propose sets p.next to a damped Newton step from a trial, within the bounds,
// and returns by how much the squares should fall.
func (p *patch) propose(t *trial, damping float64) (gain float64) {
	p.factor.Set(&p.normal)
	for i := range p.factor.N {
		*p.factor.At(i, i) *= 1 + damping
	}
	for k, u := range p.unknowns {
		value, i := t.sources[u.source].Shape[u.parameter], p.coefficients+k
		if lo, hi := p.bounds(&t.sources[u.source].Shape, u.parameter); value <= lo && p.gradient[i] < 0 || value >= hi && p.gradient[i] > 0 {
			*p.factor.At(i, i) = 0 // which holds it
		}
	}
	p.factor.Factor()
	p.step = append(p.step[:0], p.gradient...)
	gain = p.factor.Solve(p.step)

	p.next.set(t)
	for k := range t.ground {
		p.next.ground[k] += p.step[k]
	}
	for k, u := range p.unknowns {
		s := &t.sources[u.source].Shape
		lo, hi := p.bounds(s, u.parameter)
		longest := longestStep(s, u.parameter)
		step := min(max(p.step[p.coefficients+k], -longest), longest)
		p.next.sources[u.source].Shape[u.parameter] = min(max(s[u.parameter]+step, lo), hi)
	}
	return gain
}

// bounds leave a parameter that starts outside them where it is, or let it come closer.
func (p *patch) bounds(s *profile.Shape, parameter int) (lo, hi float64) {
	const longestTail = 10
	switch parameter {
	case profile.X, profile.Y:
		return min(p.lo[parameter-profile.X], s[parameter]), max(p.hi[parameter-profile.X], s[parameter])
	case profile.Sigma, profile.SigmaY:
		lo, _ = p.Widths()
		return min(lo, s[parameter]), max(p.widestAt(s, parameter-profile.Sigma), s[parameter])
	case profile.Tail:
		longest := max(min(longestTail, 2*p.widestAt(s, 0)/s[profile.Sigma]), math.Abs(s[profile.Tail]))
		if s[profile.Tail] < 0 {
			return -longest, -profile.ShortestTail
		}
		return profile.ShortestTail, longest
	case profile.Mix:
		return 0, 1
	}
	if p.Rules.Signed {
		return math.Inf(-1), math.Inf(1)
	}
	return 0, math.Inf(1)
}

// widestAt is the greatest σ along an axis for a source where it is. A wide one
// that the frame's edge cuts off cannot be told from a slope of the background.
func (p *patch) widestAt(s *profile.Shape, d int) float64 {
	_, widest := p.Widths()
	axis, centre := p.Data.Axes[d], s.Centre()[d]
	room := min(centre-axis[0], axis[len(axis)-1]-centre)
	return min(widest, p.widest[d], max(room/1.5, 2.5*p.Rules.Typical[profile.Sigma+d]))
}

// longestStep keeps a parameter where its derivative means something.
func longestStep(s *profile.Shape, parameter int) float64 {
	switch parameter {
	case profile.X, profile.Y:
		return s.Spread(parameter - profile.X)
	case profile.Sigma, profile.SigmaY:
		return s[parameter] / 2
	case profile.Tail:
		return (1 + math.Abs(s[parameter])) / 2
	}
	return math.Inf(1)
}

// deviations prepares for standard errors at the trial last linearised. It
// returns that of a function of source k, given the function's gradient.
func (p *patch) deviations() func(k int, gradient profile.Shape) float64 {
	p.factor.Set(&p.normal)
	for i := range p.factor.N {
		// An unknown that the data do not determine gets a huge error, and not none.
		*p.factor.At(i, i) *= 1 + 1e-10
	}
	p.factor.Factor()
	return func(k int, gradient profile.Shape) float64 {
		p.step = sized(p.step, p.factor.N)
		clear(p.step)
		for i, u := range p.unknowns {
			if u.source == k {
				p.step[p.coefficients+i] = gradient[u.parameter]
			}
		}
		return math.Sqrt(p.factor.Whiten(p.step))
	}
}
