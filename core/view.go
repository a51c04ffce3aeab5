package core

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"example.org/spikegrid/core/internal/method"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/search"
)

// maxRaster is the most values that [Solver.Certificate] returns.
const maxRaster = 1 << 24

// Cell is a box of the partition, with a proven bound on the certificate's height in it.
type Cell struct {
	Lo, Hi    [3]float64 // 0 beyond the problem's dimension
	Level     int        // its shortest edge is 2^−Level
	Bound     float64
	Candidate bool // it may hold a maximiser above 1
	Splitting bool // the next iteration splits it
}

// CellReport says why a cell is kept or split.
type CellReport struct {
	Cell
	Peak   float64   // the greatest height that a local search finds in it: a heuristic
	PeakAt []float64 // and where

	// Gradient bounds the slope of η from below, if the selector has that test.
	// A positive one proves that the cell holds no maximiser.
	Gradient    float64
	HasGradient bool
}

// Trial is one move, in the last iteration, of a local search, a sliding atom or a particle.
type Trial struct {
	From, To []float64
	Height   float64 // of the certificate, at To
	Chosen   bool    // the method added this point

	// Path holds the points that an ascent went through, From and To included. It is
	// nil for other moves, and in a search from more than 1,024 starts.
	Path [][]float64
}

func publicCell(c method.Cell) Cell {
	return Cell{Lo: c.Lo, Hi: c.Hi, Level: c.Level, Bound: min(c.Bound, math.MaxFloat64), Candidate: c.Candidate, Splitting: c.Splitting}
}

// Cells returns the last iteration's partition. For a method without a grid, it
// is the one on which the lower bound was proven. The bound of a cell that is no
// candidate may be an earlier one plus what η can have moved since; [Solver.Inspect]
// works it out afresh.
func (s *Solver) Cells() []Cell {
	found := s.method.Cells()
	cells := make([]Cell, len(found))
	for i, c := range found {
		cells[i] = publicCell(c)
	}
	return cells
}

// Inspect reports on the cell that holds x.
func (s *Solver) Inspect(x []float64) (CellReport, error) {
	point, err := s.point("point", x)
	if err != nil {
		return CellReport{}, err
	}
	cell, ok := s.method.CellAt(point)
	if !ok {
		return CellReport{}, refuse("point", "must lie in a cell, between 0 and 1 on each axis, not at %v", x)
	}
	peak := search.Peak{Height: math.Inf(-1)}
	starts := append(search.Lattice(s.problem.Op, cell.Lo, cell.Hi, 0.7, 8), cell.Lo, cell.Hi)
	for _, start := range starts {
		if found := search.Ascend(s.problem, s.method.Certificate(), start, cell.Lo, cell.Hi); found.Height > peak.Height {
			peak = found
		}
	}
	return CellReport{
		Cell: publicCell(cell), Peak: peak.Height, PeakAt: peak.Position[:len(x)],
		Gradient: cell.Gradient, HasGradient: cell.HasGradient,
	}, nil
}

// Certificate returns the last iteration's η, or after the polish the answer's,
// with its sign, on a regular grid from lo to hi, ends included and the first
// axis fastest. An axis of size 1 stays at lo. If the points would reach over 2e8
// samples between them, values are interpolated linearly between fewer points.
func (s *Solver) Certificate(lo, hi []float64, size []int) ([]float64, error) {
	return s.raster(s.certificate(), lo, hi, size)
}

func (s *Solver) raster(c model.Certificate, lo, hi []float64, size []int) ([]float64, error) {
	from, err := s.point("lo", lo)
	if err != nil {
		return nil, err
	}
	to, err := s.point("hi", hi)
	if err != nil {
		return nil, err
	}
	op, counts, total := s.problem.Op, [3]int{1, 1, 1}, 1
	if len(size) != op.Dim {
		return nil, refuse("size", "must have %d values, one per axis, not %d", op.Dim, len(size))
	}
	for d, n := range size {
		if n < 1 || n > maxRaster/total || d > 0 && d < op.Rank && n > 4*maxRaster/(op.Size[0]*counts[1]) {
			return nil, refuse("size", "must be at least 1 on each axis and at most %d points in all, not %v", maxRaster, size)
		}
		counts[d], total = n, total*n
	}
	values := op.Raster(c.Q, from, to, counts)
	for i := 0; c.Offset != 0 && i < len(values); i++ {
		values[i] += c.Offset
	}
	return values, nil
}

func (s *Solver) point(field string, x []float64) (operator.Point, error) {
	return point(field, x, s.problem.Op.Dim)
}

// Dual returns the last iteration's dual variable q, one value per sample. That of
// "hybrid" is scaled down by a part of its tolerance.
func (s *Solver) Dual() []float64 { return slices.Clone(s.method.Certificate().Q) }

// Points returns Frank-Wolfe's points or the particles, weightless ones too, or the
// sources of "hybrid". It returns nil for a method with a grid.
func (s *Solver) Points() []Spike {
	if points := s.method.Points(); points != nil {
		return spikes(points, s.problem.Op.Dim)
	}
	return nil
}

// Trials returns the last iteration's moves, or nil for a method with a grid.
func (s *Solver) Trials() []Trial {
	var trials []Trial
	for _, t := range s.method.Trials() {
		dim := s.problem.Op.Dim
		trial := Trial{From: t.From[:dim], To: t.To[:dim], Height: t.Height, Chosen: t.Chosen}
		for _, x := range t.Path {
			trial.Path = append(trial.Path, x[:dim])
		}
		trials = append(trials, trial)
	}
	return trials
}

// Distance returns the paper's dist_H(V_k | points): how far the worst served of
// the points is from a vertex. It is +Inf if there are points but no vertices.
// Coordinates beyond the problem's dimension are ignored, and absent ones are 0.
func (s *Solver) Distance(points [][]float64) float64 {
	vertices, worst := s.method.Vertices(), 0.0
	// Sorting costs as much as some tens of passes, and then a point needs only a strip.
	sorted := len(points) > 64
	if sorted {
		slices.SortFunc(vertices, func(a, b operator.Point) int { return cmp.Compare(a[0], b[0]) })
	}
	for _, x := range points {
		var p operator.Point
		copy(p[:s.problem.Op.Dim], x)
		middle, nearest := 0, math.Inf(1)
		if sorted {
			middle = sort.Search(len(vertices), func(i int) bool { return vertices[i][0] >= p[0] })
		}
		for _, way := range []int{1, -1} {
			for i := middle + min(way, 0); i >= 0 && i < len(vertices) && nearest > worst; i += way {
				dx, dy, dz := vertices[i][0]-p[0], vertices[i][1]-p[1], vertices[i][2]-p[2]
				if square := dx*dx + dy*dy + dz*dz; square < nearest {
					nearest = square
				} else if sorted && dx*dx >= nearest {
					break
				}
			}
		}
		worst = max(worst, nearest)
	}
	return math.Sqrt(worst)
}
