package core_test

// These tests use nothing of core but its public face, and the kernels' formulas.

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
)

// generalCase is a small problem with a general kernel, and that kernel's formula.
type generalCase struct {
	name    string
	kernel  kernel.General
	formula func(m int, x []float64) float64
	truth   []core.Spike
	grid    []int // points along each axis of a fine grid
}

func spikesAt(rows ...[]float64) (spikes []core.Spike) {
	for _, row := range rows {
		spikes = append(spikes, core.Spike{Position: row[1:], Weight: row[0]})
	}
	return spikes
}

// lineFormula is variable-width's, for samples at m/n.
func lineFormula(n int, least, ratio, mix float64) func(int, []float64) float64 {
	return func(m int, x []float64) float64 {
		sigma := least * math.Pow(ratio, x[1])
		t := (float64(m)/float64(n) - x[0]) / sigma
		return math.Sqrt(least/sigma) * ((1-mix)*math.Exp(-t*t/2) + mix/(1+t*t/(2*math.Ln2)))
	}
}

func generalCases() []generalCase {
	z, side := kernel.Regular(24), kernel.Regular(6)
	lines := spikesAt([]float64{0.6, 0.27, 0.2}, []float64{0.4, 0.68, 0.7})
	return []generalCase{
		{"variable-width", kernel.VariableWidth{Positions: z, Widths: [2]float64{0.05, 0.2}, Amplitude: 1}, lineFormula(24, 0.05, 4, 0), lines, []int{257, 33}},
		{"with mix", kernel.VariableWidth{Positions: z, Widths: [2]float64{0.05, 0.2}, Amplitude: 1, Mix: 0.4}, lineFormula(24, 0.05, 4, 0.4), lines, []int{257, 33}},
		{"neuron", kernel.Neuron{Positions: z, Slopes: [2]float64{2, 8}, Amplitude: 1}, func(m int, x []float64) float64 {
			return math.Tanh(2 * math.Pow(4, x[1]) * (z[m] - x[0]))
		}, lines, []int{257, 33}},
		{"astigmatic", kernel.Astigmatic{Positions: [2][]float64{side, side}, Sigma: 0.2, Stretch: 1.4, Amplitude: 1}, func(m int, x []float64) float64 {
			k := math.Pow(1.4, 2*x[2]-1)
			s, t := (side[m%6]-x[0])/(0.2*k), (side[m/6]-x[1])/(0.2/k)
			return math.Exp(-(s*s + t*t) / 2)
		}, spikesAt([]float64{0.6, 0.23, 0.27, 0.2}, []float64{0.4, 0.68, 0.61, 0.7}), []int{61, 61, 21}},
		{"an author's", ramps(24), func(m int, x []float64) float64 { return math.Exp(-6 * z[m] * x[0]) },
			spikesAt([]float64{0.6, 0.1}, []float64{0.4, 0.8}), []int{2049}},
	}
}

// ramps is a kernel with nothing but the required methods: so many samples of a decay at an unknown rate.
type ramps int

func (r ramps) Dim() int       { return 1 }
func (r ramps) Len() int       { return int(r) }
func (r ramps) Scale() float64 { return 0.2 }

func (r ramps) Eval(m int, x kernel.Point) kernel.Jet {
	t := 6 * float64(m) / float64(r)
	v := math.Exp(-t * x[0])
	return kernel.Jet{Value: v, Gradient: [3]float64{-t * v}, Hessian: [3][3]float64{{t * t * v}}}
}

func (r ramps) Curvature(m int, lo, _ kernel.Point) float64 { return r.Eval(m, lo).Hessian[0][0] }

func (c generalCase) column(x []float64) []float64 {
	a := make([]float64, c.kernel.Len())
	for m := range a {
		a[m] = c.formula(m, x)
	}
	return a
}

func (c generalCase) problem() core.Problem {
	r, y := rand.New(rand.NewPCG(5, 6)), make([]float64, c.kernel.Len())
	for m := range y {
		y[m] = 0.004 * r.NormFloat64()
	}
	for _, s := range c.truth {
		floats.AddScaled(y, s.Weight, c.column(s.Position))
	}
	return core.Problem{General: c.kernel, Measurements: y, Lambda: 0.05}
}

func (c generalCase) objective(p core.Problem, spikes []core.Spike) (j float64) {
	residual := slices.Clone(p.Measurements)
	for _, s := range spikes {
		floats.AddScaled(residual, -s.Weight, c.column(s.Position))
		j += p.Lambda * math.Abs(s.Weight)
	}
	return j + floats.Dot(residual, residual)/2
}

