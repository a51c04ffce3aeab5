package locate

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/input"
	"example.org/spikegrid/scene"
	"example.org/spikegrid/verify"
)

func hasNote(plan *Plan, words string) bool {
	return slices.ContainsFunc(plan.Estimates.Notes, func(note string) bool { return strings.Contains(note, words) })
}

func TestSaturatedSamplesAreLeftOutWithANote(t *testing.T) {
	spots := experiment{size: []int{40, 40}, sigma: 1.6, ground: level(100), noise: 3,
		emitters: []emitter{{x: 10.3, y: 12.1, height: 6000}, {x: 28.6, y: 27.2, height: 500}}}
	peaks := experiment{size: []int{400}, sigma: 6, ground: level(100), noise: 3, emitters: []emitter{{x: 100.3, height: 6000}, {x: 300, height: 500}}}
	for _, e := range []experiment{spots, peaks} {
		for _, stated := range []float64{0, 2500} {
			frame, clipped := e.frame(random(1)), 0
			frame.Saturation = stated
			for i, v := range frame.Values {
				if v >= 2500 {
					frame.Values[i], clipped = 2500, clipped+1
				}
			}
			plan := mustPlan(t, frame, Options{})
			report := mustSolve(t, plan)
			expectEmitters(t, report.Sources, e.emitters, 0.1, 0.03)
			if plan.Estimates.Saturated != clipped || !hasNote(plan, "saturated") || report.Outliers != nil || report.Fit.Warning != "" {
				t.Errorf("%d samples are clipped: got %+v, outliers %v, %+v", clipped, plan.Estimates, report.Outliers, report.Fit)
			}
		}
	}
}

func TestADipGetsAHintAndAWarningAndNoSources(t *testing.T) {
	for _, e := range []experiment{
		{size: []int{300}, emitters: []emitter{{x: 80, height: 200}, {x: 200, height: -40}}},
		{size: []int{300}, emitters: []emitter{{x: 200, height: -40}}},
		{size: []int{900}, emitters: []emitter{{x: 80, height: -100}, {x: 200, height: -300}, {x: 420, height: -50}, {x: 700, height: -80}}},
		{size: []int{230, 40}, emitters: []emitter{{x: 80, y: 20, height: 200}, {x: 200, y: 15, height: -60}}},
	} {
		e.sigma, e.noise, e.ground = 3, 1, level(500)
		plan := mustPlan(t, e.frame(random(1)), Options{})
		report := mustSolve(t, plan)
		expectEmitters(t, report.Sources, slices.DeleteFunc(slices.Clone(e.emitters), func(s emitter) bool { return s.height < 0 }), 0.1, 0.03)
		if f := report.Fit; !hasNote(plan, "dips") || !strings.Contains(f.Warning, "signed") || f.Misfits[0].From[0] > 200 || f.Misfits[0].To[0] < 200 {
			t.Errorf("%v: notes %q, %+v", e.emitters, plan.Estimates.Notes, f)
		}
	}
}

func TestAPoorFitSaysWhereAndAGoodOneNothing(t *testing.T) {
	e := experiment{size: []int{600}, sigma: 5, noise: 1, emitters: []emitter{{x: 150, height: 300}, {x: 420, height: 300, sigma: [2]float64{2.5}}}}
	good := mustLocateAll(t, Frames{e.frame(random(1))}, Options{})[0].Fit
	if math.Abs(good.Residual-1) > 0.1 || good.Warning != "" || good.Misfits != nil {
		t.Errorf("with free widths: %+v", good)
	}
	poor := mustLocateAll(t, Frames{e.frame(random(1))}, Options{Sigma: 5})[0].Fit
	if poor.Residual < 2 || !strings.Contains(poor.Warning, "σ") || poor.Misfits[0].From[0] > 420 || poor.Misfits[0].To[0] < 420 {
		t.Errorf("with one width: %+v", poor)
	}
}

func TestTiltedSpotsAreNotSplitInSilence(t *testing.T) {
	e := onLattice(random(1), 4, 16, 1.3, func(int, *emitter) {})
	for _, s := range slices.Clone(e.emitters) {
		// Three round spots along a diagonal are a tilted ellipse.
		for _, shift := range []float64{-1.2, 1.2} {
			e.emitters = append(e.emitters, emitter{x: s.x + shift, y: s.y + shift, height: 0.6 * s.height})
		}
	}
	if report := mustLocateAll(t, Frames{e.frame(random(1))}, Options{})[0]; len(report.Sources) > 16 && !strings.Contains(report.Fit.Warning, "split") {
		t.Errorf("%d sources, and the warning %q", len(report.Sources), report.Fit.Warning)
	}
}

func TestSigmaAndShapeFixWhatTheyName(t *testing.T) {
	e := experiment{size: []int{500}, sigma: 5, noise: 1, emitters: []emitter{{x: 150, height: 300, tail: 8}, {x: 350, height: 100, sigma: [2]float64{7}}}}
	_, free := mustLocate(t, e.frame(random(1)), Options{})
	if len(free) != 2 {
		t.Fatalf("found %v", free)
	}
	expectNear(t, "the tail", free[0].Tail, 8, 0.3)
	expectNear(t, "the second σ", free[1].Sigma[0], 7, 0.1)
	_, sources := mustLocate(t, e.frame(random(1)), Options{Shape: "gaussian"})
	if slices.ContainsFunc(sources, func(s Source) bool { return s.Tail != 0 || s.Mix != 0 }) {
		t.Errorf("Gaussians were asked for: %v", sources)
	}
	_, sources = mustLocate(t, e.frame(random(1)), Options{Sigma: 5})
	if slices.ContainsFunc(sources, func(s Source) bool { return math.Abs(s.Sigma[0]-5) > 1e-9 }) {
		t.Errorf("σ = 5 was asked for: %v", sources)
	}
}

