package polish

import (
	"math"
	"slices"
	"testing"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/testkit"
)

func atom(weight float64, x ...float64) (a model.Atom) {
	a.Weight = weight
	copy(a.Position[:], x)
	return a
}

func TestMergeJoinsChainsOfOneSignAtTheirCentreOfMass(t *testing.T) {
	op := operator.New(testkit.Gaussian(1, 8, 8)) // a scale of 1/8
	got, err := Merge(op, []model.Atom{
		atom(1, 0.5, 1), atom(1, 0.5625, 1), atom(2, 0.625, 1), atom(-3, 0.53125, 1), atom(4, 0.5, 0.5),
	}, 0.6, model.Never)
	want := []model.Atom{atom(4, 0.578125, 1), atom(4, 0.5, 0.5), atom(-3, 0.53125, 1)}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDescendWithoutAPenaltyFindsTheSourcesAndStaysInTheDomain(t *testing.T) {
	for _, n := range []int{12, 60} { // one block, and many
		p := testkit.Seed(0).Problem(testkit.Gaussian(1.2, n, n), 0, 0)
		p.Lambda = 0
		truth := []model.Atom{atom(5, 0.2, 0.3), atom(-3, 0.6, 0.7), atom(2, 0.8, 0)}
		clear(p.Y)
		var start model.Measure
		for _, a := range truth {
			for m, v := range testkit.Column(p.Op.Axes, a.Position) {
				p.Y[m] += a.Weight * v
			}
			start.Atoms = append(start.Atoms, atom(0.7*a.Weight, a.Position[0]+0.4/float64(n), a.Position[1]+0.5/float64(n)))
		}
		end, _, err := Descend(p, start, model.Never)
		if err != nil || len(end.Atoms) != len(truth) {
			t.Fatalf("%d samples: %v, error %v", n, end.Atoms, err)
		}
		for i, a := range end.Atoms {
			if p.Op.Distance(a.Position, truth[i].Position) > 1e-8 || math.Abs(a.Weight-truth[i].Weight) > 1e-7 || a.Position[1] < 0 {
				t.Errorf("%d samples: got %v, want %v", n, a, truth[i])
			}
		}
	}
}

func TestPolishNeverReturnsAWorseObjective(t *testing.T) {
	for seed := range 3 * testkit.Kinds {
		r := testkit.Seed(seed)
		p := r.Problem(r.Kernel(seed), seed/testkit.Kinds, 3)
		var start model.Measure
		for range 5 {
			start.Atoms = append(start.Atoms, model.Atom{Position: r.Point(p.Op.Dim), Weight: 0.2})
		}
		before := p.NewFit(start).Objective(start.Mass())
		end, after, _, err := Polish(p, start, before, 3, model.Never)
		if err != nil || after > before || !testkit.Near(p.NewFit(end).Objective(end.Mass()), after, 1e-12) {
			t.Errorf("seed %d: objective %v from %v, error %v", seed, after, before, err)
		}
	}
}
