// Package screen bounds the certificate on all the cells of one level at once.
//
// For a kernel that is a product over axes, η at the level's vertices is one
// correlation along each axis. Between them η is within Σ_d h_d²/8·sup|∂²η/∂x_d²|
// of its multilinear interpolant, and one more correlation, of |q|, bounds that.
// It is cruder than a Taylor bound and some fifty times cheaper per cell, which is
// enough to prove that empty background is empty.
package screen

import (
	"math"
	"reflect"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// Lattice is the cells of one level, with what is known of a certificate on them.
type Lattice struct {
	problem *model.Problem
	space   *tree.Space
	level   int32
	cells   [3]int // along each axis
	points  [3]int // vertices, likewise
	axes    []axis

	values, envelopes [3][]band // those of the axes

	heights []float64 // by vertex, first axis fastest
	errors  []float64 // by cell: how far the height may pass that of its corners
	margin  float64   // and for all cells, what rounding and faint samples may add
	sizes   []float64 // |q|
	correlator
}

// New returns a lattice of at most so many cells for a problem, or nil if none
// would pay: on a line no two cells share any work.
func New(p *model.Problem, space *tree.Space, maxCells int) *Lattice {
	op := p.Op
	if len(op.Axes) < 2 {
		return nil
	}
	l := &Lattice{problem: p, space: space, cells: [3]int{1, 1, 1}, points: [3]int{1, 1, 1}, correlator: correlator{size: op.Size}}
	room := min(maxCells, max(1<<12, 4*op.Len))
	for l.edge() > fineEnough(op) && l.Cells()*space.Fanout(l.level) <= room {
		l.level++
		for d := range op.Dim {
			l.cells[d] = 1 << space.Halvings(d, l.level)
		}
	}
	reach := op.Reach()
	for d := range op.Dim {
		// Tables much larger than the data come of a kernel that is not local.
		if l.points[d] = l.cells[d] + 1; l.cells[d]*reach[d] > max(1<<16, 4*op.Len) {
			return nil
		}
	}
	if l.edge() > coarsest {
		return nil
	}
	return l
}

// coarsest is the longest edge, in units of the kernel's scale, at which the error
// between vertices can leave room below 1.
const coarsest = 1.25

// fineEnough returns the edge at which that error is about a third, for noise
// and a λ of five times its deviation in η. It grows with ‖a‖₁/‖a‖₂, the root of the
// number of samples that a source covers.
func fineEnough(op *operator.Operator) float64 {
	covered := 1.0
	for d := range op.Dim {
		covered *= vec.Clamp(3.5*op.Scale[d]*float64(op.Size[d]), 1, float64(op.Size[d]))
	}
	return min(coarsest, 3.6/math.Sqrt(float64(op.Dim)*math.Sqrt(covered)))
}

// edge returns the cells' shortest edge, in units of the kernel's finest scale.
func (l *Lattice) edge() float64 { return math.Ldexp(1, -int(l.level)) / l.problem.Op.Finest() }

// Level returns the level of the cells.
func (l *Lattice) Level() int32 { return l.level }

// Cells returns their number.
func (l *Lattice) Cells() int { return l.cells[0] * l.cells[1] * l.cells[2] }

// Vertices returns the number of their corners.
func (l *Lattice) Vertices() int { return l.points[0] * l.points[1] * l.points[2] }

// Vertex returns where one of those lies.
func (l *Lattice) Vertex(index int) (x operator.Point) {
	for d := range l.space.Dim {
		x[d], index = float64(index%l.points[d])/float64(l.cells[d]), index/l.points[d]
	}
	return x
}

// Look works out a certificate at the vertices, which is enough for [Lattice.Summits].
// If poll stops it, call it again.
func (l *Lattice) Look(c model.Certificate, poll model.Poll) error {
	if err := l.tabulate(poll); err != nil {
		return err
	}
	l.heights = resize(l.heights, l.Vertices())
	if err := l.correlate(l.heights, c.Q, l.values, poll); err != nil {
		return err
	}
	if c.Offset != 0 || !l.problem.Nonnegative {
		for i, eta := range l.heights {
			l.heights[i] = l.problem.Height(eta + c.Offset)
		}
	}
	return nil
}

// Set looks at a certificate, and bounds it on every cell.
func (l *Lattice) Set(c model.Certificate, poll model.Poll) error {
	if err := l.Look(c, poll); err != nil {
		return err
	}
	l.sizes, l.errors = resize(l.sizes, len(c.Q)), resize(l.errors, l.Cells())
	sizes, largest := l.sizes[:len(c.Q)], 0.0
	for m, q := range c.Q {
		if sizes[m] = math.Abs(q); sizes[m] > largest {
			largest = sizes[m]
		}
	}
	l.margin = largest*l.leftOut() + 16*vec.Epsilon*(1+math.Abs(c.Offset))
	return l.correlate(l.errors, sizes, l.envelopes, poll)
}

// tabulate makes the axes that are still missing. Those of a square image are mostly alike.
func (l *Lattice) tabulate(poll model.Poll) (err error) {
	functions := l.problem.Op.Axes
	for d := len(l.axes); d < len(functions); d++ {
		var a axis
		if d > 0 && l.cells[d] == l.cells[d-1] && reflect.DeepEqual(functions[d], functions[d-1]) {
			a = l.axes[d-1]
		} else if a, err = l.newAxis(d, poll); err != nil {
			return err
		}
		a.intervals = intervals(l.space, d, l.level)
		l.axes, l.values[d], l.envelopes[d] = append(l.axes, a), a.values, a.envelopes
	}
	return nil
}

// balance returns the c of the envelopes √(φ² + (c·h²/8·φ″)²), which makes their two
// parts about equal, and what turns their product over the axes into a bound on
// the error. With t_d the ratio of the parts, the error is Π|φ_d|·Σt_d/c, and
// (Σt_d)² is at most Π(1 + t_d²) in the plane, and 4/3 of it in space.
func (l *Lattice) balance() (c, factor float64) {
	c = 8 / (l.edge() * l.edge())
	if l.space.Dim == 2 {
		return c, 1 / c
	}
	c /= math.Sqrt2
	return c, math.Sqrt(4.0/3) / c
}

// leftOut bounds, per unit of ‖q‖∞, what the bands miss: once at the point in
// question, once at the corners of the cell's own window, and once in the heights.
func (l *Lattice) leftOut() float64 {
	sum, cut := 1.0, 0.0
	for _, a := range l.axes {
		sum, cut = sum*a.sum, cut*a.sum+sum*a.cut
	}
	return 3 * cut
}

// bound returns the bound on cell (i, j, k): its highest corner, plus the errors.
func (l *Lattice) bound(i, j, k int) float64 {
	top := math.Inf(-1)
	for corner := range 1 << l.space.Dim {
		top = max(top, l.heights[((k+corner>>2)*l.points[1]+j+corner>>1&1)*l.points[0]+i+corner&1])
	}
	if bound := top + l.errors[(k*l.cells[1]+j)*l.cells[0]+i] + l.margin; !math.IsNaN(bound) {
		return bound
	}
	return math.Inf(1)
}

// Doubtful calls visit for each cell whose bound is not below 1.
func (l *Lattice) Doubtful(visit func(box tree.Box, bound float64)) {
	n, above := l.cells[0], (l.space.Dim-2)*l.points[0]*l.points[1]
	sure := 1 - 2*l.margin // the rounding of the bound is in the margin too
	for row := range l.cells[1] * l.cells[2] {
		j, k := row%l.cells[1], row/l.cells[1]
		h := l.heights[(k*l.points[1]+j)*(n+1):]
		a, b, c, d := h[:n+1], h[n+1:][:n+1], h[above:][:n+1], h[above+n+1:][:n+1]
		for i, e := range l.errors[row*n:][:n] {
			room := sure - e
			if a[i] < room && a[i+1] < room && b[i] < room && b[i+1] < room &&
				(above == 0 || c[i] < room && c[i+1] < room && d[i] < room && d[i+1] < room) {
				continue
			}
			if bound := l.bound(i, j, k); bound >= 1 {
				box := tree.Box{Level: l.level}
				for d, at := range []int{i, j, k}[:l.space.Dim] {
					box.Intervals[d] = l.axes[d].intervals[at]
				}
				visit(box, bound)
			}
		}
	}
}

// Clear calls visit for the largest boxes that together hold all the other cells.
func (l *Lattice) Clear(visit func(box tree.Box, bound float64)) {
	if bound := l.gather(tree.Box{}, visit); bound < 1 {
		visit(tree.Box{}, bound)
	}
}

// gather returns the bound on a box. Unless that clears it, it visits the clear boxes within.
func (l *Lattice) gather(box tree.Box, visit func(tree.Box, float64)) float64 {
	if box.Level == l.level {
		lo, _ := l.space.Extent(box)
		return l.bound(int(lo[0]*float64(l.cells[0])), int(lo[1]*float64(l.cells[1])), int(lo[2]*float64(l.cells[2])))
	}
	var boxes [8]tree.Box
	var bounds [8]float64
	children, top := l.space.AppendChildren(boxes[:0], box), math.Inf(-1)
	for i, child := range children {
		bounds[i] = l.gather(child, visit)
		top = max(top, bounds[i])
	}
	for i, child := range children {
		if !(top < 1) && bounds[i] < 1 {
			visit(child, bounds[i])
		}
	}
	return top
}

// Summits calls visit for each vertex above a height that has no higher neighbour,
// with the top of the parabolas through it along the axes. That is a guess.
func (l *Lattice) Summits(above float64, visit func(x operator.Point, height float64)) {
	for index, h := range l.heights {
		if !(h > above && h <= math.MaxFloat64) || !l.isSummit(index) {
			continue
		}
		x, top, stride := l.Vertex(index), h, 1
		for d := range l.space.Dim {
			if x[d] > 0 && x[d] < 1 {
				before, after := h-l.heights[index-stride], h-l.heights[index+stride]
				shift := (before - after) / (2*(before+after) + 1e-300)
				x[d], top = x[d]+shift/float64(l.cells[d]), top+shift*(before-after)/4
			}
			stride *= l.points[d]
		}
		visit(x, top)
	}
}

// isSummit gives a tie to the first vertex, so that a plateau has few summits.
func (l *Lattice) isSummit(index int) bool {
	nx, ny, nz := l.points[0], l.points[1], l.points[2]
	x, y, z, h := index%nx, index/nx%ny, index/(nx*ny), l.heights[index]
	for k := max(z-1, 0); k <= min(z+1, nz-1); k++ {
		for j := max(y-1, 0); j <= min(y+1, ny-1); j++ {
			for i := max(x-1, 0); i <= min(x+1, nx-1); i++ {
				if other := (k*ny+j)*nx + i; l.heights[other] > h || l.heights[other] == h && other < index {
					return false
				}
			}
		}
	}
	return true
}
