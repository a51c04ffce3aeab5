package bound

import (
	"math"

	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
	"example.org/spikegrid/core/kernel"
)

// Kappa supplies the paper's constants: κ₁ bounds the gradient of η on a cell,
// and κ₂ its Hessian. Each is Σ|q_m|·κ_m, or a global constant times ‖q‖₂.
// Its methods also return ‖(κ_m)‖₂, by which the constant follows a change in q.
type Kappa struct {
	global        bool
	first, second float64
	sigma         float64 // if the kernel is a round Gaussian, for which the paper has formulas
	separable     bool    // and is one in the plane, where twoAtMost holds
}

// NewKappa returns the constants of an operator, per cell or global.
func NewKappa(op *operator.Operator, global bool) *Kappa {
	k := &Kappa{global: global}
	if global {
		k.first, k.second = op.Kappa()
	}
	for d, axis := range op.Axes {
		g, ok := axis.(kernel.Gaussian)
		if !ok || d > 0 && g.Sigma != k.sigma {
			k.sigma = 0
			break
		}
		k.sigma = g.Sigma
	}
	k.separable = k.sigma > 0 && op.Dim == 2 && !global
	return k
}

// roundUp is more than the rounding of a sum of any allowed length.
const roundUp = 1 + 1e-8

// rowKappa returns Σ|q|·κ_m and Σκ_m² along one row of samples.
type rowKappa func(sizes []float64, x []limit, y, z *limit) (sum, squares float64)

func sumKappa(f *Field, t *[3]*table, row rowKappa) (kappa, norm float64) {
	for k := range t[2].limits {
		for j := range t[1].limits {
			at := f.problem.Op.Row(t[1].first+j, t[2].first+k) + t[0].first
			sum, squares := row(f.contraction.sizes[at:at+len(t[0].limits)], t[0].limits, &t[1].limits[j], &t[2].limits[k])
			kappa, norm = kappa+sum, norm+squares
		}
	}
	return kappa * roundUp, math.Sqrt(norm) * roundUp
}

func (k *Kappa) one(f *Field, t *[3]*table) (kappa, norm float64) {
	if k.global {
		return k.first * f.length, k.first
	}
	variance, steepest := k.sigma*k.sigma, 0.0
	if k.sigma > 0 {
		steepest = math.Exp(-0.5) / k.sigma
		for _, axis := range f.problem.Op.Axes {
			steepest *= axis.(kernel.Gaussian).Amplitude
		}
	}
	return sumKappa(f, t, func(sizes []float64, row []limit, y, z *limit) (sum, squares float64) {
		for i, size := range sizes {
			x, slope := &row[i], steepest
			near, far := x.near+y.near+z.near, x.far+y.far+z.far
			// A Gaussian's slope grows up to the distance σ, and falls after it.
			switch {
			case k.sigma == 0:
				a, b, c := x.sup[1]*y.sup[0]*z.sup[0], x.sup[0]*y.sup[1]*z.sup[0], x.sup[0]*y.sup[0]*z.sup[1]
				slope = math.Sqrt(a*a + b*b + c*c)
			case near >= variance:
				slope = x.sup[0] * y.sup[0] * z.sup[0] * math.Sqrt(near) / variance
			case far <= variance:
				slope = x.least * y.least * z.least * math.Sqrt(far) / variance
			}
			sum, squares = sum+size*slope, squares+slope*slope
		}
		return sum, squares
	})
}

func (k *Kappa) two(f *Field, t *[3]*table, diameter float64) (kappa, norm float64) {
	switch {
	case k.global:
		return k.second * f.length, k.second
	case k.sigma == 0:
		return sumKappa(f, t, hessianRow)
	}
	// The paper's formula for Gaussians: a(distance)·max(σ, distance + diameter)²/σ⁴.
	sigma := k.sigma
	inverse := 1 / (sigma * sigma * sigma * sigma)
	return sumKappa(f, t, func(sizes []float64, row []limit, y, z *limit) (sum, squares float64) {
		near, height := y.near+z.near, y.sup[0]*z.sup[0]*inverse
		row = row[:len(sizes)]
		for i, size := range sizes {
			x := &row[i]
			reach := vec.Max(math.Sqrt(x.near+near)+diameter, sigma)
			curve := x.sup[0] * reach * reach
			sum, squares = sum+size*curve, squares+curve*curve
		}
		return sum * height, squares * height * height
	})
}

// widen raises a table's envelope so that the sum over both axes' envelopes
// bounds κ₂ too. For a square of diameter δ at the distances a and b along the
// axes, and any s > 0, (√(a² + b²) + δ)² ≤ (a² + b²)(1 + δ/s) + δ² + δs. Split that
// as σ²(u + v), one term per axis; then max(1, u + v) ≤ √(1 + u²)·√(1 + v²).
func (k *Kappa) widen(t *table, edge float64) {
	diameter, s, inverse := math.Sqrt2*edge, 1.5*k.sigma, 1/(k.sigma*k.sigma)
	rate, least := (1+diameter/s)*inverse, diameter*(diameter+s)/2*inverse
	squares := 0.0
	for i := range t.entries {
		e, l := &t.entries[i], &t.limits[i]
		u := rate*l.near + least
		e[envelope] = vec.Max(e[envelope], l.sup[0]*math.Sqrt(1+u*u))
		squares += e[envelope] * e[envelope]
	}
	t.envelopeNorm = math.Sqrt(squares)
}

// twoAtMost is a little more than two, at no cost beyond the sum over widened tables.
func (k *Kappa) twoAtMost(t *[3]*table, size float64) (kappa, norm float64) {
	factor := roundUp * roundUp / (k.sigma * k.sigma)
	return factor * size, factor * t[0].envelopeNorm * t[1].envelopeNorm
}

// hessianRow bounds each Hessian by its Frobenius norm, for any product kernel.
func hessianRow(sizes []float64, row []limit, y, z *limit) (sum, squares float64) {
	plain := y.sup[0] * z.sup[0]
	dy, dz, dyz := y.sup[1]*z.sup[0], y.sup[0]*z.sup[1], y.sup[1]*z.sup[1]
	dyy, dzz := y.sup[2]*z.sup[0], y.sup[0]*z.sup[2]
	w0, w1, w2 := dyy*dyy+dzz*dzz+2*dyz*dyz, 2*(dy*dy+dz*dz), plain*plain
	for i, size := range sizes {
		x := &row[i].sup
		square := w0*x[0]*x[0] + w1*x[1]*x[1] + w2*x[2]*x[2]
		sum, squares = sum+size*math.Sqrt(square), squares+square
	}
	return sum, squares
}
