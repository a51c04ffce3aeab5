package twofold

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func exact(parts ...float64) *big.Rat {
	sum := new(big.Rat)
	for _, x := range parts {
		sum.Add(sum, new(big.Rat).SetFloat64(x))
	}
	return sum
}

func TestArithmeticAgreesWithRationals(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	draw := func() float64 { return math.Ldexp(r.NormFloat64(), r.IntN(120)-60) }
	for range 2000 {
		a, b, c, d := draw(), draw(), draw(), draw()
		x, y := Sum(a, b), Product(c, d)
		wantX, wantY := exact(a, b), new(big.Rat).Mul(exact(c), exact(d))
		check := func(name string, got Number, want *big.Rat, allowed float64) {
			if off, _ := new(big.Rat).Sub(exact(got.Hi, got.Lo), want).Float64(); math.Abs(off) > allowed {
				t.Fatalf("%s of %v, %v, %v, %v is off by %g", name, a, b, c, d, off)
			}
		}
		check("Sum", x, wantX, 0)
		check("Product", y, wantY, 0)
		check("Add", x.Add(y), new(big.Rat).Add(wantX, wantY), 0x1p-103*(math.Abs(x.Hi)+math.Abs(y.Hi)))
		check("Mul", x.Mul(y), new(big.Rat).Mul(wantX, wantY), 0x1p-102*math.Abs(x.Hi*y.Hi))
	}
}
