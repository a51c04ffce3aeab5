// Package farfield sums the Cauchy kernel 1/(z − ζ) between samples z on a line and
// sources ζ just off it, in time that grows with their number and not with its square.
// A Lorentzian is its imaginary part, with ζ = x + iγ.
//
// It is the fast multipole method of Greengard and Rokhlin. A source lies in a dyadic
// group; the samples of that group and its two neighbours are near, and left to the
// caller. All others act through power series, whose error is bounded.
package farfield

import (
	"math"
	"math/bits"
	"sort"
)

// margin is the least length of a source's group, in units of its γ.
const margin = 12

// leafSamples is the least mean number of samples in a group: about as many as it has terms.
const leafSamples = 24

// Group is a dyadic interval. The whole line is 1, and the halves of g are 2g and 2g + 1.
type Group int

// Plan is the groups of some samples. It does not change once made.
type Plan struct {
	positions      []float64
	origin, length float64 // of the whole line, which holds the samples and [0, 1]
	depth          int     // the level of the leaves
	starts         []int32 // by leaf, and one more: its first sample
	crowding       []float64
}

// New returns the plan for sorted samples and sources whose γ is at least so much, or
// nil if grouping would not pay.
func New(positions []float64, gamma float64) *Plan {
	p := &Plan{positions: positions, origin: math.Floor(min(positions[0], 0)), length: 1}
	for p.origin+p.length < positions[len(positions)-1] || p.origin+p.length < 1 {
		p.length *= 2
	}
	p.depth = math.Ilogb(min(p.length/(margin*gamma), float64(len(positions))/leafSamples))
	// With fewer leaves than 32 in the domain, a tenth of the samples or more are near anyway.
	if math.Ldexp(p.length, -p.depth) > 1.0/32 {
		return nil
	}
	p.starts = make([]int32, p.leaves()+1)
	for i := range p.leaves() {
		p.starts[i] = int32(sort.SearchFloat64s(positions, p.origin+math.Ldexp(p.length, -p.depth)*float64(i)))
	}
	p.starts[p.leaves()] = int32(len(positions))
	p.crowding = make([]float64, 2*p.leaves())
	p.downward(func(g Group) { p.crowding[g] = p.crowding[g/2] }, func(g, other Group, offset int) {
		first, end := p.samples(other, other)
		gap := (math.Abs(float64(2*offset)) - 2) * p.radius(g)
		p.crowding[g] += float64(end-first) / (gap * gap * gap * gap)
	})
	return p
}

func (p *Plan) leaves() int { return 1 << p.depth }

func (g Group) level() int { return bits.Len(uint(g)) - 1 }

func (p *Plan) radius(g Group) float64 { return p.length / float64(int(2)<<g.level()) }

func (p *Plan) centre(g Group) float64 {
	return p.origin + p.radius(g)*float64(2*(int(g)-1<<g.level())+1)
}

// Find returns the smallest group for the sources from lo to hi whose γ is at most so much.
func (p *Plan) Find(lo, hi, gamma float64) Group {
	if !(lo >= p.origin && hi <= p.origin+p.length) {
		return 1
	}
	leaf := int((lo - p.origin) / p.length * float64(p.leaves()))
	g := Group(p.leaves() + min(leaf, p.leaves()-1))
	for g > 1 && (2*p.radius(g) < margin*gamma || hi > p.centre(g)+p.radius(g)) {
		g /= 2
	}
	return g
}

// samples returns the range of the samples in some groups of one level.
func (p *Plan) samples(from, to Group) (first, end int) {
	shift := p.depth - from.level()
	return int(p.starts[int(from)<<shift-p.leaves()]), int(p.starts[int(to+1)<<shift-p.leaves()])
}

// Near returns the range of the samples that are near a group.
func (p *Plan) Near(g Group) (first, end int) {
	leftmost := Group(1) << g.level()
	return p.samples(max(g-1, leftmost), min(g+1, 2*leftmost-1))
}

// Crowding bounds Σ|z − x|⁻⁴ over all other samples, for any x in the group.
func (p *Plan) Crowding(g Group) float64 { return p.crowding[g] * (1 + 1e-8) }

// downward visits the groups, parents first. After each it meets those of its level
// that are near its parent but not near itself, with how many groups further on they lie.
func (p *Plan) downward(visit func(g Group), meet func(g, other Group, offset int)) {
	for g := Group(4); int(g) < 2*p.leaves(); g++ {
		visit(g)
		leftmost := Group(1) << g.level()
		for _, offset := range [2][3]int{{-2, 2, 3}, {-3, -2, 2}}[g&1] {
			if other := g + Group(offset); other >= leftmost && other < 2*leftmost {
				meet(g, other, offset)
			}
		}
	}
}