func TestCurvesAddUpToTheFit(t *testing.T) {
	e := lines
	e.noise = 0.2
	plan := mustPlan(t, e.frame(random(1)), Options{})
	report := mustSolve(t, plan)
	c, err := report.Curves(plan.Scene)
	if err != nil || len(c.Peaks) != len(e.emitters) {
		t.Fatalf("got %v, %v", c, err)
	}
	sum := slices.Clone(c.Background)
	for k, peak := range c.Peaks {
		for i, v := range peak.Values {
			sum[peak.First+i] += v
		}
		expectNear(t, "a peak's height", slices.Max(peak.Values), report.Sources[k].Weight, 0.01*report.Sources[k].Weight)
	}
	e.noise = 0
	for i, truth := range e.frame(random(1)).Values {
		expectNear(t, "x", c.Axes[0][i], float64(i), 1e-9)
		expectNear(t, "the sum", sum[i], c.Fit[i], 1e-9)
		expectNear(t, "the fit", c.Fit[i], truth, 0.3)
		expectNear(t, "the background", c.Background[i], e.ground(float64(i), 0), 0.1)
	}
}

func TestAFramesReportIsTheSameWhicheverOthersAreRun(t *testing.T) {
	var frames Frames
	for seed := range 12 {
		frames = append(frames, onLattice(random(seed), 2, seed%3, 1.2, func(int, *emitter) {}).frame(random(seed)))
	}
	whole := mustLocateAll(t, frames, Options{})
	for _, index := range []int{11, 4, 0} {
		l, err := New(t.Context(), frames, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if _, report, err := l.Locate(t.Context(), index); err != nil || !reflect.DeepEqual(report, whole[index]) || len(report.Sources) != index%3 {
			t.Errorf("frame %d alone gives %+v, and among the others %+v: %v", index, report, whole[index], err)
		}
	}
}

func TestTheCheckerProvesAPlansCertificate(t *testing.T) {
	widths := experiment{size: []int{200}, noise: 1, ground: func(x, _ float64) float64 { return 100 * math.Exp(-x/80) },
		emitters: []emitter{{x: 60, height: 80, sigma: [2]float64{2}}, {x: 130, height: 50, sigma: [2]float64{6}}}}
	spots := onLattice(random(1), 2, 3, 1.2, func(int, *emitter) {})
	for _, c := range []struct {
		experiment
		Options
	}{{widths, Options{}}, {spots, Options{}}, {spots, Options{Loss: "poisson", Offset: 100, Gain: 2}}} {
		setup, err := mustPlan(t, c.frame(random(1)), c.Options).Scene.Build()
		if err != nil {
			t.Fatal(err)
		}
		solver, err := core.New(setup.Problem, setup.Settings)
		if err != nil {
			t.Fatal(err)
		}
		result := scene.NewResult(solver.Solve(t.Context()))
		result.Dual = solver.Proof()
		if err := verify.Scene(t.Context(), setup, result); err != nil || result.LowerBound < 0.999*result.Objective {
			t.Errorf("%v, %+v: %v, with the bound %g on %g", c.size, c.Options, err, result.LowerBound, result.Objective)
		}
	}
}

// endsAfter is a context that ends at some poll, and counts those that follow.
type endsAfter struct {
	context.Context
	polls int
	err   error
}

func (c *endsAfter) Err() error {
	if c.polls--; c.polls < 0 {
		return c.err
	}
	return nil
}

func TestAnInterruptedSolveGivesTheBestReportSoFar(t *testing.T) {
	e := onLattice(random(1), 4, 12, 1.2, func(int, *emitter) {})
	plan := mustPlan(t, e.frame(random(1)), Options{})
	counter := &endsAfter{t.Context(), math.MaxInt, nil}
	if _, err := Solve(counter, plan.Scene); err != nil {
		t.Fatal(err)
	}
	for _, share := range []float64{0, 0.5, 0.99} {
		polls := int(share * float64(math.MaxInt-counter.polls))
		report, err := Solve(&endsAfter{t.Context(), polls, context.Canceled}, plan.Scene)
		if !errors.Is(err, context.Canceled) || report.Status != core.Cancelled || share > 0.9 && len(report.Sources) != len(e.emitters) {
			t.Errorf("cancelled at %g of the work: %+v, %v", share, report, err)
		}
	}
	report, err := Solve(&endsAfter{t.Context(), 0, context.DeadlineExceeded}, plan.Scene)
	if err != nil || report.Status != core.TimeLimit {
		t.Errorf("past a deadline: %+v, %v", report, err)
	}
}

func TestATimeLimitCoversTheEstimates(t *testing.T) {
	for _, frame := range []*input.Frame{lines.frame(random(1)), oblong.frame(random(1))} {
		l, err := New(t.Context(), Frames{frame}, Options{Seconds: 1e-9})
		if err != nil {
			t.Fatal(err)
		}
		if plan, report, err := l.Locate(t.Context(), 0); err != nil || report.Status != core.TimeLimit || !hasNote(plan, "time limit") {
			t.Errorf("got %+v, %v", report, err)
		}
	}
}

func TestASceneWithoutEstimatesIsRefittedByItsKernel(t *testing.T) {
	for _, e := range []experiment{lines, oblong} {
		e.noise = 0.2
		s := mustPlan(t, e.frame(random(1)), Options{Sigma: e.sigma}).Scene
		s.Estimates, s.Loss.Weights = nil, nil
		expectEmitters(t, mustSolve(t, &Plan{Scene: s}).Sources, e.emitters, 0.4, 0.1)
	}
}
