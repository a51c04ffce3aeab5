package polish

import (
	"testing"

	"gonum.org/v1/gonum/mat"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/testkit"
)

func TestASkylineSolvesAsADenseCholeskyFactorDoes(t *testing.T) {
	definite := 0
	for seed := range 60 {
		r := testkit.Seed(seed)
		n := 1 + r.IntN(70)
		order, held, dense := r.Perm(n), make([]bool, n), mat.NewSymDense(n, nil)
		var s skyline
		s.reset(n)
		for i := range held {
			held[i] = r.IntN(8) == 0
		}
		for row, i := range order {
			for back := 0; back <= row; back++ {
				j, v := order[row-back], r.NormFloat64()
				if back == 0 {
					v = 4.5 + 0.3*v
				} else if r.IntN(back*back) > 1 { // a ragged band, with a few long rows
					continue
				}
				if s.add(i, j, v); !held[i] && !held[j] {
					dense.SetSym(i, j, v)
				} else if i == j {
					dense.SetSym(i, j, 1)
				}
			}
		}
		s.arrange(order)
		var factor mat.Cholesky
		ok, err := s.factorise(s.diagonal, held, model.Never)
		if err != nil || ok != factor.Factorize(dense) {
			t.Fatalf("seed %d: definite: %v, error %v", seed, ok, err)
		}
		if !ok {
			continue
		}
		definite++
		got := r.Vector(n)
		var want mat.VecDense
		if err := factor.SolveVecTo(&want, mat.NewVecDense(n, got)); err != nil {
			t.Fatal(err)
		}
		s.divide(got)
		if !mat.EqualApprox(mat.NewVecDense(n, got), &want, 1e-9) {
			t.Errorf("seed %d: got %v, want %v", seed, got, want.RawVector().Data)
		}
	}
	if definite < 10 || definite > 55 {
		t.Errorf("%d of the matrices are definite, which leaves one case untested", definite)
	}
}
