package core_test

import (
	"errors"
	"math"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
)

func TestMisuseIsAnErrorThatNamesTheField(t *testing.T) {
	type change = func(*core.Problem, *core.Settings)
	sigma := func(v float64) change {
		return func(p *core.Problem, _ *core.Settings) {
			p.Kernel = kernel.Kernel{kernel.Gaussian{Positions: kernel.Regular(20), Sigma: v, Amplitude: 1}}
		}
	}
	for i, c := range []struct {
		field  string
		change change
	}{
		{"kernel", sigma(0)},
		{"kernel", sigma(-1)},
		{"kernel", sigma(math.NaN())},
		{"kernel", func(p *core.Problem, _ *core.Settings) { p.Kernel = nil }},
		{"kernel", func(p *core.Problem, _ *core.Settings) { p.Kernel = kernel.Kernel{nil} }},
		{"kernel", func(p *core.Problem, _ *core.Settings) {
			huge := kernel.Fourier{Cutoff: 200, Amplitude: 1}
			p.Kernel = kernel.Kernel{huge, huge, huge}
		}},
		{"measurements", func(p *core.Problem, _ *core.Settings) { p.Measurements = p.Measurements[1:] }},
		{"measurements", func(p *core.Problem, _ *core.Settings) { p.Measurements[3] = math.NaN() }},
		{"missing", func(p *core.Problem, _ *core.Settings) { p.Missing = []bool{true} }},
		{"lambda", func(p *core.Problem, _ *core.Settings) { p.Lambda = -1 }},
		{"lambda", func(p *core.Problem, _ *core.Settings) { p.Lambda = math.Inf(1) }},
		{"constraint", func(p *core.Problem, _ *core.Settings) { p.Constraint = "positive" }},
		{"loss", func(p *core.Problem, _ *core.Settings) { p.Loss = "poisson" }},
		{"baseline", func(p *core.Problem, _ *core.Settings) { p.Baseline = []float64{1} }},
		{"background", func(p *core.Problem, _ *core.Settings) { p.Background = [][]float64{{1}} }},
		{"method", func(_ *core.Problem, s *core.Settings) { s.Method = "magic" }},
		{"selector", func(_ *core.Problem, s *core.Settings) { s.Selector = "third-order" }},
		{"precision", func(_ *core.Problem, s *core.Settings) { s.Precision = core.MaxPrecision + 1 }},
		{"maxCells", func(_ *core.Problem, s *core.Settings) { s.MaxCells = -1 }},
		{"timeLimit", func(_ *core.Problem, s *core.Settings) { s.TimeLimit = -1 }},
		{"globalConstants", func(_ *core.Problem, s *core.Settings) { s.GlobalConstants = true }},
	} {
		p, s := paperProblem(1), core.Settings{}
		c.change(&p, &s)
		_, err := core.New(p, s)
		var refusal *core.FieldError
		if !errors.As(err, &refusal) || refusal.Field != c.field || core.Validate(p, s).Error() != err.Error() {
			t.Errorf("case %d: error %v, want one about %s", i, err, c.field)
		}
	}
}

func TestAMissingMeasurementMayBeNaN(t *testing.T) {
	p := paperProblem(1)
	p.Missing = make([]bool, len(p.Measurements))
	truth := p.Measurements[7]
	p.Measurements[7], p.Missing[7] = math.NaN(), true
	solver := newSolver(t, p, core.Settings{})
	if r := solver.Solve(t.Context()); len(r.Spikes) != 2 || math.Abs(solver.Fit()[7]-truth) > 0.01*truth {
		t.Errorf("spikes %v predict %v, want about %v", r.Spikes, solver.Fit()[7], truth)
	}
}

func TestViewsRefusePointsAndSizesThatMakeNoSense(t *testing.T) {
	solver := newSolver(t, paperProblem(2), core.Settings{})
	for _, x := range [][]float64{nil, {0.5}, {2, 0}, {math.NaN(), 0}} {
		if _, err := solver.Inspect(x); err == nil {
			t.Errorf("Inspect(%v) gave no error", x)
		}
	}
	for _, size := range [][]int{nil, {0, 4}, {1 << 20, 1 << 20}} {
		if _, err := solver.Certificate([]float64{0, 0}, []float64{1, 1}, size); err == nil {
			t.Errorf("the size %v gave no error", size)
		}
	}
}
