package refit

import (
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/banded"
	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/profile"
)

// patch is the samples around a group of sources, on which trials compete to replace it.
// Its slices have a value per sample of box, and are reused by the next patch.
type patch struct {
	*Model
	group  []*member
	box    field.Box
	lo, hi [2]float64 // of the positions that a source may take
	widest [2]float64 // a wider source would reach out of the patch

	target []float64 // the residual with the group put back
	roots  []float64 // of the weights; 0 for an absent sample
	left   []float64 // what the trial last evaluated leaves of the target

	firstCoefficient, coefficients int       // of the background, that are fitted too
	functions                      []float64 // behind their blocks
	groundBlocks                   []block

	// The state of the least squares, kept for its memory.
	blocks         []block
	columns        []float64
	unknowns       []unknown
	normal, factor banded.Matrix
	gradient, step []float64
	next           trial
}

// trial is what might stand in a patch.
type trial struct {
	sources []Source
	ground  []float64 // changes to the background's coefficients
	masked  int       // the sample of the patch that it calls an outlier, plus 1
	price   float64   // for its sources and outlier, over the group's; traits are extra
	squares float64   // under the patch's weights
	misfit  float64   // its χ²
}

func (t *trial) set(other *trial) {
	sources, ground := append(t.sources[:0], other.sources...), append(t.ground[:0], other.ground...)
	*t = *other
	t.sources, t.ground = sources, ground
}

func sized(values []float64, n int) []float64 { return slices.Grow(values[:0], n)[:n] }

// around returns the patch of a source and its neighbours, and them as a trial.
func (m *Model) around(s *member) (*patch, *trial) { return m.patchOf(m.group(s)) }

func (m *Model) patchOf(group []*member) (*patch, *trial) {
	p := &m.patch
	p.Model, p.group = m, group
	p.frame()
	p.freeBackground()
	n := p.box.Len()
	p.target, p.roots, p.left = sized(p.target, n), sized(p.roots, n), sized(p.left, n)
	p.eachSample(func(k, i int) {
		if p.target[k], p.roots[k] = m.Left[i], 0; m.Data.Present[i] {
			p.roots[k] = 1 / math.Sqrt(m.Variance(i))
		}
	})
	t := &trial{ground: make([]float64, p.coefficients)}
	for _, s := range p.group {
		m.sampler.Add(p.target, p.box, s.reach, &s.Shape, 1)
		t.sources = append(t.sources, s.Source)
	}
	p.sampleBackground()
	return p, t
}

// eachSample visits the samples by their index k in the patch and i in the frame.
func (p *patch) eachSample(visit func(k, i int)) {
	for k, y := 0, p.box.From[1]; y < p.box.To[1]; y++ {
		for i := y*p.Data.Width() + p.box.From[0]; i < y*p.Data.Width()+p.box.To[0]; i, k = i+1, k+1 {
			visit(k, i)
		}
	}
}

// frame chooses the samples. A line's wings tell its shape, so it needs more of them than a spot.
func (p *patch) frame() {
	dim := p.Data.Dim
	for d := range dim {
		p.lo[d], p.hi[d] = math.Inf(1), math.Inf(-1)
		for _, s := range p.group {
			radius := [...]float64{1: 8, 2: 3.2}[dim]*s.Spread(d) + 1
			p.lo[d], p.hi[d] = min(p.lo[d], s.Centre()[d]-radius), max(p.hi[d], s.Centre()[d]+radius)
		}
		p.widest[d] = (p.hi[d] - p.lo[d]) / [...]float64{1: 8, 2: 5}[dim]
	}
	p.box = p.Data.Between(p.lo, p.hi)
	for d := range dim {
		axis, margin := p.Data.Axes[d], Margin*p.Rules.Typical[profile.Sigma+d]+0.5
		p.lo[d], p.hi[d] = max(p.lo[d], axis[0]-margin), min(p.hi[d], axis[len(axis)-1]+margin)
	}
}

// Margin is how far, in σ, a source may lie past the data. Without it one on the edge could only err inwards.
const Margin = 2

// freeBackground lets a signal's background move with the group, unless it bears on
// so many more samples that the group hardly matters to it. In an image it always does.
func (p *patch) freeBackground() {
	const longest = 5
	p.coefficients = 0
	if p.Data.Dim == 2 || p.box.Len() == 0 {
		return
	}
	first, end := p.Basis.Touching(p.box)
	if support := p.Basis.Support(first, end); support.Len() <= longest*p.box.Len() {
		p.box, p.firstCoefficient, p.coefficients = support, first, end-first
	}
}

// sampleBackground makes the blocks of the free coefficients, which are the first unknowns.
func (p *patch) sampleBackground() {
	p.groundBlocks, p.functions = p.groundBlocks[:0], sized(p.functions, p.coefficients*p.box.Len())
	clear(p.functions)
	for k := 0; k < p.coefficients; k += blockSize {
		first := p.firstCoefficient + k
		b := block{first: k, count: min(blockSize, p.coefficients-k)}
		b.box = p.Basis.Support(first, first+b.count)
		b.core = b.box
		for j := range b.count {
			b.columns[j] = p.functions[(k+j)*p.box.Len():][:b.box.Len()]
			support := p.Basis.Support(first+j, first+j+1)
			for i := support.From[0]; i < support.To[0]; i++ {
				b.columns[j][i-b.box.From[0]] = p.Basis.Function(first+j, i) * p.roots[i-p.box.From[0]]
			}
		}
		p.groundBlocks = append(p.groundBlocks, b)
	}
}

// sample returns the index in the frame of the patch's sample k.
func (p *patch) sample(k int) int {
	return (p.box.From[1]+k/p.box.Width())*p.Data.Width() + p.box.From[0] + k%p.box.Width()
}

// cost is what the rules charge for a fitted trial, but for a constant.
func (p *patch) cost(t *trial) float64 { return t.misfit + p.price(t) }

func (p *patch) price(t *trial) float64 {
	price := t.price
	for k := range t.sources {
		price += p.shapePrice(&t.sources[k])
	}
	return price
}

// commit replaces the group by a trial.
func (p *patch) commit(t *trial) {
	for _, s := range p.group {
		p.lift(s)
	}
	for len(p.group) < len(t.sources) {
		p.members = append(p.members, &member{})
		p.group = append(p.group, p.members[len(p.members)-1])
	}
	// A trial lacks sources at the start of the group, so that the others keep their place in the order.
	gone := len(p.group) - len(t.sources)
	for k, s := range p.group {
		if s.isGone = k < gone; !s.isGone {
			p.place(s, t.sources[k-gone])
		}
	}
	for k, change := range t.ground {
		k += p.firstCoefficient
		p.Coefficients[k] += change
		support := p.Basis.Support(k, k+1)
		for i := support.From[0]; i < support.To[0]; i++ {
			p.Left[i] -= change * p.Basis.Function(k, i)
		}
	}
	if t.masked > 0 {
		p.Data.Present[p.sample(t.masked-1)] = false
	}
}
