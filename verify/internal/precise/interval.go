// Package precise is interval arithmetic with 256-bit ends, rounded outwards.
// Each result contains the true value for every choice of the operands.
package precise

import (
	"math"
	"math/big"
)

// bits leaves room for differences of numbers near 1e50, the most that a scene may hold.
const bits = 256

const (
	down = big.ToNegativeInf
	up   = big.ToPositiveInf
)

// Interval is a closed range of real numbers with finite ends. It never changes.
type Interval struct{ lo, hi *big.Float }

func rounded(mode big.RoundingMode) *big.Float { return new(big.Float).SetPrec(bits).SetMode(mode) }

// Of returns the one number x, which must be finite.
func Of(x float64) Interval {
	exact := big.NewFloat(x)
	return Interval{exact, exact}
}

// OfBig returns x, which must be finite.
func OfBig(x *big.Float) Interval { return Interval{rounded(down).Set(x), rounded(up).Set(x)} }

// OfRat returns x.
func OfRat(x *big.Rat) Interval { return Interval{rounded(down).SetRat(x), rounded(up).SetRat(x)} }

// Lo returns the lower end.
func (a Interval) Lo() Interval { return Interval{a.lo, a.lo} }

// Hi returns the upper end.
func (a Interval) Hi() Interval { return Interval{a.hi, a.hi} }

// AtMost reports whether every number in a is at most every number in b.
func (a Interval) AtMost(b Interval) bool { return a.hi.Cmp(b.lo) <= 0 }

// Below reports whether every number in a is less than every number in b.
func (a Interval) Below(b Interval) bool { return a.hi.Cmp(b.lo) < 0 }

// IsZero reports whether a is exactly 0.
func (a Interval) IsZero() bool { return a.lo.Sign() == 0 && a.hi.Sign() == 0 }

// Float returns the float64 nearest to the upper end. It is for guesses and messages.
func (a Interval) Float() float64 {
	x, _ := a.hi.Float64()
	return x
}

// Floats returns two float64s between which a lies. They may be infinite.
func (a Interval) Floats() (lo, hi float64) {
	lo, accuracy := a.lo.Float64()
	if accuracy == big.Above {
		lo = math.Nextafter(lo, math.Inf(-1))
	}
	if hi, accuracy = a.hi.Float64(); accuracy == big.Below {
		hi = math.Nextafter(hi, math.Inf(1))
	}
	return lo, hi
}

// Add returns a + b.
func (a Interval) Add(b Interval) Interval {
	return Interval{rounded(down).Add(a.lo, b.lo), rounded(up).Add(a.hi, b.hi)}
}

// Sub returns a − b.
func (a Interval) Sub(b Interval) Interval {
	return Interval{rounded(down).Sub(a.lo, b.hi), rounded(up).Sub(a.hi, b.lo)}
}

// Neg returns −a.
func (a Interval) Neg() Interval { return Interval{new(big.Float).Neg(a.hi), new(big.Float).Neg(a.lo)} }

// Mul returns a·b.
func (a Interval) Mul(b Interval) Interval {
	// An end of a is paired with the end of b that drives the product outwards.
	low := func(x *big.Float) *big.Float { return rounded(down).Mul(x, pick(x.Sign() >= 0, b.lo, b.hi)) }
	high := func(x *big.Float) *big.Float { return rounded(up).Mul(x, pick(x.Sign() >= 0, b.hi, b.lo)) }
	switch {
	case b.lo.Sign() >= 0:
		return Interval{low(a.lo), high(a.hi)}
	case b.hi.Sign() <= 0:
		return Interval{low(a.hi), high(a.lo)}
	}
	return Interval{lesser(low(a.lo), low(a.hi)), greater(high(a.lo), high(a.hi))}
}

// Inv returns 1/a. It panics if a holds 0.
func (a Interval) Inv() Interval {
	if a.lo.Sign()*a.hi.Sign() <= 0 {
		panic("precise: division by an interval that holds 0")
	}
	return Interval{rounded(down).Quo(one.lo, a.hi), rounded(up).Quo(one.lo, a.lo)}
}

// Div returns a/b. It panics if b holds 0.
func (a Interval) Div(b Interval) Interval { return a.Mul(b.Inv()) }

// Max returns the greater of a and b.
func (a Interval) Max(b Interval) Interval { return Interval{greater(a.lo, b.lo), greater(a.hi, b.hi)} }

// Min returns the lesser of a and b.
func (a Interval) Min(b Interval) Interval { return Interval{lesser(a.lo, b.lo), lesser(a.hi, b.hi)} }

// Ramp returns max(a, 0).
func (a Interval) Ramp() Interval { return a.Max(zero) }

// Abs returns |a|.
func (a Interval) Abs() Interval { return a.Max(a.Neg()).Ramp() }

// Square returns a².
func (a Interval) Square() Interval {
	size := a.Abs()
	return size.Mul(size)
}

// Widen returns the numbers within |by| of a.
func (a Interval) Widen(by Interval) Interval {
	size := by.Abs().hi
	return Interval{rounded(down).Sub(a.lo, size), rounded(up).Add(a.hi, size)}
}

func pick(first bool, x, y *big.Float) *big.Float {
	if first {
		return x
	}
	return y
}

func lesser(x, y *big.Float) *big.Float  { return pick(x.Cmp(y) < 0, x, y) }
func greater(x, y *big.Float) *big.Float { return pick(x.Cmp(y) > 0, x, y) }
