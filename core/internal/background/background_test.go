package background

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

func never() error { return nil }

// bSpline is the cardinal B-spline of an order, by the recursion of Cox and de Boor.
func bSpline(order int, t float64) float64 {
	if order == 2 {
		return max(1-math.Abs(t-1), 0)
	}
	return (t*bSpline(order-1, t) + (float64(order)-t)*bSpline(order-1, t-1)) / float64(order-1)
}

// randomSpline returns a spline on uneven, weighted, partly missing samples, and its columns in full.
func randomSpline(r *rand.Rand, axes int) (*Spline, [][]float64) {
	samples := Samples{Size: [3]int{1, 1, 1}}
	var intervals []int
	var positions [][]float64
	columns := [][]float64{{1}}
	for d := range axes {
		n, along := 1+r.IntN(8/axes), make([]float64, 3+r.IntN(40/axes/axes))
		for i := range along {
			along[i] = r.Float64()
		}
		samples.Size[d], intervals, positions = len(along), append(intervals, n), append(positions, along)
		var grown [][]float64
		for k := range n + 3 {
			for _, column := range columns {
				var values []float64
				for _, z := range along {
					t := float64(n) * (z - slices.Min(along)) / (slices.Max(along) - slices.Min(along))
					for _, v := range column {
						values = append(values, v*bSpline(4, t+3-float64(k)))
					}
				}
				grown = append(grown, values)
			}
		}
		columns = grown
	}
	for range samples.len() {
		samples.Trust = append(samples.Trust, max(3*r.Float64()-0.5, 0))
	}
	return NewSpline(samples, intervals, positions, []float64{-0.5}, 2), columns
}

func normals(r *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = r.NormFloat64()
	}
	return v
}

func TestASplineActsAsItsColumnsWould(t *testing.T) {
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 1))
		s, columns := randomSpline(r, 1+int(seed%3))
		size, v, step := s.samples.Size, normals(r, s.samples.len()), normals(r, s.Len())
		near := func(what string, got, want float64) {
			if !(math.Abs(got-want) < 1e-12) {
				t.Fatalf("seed %d: %s is %v, want %v", seed, what, got, want)
			}
		}
		got, want := slices.Clone(v), slices.Clone(v)
		s.Subtract(got, step, 0.5)
		for k, column := range columns {
			vec.AddScaled(want, -0.5*step[k], column)
		}
		for m := range got {
			near("a sample", got[m], want[m])
		}

		window, inside := operator.Window{First: [3]int{1, size[1] / 3}, End: [3]int{size[0] - 1, size[1], size[2]}}, make([]float64, len(v))
		for m := range v {
			if i, j := m%size[0], m/size[0]%size[1]; i >= 1 && i < size[0]-1 && j >= size[1]/3 {
				inside[m] = v[m]
			}
		}
		sums, gram := make([]float64, s.Len()), map[[2]int]float64{}
		s.Gather(v, window, func(k int, sum float64) { sums[k] += sum })
		s.Metric(nil).Each(func(k, l int, v float64) { gram[[2]int{k, l}] += v })
		for k, column := range columns {
			near("a sum", sums[k], vec.Dot(column, inside))
			for l := range k + 1 {
				product := 0.0
				for m, trust := range s.samples.Trust {
					product += trust * column[m] * columns[l][m]
				}
				near("a product", gram[[2]int{k, l}], product)
			}
		}

		leak := 0.0
		for _, column := range columns {
			leak += max(-0.5*vec.Dot(column, v), 2*vec.Dot(column, v))
		}
		if got := s.Leak(v, nil); got < leak || got > leak+1e-9 {
			t.Fatalf("seed %d: the leak is %v, and the best coefficients give %v", seed, got, leak)
		}
	}
}

func TestStepsEndAtTheBestSplineInRange(t *testing.T) {
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 2))
		s, columns := randomSpline(r, 1+int(seed%2))
		residual, beta, metric := normals(r, s.samples.len()), make([]float64, s.Len()), s.Metric(nil)
		slope, pull := make([]float64, len(residual)), make([]float64, s.Len())
		for range 5 {
			for m, trust := range s.samples.Trust {
				slope[m] = trust * residual[m]
			}
			for k, column := range columns {
				pull[k] = vec.Dot(column, slope)
			}
			step := metric.Step(beta, pull)
			s.Subtract(residual, step, 1)
			vec.AddScaled(beta, 1, step)
		}
		// No spline in range can gain more than this on the last but one.
		if gain := s.Leak(slope, nil) - vec.Dot(pull, beta); gain > 1e-6 || slices.Min(beta) < -0.5-1e-14 || slices.Max(beta) > 2+1e-14 {
			t.Errorf("seed %d: %v is left to gain, with coefficients from %v to %v", seed, gain, slices.Min(beta), slices.Max(beta))
		}
	}
}

func TestATermIsLeftOutOnlyIfTheOthersSpanItExactly(t *testing.T) {
	line := func(z ...float64) (Samples, Terms) {
		samples := Samples{Size: [3]int{len(z), 1, 1}}
		return samples, Polynomial(samples, [][]float64{z}, 3)
	}
	diagonal := func(y ...float64) (Samples, Terms) {
		samples := Samples{Size: [3]int{4, 4, 1}, Trust: []float64{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}}
		return samples, Polynomial(samples, [][]float64{{0, 0.25, 0.5, 0.75}, y}, 1)
	}
	check := func(name string, want int) func(Samples, Terms) {
		return func(samples Samples, terms Terms) {
			span, err := NewSpan(samples, terms, never)
			if err != nil || span.Len() != want || span.lost || slices.Max(span.errors) > 1e-12 {
				t.Errorf("%s: %d terms with the errors %v, want %d; error %v", name, span.Len(), span.errors, want, err)
			}
		}
	}
	check("one cluster", 4)(line(0.9, 0.9+1e-15, 0.9+2e-15, 0.9+4e-15))
	check("two clusters", 4)(line(0, 1e-200, 1, 1+1e-15))
	check("three positions", 3)(line(0, 0.3, 0.3, 1, 1))
	check("samples on a line", 2)(diagonal(0, 0.125, 0.25, 0.375))
	check("samples a hair off it", 3)(diagonal(0, 0.125, 0.25, math.Nextafter(0.375, 1)))
	check("a third of a column", 2)(Samples{Size: [3]int{3, 1, 1}}, Columns{{3, 6, 9}, {1, 2, 3}, {1, 1, 1}})
}
