package background

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/twofold"
	"example.org/spikegrid/core/internal/vec"
)

// mostOverlap is the share of a dual that may lie in the span: half of what package verify accepts.
const mostOverlap = 5e-7

// Span is the space of a few terms. β holds coefficients of an orthonormal basis.
type Span struct {
	// Basis is orthonormal when the samples are weighted by their trust.
	Basis [][]float64

	samples Samples
	terms   Terms
	recipes [][]float64 // each basis vector in the documented basis
	errors  []float64   // how far each is, at most, from the exact space
	lost    bool        // the basis lacks a direction, so nothing can be proven
}

func (s *Span) Len() int                   { return len(s.Basis) }
func (s *Span) Range(int) (lo, hi float64) { return math.Inf(-1), math.Inf(1) }

func (s *Span) Subtract(v, step []float64, t float64) {
	for k, c := range step {
		vec.AddScaled(v, -t*c, s.Basis[k])
	}
}

func (s *Span) Gather(v []float64, w operator.Window, visit func(int, float64)) {
	nx, ny := s.samples.Size[0], s.samples.Size[1]
	for k, u := range s.Basis {
		sum := 0.0
		for z := w.First[2]; z < w.End[2]; z++ {
			for y := w.First[1]; y < w.End[1]; y++ {
				row := (z*ny + y) * nx
				sum += vec.Dot(u[row+w.First[0]:row+w.End[0]], v[row+w.First[0]:])
			}
		}
		visit(k, sum)
	}
}

// Leak is 0 in exact arithmetic if β is optimal for the measure that gave q. What
// is left is rounding, in Bᵀq and in the basis itself. A q that is far from
// orthogonal proves nothing, since a result's dual must be orthogonal.
func (s *Span) Leak(q []float64, radius func() float64) float64 {
	if s.lost {
		return math.Inf(1)
	}
	length := 0.0
	for m, v := range q {
		if v != 0 {
			length += v * v / s.samples.trust(m)
		}
	}
	length = math.Sqrt(length)
	overlap, doubt := 0.0, 0.0
	for k, u := range s.Basis {
		// Summed in runs, so that rounding grows with their length and number, not with M.
		const run = 1024
		sum := 0.0
		for first := 0; first < len(q); first += run {
			sum += vec.Dot(u[first:min(first+run, len(q))], q[first:])
		}
		overlap += math.Abs(sum)
		doubt += (float64(min(len(q), run)+len(q)/run+16)*vec.Epsilon + s.errors[k]) * length
	}
	if overlap > mostOverlap*length {
		return math.Inf(1)
	}
	if overlap += doubt; overlap == 0 {
		return 0
	}
	// With a basis this near to orthonormal, no coefficient is much above the norm.
	return overlap * radius() * (1 + 4*MaxTerms*worstError)
}

// Roundings leaves out one more of the highest terms each time.
func (s *Span) Roundings(beta []float64, offer func(beta, coefficients []float64) bool) {
	for kept := len(beta); kept >= 0; kept-- {
		coefficients, part := make([]float64, s.terms.count()), make([]float64, len(beta))
		copy(part, beta[:kept])
		for k, c := range beta[:kept] {
			floats.AddScaled(coefficients, c, s.recipes[k])
		}
		if s.samples.Offset != 0 {
			coefficients[s.terms.constant()] += s.samples.Offset
		}
		if offer(part, coefficients) {
			return
		}
	}
}

func (s *Span) Remove(v, coefficients []float64) (slip float64) {
	offset := twofold.Number{Hi: -s.samples.Offset}
	s.terms.evaluate(coefficients, func(m int, value twofold.Number, size float64) {
		rest := value.Add(offset).Hi
		if v[m] -= rest; s.samples.trust(m) != 0 {
			slip = vec.Max(slip, math.Abs(rest)+256*vec.Epsilon*(size+math.Abs(offset.Hi)))
		}
	})
	return 2 * vec.Epsilon * slip
}

func (s *Span) Metric(curvature []float64) Metric {
	n := len(s.Basis)
	d := dense{n, make([]float64, n*n)}
	var weighted []float64
	for k, u := range s.Basis {
		if curvature == nil {
			d.lower[k*n+k] = 1
			continue
		}
		weighted = floats.MulTo(vec.Zeros(weighted, len(u)), u, curvature)
		for l, v := range s.Basis[:k+1] {
			d.lower[k*n+l] = vec.Dot(weighted, v)
		}
	}
	return d
}

// dense is a small symmetric matrix, by the rows of its lower triangle.
type dense struct {
	n     int
	lower []float64
}

// Step returns zeros if the curvature does not determine one.
func (d dense) Step(_, pull []float64) []float64 {
	factor, step := slices.Clone(d.lower), slices.Clone(pull)
	if !(gonum.Implementation{}).Dpotf2(blas.Lower, d.n, factor, d.n) {
		return make([]float64, d.n)
	}
	gonum.Implementation{}.Dpotrs(blas.Lower, d.n, 1, factor, d.n, step, 1)
	return step
}

func (d dense) Each(visit func(k, l int, v float64)) {
	for k := range d.n {
		for l := range k + 1 {
			visit(k, l, d.lower[k*d.n+l])
		}
	}
}
