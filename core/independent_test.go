package core_test

// These tests use nothing of core but its public face. Kernel, objective and
// answers are all worked out again here.

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
)

// independentCase is a problem with Gaussians of height 1 on a square lattice.
type independentCase struct {
	core.Problem
	dim, side int
	sigma     float64
}

// independentCases returns one problem of each kind, without measurements.
func independentCases(dim, side int, sigma float64) map[string]independentCase {
	k := slices.Repeat(kernel.Kernel{kernel.Gaussian{Positions: kernel.Regular(side), Sigma: sigma, Amplitude: 1}}, dim)
	ones, ramp, missing := slices.Repeat([]float64{1}, k.Len()), floats.Span(make([]float64, k.Len()), -1, 2), make([]bool, k.Len())
	for m := 3; m < k.Len(); m += 7 {
		missing[m] = true
	}
	cases := map[string]independentCase{}
	for name, p := range map[string]core.Problem{
		"signed":      {},
		"nonnegative": {Constraint: "nonnegative"},
		"probability": {Constraint: "probability"},
		"huber":       {Loss: "huber"},
		"poisson":     {Loss: "poisson", Constraint: "nonnegative", Baseline: ones},
		"background":  {Background: [][]float64{ones, ramp}},
		"missing":     {Missing: missing},
		"all at once": {Loss: "huber", Constraint: "probability", Baseline: ramp, Background: [][]float64{ones}, Missing: missing},
	} {
		p.Kernel, p.Lambda, p.HuberDelta = k, 0.2, 0.15
		cases[name] = independentCase{p, dim, side, sigma}
	}
	return cases
}

// column returns a(x), or its derivative along an axis that is not negative.
func (c independentCase) column(x []float64, along int) []float64 {
	a := make([]float64, c.Kernel.Len())
	for m := range a {
		a[m] = 1
		for d, rest := 0, m; d < c.dim; d, rest = d+1, rest/c.side {
			t := (x[d] - float64(rest%c.side)/float64(c.side)) / c.sigma
			if a[m] *= math.Exp(-t * t / 2); d == along {
				a[m] *= -t
			}
		}
	}
	return a
}

func (c independentCase) model(spikes []core.Spike, beta []float64) (u []float64, mass float64) {
	u = make([]float64, c.Kernel.Len())
	copy(u, c.Baseline)
	for _, s := range spikes {
		floats.AddScaled(u, s.Weight, c.column(s.Position, -1))
		mass += math.Abs(s.Weight)
	}
	for k, column := range c.Background {
		floats.AddScaled(u, beta[k], column)
	}
	return u, mass
}

// misfit returns f at the model u, and its gradient.
func (c independentCase) misfit(u []float64) (f float64, gradient []float64) {
	gradient = make([]float64, len(u))
	for m, y := range c.Measurements {
		switch e := u[m] - y; {
		case c.Missing != nil && c.Missing[m]:
		case c.Loss == "poisson":
			f, gradient[m] = f+e+y*math.Log(y/u[m]), e/u[m]
		case c.Loss == "huber" && math.Abs(e) > c.HuberDelta:
			f, gradient[m] = f+c.HuberDelta*(math.Abs(e)-c.HuberDelta/2), math.Copysign(c.HuberDelta, e)
		default:
			f, gradient[m] = f+e*e/2, e
		}
	}
	return f, gradient
}

// objective returns J, which is infinite outside the constraint.
func (c independentCase) objective(spikes []core.Spike, beta []float64) float64 {
	u, mass := c.model(spikes, beta)
	outside := slices.ContainsFunc(spikes, func(s core.Spike) bool {
		return c.Constraint != "" && s.Weight < 0 || slices.Min(s.Position) < 0 || slices.Max(s.Position) > 1
	})
	if outside || c.Constraint == "probability" && math.Abs(mass-1) > 1e-12 {
		return math.Inf(1)
	}
	f, _ := c.misfit(u)
	return c.Lambda*mass + f
}

