package kernel_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"example.org/spikegrid/core/kernel"
)

// formula is a general kernel's definition, written plainly.
type formula func(m int, x kernel.Point) float64

// generals draw random kernels of each kind, from sorted positions, a width and a range of widths.
var generals = map[string]func(r *rand.Rand, z []float64, width, ratio, c float64) (kernel.General, formula){
	"VariableWidth": func(r *rand.Rand, z []float64, width, ratio, c float64) (kernel.General, formula) {
		mix := float64(r.IntN(3)) / 2
		return kernel.VariableWidth{Positions: z, Widths: [2]float64{width, width * ratio}, Amplitude: c, Mix: mix}, func(m int, x kernel.Point) float64 {
			sigma := width * math.Pow(ratio, x[1])
			t := (z[m] - x[0]) / sigma
			return c * math.Sqrt(width/sigma) * ((1-mix)*math.Exp(-t*t/2) + mix/(1+t*t/(2*math.Ln2)))
		}
	},
	"Neuron": func(_ *rand.Rand, z []float64, width, ratio, c float64) (kernel.General, formula) {
		return kernel.Neuron{Positions: z, Slopes: [2]float64{1 / width / ratio, 1 / width}, Amplitude: c}, func(m int, x kernel.Point) float64 {
			return c * math.Tanh(math.Pow(ratio, x[1]-1)/width*(z[m]-x[0]))
		}
	},
	"Astigmatic": func(r *rand.Rand, z []float64, width, ratio, c float64) (kernel.General, formula) {
		rows, k := kernel.Regular(3), math.Pow(ratio, float64(r.IntN(2))-0.5)
		return kernel.Astigmatic{Positions: [2][]float64{z, rows}, Sigma: 3 * width, Stretch: k, Amplitude: c}, func(m int, x kernel.Point) float64 {
			s, t := (z[m%len(z)]-x[0])/(3*width*math.Pow(k, 2*x[2]-1)), (rows[m/len(z)]-x[1])/(3*width*math.Pow(k, 1-2*x[2]))
			return c * math.Exp(-s*s/2-t*t/2)
		}
	},
}

// forEachGeneral runs check on seeded random kernels of every kind, with a box and a point in it.
func forEachGeneral(t *testing.T, check func(t *testing.T, k kernel.General, f formula, lo, hi, x kernel.Point)) {
	for name, draw := range generals {
		t.Run(name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(3, 4))
			for range 300 {
				z := make([]float64, 1+r.IntN(20))
				for i := range z {
					z[i] = r.Float64()
				}
				slices.Sort(z)
				k, f := draw(r, z, logUniform(r, 0.005, 0.1), logUniform(r, 1.1, 30), logUniform(r, 0.5, 2))
				var lo, hi, x kernel.Point
				for d := range k.Dim() {
					lo[d], hi[d] = interval(r)
					x[d] = lo[d] + (hi[d]-lo[d])*min(max(1.5*r.Float64()-0.25, 0), 1)
				}
				check(t, k, f, lo, hi, x)
			}
		})
	}
}

func TestAGeneralKernelIsItsFormulaWithItsDerivatives(t *testing.T) {
	forEachGeneral(t, func(t *testing.T, k kernel.General, f formula, _, _, x kernel.Point) {
		unit := min(k.Scale(), 0.05)
		for m := range k.Len() {
			jet := k.Eval(m, x)
			worst := math.Abs(jet.Value-f(m, x)) * 1e6
			for d := range k.Dim() {
				above, below, h := x, x, 1e-5*unit
				above[d], below[d] = x[d]+h, x[d]-h
				worst = max(worst, math.Abs(jet.Gradient[d]-(f(m, above)-f(m, below))/(2*h))*unit)
				for e := range k.Dim() {
					slope := (k.Eval(m, above).Gradient[e] - k.Eval(m, below).Gradient[e]) / (2 * h)
					worst = max(worst, math.Abs(jet.Hessian[d][e]-slope)*unit*unit)
				}
			}
			if !(worst < 1e-7) {
				t.Fatalf("%+v, sample %d at %v: %+v is off by %v", k, m, x, jet, worst)
			}
		}
	})
}

func TestCurvatureDominatesTheHessian(t *testing.T) {
	forEachGeneral(t, func(t *testing.T, k kernel.General, _ formula, lo, hi, x kernel.Point) {
		for m := range k.Len() {
			// The norm is at most κ just if κ ± H are positive definite. Squares underflow below 1e-150.
			h, kappa := k.Eval(m, x).Hessian, k.Curvature(m, lo, hi)+1e-150
			for _, sign := range []float64{1, -1} {
				shifted := mat.NewSymDense(3, slices.Concat(h[0][:], h[1][:], h[2][:]))
				shifted.ScaleSym(sign/kappa, shifted)
				shifted.AddSym(shifted, mat.NewDiagDense(3, []float64{1, 1, 1}))
				if !new(mat.Cholesky).Factorize(shifted) {
					t.Fatalf("%+v, sample %d at %v: Hessian %v, bound %v", k, m, x, h, kappa)
				}
			}
		}
	})
}

func TestTheTailOfALocalKernelCoversWhatItsSupportLeavesOut(t *testing.T) {
	forEachGeneral(t, func(t *testing.T, k kernel.General, f formula, lo, hi, x kernel.Point) {
		local, ok := k.(kernel.Local)
		if !ok {
			return
		}
		first, end, tail := local.Support(lo, hi)
		sum, width := 0.0, local.Shape()[0]
		for m := range k.Len() {
			if i, j := m%width, m/width; i < first[0] || i >= end[0] || j < first[1] || j >= end[1] {
				sum += math.Abs(f(m, x))
			}
		}
		if sum > tail || tail > 1e-13 {
			t.Fatalf("%+v at %v: %v is left out, with the bound %v", k, x, sum, tail)
		}
	})
}

func TestGeneralKernelsNameABadParameter(t *testing.T) {
	z := kernel.Regular(3)
	for name, err := range map[string]error{
		"widths":    kernel.VariableWidth{Positions: z, Widths: [2]float64{0.2, 0.1}, Amplitude: 1}.Validate(),
		"mix":       kernel.VariableWidth{Positions: z, Widths: [2]float64{0.1, 0.2}, Amplitude: 1, Mix: 2}.Validate(),
		"slopes":    kernel.Neuron{Positions: z, Slopes: [2]float64{math.NaN(), 1}, Amplitude: 1}.Validate(),
		"amplitude": kernel.Neuron{Positions: z, Slopes: [2]float64{1, 2}}.Validate(),
		"stretch":   kernel.Astigmatic{Positions: [2][]float64{z, z}, Sigma: 0.1, Stretch: 1, Amplitude: 1}.Validate(),
		"positions": kernel.Astigmatic{Positions: [2][]float64{z, {1, 0}}, Sigma: 0.1, Stretch: 2, Amplitude: 1}.Validate(),
	} {
		if err == nil || !strings.HasPrefix(err.Error(), name) {
			t.Errorf("got %v, want an error about %s", err, name)
		}
	}
}
