// Package taylor is the arithmetic of Taylor models: a polynomial on the box
// [−1, 1]^D, with a bound on how far a function strays from it there.
//
// Coefficients are plain float64s, and every operation adds to the bound what
// it may have lost. The proofs use three facts. A rounded result x is off by at
// most unit·|x|, short of underflow. Fusing a multiply and an add only leaves out
// a rounding. No monomial exceeds 1 on the box, so no polynomial exceeds its
// norm, the sum of its absolute coefficients.
//
// An overflow gives an infinite or NaN bound, which proves nothing.
package taylor

import (
	"math"
	"slices"
)

const unit = 0x1p-53

// Up covers rounding and underflow in x, a bound worked out from nonnegative
// numbers by a chain of fewer than 4000 sums, products and quotients.
func Up(x float64) float64 { return x*(1+0x1p-40) + 0x1p-900 }

// Model stands for the functions within err of a polynomial. Only AddScaled changes one.
type Model struct {
	space *Space
	coef  []float64
	err   float64
}

// Centre returns the polynomial's value at 0.
func (a Model) Centre() float64 { return a.coef[0] }

// Err returns the bound on the distance from the polynomial.
func (a Model) Err() float64 { return a.err }

// Spread returns the norm of the polynomial less its constant, to rounding.
func (a Model) Spread() (sum float64) {
	for _, c := range a.coef[1:] {
		sum += math.Abs(c)
	}
	return sum
}

func (a Model) norm() float64 { return math.Abs(a.coef[0]) + a.Spread() }

// Size bounds |a|.
func (a Model) Size() float64 { return Up(a.norm() + a.err) }

// radius bounds |a − Centre|.
func (a Model) radius() float64 { return Up(a.Spread() + a.err) }

// Ceiling bounds sign·a from above, for a sign of 1 or −1.
func (a Model) Ceiling(sign float64) float64 {
	rise := a.err
	for i, term := range a.space.terms[1:] {
		// A term of even powers is never negative, so a negative multiple adds nothing.
		if c := sign * a.coef[1+i]; (term[0]|term[1]|term[2])&1 == 1 || !(c < 0) {
			rise += math.Abs(c)
		}
	}
	return math.Nextafter(sign*a.coef[0]+Up(rise), math.Inf(1))
}

// Sway estimates how much the polynomial changes along an axis.
func (a Model) Sway(axis int) (sum float64) {
	for i, term := range a.space.terms {
		sum += float64(term[axis]) * math.Abs(a.coef[i])
	}
	return sum
}

// Widen returns a with by ≥ 0 added to its error. The two share their polynomial.
func (a Model) Widen(by float64) Model { return Model{a.space, a.coef, Up(a.err + by)} }

// Clone returns a copy for AddScaled to change.
func (a Model) Clone() Model { return Model{a.space, slices.Clone(a.coef), a.err} }

// AddScaled adds to a, in place, b times any number within kErr of k.
func (a *Model) AddScaled(k, kErr float64, b Model) {
	var normA, normB float64
	for i, c := range b.coef {
		a.coef[i] += k * c
		normA += math.Abs(a.coef[i])
		normB += math.Abs(c)
	}
	a.err = Up(a.err + math.Abs(k)*(b.err+unit*normB) + kErr*(normB+b.err) + unit*normA)
}

// Add returns a + b.
func (a Model) Add(b Model) Model { return a.plus(1, b) }

// Sub returns a − b.
func (a Model) Sub(b Model) Model { return a.plus(-1, b) }

func (a Model) plus(sign float64, b Model) Model {
	sum := a.Clone()
	for i, c := range b.coef {
		sum.coef[i] += sign * c
	}
	sum.err = Up(a.err + b.err + unit*sum.norm())
	return sum
}

// Mul returns a·b.
func (a Model) Mul(b Model) Model {
	product := a.space.Constant(0, 0)
	// The terms of a come by degree, so ever more of b's last ones pass the degree of the space.
	cut, beyond, dropped := len(b.coef), 0.0, 0.0
	for i, row := range a.space.products {
		for ; cut > len(row); cut-- {
			beyond += math.Abs(b.coef[cut-1])
		}
		if c := a.coef[i]; c != 0 {
			dropped += math.Abs(c) * beyond
			for j, k := range row {
				product.coef[k] += c * b.coef[j]
			}
		}
	}
	// The constant is one product, and any other coefficient a sum of at most 27.
	a0, b0, spreadA, spreadB := math.Abs(a.coef[0]), math.Abs(b.coef[0]), a.Spread(), b.Spread()
	rounding := unit * (a0*b0 + 28*(a0*spreadB+spreadA*(b0+spreadB)))
	product.err = Up(dropped + rounding + a.err*(b0+spreadB+b.err) + b.err*(a0+spreadA))
	return product
}

// Half returns a on the lower (side −1) or upper (side 1) half of an axis,
// stretched to the whole box: it puts (t + side)/2 for that variable.
func (a Model) Half(axis int, side float64) Model {
	half, moved := a.space.Constant(0, 0), 0.0
	for i, c := range a.coef {
		// (t + side)^n/2^n, from its highest power down. The factors are exact and add up to 1.
		n := a.space.terms[i][axis]
		factor := 1 / float64(int(1)<<n)
		for k, j := n, i; k >= 0 && c != 0; k, j = k-1, a.space.lowered[j][axis] {
			half.coef[j] += factor * c
			moved += math.Abs(factor*c) + math.Abs(half.coef[j])
			factor = side * factor * float64(k) / float64(n-k+1)
		}
	}
	half.err = Up(a.err + unit*moved)
	return half
}
