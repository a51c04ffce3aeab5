// Package degeneracy looks at whether a certificate meets the non-degenerate
// source condition of Duval and Peyré. It samples and climbs, and proves nothing.
package degeneracy

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack/gonum"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/search"
)

// margin is the least distance from 1 in height, and the least curvature or slope
// per unit of the kernel's scale, that an answer good to rounding can tell from none.
const margin = 1e-6

// Findings is what Examine saw.
type Findings struct {
	Curvatures []float64    // by atom
	Other      *search.Peak // the highest that is no atom; nil for none
	Reason     string       // why the condition seems to fail; "" if it seems to hold
}

// Examine looks at the certificate of a measure that is taken to be optimal.
func Examine(p *model.Problem, c model.Certificate, atoms []model.Atom, poll model.Poll) (f Findings, err error) {
	optimal, flat := true, false
	for _, a := range atoms {
		if err := poll(); err != nil {
			return f, err
		}
		jet := p.Op.Jet(a.Position)
		eta, sign := p.Op.Local(&jet, c.Q), math.Copysign(1, a.Weight)
		curvature, scaled := bend(p.Op, a.Position, &eta, sign)
		f.Curvatures = append(f.Curvatures, curvature)
		optimal, flat = optimal && math.Abs(eta.Value+c.Offset-sign) < 1e3*margin, flat || !(scaled > margin)
	}
	if f.Other, err = otherPeak(p, c, atoms, poll); err != nil {
		return f, err
	}
	switch {
	case !optimal || f.Other != nil && f.Other.Height > 1+1e3*margin:
		f.Reason = "the answer is too far from the optimum to tell"
	case flat:
		f.Reason = "the certificate is flat at a source"
	case f.Other != nil && f.Other.Height > 1-margin:
		f.Reason = "the certificate also reaches 1 where there is no source"
	case len(atoms) > p.Op.Len:
		f.Reason = "there are more sources than samples, so the optimum is not unique"
	}
	return f, nil
}

// bend returns the least downward curvature of sign·η, in the domain's units and
// in the kernel's. It leaves out the axes along which η falls from the boundary.
func bend(op *operator.Operator, x operator.Point, eta *operator.Local, sign float64) (curvature, scaled float64) {
	scale := op.ScaleAt(x)
	var level []int
	for d := range op.Dim {
		if slope := sign * eta.Gradient[d] * scale[d]; !(x[d] == 0 && slope < -margin || x[d] == 1 && slope > margin) {
			level = append(level, d)
		}
	}
	least := func(unit [3]float64) float64 {
		n := len(level)
		if n == 0 {
			return math.Inf(1)
		}
		var matrix []float64
		for _, d := range level {
			for _, e := range level {
				matrix = append(matrix, -sign*eta.Hessian[d][e]*unit[d]*unit[e])
			}
		}
		return leastEigenvalue(n, matrix)
	}
	return least([3]float64{1, 1, 1}), least(scale)
}

// leastEigenvalue bisects on the shift that leaves a small symmetric matrix
// definite. The solver links Cholesky's method anyway, and no eigensolver.
func leastEigenvalue(n int, matrix []float64) float64 {
	hi := float64(n) * max(slices.Max(matrix), -slices.Min(matrix))
	lo := -hi
	for range 60 {
		mid, shifted := (lo+hi)/2, slices.Clone(matrix)
		for i := range n {
			shifted[i*n+i] -= mid
		}
		if (gonum.Implementation{}).Dpotf2(blas.Lower, n, shifted, n) {
			lo = mid
		} else {
			hi = mid
		}
	}
	return lo
}

// otherPeak climbs from the local maxima of a lattice with three points to the
// kernel's scale, or a million in all, the highest first.
func otherPeak(p *model.Problem, c model.Certificate, atoms []model.Atom, poll model.Poll) (*search.Peak, error) {
	op := p.Op
	points := search.Lattice(op, operator.Point{}, search.Domain(op.Dim), 1.0/3, 1<<(20/op.Dim))
	heights := make([]float64, len(points))
	for i, x := range points {
		if err := poll(); err != nil {
			return nil, err
		}
		column := op.Column(x)
		heights[i] = p.Height(op.Dot(&column, c.Q) + c.Offset)
	}
	starts := localMaxima(points, heights, op.Dim)
	slices.SortFunc(starts, func(i, j int) int { return cmp.Compare(heights[j], heights[i]) })

	var best *search.Peak
	climber, others := search.NewClimber(p, c), 0
	for _, i := range starts {
		peak, err := climber.From(points[i], poll)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(atoms, func(a model.Atom) bool { return op.Distance(a.Position, peak.Position) < 1e-2 }) {
			continue
		}
		if best == nil || peak.Height > best.Height {
			best = &peak
		}
		// The lattice ranks peaks to within a few per cent, so the highest is among its first.
		if others++; others == 64 {
			break
		}
	}
	return best, nil
}

// localMaxima returns the points of a lattice that no neighbour along an axis tops.
func localMaxima(points []operator.Point, heights []float64, dim int) (found []int) {
	var strides []int
	for d := range dim {
		if stride := slices.IndexFunc(points, func(x operator.Point) bool { return x[d] != points[0][d] }); stride > 0 {
			strides = append(strides, stride)
		}
	}
	strides = append(strides, len(points))
	for i, height := range heights {
		highest := true
		for d, stride := range strides[:len(strides)-1] {
			along := i % strides[d+1]
			highest = highest && (along < stride || heights[i-stride] <= height) && (along+stride >= strides[d+1] || heights[i+stride] <= height)
		}
		if highest {
			found = append(found, i)
		}
	}
	return found
}
