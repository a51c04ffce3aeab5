package model

import (
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/tree"
)

// districtWidth is a district's edge in units of the kernel's scale. Gaussian
// sources further apart than this pull on each other by about a tenth at most.
const districtWidth = 4

// Local reports whether the problem is large and each source touches a small
// part of it, so that it pays to work on one neighbourhood at a time.
func (p *Problem) Local() bool {
	reach := p.Op.Reach()
	return !p.UnitMass && p.Op.Len > 256 && 2*reach[0]*reach[1]*reach[2] < p.Op.Len
}

// Cache returns how many bytes a store of kernel values may take before it is emptied:
// a share of the run's memory, and no more than a large image has use for.
func (p *Problem) Cache() int {
	const most = 128 << 20
	if p.Memory > 0 {
		return int(min(p.Memory/2, most))
	}
	return most
}

// Space returns the dyadic boxes that suit the kernel.
func (p *Problem) Space() *tree.Space {
	return tree.NewGradedSpace(p.Op.Dim, func(x [3]float64) [3]float64 { return p.Op.ScaleAt(x) })
}

// Districts divides the domain into boxes so that sources in districts that do
// not touch interact weakly. A problem that is not [Problem.Local] has one.
type Districts struct {
	count [3]int
}

// Districts returns the problem's districts.
func (p *Problem) Districts() Districts {
	g := Districts{count: [3]int{1, 1, 1}}
	if p.Local() {
		for d := range p.Op.Dim {
			g.count[d] = int(max(1, min(1/(districtWidth*p.Op.Wingspan()*p.Op.Widest[d]), float64(p.Op.Size[d]))))
		}
	}
	return g
}

// Len returns the number of districts.
func (g Districts) Len() int { return g.count[0] * g.count[1] * g.count[2] }

// Of returns the district that holds x.
func (g Districts) Of(x operator.Point) int {
	index := 0
	for d := 2; d >= 0; d-- {
		index = index*g.count[d] + max(0, min(int(x[d]*float64(g.count[d])), g.count[d]-1))
	}
	return index
}

// around calls visit for each district within radius steps of one, itself included.
func (g Districts) around(district, radius int, visit func(int)) {
	nx, ny, nz := g.count[0], g.count[1], g.count[2]
	x, y, z := district%nx, district/nx%ny, district/(nx*ny)
	for k := max(z-radius, 0); k <= min(z+radius, nz-1); k++ {
		for j := max(y-radius, 0); j <= min(y+radius, ny-1); j++ {
			for i := max(x-radius, 0); i <= min(x+radius, nx-1); i++ {
				visit((k*ny+j)*nx + i)
			}
		}
	}
}

// Gather appends a block of districts to dst: seed, and those joined to it by a
// chain of touching districts with a positive load, nearest first, until their
// loads reach limit.
func (g Districts) Gather(dst []int, seed, limit int, load func(district int) int) []int {
	start := len(dst)
	dst = append(dst, seed)
	total := load(seed)
	for next := start; next < len(dst) && total < limit; next++ {
		g.around(dst[next], 1, func(district int) {
			n := load(district)
			if n == 0 {
				return
			}
			for _, taken := range dst[start:] {
				if taken == district {
					return
				}
			}
			dst = append(dst, district)
			total += n
		})
	}
	return dst
}

// Agenda is a first-in, first-out queue of districts that holds each at most once.
type Agenda struct {
	districts Districts
	queue     []int
	queued    []bool
}

// NewAgenda returns an empty agenda.
func (g Districts) NewAgenda() Agenda { return Agenda{districts: g, queued: make([]bool, g.Len())} }

// Add puts a district at the back, unless it is waiting already.
func (a *Agenda) Add(district int) {
	if !a.queued[district] {
		a.queued[district] = true
		a.queue = append(a.queue, district)
	}
}

// Finish takes a solved block off the agenda. If its sources moved, the occupied
// districts near enough to feel that go on it.
func (a *Agenda) Finish(block []int, moved bool, occupied func(district int) bool) {
	for _, district := range block {
		a.queued[district] = true // keeps it out of the queue below
	}
	for i := 0; moved && i < len(block); i++ {
		a.districts.around(block[i], 2, func(near int) {
			if occupied(near) {
				a.Add(near)
			}
		})
	}
	for _, district := range block {
		a.queued[district] = false
	}
}

// Next removes and returns the district at the front.
func (a *Agenda) Next() (district int, ok bool) {
	for len(a.queue) > 0 {
		district, a.queue = a.queue[0], a.queue[1:]
		if a.queued[district] {
			a.queued[district] = false
			return district, true
		}
	}
	return 0, false
}
