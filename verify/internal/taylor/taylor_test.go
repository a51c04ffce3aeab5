package taylor

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.org/spikegrid/verify/internal/precise"
)

var of = precise.Of

func TestExpAndCosKeepTheirStatedErrors(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		x := (2*rng.Float64() - 1) * 700 * math.Pow(10, -4*rng.Float64())
		if want := of(x).Exp(); !of(exp(x)).Sub(want).Abs().AtMost(want.Mul(of(8 * unit))) {
			t.Errorf("exp(%v) = %v, want %v", x, exp(x), want.Float())
		}
		quarters := rng.IntN(8)
		if want := of(x).Add(of(float64(quarters) / 4)).CosTurns(); !of(cosTurns(x, quarters)).Sub(want).Abs().AtMost(of(16 * unit)) {
			t.Errorf("cosTurns(%v, %d) = %v, want %v", x, quarters, cosTurns(x, quarters), want.Float())
		}
	}
}

// at evaluates the polynomial without float64 rounding.
func (a Model) at(t [3]float64) precise.Interval {
	sum := of(0)
	for i, term := range a.space.terms {
		product := of(a.coef[i])
		for d, power := range term {
			for range power {
				product = product.Mul(of(t[d]))
			}
		}
		sum = sum.Add(product)
	}
	return sum
}

// Boxes range from wide, where the remainders count, to so narrow that only rounding does.
func TestModelsHoldTheirFunctionsThroughRandomFormulas(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	type value struct {
		model Model
		truth precise.Interval
	}
	sharp := 0
	for range 1500 {
		dim, width := 1+rng.IntN(3), math.Pow(10, 0.5-6*rng.Float64()*rng.Float64())
		var point, outer [3]float64
		var values []value
		axis, side := rng.IntN(dim), float64(2*rng.IntN(2)-1)
		for d := range dim {
			point[d] = []float64{-1, 1, float64(rng.IntN(2048))/1024 - 1}[rng.IntN(3)]
			if outer[d] = point[d]; d == axis {
				outer[d] = (point[d] + side) / 2
			}
			centre, radius := 2*rng.NormFloat64(), width*rng.Float64()
			values = append(values, value{Spaces[dim].Variable(d, centre, radius), of(centre).Add(of(radius).Mul(of(outer[d])))})
		}
		for range 6 {
			a, b := values[len(values)-1], values[rng.IntN(len(values))]
			if !(a.model.Size() < 300) {
				break
			}
			var v value
			op := rng.IntN(10)
			switch op {
			case 0:
				v = value{a.model.Add(b.model), a.truth.Add(b.truth)}
			case 1:
				v = value{a.model.Sub(b.model), a.truth.Sub(b.truth)}
			case 2:
				v = value{a.model.Mul(b.model), a.truth.Mul(b.truth)}
			case 3:
				v = value{a.model.Exp(), a.truth.Exp()}
			case 4:
				if v = a; of(0).Below(a.truth.Abs()) {
					v = value{a.model.Inv(), a.truth.Inv()}
				}
			case 5:
				v = value{a.model.Bell(), a.truth.Bell()}
			case 6:
				v = value{a.model.Tanh(), a.truth.Tanh()}
			case 7:
				v = value{a.model.CosTurns(), a.truth.CosTurns()}
			case 8:
				v = value{a.model.Ramp(), a.truth.Ramp()}
			case 9:
				k, kErr := rng.NormFloat64(), 1e-9*float64(rng.IntN(2))
				v = value{a.model.Clone(), a.truth.Add(of(k).Add(of(kErr)).Mul(b.truth))}
				v.model.AddScaled(k, kErr, b.model)
			}
			if !(v.model.Size() < math.Inf(1)) {
				break
			}
			values = append(values, v)
			half := v.model.Half(axis, side)
			if of(v.model.err).Below(v.model.at(outer).Sub(v.truth).Abs()) || of(half.err).Below(half.at(point).Sub(v.truth).Abs()) ||
				of(half.Ceiling(1)).Below(v.truth) || of(half.Ceiling(-1)).Below(v.truth.Neg()) || of(half.Size()).Below(v.truth.Abs()) {
				t.Fatalf("after operation %d, %v at %v does not hold %v", op, v.model.coef, outer, v.truth.Float())
			}
			if v.model.err < 1e-13 {
				sharp++
			}
		}
	}
	if sharp < 2000 {
		t.Errorf("only %d models are accurate to rounding", sharp)
	}
}
