package operator_test

import (
	"maps"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/testkit"
)

func TestNearColumnsAndGroupsMakeTheWholeKernel(t *testing.T) {
	for seed := range 12 {
		r := testkit.Seed(seed)
		op, whole := r.Grouped(seed)
		x, v, far := r.Point(op.Dim), r.Vector(op.Len), op.NewFar()
		expect := func(what string, got, want float64) {
			t.Helper()
			if !op.Grouped() || !testkit.Near(got, want, 1e-9) {
				t.Fatalf("seed %d: %s is %v, want %v", seed, what, got, want)
			}
		}
		far.Set(v)
		jet := op.Jet(x)
		local, column := op.Local(&jet, v), op.Column(x)
		local.Add(far.At(x))
		expect("the dot product", op.Dot(&column, v)+far.Value(x), testkit.Dot(whole(x), v))
		expect("the raster", op.Raster(v, x, x, [3]int{1, 1, 1})[0], local.Value)
		for d := range op.Dim {
			expect("the gradient", local.Gradient[d], testkit.Dot(whole(x, d), v))
			for e := range op.Dim {
				expect("the Hessian", local.Hessian[d][e], testkit.Dot(whole(x, d, e), v))
			}
		}

		rest := whole(x)
		op.Add(rest, -1, &column)
		if norm := floats.Norm(rest, 2); norm > op.FarNorm(x, x)+1e-14 || floats.Norm(whole(x), 2) > op.Norm() {
			t.Errorf("seed %d: the far samples have the norm %v, above %v", seed, norm, op.FarNorm(x, x))
		}
		slip := op.AddFar(rest, maps.All(map[operator.Point]float64{x: -1}))
		op.AddTail(rest, -1, x)
		if miss := floats.Norm(rest, 2); miss > slip+1e-14 || math.Max(slip, op.Tail(x)) > 1e-11 {
			t.Errorf("seed %d: the column is off by %v, with the bound %v", seed, miss, slip)
		}
	}
}
