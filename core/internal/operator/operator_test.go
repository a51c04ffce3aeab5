package operator_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/kernel"
)

func eachKernel(t *testing.T, check func(r testkit.Random, op *operator.Operator, expect func(what string, got, want float64))) {
	for seed := range 2 * testkit.AllKinds {
		r := testkit.Seed(seed)
		check(r, r.Operator(seed), func(what string, got, want float64) {
			t.Helper()
			if !testkit.Near(got, want, 1e-9) {
				t.Fatalf("seed %d: %s is %v, want %v", seed, what, got, want)
			}
		})
	}
}

func TestColumnsActLikeFullVectors(t *testing.T) {
	eachKernel(t, func(r testkit.Random, op *operator.Operator, expect func(string, float64, float64)) {
		x, v := r.Point(op.Dim), r.Vector(op.Len)
		y := x
		y[0] = math.Mod(x[0]+op.Scale[0], 1)
		a, b := op.Column(x), op.Column(y)
		full, other := testkit.Dense(op, x), testkit.Dense(op, y)
		expect("Dot", op.Dot(&a, v), testkit.Dot(full, v))
		expect("Inner", op.WeightedInner(&a, &b, nil), testkit.Dot(full, other))
		added := make([]float64, op.Len)
		op.Add(added, 2, &a)
		for m := range other {
			expect("Add", added[m], 2*full[m])
			other[m] *= v[m]
		}
		expect("weighted Inner", op.WeightedInner(&a, &b, v), testkit.Dot(full, other))
	})
}

func TestPricerMatchesPlainDotProductsAlongARowAndAfterAChange(t *testing.T) {
	eachKernel(t, func(r testkit.Random, op *operator.Operator, expect func(string, float64, float64)) {
		pricer, x := op.NewPricer(), r.Point(op.Dim)
		columns, tick := op.NewColumns(), int32(0)
		for version := 1; version < 4; version++ {
			v := r.Vector(op.Len)
			for range 20 {
				x[0] = math.Mod(x[0]+r.Between(1e-3, 0.1), 1)
				tick++
				column := columns.At(x, [3]int32{tick})
				expect("the price", pricer.Dot(&column, v, version), testkit.Dot(testkit.Dense(op, x), v))
			}
		}
	})
}

func TestLocalGivesValueGradientAndHessianWithinKappa(t *testing.T) {
	eachKernel(t, func(r testkit.Random, op *operator.Operator, expect func(string, float64, float64)) {
		x, v := r.Point(op.Dim), r.Vector(op.Len)
		jet := op.Jet(x)
		local := op.Local(&jet, v)
		first, second := op.Kappa()
		within := func(name string, bound float64, axes ...int) {
			column := testkit.Dense(op, x, axes...)
			expect("the excess over "+name, max(math.Sqrt(testkit.Dot(column, column))-bound, 0), 0)
		}
		expect("the value", local.Value, testkit.Dot(testkit.Dense(op, x), v))
		within("the norm", op.Norm())
		for d := range op.Dim {
			expect("the gradient", local.Gradient[d], testkit.Dot(testkit.Dense(op, x, d), v))
			within("κ₁", first, d)
			for e := range op.Dim {
				expect("the Hessian", local.Hessian[d][e], testkit.Dot(testkit.Dense(op, x, d, e), v))
				within("κ₂", second, d, e)
			}
		}
	})
}

func TestProductsAreThoseOfTheFullColumns(t *testing.T) {
	eachKernel(t, func(r testkit.Random, op *operator.Operator, expect func(string, float64, float64)) {
		x := r.Point(op.Dim)
		y := operator.Point{0.98 * x[0], 0.97 * x[1], 0.99 * x[2]}
		a, b := op.Jet(x), op.Jet(y)
		weights := r.Vector(op.Len)
		plain, weighted := op.Products(&a, &b, nil), op.Products(&a, &b, weights)
		axes := [][]int{nil, {0}, {1}, {2}}[:op.Dim+1]
		for i := range axes {
			for j := range axes {
				left, right := testkit.Dense(op, x, axes[i]...), testkit.Dense(op, y, axes[j]...)
				expect("a product", plain[i][j], testkit.Dot(left, right))
				for m, w := range weights {
					right[m] *= w
				}
				expect("a weighted product", weighted[i][j], testkit.Dot(left, right))
			}
		}
	})
}