// truth returns two sources that the constraint allows, and a background.
func (c independentCase) truth() ([]core.Spike, []float64) {
	weights := map[string][2]float64{"": {3, -2}, "nonnegative": {3, 2}, "probability": {0.6, 0.4}}[c.Constraint]
	return []core.Spike{
		{Position: []float64{0.2713, 0.3391, 0.6127}[:c.dim], Weight: weights[0]},
		{Position: []float64{0.6859, 0.6443, 0.3019}[:c.dim], Weight: weights[1]},
	}, []float64{0.7, -0.4}
}

// plant sets measurements for which the truth is the exact optimum, and returns
// its objective. It runs the optimality conditions backwards: q is the shortest
// vector whose η has a level peak at each source, and y is what gives that q. That
// η is nowhere higher is not checked here; if it were, solvers would beat the answer.
func (c *independentCase) plant() float64 {
	spikes, beta := c.truth()
	n, outlier := c.Kernel.Len(), 1
	var rows, values []float64
	require := func(row []float64, value float64) { rows, values = append(rows, row...), append(values, value) }
	sample := func(m int) []float64 { return slices.Insert(make([]float64, n-1), m, 1) }
	level := 1.0
	if c.Constraint == "probability" {
		level = 1.3 // any will do, and one other than 1 tests the multiplier
	}
	for _, s := range spikes {
		require(c.column(s.Position, -1), math.Copysign(level, s.Weight))
		for d := range c.dim {
			require(c.column(s.Position, d), 0)
		}
	}
	for _, column := range c.Background {
		require(column, 0)
	}
	for m, missing := range c.Missing {
		if missing {
			require(sample(m), 0)
		}
	}
	if c.Loss == "huber" {
		require(sample(outlier), -c.HuberDelta/c.Lambda)
	}
	var q mat.VecDense
	if err := q.SolveVec(mat.NewDense(len(values), n, rows), mat.NewVecDense(len(values), values)); err != nil {
		panic(err)
	}
	c.Measurements, _ = c.model(spikes, beta)
	for m, u := range c.Measurements {
		switch p := c.Lambda * q.AtVec(m); {
		case c.Missing != nil && c.Missing[m]:
			c.Measurements[m] = math.NaN()
		case c.Loss == "poisson":
			c.Measurements[m] = u * (1 + p)
		case c.Loss == "huber" && m == outlier:
			c.Measurements[m] = u - 2
		default:
			c.Measurements[m] = u + p
		}
	}
	return c.objective(spikes, beta)
}

// onFixedGrid returns the objective that accelerated proximal gradient steps
// reach with atoms on n evenly spaced points of a line.
func (c independentCase) onFixedGrid(n, steps int) float64 {
	spikes, columns := make([]core.Spike, n), [][]float64{}
	for i := range spikes {
		spikes[i].Position = []float64{float64(i) / float64(n-1)}
		columns = append(columns, c.column(spikes[i].Position, -1))
	}
	columns = append(columns, c.Background...)
	a := mat.NewDense(len(columns), c.side, slices.Concat(columns...))
	// No loss here has a curvature above 2 near its answer.
	var svd mat.SVD
	svd.Factorize(a, mat.SVDNone)
	rate := 0.5 / math.Pow(svd.Values(nil)[0], 2)
	x, ahead := make([]float64, len(columns)), make([]float64, len(columns))
	for k := range steps {
		u := make([]float64, c.side)
		copy(u, c.Baseline)
		for i, w := range ahead {
			if w != 0 {
				floats.AddScaled(u, w, columns[i])
			}
		}
		_, gradient := c.misfit(u)
		for i, column := range columns {
			ahead[i] -= rate * floats.Dot(column, gradient)
		}
		c.shrink(ahead[:n], rate*c.Lambda)
		for i, w := range ahead {
			x[i], ahead[i] = w, w+float64(k)/float64(k+4)*(w-x[i])
		}
	}
	for i := range spikes {
		spikes[i].Weight = x[i]
	}
	return c.objective(spikes, x[n:])
}

