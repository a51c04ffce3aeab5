package verify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
)

// waves is the kernel a_m(x) = cos(k_m·x + m), which is no product over axes.
type waves [][2]float64

func (waves) Dim() int       { return 2 }
func (w waves) Len() int     { return len(w) }
func (waves) Scale() float64 { return 0.1 }

func (w waves) Eval(m int, x kernel.Point) (jet kernel.Jet) {
	sin, cos := math.Sincos(w[m][0]*x[0] + w[m][1]*x[1] + float64(m))
	jet.Value = cos
	for d, k := range w[m] {
		jet.Gradient[d] = -k * sin
		for e, l := range w[m] {
			jet.Hessian[d][e] = -k * l * cos
		}
	}
	return jet
}

func (w waves) Curvature(m int, _, _ kernel.Point) float64 {
	return (w[m][0]*w[m][0] + w[m][1]*w[m][1]) * (1 + 1e-12)
}

func wavesProblem() core.Problem {
	var k waves
	p := core.Problem{Lambda: 0.5}
	for m := range 30 {
		k = append(k, [2]float64{9 * math.Sin(float64(m*m)), 9 * math.Cos(float64(5*m))})
		p.Measurements = append(p.Measurements, 2*k.Eval(m, kernel.Point{0.3, 0.6}).Value-k.Eval(m, kernel.Point{0.8, 0.2}).Value)
	}
	p.General = k
	return p
}

func ExampleProblem() {
	problem := wavesProblem() // its General field holds a kernel of our own
	solver, err := core.New(problem, core.Settings{})
	if err != nil {
		panic(err)
	}
	result := solver.Solve(context.Background())
	fmt.Println(Problem(context.Background(), problem, result, solver.Proof()))

	result.Objective *= 0.999
	result.Gap = result.Objective - result.LowerBound
	fmt.Printf("%.18s\n", Problem(context.Background(), problem, result, solver.Proof()))
	// Output:
	// <nil>
	// objective is false
}

func TestAProblemWithAKernelOfOnesOwnIsProven(t *testing.T) {
	problems := map[string]core.Problem{"general": wavesProblem()}
	for name, text := range variants {
		setup, _ := load(t, text).Build()
		if smooth := setup.Problem.Smooth; smooth != nil {
			smooth.Positions = nil
		}
		problems[name] = setup.Problem
	}
	spline, _ := load(t, `{"samples":[8],"kernel":{"type":"cubic-spline"},"measurements":[0,1,0,null,1,0,0,1],"lambda":1e-4}`).Build()
	problems["spline"] = spline.Problem
	for name, p := range problems {
		solver, err := core.New(p, core.Settings{})
		if err != nil {
			t.Fatal(err)
		}
		r, dual := solver.Solve(t.Context()), solver.Proof()
		if err := Problem(t.Context(), p, r, dual); err != nil || r.Gap > 1e-5*r.Objective {
			t.Errorf("%s: %v, with a gap of %v", name, err, r.Gap)
		}
		for m := range dual {
			dual[m] *= 1.001
		}
		if err := Problem(t.Context(), p, r, dual); claimOf(err) != "dual" && claimOf(err) != "lowerBound" {
			t.Errorf("%s with a longer dual: got %v", name, err)
		}
	}
}

// spoilt is a kernel whose values are no numbers.
type spoilt struct{ kernel.General }

func (spoilt) Eval(int, kernel.Point) kernel.Jet { return kernel.Jet{Value: math.NaN()} }

func TestAKernelThatReturnsNaNIsBadInput(t *testing.T) {
	p := wavesProblem()
	solver, _ := core.New(p, core.Settings{})
	r := solver.Solve(t.Context())
	p.General = spoilt{p.General}
	if _, ok := errors.AsType[*core.FieldError](Problem(t.Context(), p, r, solver.Proof())); !ok {
		t.Error("want a field error")
	}
}
