package profile

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/spikegrid/locate/internal/field"
)

func grid(dim, n int) *Sampler {
	f := &field.Field{Dim: dim, Axes: [2][]float64{1: {0}}}
	for d := range dim {
		f.Axes[d] = make([]float64, n)
		for i := range n {
			f.Axes[d][i] = float64(i)
		}
	}
	return &Sampler{Field: f}
}

func (p *Sampler) values(s Shape) []float64 {
	values := make([]float64, p.Whole().Len())
	p.Add(values, p.Whole(), p.Whole(), &s, 1)
	return values
}

func TestDerivativesAreTheLimitsOfDifferences(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 40 {
		p := grid(1+trial%2, 24)
		s, free := Shape{3, 10 + r.Float64(), 12 + r.Float64(), 1 + r.Float64(), 1 + r.Float64()}, []int{Amplitude, X, Y, Sigma, SigmaY}
		if p.Dim == 1 {
			s[Tail], s[Mix], free = math.Copysign(ShortestTail+3*r.Float64(), r.NormFloat64()), r.Float64(), []int{Amplitude, X, Sigma, Tail, Mix}
		}
		var columns Columns
		for _, k := range free {
			columns[k] = make([]float64, p.Whole().Len())
		}
		p.Differentiate(&s, p.Whole(), Weights{slices.Repeat([]float64{2}, p.Whole().Len()), p.Width()}, &columns)
		for _, k := range free {
			const step = 1e-5
			up, down := s, s
			up[k], down[k] = s[k]+step, s[k]-step
			above, below := p.values(up), p.values(down)
			for i, got := range columns[k] {
				if want := (above[i] - below[i]) / step; !(math.Abs(got-want) < 1e-5) {
					t.Fatalf("%v, parameter %d, sample %d: got %g, want %g", s, k, i, got, want)
				}
			}
		}
	}
}

func TestAreaSummitAndWidthAreThoseOfTheSamples(t *testing.T) {
	p := grid(1, 20_000)
	for _, tail := range []float64{0, -0.5, 1, 6} {
		s := Shape{Amplitude: 5, X: 8000.3, Sigma: 100, Tail: tail}
		values, area, wide := p.values(s), 0.0, 0.0
		top := slices.Max(values)
		for _, v := range values {
			if area += v; v > top/2 {
				wide++
			}
		}
		summit, height := s.Summit()
		if math.Abs(area/s.Area(1)-1) > 1e-6 || math.Abs(summit[0]-float64(slices.Index(values, top))) > 0.51 ||
			math.Abs(height/top-1) > 1e-4 || math.Abs(2.3548*s.Width(0)-wide) > 1.1 {
			t.Errorf("tail %g: area %g, summit %v of %g, σ %g; the samples have %g, %g and a width of %g", tail, s.Area(1), summit, height, s.Width(0), area, top, wide)
		}
	}
}