// onFineGrid returns the objective that coordinate descent reaches on the grid. It
// goes over a set of points, to which each round adds the one that is most wanted.
func (c generalCase) onFineGrid(p core.Problem) float64 {
	points := [][]float64{nil}
	for _, n := range c.grid {
		var grown [][]float64
		for _, x := range points {
			for i := range n {
				grown = append(grown, append(slices.Clip(x), float64(i)/float64(n-1)))
			}
		}
		points = grown
	}
	columns, pulls := make([][]float64, len(points)), make([]float64, len(points))
	for i, x := range points {
		columns[i] = c.column(x)
	}
	residual, weights, set := slices.Clone(p.Measurements), make([]float64, len(points)), []int{}
	for range 60 {
		for i, a := range columns {
			pulls[i] = math.Abs(floats.Dot(a, residual))
		}
		set = append(slices.DeleteFunc(set, func(i int) bool { return weights[i] == 0 }), floats.MaxIdx(pulls))
		for range 1000 {
			for _, i := range set {
				square := floats.Dot(columns[i], columns[i])
				free := weights[i] + floats.Dot(columns[i], residual)/square
				next := math.Copysign(max(math.Abs(free)-p.Lambda/square, 0), free)
				floats.AddScaled(residual, weights[i]-next, columns[i])
				weights[i] = next
			}
		}
	}
	return p.Lambda*floats.Norm(weights, 1) + floats.Dot(residual, residual)/2
}

func solveGeneral(t testing.TB, p core.Problem, s core.Settings) core.Result {
	t.Helper()
	solver, err := core.New(p, s)
	if err != nil {
		t.Fatal(err)
	}
	return solver.Solve(t.Context())
}

func TestGeneralKernelsAgreeWithCoordinateDescentOnAFineGrid(t *testing.T) {
	for _, c := range generalCases() {
		p := c.problem()
		r, grid := solveGeneral(t, p, core.Settings{}), c.onFineGrid(p)
		if j := c.objective(p, r.Spikes); math.Abs(j-r.Objective) > 1e-12*j || r.Gap > 1e-6*j || r.LowerBound > grid || grid > j*(1+1e-3) {
			t.Errorf("%s: objective %v, recomputed %v, lower bound %v, on the grid %v", c.name, r.Objective, j, r.LowerBound, grid)
		}
		t.Logf("%s: the grid is above the optimum by %.1e of it", c.name, grid/r.Objective-1)
	}
}

// Each run's bound must be below every other's objective, and close to it, unless it is slow by nature.
func TestEveryMethodAndSelectorWorksWithEveryGeneralKernel(t *testing.T) {
	var runs []core.Settings
	for _, m := range core.Methods()[1:] {
		runs = append(runs, core.Settings{Method: m.Name, Precision: 8, MaxCells: 1500})
	}
	for _, s := range core.Selectors() {
		runs = append(runs, core.Settings{Selector: s.Name, Precision: 8, MaxCells: 1500})
	}
	runs = append(runs, core.Settings{Selector: "second-order", GlobalConstants: true, MaxCells: 1500}, core.Settings{RestrictFinal: true},
		core.Settings{Method: "frank-wolfe", Search: "branch-and-bound", Precision: 8})
	for _, c := range generalCases() {
		if testing.Short() && c.kernel.Dim() == 3 {
			continue
		}
		p := c.problem()
		best := solveGeneral(t, p, core.Settings{})
		for _, s := range runs {
			r := solveGeneral(t, p, s)
			gap := 1e-3
			if r.Status == core.CellLimit {
				gap = 0.05
			}
			if r.LowerBound > best.Objective || r.Objective < best.LowerBound || r.Gap > gap*best.Objective {
				t.Errorf("%s, %+v: %s between %v and %v, want %v", c.name, s, r.Status, r.LowerBound, r.Objective, best.Objective)
			}
		}
	}
}

