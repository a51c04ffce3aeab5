package core_test

import (
	"context"
	"fmt"
	"math"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
)

// airy is the image of a point through a round aperture, (2·J₁(r)/r)² at r = K times the
// distance, on Side×Side pixels. It is no product over the axes.
type airy struct {
	Side int
	K    float64
}

func (a airy) Dim() int       { return 2 }
func (a airy) Len() int       { return a.Side * a.Side }
func (a airy) Scale() float64 { return 1.4 / a.K } // the σ of the Gaussian that is most like it

// Eval uses b_n = J_n(r)/rⁿ, whose gradient in the offset v is −b_(n+1)·v.
func (a airy) Eval(m int, x kernel.Point) (jet kernel.Jet) {
	side := float64(a.Side)
	v := [2]float64{a.K * (x[0] - float64(m%a.Side)/side), a.K * (x[1] - float64(m/a.Side)/side)}
	r := max(math.Hypot(v[0], v[1]), 1e-9)
	b1, b2, b3 := math.J1(r)/r, math.Jn(2, r)/(r*r), math.Jn(3, r)/(r*r*r)
	jet.Value = 4 * b1 * b1
	for d := range v {
		jet.Gradient[d] = -8 * b1 * b2 * v[d] * a.K
		for e := range v {
			jet.Hessian[d][e] = 8 * (b2*b2 + b1*b3) * v[d] * v[e] * a.K * a.K
		}
		jet.Hessian[d][d] -= 8 * b1 * b2 * a.K * a.K
	}
	return jet
}

// Curvature bounds (f²)″ = 2f′² + 2f·f″ along any line, for f = 2·J₁(r)/r. That is the mean
// of cos⟨ω, v⟩ over the unit disc of ω, so |f| ≤ 1, f′² ≤ ¼ and |f″| ≤ ¼. Further out, with
// J_n² ≤ 0.62/r^⅔ (Landau), f′ = −2·J₂/r and f″ = (J₃ − J₁)/r + 2·J₂/r², the bound falls.
func (a airy) Curvature(m int, lo, hi kernel.Point) float64 {
	x, y := float64(m%a.Side)/float64(a.Side), float64(m/a.Side)/float64(a.Side)
	r := a.K * math.Hypot(max(lo[0]-x, x-hi[0], 0), max(lo[1]-y, y-hi[1], 0))
	return a.K * a.K * min(1, 0.62*(16+8/r)/math.Pow(r, 8.0/3))
}

// A kernel of your own needs values, two derivatives and a bound on the Hessian. Here two
// stars lie at two thirds of Rayleigh's limit, the radius 3.83/K of the first dark ring.
func Example_airyDisc() {
	telescope := airy{Side: 10, K: 16}
	stars := []core.Spike{{Position: []float64{0.4, 0.45}, Weight: 5}, {Position: []float64{0.55, 0.5}, Weight: 3}}
	solver, err := core.New(core.Problem{
		General:      telescope,
		Measurements: core.SimulateGeneral(telescope, stars),
		Constraint:   "nonnegative",
		Lambda:       0.01,
	}, core.Settings{Precision: 9})
	if err != nil {
		panic(err)
	}
	result := solver.Solve(context.Background())
	for _, star := range result.Spikes {
		fmt.Printf("weight %.2f at %.3f\n", star.Weight, star.Position)
	}
	fmt.Println(result.Status, "and proven to 1e-6:", result.Gap < 1e-6*result.Objective)
	// Output:
	// weight 5.00 at [0.400 0.450]
	// weight 3.00 at [0.550 0.500]
	// converged and proven to 1e-6: true
}