// shrink is the proximal map of by·‖w‖₁ within the constraint.
func (c independentCase) shrink(w []float64, by float64) {
	if c.Constraint == "probability" {
		// The threshold rises to the one that leaves a mass of 1.
		by = (floats.Sum(w) - 1) / float64(len(w))
		for last := math.Inf(-1); by > last; {
			sum, count := -1.0, 0.0
			for _, v := range w {
				if v > by {
					sum, count = sum+v, count+1
				}
			}
			last, by = by, sum/count
		}
	}
	for i, v := range w {
		if w[i] = max(v-by, 0); c.Constraint == "" {
			w[i] += min(v+by, 0)
		}
	}
}

// independentRuns are the settings to try, with the relative error that each may leave.
var independentRuns = []struct {
	core.Settings
	within float64
}{
	{core.Settings{}, 1e-10},
	{core.Settings{Method: "hybrid"}, 1e-9},
	{core.Settings{NoPolish: true}, 1e-6},
	{core.Settings{NoPolish: true, RestrictFinal: true}, 1e-6},
	{core.Settings{NoPolish: true, Selector: "second-order", GlobalConstants: true, MaxCells: 20_000}, 1e-6},
	{core.Settings{NoPolish: true, Method: "uniform", Precision: 10, MaxCells: 5000}, 2e-2},
	{core.Settings{NoPolish: true, Method: "frank-wolfe"}, 1e-7},
	{core.Settings{NoPolish: true, Method: "frank-wolfe", Search: "branch-and-bound"}, 1e-7},
	{core.Settings{NoPolish: true, Method: "sliding-frank-wolfe"}, 1e-7},
	{core.Settings{NoPolish: true, Method: "particles"}, 1e-3},
}

// check compares a run with the objective of a feasible measure that is at most slack above the optimum.
func (c independentCase) check(t *testing.T, s core.Settings, within, answer, slack float64) {
	t.Helper()
	solver, err := core.New(c.Problem, s)
	if err != nil {
		t.Fatal(err)
	}
	r := solver.Solve(t.Context())
	if own := c.objective(r.Spikes, r.Background); !(math.Abs(r.Objective-own) <= 1e-11*own) {
		t.Errorf("%+v: the objective is given as %v, but the spikes have %v", s, r.Objective, own)
	}
	if excess := r.Objective/answer - 1; !(excess <= within && excess >= -slack) {
		t.Errorf("%+v: %s with objective %v, off %v by %.2g", s, r.Status, r.Objective, answer, excess)
	}
	// The bound is linear in an error in q that the objective has squared.
	if !(r.LowerBound <= answer*(1+1e-13) && r.Gap <= 10*math.Sqrt(within)*answer) {
		t.Errorf("%+v: the bound is %v, for %v", s, r.LowerBound, answer)
	}
	for _, row := range r.History {
		if !(row.LowerBound <= answer*(1+1e-13)) {
			t.Fatalf("%+v: the row %+v has a bound above %v", s, row, answer)
		}
	}
}

func TestEveryMethodFindsAPlantedOptimum(t *testing.T) {
	for _, cases := range []map[string]independentCase{independentCases(1, 32, 0.07), independentCases(2, 10, 0.17)} {
		for name, c := range cases {
			t.Run(fmt.Sprintf("%s in %dD", name, c.dim), func(t *testing.T) {
				t.Parallel()
				optimum := c.plant()
				for _, run := range independentRuns {
					c.check(t, run.Settings, run.within, optimum, 1e-12)
				}
			})
		}
	}
}

func TestEveryMethodFindsAPlantedOptimumInAVolume(t *testing.T) {
	c := independentCases(3, 6, 0.25)["background"]
	optimum := c.plant()
	for _, run := range independentRuns {
		if run.Method != "uniform" && !run.GlobalConstants { // these two need too many cells
			c.check(t, run.Settings, run.within, optimum, 1e-12)
		}
	}
}

func TestEveryMethodAgreesWithProximalGradientOnNoisyData(t *testing.T) {
	for name, c := range independentCases(1, 24, 0.08) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(1, 2))
			c.Measurements, _ = c.model(c.truth())
			for m := range c.Measurements {
				c.Measurements[m] += 0.15 * random.NormFloat64()
			}
			c.Measurements[11] += 1.5
			answer := c.onFixedGrid(401, 6000)
			for _, run := range independentRuns {
				c.check(t, run.Settings, run.within, answer, 2e-4)
			}
		})
	}
}
