// Package screen bounds the certificate on all the cells of one level at once.
//
// For a kernel that is a product over axes, η at the level's vertices is one
// correlation along each axis. Between them η is within Σ_d h_d²/8·sup|∂²η/∂x_d²|
// of its multilinear interpolant, and a few more correlations, of |q|, bound that.
// It is cruder than a Taylor bound and some fifty times cheaper per cell, which is
// enough to prove that empty background is empty.
package screen

import (
	"math"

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

	heights []float64 // by vertex, first axis fastest
	bounds  []float64 // by cell
	sizes   []float64 // |q|
	scratch [2][]float64
}

// New returns a lattice of at most so many cells for a problem, or nil if none
// would pay: on a line no two cells share any work.
func New(p *model.Problem, space *tree.Space, maxCells int) *Lattice {
	op := p.Op
	if len(op.Axes) < 2 {
		return nil
	}
	l := &Lattice{problem: p, space: space, cells: [3]int{1, 1, 1}, points: [3]int{1, 1, 1}}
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

// Set bounds a certificate on every cell. If poll stops it, call it again.
func (l *Lattice) Set(c model.Certificate, poll model.Poll) error {
	for d := len(l.axes); d < l.space.Dim; d++ {
		a, err := newAxis(l.problem.Op.Axes[d], l.space, d, l.level, poll)
		if err != nil {
			return err
		}
		l.axes = append(l.axes, a)
	}
	l.sizes = resize(l.sizes, len(c.Q))
	largest := 0.0
	for m, q := range c.Q {
		l.sizes[m] = math.Abs(q)
		largest = vec.Larger(largest, l.sizes[m])
	}

	l.heights = vec.Zeros(l.heights, l.Vertices())
	if err := l.correlate(l.heights, c.Q, func(d int) []band { return l.axes[d].values }, poll); err != nil {
		return err
	}
	if c.Offset != 0 || !l.problem.Nonnegative {
		for i, eta := range l.heights {
			l.heights[i] = l.problem.Height(eta + c.Offset)
		}
	}

	l.bounds = vec.Zeros(l.bounds, l.Cells())
	for bent := range l.axes {
		err := l.correlate(l.bounds, l.sizes, func(d int) []band {
			if d == bent {
				return l.axes[d].bends
			}
			return l.axes[d].sizes
		}, poll)
		if err != nil {
			return err
		}
	}
	l.addCorners(largest*l.leftOut() + 16*vec.Epsilon*math.Abs(c.Offset))
	return nil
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

// addCorners adds to each cell's bound the height of its highest corner, and a margin.
func (l *Lattice) addCorners(margin float64) {
	nx, layers := l.points[0], l.points[2]-l.cells[2]+1
	l.scratch[0] = resize(l.scratch[0], nx)
	tops, bounds := l.scratch[0], l.bounds
	for k := range l.cells[2] {
		for j := range l.cells[1] {
			for layer := range layers {
				rows := l.heights[((k+layer)*l.points[1]+j)*nx:]
				for i, h := range rows[:nx] {
					if h = max(h, rows[nx+i]); layer > 0 {
						h = max(h, tops[i])
					}
					tops[i] = h
				}
			}
			for i := range nx - 1 {
				bounds[i] += max(tops[i], tops[i+1]) + margin
			}
			bounds = bounds[nx-1:]
		}
	}
}

// Doubtful calls visit for each cell whose bound is not below 1.
func (l *Lattice) Doubtful(visit func(box tree.Box, bound float64)) {
	for index, bound := range l.bounds {
		if bound < 1 {
			continue
		}
		if math.IsNaN(bound) {
			bound = math.Inf(1)
		}
		box := tree.Box{Level: l.level}
		for d := range l.axes {
			box.Intervals[d], index = l.axes[d].intervals[index%l.cells[d]], index/l.cells[d]
		}
		visit(box, bound)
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
		index := 0
		for d := l.space.Dim - 1; d >= 0; d-- {
			index = index*l.cells[d] + int(l.space.Interval(box, d).Lo*float64(l.cells[d]))
		}
		return l.bounds[index]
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

// Summits calls visit for each vertex above a height that has no higher neighbour.
func (l *Lattice) Summits(above float64, visit func(x operator.Point, height float64)) {
	for index, h := range l.heights {
		if h > above && l.isSummit(index) {
			visit(l.Vertex(index), h)
		}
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
