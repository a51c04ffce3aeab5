package verify

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.org/spikegrid/scene"
)

func bell(d, sigma float64) float64  { return math.Exp(-d * d / (2 * sigma * sigma)) }
func wings(d, sigma float64) float64 { return 1 / (1 + d*d/(2*math.Ln2*sigma*sigma)) }

var testPositions = []float64{0.1, 0.35, 0.4, 0.8, 1.1}

// formulas restates docs/kernels.md, for the sample with index i on every axis, at z.
var formulas = []struct {
	kernel scene.Kernel
	axes   int
	value  func(i int, z float64, x []float64) float64
}{
	{scene.Kernel{Type: "gaussian", Sigma: scene.Widths{0.1, 0.3}}, 2, func(_ int, z float64, x []float64) float64 {
		return bell(z-x[0], 0.1) * bell(z-x[1], 0.3) / (2 * math.Pi * 0.2)
	}},
	{scene.Kernel{Type: "lorentzian", Sigma: scene.Widths{0.05}, Amplitude: 3}, 1, func(_ int, z float64, x []float64) float64 {
		return 3 * wings(z-x[0], 0.05)
	}},
	{scene.Kernel{Type: "pseudo-voigt", Sigma: scene.Widths{0.05}, Mix: new(0.3)}, 1, func(_ int, z float64, x []float64) float64 {
		return (0.3*wings(z-x[0], 0.05) + 0.7*bell(z-x[0], 0.05)) / (0.05 * math.Sqrt(2*math.Pi))
	}},
	{scene.Kernel{Type: "fourier"}, 1, func(i int, _ float64, x []float64) float64 {
		angle := 2 * math.Pi * x[0]
		return math.Sqrt2 * []float64{1 / math.Sqrt2, math.Cos(angle), math.Sin(angle), math.Cos(2 * angle), math.Sin(2 * angle)}[i]
	}},
	{scene.Kernel{Type: "cubic-spline"}, 1, func(_ int, z float64, x []float64) float64 {
		return math.Pow(max(z-x[0], 0), 3) / 6
	}},
	{scene.Kernel{Type: "variable-width", Widths: []float64{0.02, 0.2}, Mix: new(0.25)}, 1, func(_ int, z float64, x []float64) float64 {
		sigma := 0.02 * math.Pow(10, x[1])
		return math.Sqrt(0.02/sigma) * (0.25*wings(z-x[0], sigma) + 0.75*bell(z-x[0], sigma))
	}},
	{scene.Kernel{Type: "astigmatic", Sigma: scene.Widths{0.2}, Stretch: 1.5}, 2, func(_ int, z float64, x []float64) float64 {
		return bell(z-x[0], 0.2*math.Pow(1.5, 2*x[2]-1)) * bell(z-x[1], 0.2*math.Pow(1.5, 1-2*x[2]))
	}},
	{scene.Kernel{Type: "neuron", Slopes: []float64{2, 40}, Amplitude: 2}, 1, func(_ int, z float64, x []float64) float64 {
		return 2 * math.Tanh(2*math.Pow(20, x[1])*(z-x[0]))
	}},
}

func testOperator(t *testing.T, k scene.Kernel, axes int) operator {
	op, err := builtIn(k, [][]float64{testPositions, testPositions}[:axes])
	if err != nil {
		t.Fatal(err)
	}
	return op
}

func TestKernelsAreTheDocumentedOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, f := range formulas {
		op := testOperator(t, f.kernel, f.axes)
		for range 20 {
			x, i := []float64{rng.Float64(), rng.Float64(), rng.Float64()}[:op.dim], rng.IntN(len(testPositions))
			got, want := op.amplitude, f.value(i, testPositions[i], x)
			for d := range f.axes {
				got = got.Mul(op.at(d, x)(i))
			}
			if !(math.Abs(got.Float()-want) <= 1e-11*math.Abs(want)) {
				t.Errorf("%s: sample %d at %v is %v, want %v", f.kernel.Type, i, x, got.Float(), want)
			}
		}
	}
}

// climb returns the highest value of f that a compass search finds from many starts.
func climb(rng *rand.Rand, dim int, f func([]float64) float64) (best float64) {
	for range 200 {
		x := []float64{rng.Float64(), rng.Float64(), rng.Float64()}[:dim]
		height := f(x)
		for step, moves := 0.03, 0; step > 1e-8 && moves < 3000; moves++ {
			before := height
			for k := range 2 * dim {
				old := x[k/2]
				x[k/2] = min(max(old+step*float64(2*(k%2)-1), 0), 1)
				if next := f(x); next > height {
					height = next
				} else {
					x[k/2] = old
				}
			}
			if height == before {
				step /= 2
			}
		}
		best = max(best, height)
	}
	return best
}

func TestTheSearchBracketsTheHeightOfARandomDual(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, f := range formulas {
		op := testOperator(t, f.kernel, f.axes)
		p := &problem{kernel: op, y: make([]float64, op.size()), constraint: "signed"}
		var weights []float64
		var dual []interval
		for i := range testPositions {
			weights = append(weights, rng.NormFloat64())
			dual = append(dual, of(weights[i]))
			p.samples = append(p.samples, sample{m: i + (f.axes-1)*i*len(testPositions)})
		}
		p.lambda = climb(rng, op.dim, func(x []float64) (sum float64) {
			for i, z := range testPositions {
				sum += weights[i] * f.value(i, z, x)
			}
			return math.Abs(sum)
		})
		if found, err := p.findAbove(t.Context(), dual, of(p.lambda*(1+Tolerance))); found != nil || err != nil {
			t.Errorf("%s: the height is %v, but the search gives %v, %v", f.kernel.Type, p.lambda, found, err)
		}
		if found, _ := p.findAbove(t.Context(), dual, of(p.lambda*(1-Tolerance))); found == nil || !found.certain {
			t.Errorf("%s: the search misses the height %v: %v", f.kernel.Type, p.lambda, found)
		}
	}
}
