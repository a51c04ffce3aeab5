package precise

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func holds(a Interval, x *big.Rat) bool {
	lo, _ := a.lo.Rat(nil)
	hi, _ := a.hi.Rat(nil)
	return lo.Cmp(x) <= 0 && x.Cmp(hi) <= 0
}

func TestArithmeticHoldsTheExactResultAtEveryEnd(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func() (Interval, [2]*big.Rat) {
		x, y := big.NewRat(rng.Int64N(2000)-1000, 1+rng.Int64N(99)), big.NewRat(rng.Int64N(2000)-1000, 1+rng.Int64N(99))
		if rng.IntN(2) == 0 {
			y = x
		}
		a, b := OfRat(x), OfRat(y)
		return Interval{a.Min(b).lo, a.Max(b).hi}, [2]*big.Rat{x, y}
	}
	for range 2000 {
		a, xs := draw()
		b, ys := draw()
		for _, x := range xs {
			for _, y := range ys {
				r := new(big.Rat)
				ok := holds(a.Add(b), r.Add(x, y)) && holds(a.Sub(b), r.Sub(x, y)) && holds(a.Mul(b), r.Mul(x, y)) &&
					holds(a.Abs(), r.Abs(x)) && holds(a.Square(), r.Mul(x, x)) && holds(a.Square().Sqrt(), r.Abs(x)) &&
					holds(a.Widen(b), r.Add(x, y)) && holds(a.Widen(b), r.Sub(x, y))
				if !ok || zero.Below(b.Abs()) && !holds(a.Div(b), r.Quo(x, y)) {
					t.Fatalf("a result for %v and %v is lost", x, y)
				}
			}
			if lo, hi := a.Floats(); !holds(Interval{big.NewFloat(lo), big.NewFloat(hi)}, x) {
				t.Fatalf("[%v, %v] does not hold %v", lo, hi, x)
			}
		}
	}
}

// The digits are from Python's decimal module.
func TestFunctionsHoldKnownValuesToFortyFiveDigits(t *testing.T) {
	for name, c := range map[string]struct {
		got  Interval
		want string
	}{
		"pi":         {Pi, "3.141592653589793238462643383279502884197169399375105820974944592307816406286208998628e+0"},
		"exp 1":      {one.Exp(), "2.718281828459045235360287471352662497757247093699959574966967627724076630353547594571e+0"},
		"exp −700":   {Of(-700).Exp(), "9.859676543759770856705372947849465105115600181400941710586466767793186796594637210541e-305"},
		"log 2":      {two.Log(), "6.931471805599453094172321214581765680755001343602552541206800094933936219696947156059e-1"},
		"log tiny":   {Of(0x1p-1070).Log(), "-7.416674831991414810764383699602489278407851437654731219091276101579311755075733456983e+2"},
		"√2":         {two.Sqrt(), "1.414213562373095048801688724209698078569671875376948073176679737990732478462107038850e+0"},
		"tanh −¾":    {Of(-0.75).Tanh(), "-6.351489523872873192144343573124964950924816871618092332201099229902284426110654382509e-1"},
		"cos ⅜ turn": {Of(7.375).CosTurns(), "-7.071067811865475244008443621048490392848359376884740365883398689953662392310535194252e-1"},
	} {
		want, _ := new(big.Rat).SetString(c.want)
		width := c.got.Hi().Sub(c.got.Lo())
		if !holds(c.got, want) || !width.AtMost(c.got.Abs().Mul(Of(1e-45))) {
			t.Errorf("%s is in [%.70g, %.70g], want %s", name, c.got.lo, c.got.hi, c.want)
		}
	}
}

func TestFunctionsAgreeWithPackageMath(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		x := rng.NormFloat64() * math.Pow(10, 3*rng.Float64()-2)
		a := Of(x)
		for i, pair := range [][2]float64{
			{a.Exp().Float(), math.Exp(x)}, {a.Abs().Log().Float(), math.Log(math.Abs(x))}, {a.Tanh().Float(), math.Tanh(x)},
			{a.Bell().Float(), math.Exp(-x * x / 2)}, {2 + a.CosTurns().Float(), 2 + math.Cos(2*math.Pi*x)},
		} {
			if !(math.Abs(pair[0]-pair[1]) <= 1e-12*math.Abs(pair[1])) {
				t.Errorf("function %d at %v is %v, want %v", i, x, pair[0], pair[1])
			}
		}
	}
}
