package core_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/kernel"
)

// rivals are the methods without a grid, with the relative error that each may leave.
var rivals = []struct {
	core.Settings
	within float64
}{
	{core.Settings{Method: "frank-wolfe"}, 1e-6},
	{core.Settings{Method: "frank-wolfe", Search: "branch-and-bound"}, 1e-6},
	{core.Settings{Method: "sliding-frank-wolfe"}, 1e-6},
	{core.Settings{Method: "sliding-frank-wolfe", Search: "branch-and-bound"}, 1e-6},
	{core.Settings{Method: "particles"}, 1e-3},
}

func TestRivalsReachThePapersOptimaAtTheirDefaults(t *testing.T) {
	for dim, optimum := range map[int]float64{1: 16.980479353875, 2: 21.876206500628} {
		for _, rival := range rivals {
			for _, rival.NoPolish = range []bool{true, false} {
				r := newSolver(t, paperProblem(dim), rival.Settings).Solve(t.Context())
				if r.Status != core.Converged || math.Abs(r.Objective/optimum-1) > rival.within || r.LowerBound > optimum+1e-11 ||
					r.Gap > rival.within*optimum || len(r.History) > 200 || !rival.NoPolish && len(r.Spikes) != dim+1 {
					t.Errorf("%dD, %+v: %s after %d iterations with %d spikes, objective %v and gap %v",
						dim, rival.Settings, r.Status, len(r.History), len(r.Spikes), r.Objective, r.Gap)
				}
			}
		}
	}
}

func TestTooFewStartsMissASourceAndTheGapShowsIt(t *testing.T) {
	k := kernel.Kernel{kernel.Gaussian{Positions: kernel.Regular(60), Sigma: 0.025, Amplitude: 1 / (0.025 * math.Sqrt(2*math.Pi))}}
	p := core.Problem{Kernel: k, Measurements: core.Simulate(k, []core.Spike{
		{Position: []float64{0.08}, Weight: 6}, {Position: []float64{0.3}, Weight: 8}, {Position: []float64{0.72}, Weight: -7},
	})}
	for _, c := range []struct {
		core.Settings
		misses bool
	}{
		{core.Settings{}, false},
		{core.Settings{Method: "frank-wolfe"}, false},
		{core.Settings{Method: "frank-wolfe", Starts: 2, Search: "branch-and-bound"}, false},
		{core.Settings{Method: "frank-wolfe", Starts: 2}, true},
		{core.Settings{Method: "sliding-frank-wolfe", Starts: 2}, true},
	} {
		r := newSolver(t, p, c.Settings).Solve(t.Context())
		missed := len(r.Spikes) == 2 && r.Spikes[0].Position[0] > 0.29 && r.Gap > r.Objective/2
		found := len(r.Spikes) == 3 && math.Abs(r.Spikes[0].Position[0]-0.08) < 1e-3 && r.Gap < 1e-8*r.Objective
		if r.Status != core.Converged || missed != c.misses || found == c.misses {
			t.Errorf("%+v: %s with %v, objective %v and gap %v", c.Settings, r.Status, r.Spikes, r.Objective, r.Gap)
		}
	}
}

func TestRivalsWorkWithEveryKernelAndTheirCellsBoundTheCertificate(t *testing.T) {
	for seed := range 2 * testkit.Kinds {
		random, p := seededProblem(seed)
		optimum := newSolver(t, p, core.Settings{Precision: 16}).Solve(t.Context())
		for _, rival := range rivals[1:] {
			// Where the kernel is narrow, the heuristics run too briefly to do more than stay valid.
			exact := rival.Search != "" && rival.Method != "frank-wolfe"
			if rival.Starts, rival.Particles = 20, 20; !exact {
				rival.MaxIterations = 6
			}
			solver := newSolver(t, p, rival.Settings)
			r := solver.Solve(t.Context())
			checkCells(t, random, p, solver)
			if r.LowerBound > optimum.Objective*(1+1e-13) || !testkit.Near(r.Objective, plainObjective(p, r.Spikes), 1e-11) ||
				exact && (r.Status != core.Converged || r.Gap > 1e-6*r.Objective) {
				t.Errorf("seed %d, %+v: %s with objective %v and bound %v, for %v", seed, rival.Settings, r.Status, r.Objective, r.LowerBound, optimum.Objective)
			}
		}
	}
}

