package core

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"example.org/spikegrid/core/internal/method"
	"example.org/spikegrid/core/internal/operator"
)

// Settings says how to solve a problem. The zero value is a good default.
type Settings struct {
	Method    string // one of [Methods]; "" means "refine"
	Selector  string // one of [Selectors]; "" means "taylor"
	Precision int    // J: stop once every candidate's edge is below 2^−J; 0 means [Problem.Precision]
	NoPolish  bool   // return the grid's atoms, without merging them and taking Newton steps

	// Tolerance ends the run as soon as the gap is at most this share of the
	// objective. 0 leaves the end to the method's own rule, which for "hybrid" is 1e-9.
	Tolerance float64

	Start *Start // nil leaves it to the method

	// GlobalConstants makes the paper's selectors use κ₁‖q‖ and κ₂‖q‖ in every
	// cell, in place of constants worked out per cell.
	GlobalConstants bool

	// RestrictFinal solves once more at the end, on the candidates' vertices only.
	RestrictFinal bool

	Search    string // how Frank-Wolfe finds the maximiser, one of [Searches]; "" means "multi-start"
	Starts    int    // starting points of the "multi-start" search; 0 picks a number from the kernel's scale
	Particles int    // particles of the "particles" method; 0 picks a number from the kernel's scale

	MaxCells      int           // 0 means 100,000, or 8 per sample if that is more
	MaxIterations int           // 0 means 10,000
	MaxMemory     int64         // bytes; 0 means 1 GiB plus 1 KiB per sample, up to 3 GiB
	TimeLimit     time.Duration // solving time, summed over calls; 0 means 30 s, plus 1 s for every 4,000 samples
}

// Start says where a run begins. It stands apart so that Settings can be compared.
type Start struct {
	// Partition is the paper's Ω₀. Each of its points in turn splits the cell
	// that holds it, before iteration 0, unless that has an edge of 2^−31 already.
	// It is for "refine" and "uniform"; the other methods pass over it.
	Partition [][]float64

	// Points are the starts of the "multi-start" search, in place of an even spread.
	Points [][]float64
}

// Precision returns the default of Settings.Precision for a valid problem: 13,
// or more if the kernel is too narrow for that.
func (p Problem) Precision() int { return precisionFor(p.operator()) }

// precisionFor asks for cells of a 32nd of the kernel's scale. A source's atoms
// then cost a thousandth too much, and are well within the polish's reach.
func precisionFor(op *operator.Operator) int {
	return min(max(13, int(math.Ceil(math.Log2(32/op.Finest())))), MaxPrecision)
}

// check copies a start, if there is one, into a method's settings.
func (s *Start) check(dim int, into *method.Settings) (err error) {
	if s == nil {
		return nil
	}
	if into.Partition, err = inDomain("partition", s.Partition, dim); err != nil {
		return err
	}
	if cells := 1 + len(s.Partition)*(1<<dim-1); len(s.Partition) > 0 && into.MaxCells > 0 && cells > into.MaxCells {
		return refuse("partition", "makes up to %d cells, and the limit is %d", cells, into.MaxCells)
	}
	into.StartPoints, err = inDomain("startPoints", s.Points, dim)
	return err
}

// inDomain checks a list of points of the unit cube.
func inDomain(field string, list [][]float64, dim int) ([]operator.Point, error) {
	if len(list) > MaxPoints {
		return nil, refuse(field, "must have at most %d points, not %d", MaxPoints, len(list))
	}
	points := make([]operator.Point, len(list))
	for i, x := range list {
		if len(x) != dim {
			return nil, refuse(fmt.Sprintf("%s[%d]", field, i), "must have %d coordinates, one per axis, not %d", dim, len(x))
		}
		if !(slices.Min(x) >= 0 && slices.Max(x) <= 1) {
			return nil, refuse(fmt.Sprintf("%s[%d]", field, i), "must lie between 0 and 1 on each axis, not at %v", x)
		}
		copy(points[i][:], x)
	}
	return points, nil
}

func (s Settings) check(op *operator.Operator) (method.Entry, method.Settings, error) {
	which, methodErr := choose("method", s.Method, Methods())
	selector, selectorErr := choose("selector", s.Selector, Selectors())
	search, searchErr := choose("search", s.Search, Searches())
	entry, checked := method.Table[which], method.Settings{
		Selector:        method.Selectors[selector],
		Precision:       cmp.Or(s.Precision, precisionFor(op)),
		MaxCells:        cmp.Or(s.MaxCells, min(max(100_000, 8*op.Len), MaxCells)),
		GlobalConstants: s.GlobalConstants,
		RestrictFinal:   s.RestrictFinal,
		Search:          method.Searches[search],
		Starts:          s.Starts,
		Particles:       s.Particles,
		Tolerance:       s.Tolerance,
	}
	err := cmp.Or(methodErr, selectorErr, searchErr, s.Start.check(op.Dim, &checked),
		checkCount("precision", s.Precision, MaxPrecision),
		checkCount("maxCells", s.MaxCells, MaxCells),
		checkCount("maxIterations", s.MaxIterations, MaxIterations),
		checkCount("starts", s.Starts, MaxPoints),
		checkCount("particles", s.Particles, MaxPoints))
	switch {
	case err != nil:
	case !(s.Tolerance >= 0 && s.Tolerance <= 1):
		err = refuse("tolerance", "must be between 0 and 1, not %v", s.Tolerance)
	case s.MaxMemory < 0:
		err = refuse("maxMemory", "must be positive, not %v", s.MaxMemory)
	case s.TimeLimit < 0:
		err = refuse("timeLimit", "must be positive, not %v", s.TimeLimit)
	case s.GlobalConstants && !checked.Selector.UsesKappa:
		err = refuse("globalConstants", "does not work with the %s selector, which has no constants κ₁ and κ₂", checked.Selector.Name)
	case s.GlobalConstants && !entry.Grid:
		err = refuse("globalConstants", "does not work with the %s method, which has no selector", entry.Name)
	case s.RestrictFinal && !entry.Grid:
		err = refuse("restrictFinal", "does not work with the %s method, which has no grid", entry.Name)
	}
	return entry, checked, err
}
