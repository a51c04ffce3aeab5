package banded

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestSolveAgreesWithGonum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		var m Matrix
		m.Reset(1+r.IntN(12), r.IntN(12))
		dense, b := mat.NewSymDense(m.N, nil), make([]float64, m.N)
		for i := range m.N {
			for j := max(i-m.Band, 0); j <= i; j++ {
				if *m.At(i, j) = r.NormFloat64(); i == j {
					*m.At(i, j) += 30
				}
				dense.SetSym(i, j, *m.At(i, j))
			}
			b[i] = r.NormFloat64()
		}
		var want mat.VecDense
		if err := want.SolveVec(dense, mat.NewVecDense(m.N, b)); err != nil {
			t.Fatal(err)
		}
		got := slices.Clone(b)
		m.Factor()
		if form := m.Solve(got); !floats.EqualApprox(got, want.RawVector().Data, 1e-12) || math.Abs(form-floats.Dot(b, got)) > 1e-12 {
			t.Fatalf("got %v, want %v", got, want.RawVector().Data)
		}
	}
}

func TestADependentUnknownIsHeldAtZero(t *testing.T) {
	var m Matrix
	m.Reset(2, 2)
	*m.At(0, 0), *m.At(1, 0), *m.At(1, 1) = 4, 4, 4
	b := []float64{8, 8}
	m.Factor()
	if m.Solve(b); !slices.Equal(b, []float64{2, 0}) {
		t.Errorf("got %v", b)
	}
}
