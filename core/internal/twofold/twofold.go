// Package twofold computes with pairs of floats, to about 31 digits. It serves
// the few sums in which nearly everything cancels.
//
// The conversions to float64 keep the compiler from fusing a product into a sum.
package twofold

// Number is Hi + Lo, with Lo below the last place of Hi.
type Number struct{ Hi, Lo float64 }

// Sum returns a + b exactly.
func Sum(a, b float64) Number {
	s := a + b
	fromB := s - a
	return Number{s, (a - (s - fromB)) + (b - fromB)}
}

// Product returns a·b exactly, unless it overflows or underflows.
func Product(a, b float64) Number {
	p := float64(a * b)
	a1, a2 := halves(a)
	b1, b2 := halves(b)
	return Number{p, float64(a1*b1) - p + float64(a1*b2) + float64(a2*b1) + float64(a2*b2)}
}

// halves splits x into two floats of 26 bits each, whose products are exact.
func halves(x float64) (hi, lo float64) {
	scaled := float64((1<<27 + 1) * x)
	hi = scaled - (scaled - x)
	return hi, x - hi
}

// Add returns x + y, to within a few squared roundoffs of |x| + |y|.
func (x Number) Add(y Number) Number {
	s := Sum(x.Hi, y.Hi)
	return Sum(s.Hi, s.Lo+(x.Lo+y.Lo))
}

// Mul returns x·y, to within a few squared roundoffs of it.
func (x Number) Mul(y Number) Number {
	p := Product(x.Hi, y.Hi)
	return Sum(p.Hi, p.Lo+(x.Hi*y.Lo+x.Lo*y.Hi))
}
