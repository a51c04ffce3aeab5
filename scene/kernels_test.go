package scene_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"example.org/spikegrid/scene"
)

// The measurement functions, written from their definitions and not from package kernel.
var formulas = map[string]func(s *scene.Setup, m int, x float64) float64{
	"lorentzian": lorentzian,
	"pseudo-voigt": func(s *scene.Setup, m int, x float64) float64 {
		mix, t := *s.Scene.Kernel.Mix, (x-s.Positions[0][m])/s.Scene.Kernel.Sigma[0]
		return mix*lorentzian(s, m, x) + (1-mix)*math.Exp(-t*t/2)
	},
	"fourier": func(_ *scene.Setup, m int, x float64) float64 {
		if m == 0 {
			return 1
		} else if m%2 == 1 {
			return math.Sqrt2 * math.Cos(math.Pi*float64(m+1)*x)
		}
		return math.Sqrt2 * math.Sin(math.Pi*float64(m)*x)
	},
	"cubic-spline": func(s *scene.Setup, m int, x float64) float64 {
		return math.Pow(max(s.Positions[0][m]-x, 0), 3) / 6
	},
}

func lorentzian(s *scene.Setup, m int, x float64) float64 {
	t := (x - s.Positions[0][m]) / s.Scene.Kernel.Sigma[0]
	return 1 / (1 + t*t/(2*math.Ln2))
}

func TestEachKernelAgreesWithAFineGridSolvedByAnInteriorPointMethod(t *testing.T) {
	const lines = `"samples":[21],"spikes":[{"position":[0.31],"weight":4},{"position":[0.42],"weight":3},{"position":[0.8],"weight":-5}],
		"noise":{"sigma":0.1,"seed":3},"lambda":0.4}`
	for name, s := range map[string]scene.Scene{
		"lorentzian":   decode(t, `{"kernel":{"type":"lorentzian","sigma":0.06,"amplitude":1},`+lines),
		"pseudo-voigt": decode(t, `{"kernel":{"type":"pseudo-voigt","sigma":0.06,"amplitude":1,"mix":0.3},`+lines),
		"fourier":      decode(t, `{"kernel":{"type":"fourier"},`+lines),
		"cubic-spline": preset(t, "spline").Scene,
	} {
		t.Run(name, func(t *testing.T) {
			below, above := gridOptimum(t, build(t, s), 2500)
			for _, s.Selector = range []string{"taylor", "second-order", "second-order-gradient"} {
				r := solve(t, s)
				wantCertified(t, r)
				// The grid is a restriction, so its optimum is a little above the true one.
				if r.Objective > above || r.LowerBound > above || r.Objective < below*(1-2e-5) {
					t.Errorf("%s: objective %.10g and lower bound %.10g, but the grid has %.10g", s.Selector, r.Objective, r.LowerBound, below)
				}
			}
		})
	}
}

// A lone source seen by Fourier measurements stays put and shrinks by λ/M.
func TestFourierHasItsClosedFormInTwoDimensions(t *testing.T) {
	s := decode(t, `{"samples":[7,5],"kernel":{"type":"fourier"},"spikes":[{"position":[0.31,0.77],"weight":2}],"lambda":7}`)
	r := wantOptimum(t, s, 7*2-7*7/35.0/2)
	if spike, off := nearest(r.Spikes, s.Spikes[0].Position); len(r.Spikes) != 1 || off > 1e-9 || math.Abs(spike.Weight-1.8) > 1e-9 {
		t.Errorf("got %v", r.Spikes)
	}
}

// gridOptimum brackets the optimum over the measures on n+1 evenly spaced points.
// It follows the central path of the dual: max ⟨p,y⟩ − ‖p‖²/2 subject to |Aᵀp| ≤ λ.
func gridOptimum(t *testing.T, setup *scene.Setup, n int) (below, above float64) {
	a, y := gridProblem(setup, n)
	lambda, rows := setup.Scene.Lambda, y.Len()
	p := mat.NewVecDense(rows, nil)
	weighted, pull := mat.NewDense(rows, n+1, nil), mat.NewVecDense(n+1, nil)
	var eta, gradient, step mat.VecDense
	var hessian mat.Dense
	for barrier := mat.Dot(y, y) / float64(n); ; barrier /= 3 {
		for decrement := 1.0; decrement > 0.3; {
			eta.MulVec(a.T(), p)
			for j := range n + 1 {
				up, down := 1/(lambda-eta.AtVec(j)), 1/(lambda+eta.AtVec(j))
				pull.SetVec(j, barrier*(down-up))
				for m := range rows {
					weighted.Set(m, j, a.At(m, j)*barrier*(up*up+down*down))
				}
			}
			gradient.MulVec(a, pull)
			gradient.AddVec(&gradient, y)
			gradient.SubVec(&gradient, p)
			hessian.Mul(weighted, a.T())
			for m := range rows {
				hessian.Set(m, m, hessian.At(m, m)+1)
			}
			if err := step.SolveVec(&hessian, &gradient); err != nil {
				t.Fatal(err)
			}
			// The barrier is self-concordant, so this damped step stays feasible.
			decrement = math.Sqrt(mat.Dot(&step, &gradient) / barrier)
			p.AddScaledVec(p, 1/(1+decrement), &step)
		}
		below = mat.Dot(p, y) - mat.Dot(p, p)/2
		if slack := 3 * float64(n) * barrier; slack < 1e-6*below {
			return below, below + slack
		}
	}
}

// gridProblem returns A and y, for a spline in a basis orthogonal to the cubics.
func gridProblem(setup *scene.Setup, n int) (*mat.Dense, *mat.VecDense) {
	rows := len(setup.Measurements)
	a, y := mat.NewDense(rows, n+1, nil), mat.NewVecDense(rows, setup.Measurements)
	a.Apply(func(m, j int, _ float64) float64 {
		return formulas[setup.Scene.Kernel.Type](setup, m, float64(j)/float64(n))
	}, a)
	if setup.Scene.Kernel.Type != "cubic-spline" {
		return a, y
	}
	cubics := mat.NewDense(rows, 4, nil)
	cubics.Apply(func(m, k int, _ float64) float64 { return math.Pow(setup.Positions[0][m], float64(k)) }, cubics)
	var qr mat.QR
	var q, projectedA mat.Dense
	var projectedY mat.VecDense
	qr.Factorize(cubics)
	qr.QTo(&q)
	basis := q.Slice(0, rows, 4, rows).T()
	projectedA.Mul(basis, a)
	projectedY.MulVec(basis, y)
	return &projectedA, &projectedY
}
