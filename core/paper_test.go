package core_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
)

// paperProblem returns the paper's example in one or two dimensions.
func paperProblem(dim int) core.Problem {
	k := kernel.Kernel{kernel.Gaussian{Positions: kernel.Regular(20), Sigma: 0.1, Amplitude: 1 / (0.1 * math.Sqrt(2*math.Pi))}}
	truth := []core.Spike{{Position: []float64{1. / 3}, Weight: 8}, {Position: []float64{2. / 3}, Weight: -9}}
	if dim == 2 {
		const sigma = 2. / 15
		k = kernel.Kernel{
			kernel.Gaussian{Positions: kernel.Regular(15), Sigma: sigma, Amplitude: 1 / (2 * math.Pi * sigma)},
			kernel.Gaussian{Positions: kernel.Regular(15), Sigma: sigma, Amplitude: 1},
		}
		truth = []core.Spike{
			{Position: []float64{1. / 3, 1. / 3}, Weight: -9},
			{Position: []float64{1. / 3, 2. / 3}, Weight: 8},
			{Position: []float64{2. / 3, 2. / 3}, Weight: 5},
		}
	}
	return core.Problem{Kernel: k, Measurements: core.Simulate(k, truth)}
}

func newSolver(t testing.TB, p core.Problem, s core.Settings) *core.Solver {
	t.Helper()
	solver, err := core.New(p, s)
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

// The figures are from an independent implementation. They are the paper's but
// for 1241.53, which it prints as 942.990, and the last digit of 21.9243.
func TestSecondOrderSelectorsReproduceThePapersTables(t *testing.T) {
	line := []string{"3805.63", "3799.12", "939.226", "30.1878", "18.4675", "17.2061", "17.0209", "16.9895", "16.9826", "16.9810"}
	square := []string{"1359.42", "1241.53", "153.313", "30.1429", "23.1285", "22.1082", "21.9243"}
	for _, c := range []struct {
		dim        int
		selector   string
		vertices   []int
		objectives []string
	}{
		{1, "second-order", []int{2, 3, 5, 9, 17, 33, 43, 49, 55, 61, 67, 73, 79}, line},
		{1, "second-order-gradient", []int{2, 3, 5, 9, 17, 33, 43, 45, 47, 53, 55, 61, 67, 73, 79}, line[:8]},
		{2, "second-order", []int{4, 9, 25, 81, 289, 951, 1210}, square},
		{2, "second-order-gradient", []int{4, 9, 25, 81, 289, 951, 1210}, square},
	} {
		var vertices []int
		var objectives []string
		for _, row := range newSolver(t, paperProblem(c.dim), core.Settings{Selector: c.selector}).Solve(t.Context()).History {
			vertices, objectives = append(vertices, row.Vertices), append(objectives, fmt.Sprintf("%#.6g", row.Objective))
		}
		if got := vertices[:len(c.vertices)]; !slices.Equal(got, c.vertices) {
			t.Errorf("%dD, %s: vertices %v, want %v", c.dim, c.selector, got, c.vertices)
		}
		if got := objectives[:len(c.objectives)]; !slices.Equal(got, c.objectives) {
			t.Errorf("%dD, %s: objectives %v, want %v", c.dim, c.selector, got, c.objectives)
		}
		if last := vertices[len(vertices)-1]; c.dim == 2 && c.selector == "second-order" && last != 3351 {
			t.Errorf("2D, %s: ends with %d vertices, want 3351", c.selector, last)
		}
	}
}

func TestOneDimensionReachesThePapersLastDistanceWith115Vertices(t *testing.T) {
	solver := newSolver(t, paperProblem(1), core.Settings{Selector: "second-order", Precision: 20})
	for solver.Step(t.Context()) == core.Running && solver.Distance([][]float64{{0.333262935752}, {0.666729242746}}) > 4.7e-7 {
	}
	if got := solver.Progress().Vertices; got != 115 {
		t.Errorf("it takes %d vertices", got)
	}
}

func TestEverySelectorEndsAtThePapersOptimum(t *testing.T) {
	const optimum = 16.980479353875
	for _, selector := range core.Selectors() {
		r := newSolver(t, paperProblem(1), core.Settings{Selector: selector.Name}).Solve(t.Context())
		if r.Status != core.Converged || len(r.Spikes) != 2 || math.Abs(r.Spikes[0].Position[0]-0.333262935752) > 1e-9 ||
			math.Abs(r.Objective-optimum) > 1e-11 || r.LowerBound > optimum+1e-12 || r.Gap > 1e-9 {
			t.Errorf("%s: %s with %v, objective %v, gap %v", selector.Name, r.Status, r.Spikes, r.Objective, r.Gap)
		}
	}
}