func TestFrankWolfeAddsTheChosenPeakAndNeverMovesAPoint(t *testing.T) {
	solver := newSolver(t, paperProblem(2), core.Settings{Method: "frank-wolfe", Starts: 30})
	var want [][]float64
	for solver.Step(t.Context()) == core.Running {
		var got [][]float64
		atoms := 0
		for _, point := range solver.Points() {
			if got = append(got, point.Position); point.Weight != 0 {
				atoms++
			}
		}
		trials := solver.Trials()
		chosen := slices.IndexFunc(trials, func(trial core.Trial) bool { return trial.Chosen })
		if !reflect.DeepEqual(got, want) || len(trials) != 30+atoms || chosen < 0 ||
			slices.ContainsFunc(trials, func(trial core.Trial) bool { return trial.Height > trials[chosen].Height }) {
			t.Fatalf("points %v, want %v; trials %+v", got, want, trials)
		}
		want = append(want, trials[chosen].To)
	}
	if len(want) < 20 {
		t.Errorf("only %d points were added", len(want))
	}
}

func TestSlidingTakesAnIterationPerSourceAndShowsItsSlides(t *testing.T) {
	solver := newSolver(t, paperProblem(2), core.Settings{Method: "sliding-frank-wolfe"})
	r, slid := solver.Solve(t.Context()), false
	for i, point := range solver.Points() {
		slide := solver.Trials()[i]
		if slid = slid || !slices.Equal(slide.From, slide.To); !slices.Equal(slide.To, point.Position) || math.Abs(slide.Height-1) > 1e-9 {
			t.Errorf("the slide %+v does not lead to %v", slide, point)
		}
	}
	if len(r.History) != 4 || len(solver.Points()) != 3 || !slid {
		t.Errorf("%d rows, points %v, slid: %v", len(r.History), solver.Points(), slid)
	}
}

func TestParticlesMovesJoinUpAndKeepTheirSigns(t *testing.T) {
	solver := newSolver(t, paperProblem(1), core.Settings{Method: "particles", Particles: 14})
	solver.Step(t.Context())
	first := solver.Points()
	for before := first; solver.Step(t.Context()) == core.Running; before = solver.Points() {
		points, trials := solver.Points(), solver.Trials()
		if len(points) != 14 || len(trials) != 14 {
			t.Fatalf("%d points and %d trials", len(points), len(trials))
		}
		for i, move := range trials {
			if move.From[0] != before[i].Position[0] || move.To[0] != points[i].Position[0] || points[i].Weight*first[i].Weight < 0 {
				t.Fatalf("particle %d goes from %v to %v by %+v", i, before[i], points[i], move)
			}
		}
	}
	if !slices.ContainsFunc(solver.Points(), func(s core.Spike) bool { return math.Abs(s.Weight) < 1e-5 }) {
		t.Errorf("no particle has faded: %v", solver.Points())
	}
}

func TestACancelledRivalShowsItsLastIterationAndGoesOn(t *testing.T) {
	for _, rival := range rivals {
		want := newSolver(t, paperProblem(1), rival.Settings).Solve(t.Context())
		solver, cancels := newSolver(t, paperProblem(1), rival.Settings), 0
		view := func() []any {
			report, err := solver.Inspect([]float64{0.4})
			return []any{solver.Cells(), solver.Points(), solver.Trials(), solver.Dual(), solver.Distance([][]float64{{0.4}}), report, err}
		}
		for polls, status := 0, core.Running; status == core.Running || status == core.Cancelled; {
			before, rows := view(), len(solver.Result().History)
			left := polls
			status = solver.Step(countdown{t.Context(), &left})
			if len(solver.Result().History) > rows {
				polls = 0
				continue
			}
			if polls, cancels = polls+1, cancels+1; !reflect.DeepEqual(view(), before) {
				t.Fatalf("%+v: a cancel after %d rows changed the view", rival.Settings, rows)
			}
		}
		if got := solver.Result(); cancels < 5 || got.Status != core.Converged || len(got.History) != len(want.History) || !testkit.Near(got.Objective, want.Objective, 1e-12) {
			t.Errorf("%+v, after %d cancels: %s with %d rows and objective %v, want %d and %v",
				rival.Settings, cancels, got.Status, len(got.History), got.Objective, len(want.History), want.Objective)
		}
	}
}

