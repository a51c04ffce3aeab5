// Package testkit makes seeded problems for tests, and evaluates them in the
// plainest way, sample by sample, as a reference for the fast code.
package testkit

import (
	"math"
	"math/rand/v2"

	"example.org/spikegrid/core/internal/loss"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/kernel"
)

// Random is a seeded source of test data.
type Random struct{ *rand.Rand }

// Seed returns the source for a seed.
func Seed(seed int) Random { return Random{rand.New(rand.NewPCG(uint64(seed), 0x5eed))} }

// Between returns a number whose logarithm is uniform.
func (r Random) Between(lo, hi float64) float64 { return lo * math.Pow(hi/lo, r.Float64()) }

// Vector returns n normal deviates.
func (r Random) Vector(n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

// In returns a point of a box, which on each axis is at an end one time in four.
func (r Random) In(lo, hi operator.Point) (x operator.Point) {
	for d := range x {
		x[d] = lo[d] + (hi[d]-lo[d])*min(max(r.Float64()*4/3-1.0/6, 0), 1)
	}
	return x
}

// Point returns a point of the domain.
func (r Random) Point(dim int) (x operator.Point) {
	for d := range dim {
		x[d] = r.Float64()
	}
	return x
}

// Gaussian returns a kernel of amplitude 1 whose σ is a number of sample steps.
func Gaussian(sigma float64, samples ...int) kernel.Kernel {
	var k kernel.Kernel
	for _, n := range samples {
		k = append(k, kernel.Gaussian{Positions: kernel.Regular(n), Sigma: sigma / float64(n), Amplitude: 1})
	}
	return k
}

// Kernel returns one of each kind of kernel in turn, as which grows.
func (r Random) Kernel(which int) kernel.Kernel {
	n, sigma := 6+r.IntN(12), r.Between(0.7, 3)
	line := kernel.Regular(2 * n)
	kinds := []kernel.Kernel{
		Gaussian(sigma, 2*n),
		Gaussian(sigma, n, n),
		Gaussian(sigma, 6, 6, 6),
		Gaussian(r.Between(0.1, 1), 300+n),
		Gaussian(0.8, 30+n, 30+n),
		Gaussian(0.7, 70, n),
		Gaussian(0.25, 9, 8, 12),
		{kernel.Fourier{Cutoff: n / 2, Amplitude: 1}},
		{kernel.Fourier{Cutoff: 3, Amplitude: 1}, kernel.Fourier{Cutoff: 2, Amplitude: 1}},
		{kernel.Lorentzian{Positions: line, Sigma: sigma / 30, Amplitude: 1}},
		{kernel.PseudoVoigt{Positions: line, Sigma: sigma / 30, Amplitude: 1, Mix: r.Float64()}},
		{kernel.CubicSpline{Positions: line, Amplitude: 30}},
	}
	return kinds[which%Kinds]
}

// Kinds is the number of kinds that [Random.Kernel] goes through.
const Kinds = 12

// Problem returns a least-squares problem with noisy measurements of some sources.
func (r Random) Problem(k kernel.Kernel, constraint, sources int) *model.Problem {
	return r.ProblemOf(operator.New(k), constraint, sources)
}

// ProblemOf is [Random.Problem] for any operator.
func (r Random) ProblemOf(op *operator.Operator, constraint, sources int) *model.Problem {
	p := &model.Problem{Constraint: model.Constraints[constraint], Op: op, Lambda: r.Between(0.2, 1), Loss: loss.Squares{}}
	p.Y = r.Vector(op.Len)
	for m := range p.Y {
		p.Y[m] *= 0.02
	}
	for range sources {
		weight := r.Between(2, 8)
		if p.UnitMass {
			weight = 1 / float64(sources)
		} else if !p.Nonnegative && r.IntN(2) == 0 {
			weight = -weight
		}
		for m, a := range Dense(op, r.Point(op.Dim)) {
			p.Y[m] += weight * a
		}
	}
	p.Target = p.Y
	return p
}

// Column returns a(x) in full, with no tail cut off, differentiated along the given axes.
func Column(k kernel.Kernel, x operator.Point, axes ...int) []float64 {
	var order [3]int
	for _, d := range axes {
		order[d]++
	}
	column := []float64{1}
	for d, axis := range k {
		next := make([]float64, 0, len(column)*axis.Len())
		var values [3]float64
		for m := range axis.Len() {
			axis.Eval(m, x[d], values[:])
			for _, v := range column {
				next = append(next, v*values[order[d]])
			}
		}
		column = next
	}
	return column
}

// Dot returns ⟨u, v⟩.
func Dot(u, v []float64) (sum float64) {
	for i := range u {
		sum += u[i] * v[i]
	}
	return sum
}

// Height returns the certificate's height at x.
func Height(p *model.Problem, c model.Certificate, x operator.Point) float64 {
	return p.Height(Dot(Dense(p.Op, x), c.Q) + c.Offset)
}

// Near reports whether a and b agree to within tolerance, relative to 1 + |b|.
func Near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance*(1+math.Abs(b)) }
