package precise

import (
	"math"
	"math/big"
)

var zero, half, one, two = Of(0), Of(0.5), Of(1), Of(2)

// Pi is π, from its first 192 bits after the point.
var Pi = func() Interval {
	digits, _ := new(big.Int).SetString("3243F6A8885A308D313198A2E03707344A4093822299F31D0", 16)
	return OfBig(new(big.Float).SetInt(digits)).Mul(Of(0x1p-192)).Widen(Of(0x1p-192))
}()

// inverseFactorial holds 1/k!.
var inverseFactorial = func() (table [57]Interval) {
	table[0] = one
	for k := 1; k < len(table); k++ {
		table[k] = table[k-1].Div(Of(float64(k)))
	}
	return table
}()

// Exp returns e^a, for a below a million.
func (a Interval) Exp() Interval {
	// Far smaller numbers would only make sums slow. e^−2000 is below 2^−2800.
	if a.AtMost(Of(-2000)) {
		return Interval{zero.lo, new(big.Float).SetMantExp(one.lo, -2800)}
	}
	return Interval{exp(a.lo, down, up), exp(a.hi, up, down)}
}

// exp returns a bound on e^x, on the side to which mode rounds.
func exp(x *big.Float, mode, opposite big.RoundingMode) *big.Float {
	if x.Sign() < 0 {
		return rounded(mode).Quo(one.lo, exp(new(big.Float).Neg(x), opposite, mode))
	}
	// e^x is e^r squared again and again, with r below 2^−10. All the terms of its
	// series are positive, and those from the last on add up to less than twice it.
	const last = 14
	squarings := max(0, x.MantExp(nil)+10)
	r := new(big.Float).SetMantExp(x, -squarings)
	sum, product := rounded(mode), rounded(mode)
	if mode == up {
		sum.Mul(two.hi, inverseFactorial[last].hi)
	}
	for k := last - 1; k >= 0; k-- {
		sum.Add(product.Mul(sum, r), pick(mode == up, inverseFactorial[k].hi, inverseFactorial[k].lo))
	}
	for range squarings {
		sum, product = product.Mul(sum, sum), sum
	}
	return sum
}

// Log returns the natural logarithm of a positive interval.
func (a Interval) Log() Interval {
	// Any guess g will do: log a = g + log(1 + d), with d = a·e^−g − 1.
	var mantissa big.Float
	exponent := a.hi.MantExp(&mantissa)
	leading, _ := mantissa.Float64()
	guess := Of(math.Log(leading) + float64(exponent)*math.Ln2)
	d := a.Div(Interval{exp(guess.lo, down, up), exp(guess.hi, up, down)}).Sub(one)
	if !d.Abs().AtMost(half) {
		return Interval{a.Lo().Log().lo, a.Hi().Log().hi}
	}
	// For |d| ≤ ½ the terms of log(1 + d) after the third add up to less than d⁴.
	square := d.Square()
	return guess.Add(d.Sub(square.Mul(half.Sub(d.Div(Of(3)))))).Widen(square.Square())
}

// Sqrt returns the square root of max(a, 0).
func (a Interval) Sqrt() Interval {
	a = a.Ramp()
	// For any s > 0, √x lies between s and x/s.
	root := func(x Interval) Interval {
		if x.IsZero() {
			return x
		}
		s := rounded(up).Sqrt(x.lo)
		other := x.Div(Interval{s, s})
		return Interval{lesser(s, other.lo), greater(s, other.hi)}
	}
	return Interval{root(a.Lo()).lo, root(a.Hi()).hi}
}

// Bell returns exp(−a²/2).
func (a Interval) Bell() Interval { return a.Square().Mul(half).Neg().Exp() }

// Tanh returns tanh a.
func (a Interval) Tanh() Interval {
	if a.hi.Sign() < 0 {
		return a.Neg().Tanh().Neg()
	}
	e := a.Mul(two).Neg().Exp()
	return one.Sub(e).Div(one.Add(e))
}

// CosTurns returns cos 2πa.
func (a Interval) CosTurns() Interval {
	square := a.Sub(Of(math.Round(a.Float()))).Mul(Pi).Mul(two).Square()
	// Lagrange's remainder puts a factor between −1 and 1 on the last term.
	last := len(inverseFactorial) - 1
	sum := zero.Widen(inverseFactorial[last])
	for k := last - 2; k >= 0; k -= 2 {
		sum = inverseFactorial[k].Sub(square.Mul(sum))
	}
	return sum
}