func TestRivalsEndOnDegenerateProblems(t *testing.T) {
	for name, change := range map[string]func(*core.Problem, *core.Settings){
		"zero data":   func(p *core.Problem, _ *core.Settings) { clear(p.Measurements) },
		"all missing": func(p *core.Problem, _ *core.Settings) { p.Missing = slices.Repeat([]bool{true}, 20) },
		"huge λ":      func(p *core.Problem, _ *core.Settings) { p.Lambda = core.MaxMagnitude },
		"huge λ, fixed mass": func(p *core.Problem, _ *core.Settings) {
			p.Lambda, p.Constraint = core.MaxMagnitude, "probability"
		},
		"tiny σ":       func(p *core.Problem, s *core.Settings) { p.Kernel, s.Particles = testkit.Gaussian(1e-5, 20), 64 },
		"huge σ":       func(p *core.Problem, _ *core.Settings) { p.Kernel = testkit.Gaussian(1e4, 20) },
		"one start":    func(_ *core.Problem, s *core.Settings) { s.Starts, s.Particles = 1, 1 },
		"few cells":    func(_ *core.Problem, s *core.Settings) { s.MaxCells = 3 },
		"precision 1":  func(_ *core.Problem, s *core.Settings) { s.Precision = 1 },
		"precision 30": func(_ *core.Problem, s *core.Settings) { s.Precision = core.MaxPrecision },
	} {
		hybrid := rivals[0]
		hybrid.Method = "hybrid"
		for _, rival := range append(rivals, hybrid) {
			p := paperProblem(1)
			p.Lambda = 1
			change(&p, &rival.Settings)
			optimum := newSolver(t, p, core.Settings{Precision: 30}).Solve(t.Context())
			r := newSolver(t, p, rival.Settings).Solve(t.Context())
			if r.Status == core.TimeLimit || len(r.History) == 0 || len(r.History) > 300 ||
				!(r.Gap >= 0 && r.LowerBound <= optimum.Objective*(1+1e-13) && r.Objective >= optimum.LowerBound*(1-1e-13)) {
				t.Errorf("%s, %+v: %s after %d rows with objective %v and bound %v, for %v",
					name, rival.Settings, r.Status, len(r.History), r.Objective, r.LowerBound, optimum.Objective)
			}
		}
	}
}

// With too much mass for the data, η is a constant above 1 less something, and
// that constant must not pass for a height that a wide cell has reached.
func TestBranchAndBoundClosesTheGapWhenTheFixedMassIsTooLarge(t *testing.T) {
	k := kernel.Kernel{kernel.Lorentzian{Positions: kernel.Regular(12), Sigma: 0.03, Amplitude: 1}}
	y := core.Simulate(k, []core.Spike{{Position: []float64{0.27}, Weight: 0.3}, {Position: []float64{0.8}, Weight: 0.2}})
	p := core.Problem{Kernel: k, Measurements: y, Constraint: "probability"}
	r := newSolver(t, p, core.Settings{Method: "frank-wolfe", Search: "branch-and-bound", NoPolish: true}).Solve(t.Context())
	if r.Status != core.Converged || r.Gap > 1e-7 {
		t.Errorf("%s with objective %v and gap %v", r.Status, r.Objective, r.Gap)
	}
}

func TestFrankWolfesPointsStayWithinTheMemoryBudget(t *testing.T) {
	k := kernel.Kernel{kernel.Gaussian{Positions: kernel.Regular(1000), Sigma: 0.1, Amplitude: 1}}
	p := core.Problem{Kernel: k, Measurements: core.Simulate(k, []core.Spike{{Position: []float64{0.3}, Weight: 8}, {Position: []float64{0.7}, Weight: 5}})}
	solver := newSolver(t, p, core.Settings{Method: "frank-wolfe", Starts: 4, MaxMemory: 1 << 20})
	if r := solver.Solve(t.Context()); r.Status != core.MemoryLimit || len(r.Spikes) < 2 || 8*1000*len(solver.Points()) > 1<<18 {
		t.Errorf("%s with %d spikes on %d points", r.Status, len(r.Spikes), len(solver.Points()))
	}
}
