package operator_test

import (
	"math"
	"testing"

	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/testkit"
)

func eachKernel(t *testing.T, check func(r testkit.Random, op *operator.Operator, expect func(what string, got, want float64))) {
	for seed := range 3 * testkit.Kinds {
		r := testkit.Seed(seed)
		check(r, operator.New(r.Kernel(seed)), func(what string, got, want float64) {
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
		full, other := testkit.Column(op.Axes, x), testkit.Column(op.Axes, y)
		expect("Dot", op.Dot(&a, v), testkit.Dot(full, v))
		expect("Inner", a[0].Inner(b[0])*a[1].Inner(b[1])*a[2].Inner(b[2]), testkit.Dot(full, other))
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
		column := op.Column(x)
		for version := 1; version < 4; version++ {
			v := r.Vector(op.Len)
			for range 20 {
				x[0] = math.Mod(x[0]+r.Between(1e-3, 0.1), 1)
				column[0] = op.Span(0, x[0])
				expect("the price", pricer.Dot(&column, v, version), testkit.Dot(testkit.Column(op.Axes, x), v))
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
			column := testkit.Column(op.Axes, x, axes...)
			expect("the excess over "+name, max(math.Sqrt(testkit.Dot(column, column))-bound, 0), 0)
		}
		expect("the value", local.Value, testkit.Dot(testkit.Column(op.Axes, x), v))
		within("the norm", op.Norm())
		for d := range op.Dim {
			expect("the gradient", local.Gradient[d], testkit.Dot(testkit.Column(op.Axes, x, d), v))
			within("κ₁", first, d)
			for e := range op.Dim {
				expect("the Hessian", local.Hessian[d][e], testkit.Dot(testkit.Column(op.Axes, x, d, e), v))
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
				left, right := testkit.Column(op.Axes, x, axes[i]...), testkit.Column(op.Axes, y, axes[j]...)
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
		copy(size[:op.Dim], []int{11, 3, 2})
		for i, got := range op.Raster(v, lo, hi, size) {
			x := lo
			for d := range op.Dim {
				x[d] += (hi[d] - lo[d]) * float64(i%size[d]) / float64(size[d]-1)
				i /= size[d]
			}
			expect("the raster", got, testkit.Dot(testkit.Column(op.Axes, x), v))
		}
	})
}