func TestEveryLossConstraintAndBackgroundWorksWithEveryGeneralKernel(t *testing.T) {
	for _, c := range generalCases() {
		n := c.kernel.Len()
		ones, ramp := slices.Repeat([]float64{1}, n), floats.Span(make([]float64, n), 0, 2)
		for name, change := range map[string]func(p *core.Problem){
			"nonnegative": func(p *core.Problem) { p.Constraint = "nonnegative" },
			"probability": func(p *core.Problem) { p.Constraint = "probability" },
			"huber":       func(p *core.Problem) { p.Loss, p.HuberDelta = "huber", 0.01 },
			"ball":        func(p *core.Problem) { p.Loss, p.Radius = "ball", 0.05 },
			"weights":     func(p *core.Problem) { p.Weights = ramp },
			"background":  func(p *core.Problem) { p.Background = [][]float64{ones} },
			"smooth": func(p *core.Problem) {
				p.Smooth = &core.Smooth{Intervals: slices.Repeat([]int{1}, max(p.Dim()-1, 1)), Floor: []float64{0}}
			},
			"poisson": func(p *core.Problem) {
				p.Loss, p.Constraint, p.Baseline = "poisson", "nonnegative", ones
				floats.AddConst(1, p.Measurements)
			},
		} {
			p := c.problem()
			if change(&p); name == "poisson" && c.name == "neuron" {
				if err := core.Validate(p, core.Settings{}); err == nil || !strings.Contains(err.Error(), "negative values") {
					t.Errorf("counts from neurons give %v", err)
				}
				continue
			}
			a, b := solveGeneral(t, p, core.Settings{}), solveGeneral(t, p, core.Settings{Method: "hybrid"})
			lower, upper := max(a.LowerBound, b.LowerBound), min(a.Objective, b.Objective)
			if name == "ball" {
				upper *= 1 + 1e-8 // an answer may lie a hair outside the ball, and so cost less than the optimum
			}
			if !(max(a.Gap, b.Gap) <= 1e-6*a.Objective) || lower > upper {
				t.Errorf("%s, %s: refine is %s between %v and %v, and hybrid %s between %v and %v", c.name, name, a.Status, a.LowerBound, a.Objective, b.Status, b.LowerBound, b.Objective)
			}
		}
	}
}

// On so many samples the far ones are summed in groups. Objective and proof must still be those of the whole kernel.
func TestLongWingedLinesAreSolvedUnderTheirWholeKernel(t *testing.T) {
	const n = 1500
	z := kernel.Regular(n)
	fixed := func(mix float64) func(int, []float64) float64 {
		formula := lineFormula(n, 1.5/n, 1, mix)
		return func(m int, x []float64) float64 { return formula(m, []float64{x[0], 0}) }
	}
	variable := kernel.VariableWidth{Positions: z, Widths: [2]float64{1.5 / n, 9.0 / n}, Amplitude: 1, Mix: 0.5}
	for which, k := range []struct {
		core.Problem
		formula func(int, []float64) float64
	}{
		{core.Problem{Kernel: kernel.Kernel{kernel.Lorentzian{Positions: z, Sigma: 1.5 / n, Amplitude: 1}}}, fixed(1)},
		{core.Problem{Kernel: kernel.Kernel{kernel.PseudoVoigt{Positions: z, Sigma: 1.5 / n, Amplitude: 1, Mix: 0.3}}}, fixed(0.3)},
		{core.Problem{General: variable}, lineFormula(n, 1.5/n, 6, 0.5)},
	} {
		c, r := generalCase{kernel: variable, formula: k.formula}, rand.New(rand.NewPCG(7, 8))
		for i := range 8 { // every other line is on the edge of a group
			c.truth = append(c.truth, core.Spike{Position: []float64{(float64(i) + 0.5 + float64(i%2)*r.Float64()/2) / 8, r.Float64()}[:k.Dim()], Weight: 1 + r.Float64()})
		}
		p := c.problem()
		p.Kernel, p.General, p.Lambda = k.Kernel, k.General, 0.1
		for _, method := range []string{"refine", "hybrid", "sliding-frank-wolfe"} {
			name := fmt.Sprintf("kernel %d, %s", which, method)
			solver, err := core.New(p, core.Settings{Method: method, Precision: 18})
			if err != nil {
				t.Fatal(err)
			}
			result := solver.Solve(t.Context())
			if j := c.objective(p, result.Spikes); math.Abs(result.Objective-j) > 1e-12*j || result.Gap > 1e-7*j {
				t.Errorf("%s: %s with objective %v, recomputed %v, and gap %v", name, result.Status, result.Objective, j, result.Gap)
			}
			for _, s := range result.Spikes {
				if pull := floats.Dot(c.column(s.Position), solver.Proof()); math.Abs(pull) > p.Lambda {
					t.Errorf("%s: the proof's height is %v at %v", name, pull/p.Lambda, s.Position)
				}
			}
		}
	}
}

// misshapen claims more samples than it has.
type misshapen struct{ kernel.VariableWidth }

func (misshapen) Shape() [3]int { return [3]int{5, 5, 1} }

func TestABadGeneralKernelIsRefused(t *testing.T) {
	good := kernel.VariableWidth{Positions: kernel.Regular(4), Widths: [2]float64{0.1, 0.2}, Amplitude: 1}
	for phrase, p := range map[string]core.Problem{
		"together": {General: good, Kernel: kernel.Kernel{kernel.Fourier{Cutoff: 1, Amplitude: 1}}},
		"slopes":   {General: kernel.Neuron{Positions: good.Positions, Amplitude: 1}},
		"samples":  {General: ramps(0)},
		"shape":    {General: misshapen{good}},
	} {
		p.Measurements = make([]float64, 4)
		if err := core.Validate(p, core.Settings{}); err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("got %v, want a refusal that mentions %q", err, phrase)
		}
	}
}
