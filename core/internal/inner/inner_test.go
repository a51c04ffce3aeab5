package inner

import (
	"math"
	"testing"

	"example.org/spikegrid/core/internal/background"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/testkit"
)

// solveOn solves on the points, and returns how far the answer is from the
// conditions for optimality, worked out plainly from its weights.
func solveOn(t *testing.T, s *Solver, points []operator.Point) (worst float64) {
	sites := make([]*Site, len(points))
	for i, x := range points {
		sites[i] = s.NewSite(x)
	}
	for rounds, changed := 0, true; changed; rounds++ {
		var err error
		if changed, err = s.Solve(sites, model.Never); err != nil || rounds > 20 {
			t.Fatalf("round %d: error %v", rounds, err)
		}
	}
	q := append([]float64{}, s.Y...)
	for _, site := range sites {
		for m, a := range testkit.Column(s.Op.Axes, site.Position) {
			q[m] -= site.Weight * a
		}
	}
	for k, u := range s.Background.Basis {
		for m := range q {
			q[m] -= s.Beta[k] * u[m]
		}
	}
	for _, u := range s.Background.Basis {
		worst = max(worst, math.Abs(testkit.Dot(u, q)))
	}
	eta, offset, mass := make([]float64, len(sites)), 1.0, 0.0
	for i, site := range sites {
		eta[i] = testkit.Dot(testkit.Column(s.Op.Axes, site.Position), q) / s.Lambda
		offset, mass = offset-site.Weight*eta[i], mass+site.Weight
	}
	if !s.UnitMass {
		offset, mass = 0, 1
	}
	for i, site := range sites {
		if worst = max(worst, s.Height(eta[i]+offset)-1); site.Weight != 0 {
			worst = max(worst, math.Abs(eta[i]+offset-s.Sign(site.Weight)))
		}
		if s.Nonnegative && site.Weight < 0 {
			t.Fatalf("weight %v", site.Weight)
		}
	}
	return max(worst, math.Abs(mass-1))
}

func TestSolutionsMeetTheConditionsForOptimality(t *testing.T) {
	for seed := range 6 * testkit.Kinds {
		r := testkit.Seed(seed)
		p := r.Problem(r.Kernel(seed), seed/testkit.Kinds%3, 4)
		if seed >= 3*testkit.Kinds {
			span, _ := background.NewSpan(background.Samples{Size: p.Op.Size}, background.Columns{r.Vector(p.Op.Len), r.Vector(p.Op.Len)}, model.Never)
			p.SetBackground(span)
		}
		var points []operator.Point
		for range 150 {
			points = append(points, r.Point(p.Op.Dim))
		}
		if worst := solveOn(t, New(p), points); !(worst < 1e-10) {
			t.Errorf("seed %d: off by %v", seed, worst)
		}
	}
}

func TestColumnsThatAreEqualOrNearlySoDoNoHarm(t *testing.T) {
	for seed := range 20 {
		r := testkit.Seed(seed)
		p := r.Problem(testkit.Gaussian(2, 3+seed), 0, 3)
		var points []operator.Point
		for range 12 {
			x := r.Float64()
			for _, step := range []float64{0, 0, 1e-12, 1e-9, 2e-9, 1e-6, 2e-6, 1e-3} {
				points = append(points, operator.Point{x * (1 - step)})
			}
		}
		if worst := solveOn(t, New(p), points); !(worst < 1e-12) {
			t.Errorf("seed %d: off by %v", seed, worst)
		}
	}
}

func TestOverlappingBlocksSolveACrowdedImage(t *testing.T) {
	r := testkit.Seed(3)
	p := r.Problem(testkit.Gaussian(1, 32, 32), 1, 120)
	var points []operator.Point
	for i := range 40 * 40 {
		points = append(points, operator.Point{float64(i%40) / 39, float64(i/40) / 39})
	}
	s := New(p)
	s.SetSlack(1e-8)
	if worst := solveOn(t, s, points); s.whole || len(s.Atoms()) <= blockLoad || !(worst < 2e-8) {
		t.Errorf("off by %v with %d atoms; one block: %v", worst, len(s.Atoms()), s.whole)
	}
}
