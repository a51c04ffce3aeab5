package scene_test

import (
	"encoding/json"
	"math"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// optimumError is how far, relatively, a value in optima.json may be from the optimum.
const optimumError = 1e-10

func readCase(t testing.TB, name string) scene.Scene {
	return decode(t, readFile(t, "testdata/cases/"+name+".json"))
}

// readOptima returns the optimum of each case, from an independent implementation.
func readOptima(t *testing.T) (optima map[string]float64) {
	if err := json.Unmarshal([]byte(readFile(t, "testdata/cases/optima.json")), &optima); err != nil {
		t.Fatal(err)
	}
	return optima
}

func wantOptimum(t *testing.T, s scene.Scene, optimum float64) core.Result {
	t.Helper()
	setup := build(t, s)
	r := newSolver(t, setup).Solve(t.Context())
	wantCertified(t, r)
	if math.Abs(r.Objective-optimum) > 1e-7*optimum {
		t.Errorf("objective %.12g, want %.12g", r.Objective, optimum)
	}
	if j := objective(setup, r.Spikes); math.Abs(r.Objective-j) > 1e-12*j {
		t.Errorf("objective %.15g, but the spikes have %.15g", r.Objective, j)
	}
	for _, row := range append(r.History, core.Iteration{Iteration: -1, LowerBound: r.LowerBound}) {
		if row.LowerBound > optimum*(1+optimumError) {
			t.Errorf("iteration %d: lower bound %.12g is above the optimum %.12g", row.Iteration, row.LowerBound, optimum)
		}
	}
	return r
}

// objective works out J for the squared loss and no background.
func objective(setup *scene.Setup, spikes []core.Spike) (j float64) {
	for m, fit := range core.Simulate(setup.Problem.Kernel, spikes) {
		j += math.Pow(fit-setup.Measurements[m], 2) / 2
	}
	for _, spike := range spikes {
		j += setup.Scene.Lambda * math.Abs(spike.Weight)
	}
	return j
}

func TestEveryCaseReachesItsOptimumWithinItsVertexBudget(t *testing.T) {
	budgets := map[string]int{"paper-2d": 1300, "ten-spikes": 3500, "noisy": 6000}
	for name, optimum := range readOptima(t) {
		t.Run(name, func(t *testing.T) {
			r := wantOptimum(t, readCase(t, name), optimum)
			if budget, ok := budgets[name]; ok && vertices(r) > budget {
				t.Errorf("%d vertices, want at most %d", vertices(r), budget)
			}
		})
	}
}

func TestTheGradientSelectorFindsAMaximiserOnTheEdge(t *testing.T) {
	s := readCase(t, "outside-edge")
	s.Selector = "second-order-gradient"
	wantOptimum(t, s, readOptima(t)["outside-edge"])
}

func TestThePapersOptimaAreFoundToNineDigits(t *testing.T) {
	for name, want := range map[string][]core.Spike{
		"paper-1d": {
			{Position: []float64{0.333262935752}, Weight: 7.980480717563},
			{Position: []float64{0.666729242746}, Weight: -8.980480792797},
		},
		"paper-2d": {
			{Position: []float64{0.333332078724, 0.331945439468}, Weight: -8.899074273352},
			{Position: []float64{0.333636385865, 0.668231190886}, Weight: 7.904847884728},
			{Position: []float64{0.666168835993, 0.666672082976}, Weight: 4.949888213537},
		},
	} {
		got := solve(t, readCase(t, name)).Spikes
		for _, spike := range want {
			if found, off := nearest(got, spike.Position); len(got) != len(want) || off > 1e-9 || math.Abs(found.Weight-spike.Weight) > 1e-8 {
				t.Errorf("%s: got %v, want %v", name, got, spike)
			}
		}
	}
}

func TestDegenerateScenesHaveTheirClosedFormAnswers(t *testing.T) {
	const (
		plane = `{"samples":[9,9],"kernel":{"sigma":0.2}`
		pair  = plane + `,"spikes":[{"position":[0.4,0.6],"weight":3},{"position":[0.4,0.6],"weight":`
	)
	// One sample y with a peak of height 1 over it is best fitted by the weight y − λ there.
	for name, c := range map[string]struct {
		text      string
		spikes    int
		objective float64
	}{
		"no spikes":              {plane, 0, 0},
		"all-zero data":          {base + `,"measurements":[0,0,0,0]`, 0, 0},
		"spikes that cancel":     {pair + `-3}]`, 0, 0},
		"a huge λ":               {base + `,"measurements":[1,2,2,1],"lambda":1e40`, 0, 5},
		"the wrong sign":         {base + `,"measurements":[-1,-2,-2,-1],"constraint":"nonnegative"`, 0, 5},
		"only a slope":           {base + `,"measurements":[1,2,3,4],"background":{"fit":"linear"}`, 0, 0},
		"one sample":             {`{"samples":[1],"axes":[{"first":0.3}],"kernel":{"sigma":0.2,"amplitude":1},"measurements":[5]`, 1, 4.5},
		"one sample not missing": {`{"samples":[3],"kernel":{"sigma":0.2,"amplitude":1},"measurements":[null,5,null]`, 1, 4.5},
		"σ far below the step":   {`{"samples":[5],"kernel":{"sigma":0.002,"amplitude":1},"measurements":[0,5,0,-3,0.5]`, 2, 4.5 + 2.5 + 0.125},
		"the same in 2D":         {`{"samples":[3,3],"kernel":{"sigma":0.01,"amplitude":1},"measurements":[0,0,0,0,5,0,0,0,-3]`, 2, 4.5 + 2.5},
		"tiny units":             {`{"samples":[3],"kernel":{"sigma":0.02,"amplitude":1},"measurements":[0,5e-30,0],"lambda":1e-30`, 1, 4.5e-60},
		"huge units":             {`{"samples":[3],"kernel":{"sigma":0.02,"amplitude":1},"measurements":[0,5e30,0],"lambda":1e30`, 1, 4.5e60},
	} {
		t.Run(name, func(t *testing.T) {
			s := decode(t, c.text+"}")
			r, tolerance := solve(t, s), 1e-9*c.objective
			if c.objective == 0 {
				tolerance = 1e-24
			}
			if r.Status != core.Converged || len(r.Spikes) != c.spikes || math.Abs(r.Objective-c.objective) > tolerance ||
				r.LowerBound > c.objective || r.Gap > 1e4*tolerance {
				t.Errorf("%s with %v, objective %v and gap %v; want %d spikes and %v", r.Status, r.Spikes, r.Objective, r.Gap, c.spikes, c.objective)
			}
		})
	}
	t.Run("coincident spikes", func(t *testing.T) {
		single := solve(t, decode(t, plane+`,"spikes":[{"position":[0.4,0.6],"weight":7}]}`))
		if r := wantOptimum(t, decode(t, pair+`4}]}`), single.Objective); len(r.Spikes) != 1 {
			t.Errorf("got %v, want one spike", r.Spikes)
		}
	})
}

func BenchmarkDecodeAndBuild(b *testing.B) {
	text := readFile(b, "testdata/cases/paper-2d.json")
	for b.Loop() {
		build(b, decode(b, text))
	}
}
