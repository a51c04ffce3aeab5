package farfield

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

// draw returns a plan for uneven samples, some of them outside the domain, and a source for it.
func draw(seed int) (r *rand.Rand, p *Plan, source func() (x, gamma float64)) {
	r = rand.New(rand.NewPCG(uint64(seed), 1))
	positions := make([]float64, 3500+r.IntN(1000))
	for m := range positions {
		positions[m] = math.Pow(r.Float64(), 1+float64(seed%2))*(1+float64(seed%3)/4) - float64(seed%3)/8
	}
	slices.Sort(positions)
	const least = 3e-4
	return r, New(positions, least), func() (x, gamma float64) {
		if x = r.Float64(); r.IntN(2) == 0 {
			x = math.Round(64*x) / 64 // on the edge of a group, where the series are slowest
		}
		return x, []float64{least, 1.0 / 64 / margin, least * math.Pow(300, r.Float64())}[r.IntN(3)]
	}
}

func TestTheFieldIsWithinItsErrorOfThePlainSum(t *testing.T) {
	for seed := range 6 {
		r, p, source := draw(seed)
		f, q := p.NewField(), make([]float64, len(p.positions))
		for round := range 60 {
			x, gamma := source()
			g := p.Find(x, x, gamma)
			first, end := p.Near(g)
			// One sample just beyond the near ones is the worst case.
			if clear(q); round%2 == 0 && first > 0 {
				q[first-1] = 1
			} else {
				for m := range q {
					q[m] = r.NormFloat64() + 1
				}
			}
			f.Set(q)
			var want, slope complex128
			var size, crowding float64
			for m, z := range p.positions {
				if pole := 1 / complex(z-x, -gamma); m < first || m >= end {
					want, slope = want+complex(q[m], 0)*pole, slope+complex(q[m], 0)*pole*pole
					size, crowding = size+math.Abs(q[m])*cmplx.Abs(pole), crowding+math.Pow(z-x, -4)
				}
			}
			got, most := f.Derivatives(g, x, gamma, 4), f.Majorants(g)
			if cmplx.Abs(got[0]-want) > f.Error(g) || f.Error(g) > 1e-11*size || cmplx.Abs(got[1]-slope) > 1e-10*size/gamma ||
				cmplx.Abs(got[4]) > most[4] || crowding > p.Crowding(g) {
				t.Fatalf("seed %d, round %d: got %v ± %v, want %v and %v, of size %v", seed, round, got, f.Error(g), want, slope, size)
			}
		}
	}
}

func TestSpreadingIsWithinItsErrorOfThePlainSum(t *testing.T) {
	for seed := range 6 {
		r, p, source := draw(seed)
		s := p.NewSpreader()
		for _, sources := range []int{1, 40, 1} {
			miss := make([]float64, len(p.positions))
			for range sources {
				x, gamma := source()
				weight := gamma * r.NormFloat64()
				s.Add(p.Find(x, x, gamma), x, gamma, weight)
				first, end := p.Near(p.Find(x, x, gamma))
				for m, z := range p.positions {
					if m < first || m >= end {
						miss[m] -= weight * gamma / ((z-x)*(z-x) + gamma*gamma)
					}
				}
			}
			bound, squares := s.Flush(miss), 0.0
			for _, v := range miss {
				squares += v * v
			}
			if math.Sqrt(squares) > bound || bound > 1e-10 {
				t.Errorf("seed %d, %d sources: the error is %v, with the bound %v", seed, sources, math.Sqrt(squares), bound)
			}
		}
	}
}
