package core_test

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/internal/testkit"
)

var paperOptima = map[int]float64{1: 16.980479353875, 2: 21.876206500628}

func TestAnyPartitionGivesAValidBoundAndTheAlgorithmTakesOver(t *testing.T) {
	for seed := range 12 {
		random, dim := testkit.Seed(seed), 1+seed%2
		p, selector := paperProblem(dim), []string{"taylor", "second-order-gradient", "ideal"}[seed%3]
		solver := newSolver(t, p, core.Settings{Selector: selector})
		solver.Step(t.Context())
		var clicks [][]float64
		for i := range 25 {
			x := random.Point(dim)
			if clicks = append(clicks, x[:dim]); i > 12 {
				clicks[i] = clicks[12] // far deeper than the algorithm has gone
			}
			status, err := solver.Split(t.Context(), [][]float64{clicks[i], clicks[i]})
			r := solver.Result()
			if err != nil || status != core.Running || len(solver.Cells()) != 1+(i+1)*(1<<dim-1) || len(r.History) != i+2 || r.LowerBound > paperOptima[dim] {
				t.Fatalf("seed %d, split %d: %s, %v, with %d cells and the bound %v", seed, i, status, err, len(solver.Cells()), r.LowerBound)
			}
		}
		checkCells(t, random, p, solver)

		saved := newSolver(t, p, core.Settings{Selector: selector, Start: &core.Start{Partition: clicks}})
		saved.Step(t.Context())
		if got, want := saved.Progress(), solver.Progress(); got.Vertices != want.Vertices || !testkit.Near(got.Objective, want.Objective, 1e-9) {
			t.Errorf("seed %d: the partition starts with %+v, and the splits led to %+v", seed, got, want)
		}
		for _, s := range []*core.Solver{solver, saved} {
			if r := s.Solve(t.Context()); r.Status != core.Converged || math.Abs(r.Objective-paperOptima[dim]) > 1e-9 || r.Gap > 1e-8 {
				t.Errorf("seed %d: %s with objective %v and gap %v", seed, r.Status, r.Objective, r.Gap)
			}
		}
	}
}

func TestASplitReopensARunThatHasEnded(t *testing.T) {
	solver := newSolver(t, paperProblem(1), core.Settings{Precision: 6})
	before := solver.Solve(t.Context())
	cells := len(solver.Cells())
	status, err := solver.Split(t.Context(), [][]float64{{0.05}})
	if after := solver.Result(); err != nil || status != core.Converged || len(solver.Cells()) != cells+1 || after.Gap > before.Gap*1.01 {
		t.Errorf("%s, %v, with %d cells from %d and a gap of %v from %v", status, err, len(solver.Cells()), cells, after.Gap, before.Gap)
	}
}

func TestBadPointsAreRefusedByNameAndChangeNothing(t *testing.T) {
	names := func(err error, field string) bool {
		var e *core.FieldError
		return errors.As(err, &e) && e.Field == field
	}
	solver := newSolver(t, paperProblem(1), core.Settings{MaxCells: 33})
	for range 31 {
		if _, err := solver.Split(t.Context(), [][]float64{{0}}); err != nil {
			t.Fatal(err)
		}
	}
	before := solver.Result()
	for _, c := range []struct {
		field  string
		points [][]float64
	}{
		{"points[1]", [][]float64{{0.5}, {1.5}}},
		{"points[0]", [][]float64{{math.NaN()}}},
		{"points[0]", [][]float64{{0.5, 0.5}}},
		{"points", [][]float64{{0}}},          // too small
		{"points", [][]float64{{0.3}, {0.9}}}, // too many
	} {
		if _, err := solver.Split(t.Context(), c.points); !names(err, c.field) || !reflect.DeepEqual(solver.Result(), before) {
			t.Errorf("%v: got %v", c.points, err)
		}
	}
	if _, err := newSolver(t, paperProblem(1), core.Settings{Method: "particles"}).Split(t.Context(), [][]float64{{0.5}}); !names(err, "method") {
		t.Errorf("without a grid: got %v", err)
	}
	for field, start := range map[string]*core.Start{
		"partition[0]":   {Partition: [][]float64{{-0.1}}},
		"partition":      {Partition: slices.Repeat([][]float64{{0.5}}, 40)},
		"startPoints[0]": {Points: [][]float64{{}}},
	} {
		if err := core.Validate(paperProblem(1), core.Settings{Start: start, MaxCells: 40}); !names(err, field) {
			t.Errorf("%s: got %v", field, err)
		}
	}
}

func TestFrankWolfeClimbsFromTheGivenStartsAlongPathsThatRise(t *testing.T) {
	starts := [][]float64{{0.1, 0.1}, {0.9, 0.5}}
	solver := newSolver(t, paperProblem(2), core.Settings{Method: "frank-wolfe", Start: &core.Start{Points: starts}})
	solver.Step(t.Context())
	trials := solver.Trials()
	if len(trials) != len(starts) {
		t.Fatalf("%d trials", len(trials))
	}
	for i, trial := range trials {
		if path := trial.Path; len(path) < 3 || !slices.Equal(path[0], starts[i]) || !slices.Equal(path[len(path)-1], trial.To) {
			t.Fatalf("from %v: %+v", starts[i], trial)
		}
		height := 0.0
		for _, x := range trial.Path {
			eta, err := solver.Certificate(x, x, []int{1, 1})
			if err != nil || math.Abs(eta[0]) < height*(1-1e-12) {
				t.Fatalf("the path %v falls at %v; error %v", trial.Path, x, err)
			}
			height = math.Abs(eta[0])
		}
	}
}

func TestDistanceIsTheSameForManyPointsAsForEachAlone(t *testing.T) {
	solver, random := newSolver(t, paperProblem(2), core.Settings{}), testkit.Seed(0)
	solver.Solve(t.Context())
	var points [][]float64
	want := 0.0
	for range 200 {
		x := random.Point(2)
		points, want = append(points, x[:2]), max(want, solver.Distance([][]float64{x[:2]}))
	}
	if got := solver.Distance(points); got != want || want == 0 {
		t.Errorf("got %v, want %v", got, want)
	}
}
