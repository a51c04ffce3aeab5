package taylor

import "math"

// inverseFactorial holds 1/k!, rounded once: k! itself is exact up to 22.
var inverseFactorial = func() (table [19]float64) {
	for k, factorial := 0, 1.0; k < len(table); k, factorial = k+1, factorial*float64(k+1) {
		table[k] = 1 / factorial
	}
	return table
}()

// exp returns e^x with a relative error below 8 units, for |x| ≤ 700.
func exp(x float64) float64 {
	// x = n·log 2 + r with |r| < 0.35. The product with the leading 32 bits of
	// log 2 is exact, and so is the first difference: r is off by less than 1 unit.
	const leading = 0x1.62e42feep-1
	n := math.Round(x / math.Ln2)
	r := (x - n*leading) - n*(math.Ln2-leading)
	// Horner's rule costs the term of degree k at most 2k + 2 roundings: under 6 units of e^r in all.
	sum := 0.0
	for k := 14; k >= 0; k-- {
		sum = sum*r + inverseFactorial[k]
	}
	return math.Ldexp(sum, int(n))
}

// cosTurns returns cos 2π(x + quarters/4) with an error below 16 units, for |x| < 2^40.
func cosTurns(x float64, quarters int) float64 {
	// The difference is exact, so the angle, at most π/4, is off by less than 2
	// units. Horner's rule adds under 8, counted as in exp.
	n := math.Round(4 * x)
	angle, sum := 2*math.Pi*(x-n/4), 0.0
	for k := 18; k >= 0; k-- {
		sum = sum*angle + [4]float64{1, 0, -1, 0}[(int64(n)+int64(quarters+k))&3]*inverseFactorial[k]
	}
	return sum
}

// expAbove bounds from above e^x and the exponential of whatever was rounded to x.
func expAbove(x float64) float64 {
	if !(x < 700) {
		return math.Inf(1)
	}
	return Up(exp(max(x, -600))) // a rounding of x moves it by 700 units at most
}

// varying returns a less the constant of its polynomial.
func (a Model) varying() Model {
	g := a.Clone()
	g.coef[0] = 0
	return g
}

func (a Model) times(k, kErr float64) Model {
	product := a.space.Constant(0, 0)
	product.AddScaled(k, kErr, a)
	return product
}

// series returns the sum of c_k·g^k up to the degree of the space, for a g
// without a constant. The function gives each c_k and a bound on its error.
// With the sum comes a bound on |g|^(degree+1), for the remainder.
func (g Model) series(c func(k int) (value, err float64)) (sum Model, power float64) {
	sum = g.space.Constant(c(g.space.degree))
	radius := g.radius()
	power = radius
	for k := g.space.degree - 1; k >= 0; k-- {
		value, err := c(k)
		sum = g.Mul(sum).Widen(err)
		sum.coef[0] = value // the product has no constant
		power = Up(power * radius)
	}
	return sum, power
}

// Exp returns e^a.
func (a Model) Exp() Model {
	centre, radius := a.coef[0], a.radius()
	top := expAbove(centre + radius)
	if !(radius < 4 && math.Abs(centre) < 500) { // the series would be no better
		return a.space.Constant(0, top)
	}
	sum, power := a.varying().series(func(k int) (float64, float64) {
		return inverseFactorial[k], unit * inverseFactorial[k]
	})
	value := exp(centre)
	return sum.times(value, 8*unit*value).Widen(top * power * inverseFactorial[a.space.degree+1])
}

// Inv returns 1/a.
func (a Model) Inv() Model {
	// 1/(c + g) = (1/c)·Σ r^k for r = −g/c, a geometric series.
	inverse := 1 / a.coef[0]
	err := Up(unit * math.Abs(inverse))
	ratio := a.varying().times(-inverse, err)
	radius := ratio.radius()
	if !(radius < 1) {
		return a.space.Constant(0, math.Inf(1))
	}
	sum, power := ratio.series(func(int) (float64, float64) { return 1, 0 })
	return sum.Widen(power/(1-radius)).times(inverse, err)
}

// CosTurns returns cos 2πa.
func (a Model) CosTurns() Model {
	angle := a.varying().times(2*math.Pi, 8*unit)
	if !(angle.radius() < 3 && math.Abs(a.coef[0]) < 0x1p40) {
		return a.space.Constant(0, 1)
	}
	// Each derivative of the cosine is a quarter turn further on.
	sum, power := angle.series(func(k int) (float64, float64) {
		return cosTurns(a.coef[0], k) * inverseFactorial[k], 19 * unit * inverseFactorial[k]
	})
	return sum.Widen(power * inverseFactorial[a.space.degree+1])
}

// Bell returns exp(−a²/2).
func (a Model) Bell() Model {
	// The factor takes back the roundings of the difference and of its square.
	nearest := max(math.Abs(a.coef[0])-a.radius(), 0) * (1 - 8*unit)
	top := expAbove(-nearest * nearest / 2)
	if a.radius() < 2 && nearest < 30 {
		if bell := a.Mul(a).times(-0.5, 0).Exp(); bell.err < top {
			return bell
		}
	}
	return a.space.Constant(0, top)
}

// Tanh returns tanh a.
func (a Model) Tanh() Model {
	// With e = exp(−2s·a) it is s·(2/(1 + e) − 1) for either sign s. One of them keeps e small.
	sign := math.Copysign(1, a.coef[0])
	one := a.space.Constant(1, 0)
	tanh := one.Add(a.times(-2*sign, 0).Exp()).Inv().times(2*sign, 0).plus(-sign, one)
	if !(tanh.err < 1) {
		return a.space.Constant(0, 1)
	}
	return tanh
}

// Ramp returns max(a, 0).
func (a Model) Ramp() Model {
	if a.Ceiling(-1) <= 0 {
		return a
	}
	return a.space.Constant(0, max(a.Ceiling(1), 0))
}
