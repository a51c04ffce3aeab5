package vec

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestUnrolledLoopsMatchPlainOnesAtEveryLength(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := range 40 {
		x, y := make([]float64, n), make([]float64, n+3)
		for i := range y {
			y[i] = float64(r.IntN(99) - 49) // whole numbers, so that the order of a sum is no matter
		}
		dot, added, left, right := 0.0, slices.Clone(y), slices.Clone(x), slices.Clone(y)
		for i := range x {
			x[i] = float64(r.IntN(99) - 49)
			dot += x[i] * y[i]
			added[i] += 3 * x[i]
			left[i], right[i] = 2*x[i]+5*y[i], 2*y[i]-5*x[i]
		}
		if dotUnrolled(x, y) != dot || Dot(x, y) != dot {
			t.Errorf("length %d: dot products %v and %v, want %v", n, dotUnrolled(x, y), Dot(x, y), dot)
		}
		for _, add := range []func([]float64, float64, []float64){addScaledUnrolled, AddScaled} {
			got := slices.Clone(y)
			if add(got, 3, x); !slices.Equal(got, added) {
				t.Errorf("length %d: sum %v, want %v", n, got, added)
			}
		}
		if Rotate(x, y, 2, 5); !slices.Equal(x, left) || !slices.Equal(y, right) {
			t.Errorf("length %d: rotated to %v and %v, want %v and %v", n, x, y, left, right)
		}
	}
}

func TestDecayIsTheExponentialToFourUnitsInTheLastPlace(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	points := []float64{0, 1e-300, 699.999, 700, 800, math.Inf(1)}
	for range 100_000 {
		points = append(points, 700*math.Pow(r.Float64(), 4))
	}
	doubled := slices.Clone(points)
	Decays(doubled, 2)
	for i, x := range points {
		if doubled[i] != 2*Decay(x) {
			t.Fatalf("Decays gives %v for %v, want %v", doubled[i], x, 2*Decay(x))
		}
		if got, want := Decay(x), math.Exp(-x); !(math.Abs(got-want) <= 8*Epsilon*want) {
			t.Fatalf("Decay(%v) = %v, want %v", x, got, want)
		}
	}
}