func TestRasterSamplesTheAdjointWithTheFirstAxisFastest(t *testing.T) {
	eachKernel(t, func(r testkit.Random, op *operator.Operator, expect func(string, float64, float64)) {
		lo, hi, v := r.Point(op.Dim), r.Point(op.Dim), r.Vector(op.Len)
		size := [3]int{1, 1, 1}
		copy(size[:op.Dim], [][]int{{11, 3, 2}, {150, 1, 1}, {2, 1, 1}, {1, 90, 1}, {1, 2, 70}}[r.IntN(5)])
		for i, got := range op.Raster(v, lo, hi, size) {
			x := lo
			for d := range op.Dim {
				x[d] += (hi[d] - lo[d]) * float64(i%size[d]) / float64(max(size[d]-1, 1))
				i /= size[d]
			}
			expect("the raster", got, testkit.Dot(testkit.Dense(op, x), v))
		}
	})
}

func TestAColumnAndItsTailMakeTheWhole(t *testing.T) {
	eachKernel(t, func(r testkit.Random, op *operator.Operator, _ func(string, float64, float64)) {
		x, whole, tail := r.Point(op.Dim), make([]float64, op.Len), 0.0
		op.AddTail(whole, 1, x)
		for _, v := range whole {
			tail += math.Abs(v)
		}
		if tail > op.Tail(x) {
			t.Errorf("the tail is %v, above its bound %v", tail, op.Tail(x))
		}
		column := op.Column(x)
		op.Add(whole, 1, &column)
		for m, want := range testkit.Dense(op, x) {
			if math.Abs(whole[m]-want) > 1e-12*math.Abs(want)+1e-300 {
				t.Fatalf("sample %d is %v, want %v", m, whole[m], want)
			}
		}
	})
}

func TestAJetsCoreKeepsItsValuesAndAllThatAreLarge(t *testing.T) {
	eachKernel(t, func(r testkit.Random, op *operator.Operator, expect func(string, float64, float64)) {
		x, jet := r.Point(op.Dim), op.Jet(r.Point(op.Dim))
		op.SetJet(&jet, x)
		core, last := jet.Core(1e-3), op.Dim-1
		column, inside, slopes := core.Column(last), make([]bool, op.Len), make([]float64, op.Len)
		op.Runs(column.Window(), func(first, end int) {
			for m := first; m < end; m++ {
				inside[m] = true
			}
		})
		op.Add(slopes, 1, &column)
		values, want := testkit.Dense(op, x), testkit.Dense(op, x, last)
		peak := floats.Norm(values, math.Inf(1))
		for m, v := range values {
			if inside[m] {
				expect("the slope", slopes[m], want[m])
			} else if math.Abs(v) > 1e-3*peak+1e-15 {
				t.Fatalf("sample %d is left out at %v of the peak", m, v/peak)
			}
		}
	})
}

// counted counts the calls of Bound.
type counted struct {
	kernel.Gaussian
	calls *int
}

func (c counted) Bound(m int, lo, hi float64, order int) float64 {
	*c.calls++
	return c.Gaussian.Bound(m, lo, hi, order)
}

func TestTheNormOfClusteredSamplesCostsAFewPasses(t *testing.T) {
	for _, start := range []float64{0, 0.62} {
		positions, calls := kernel.Regular(50_000), 0
		for m, z := range positions {
			positions[m] = start + z/1000
		}
		op := operator.New(kernel.Kernel{counted{kernel.Gaussian{Positions: positions, Sigma: 0.005, Amplitude: 1}, &calls}})
		if norm := op.Norm(); norm < 0.99*math.Sqrt(50_000) || calls > 4*op.Len || op.Reach()[0] != op.Len {
			t.Errorf("the norm is %v after %d bounds, and the reach %v", norm, calls, op.Reach())
		}
	}
}
