package locate

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/input"
	"example.org/spikegrid/scene"
)

var oblong = experiment{
	size: []int{70, 24}, sigma: 1.3, ground: func(x, y float64) float64 { return 100 + x - 2*y },
	emitters: []emitter{{x: 0.2, y: 12.4, height: 200}, {x: 30.3, y: 7.7, height: 150}, {x: 32.6, y: 9.1, height: 100}, {x: 69.5, y: 23.9, height: 250}},
}

var lines = experiment{
	size: []int{300}, sigma: 4, ground: func(x, _ float64) float64 { return 10 + x/50 },
	emitters: []emitter{{x: 60.3, height: 50}, {x: 150.7, height: 30}, {x: 159.2, height: 20}, {x: 240.1, height: 5}},
}

func TestNoiselessDataGiveTheirSourcesAndNoOthers(t *testing.T) {
	for _, e := range []experiment{oblong, lines} {
		_, sources := mustLocate(t, e.frame(random(1)), Options{Sigma: e.sigma})
		expectEmitters(t, sources, e.emitters, 1e-5, 1e-5)
		estimates, sources := mustLocate(t, e.frame(random(1)), Options{})
		expectNear(t, "σ", estimates.Sigma, e.sigma, 0.01*e.sigma)
		expectEmitters(t, sources, e.emitters, 0.05*e.sigma, 0.05)
	}
}

func TestFeaturelessFramesGiveNoSources(t *testing.T) {
	ramp := func(x, y float64) float64 { return 1e6 + x/3 + y/7 }
	for _, size := range [][]int{{40, 30}, {200}, {3, 3}, {3}} {
		for i, ground := range []func(x, y float64) float64{level(0), level(100), level(0.1), ramp} {
			for _, options := range []Options{{}, {Sigma: 1}, {Loss: "poisson"}, {Constraint: "signed"}, {Background: "smooth"}} {
				if _, sources := mustLocate(t, experiment{size: size, ground: ground}.frame(random(1)), options); len(sources) > 0 {
					t.Errorf("size %v, ground %d, %+v: found %v", size, i, options, sources)
				}
			}
		}
	}
}

func TestAWeightIsAHeightAndAnAreaIsASum(t *testing.T) {
	for _, c := range []struct {
		experiment
		Options
	}{
		{experiment{size: []int{20, 30}, emitters: []emitter{{x: 9.3, y: 14.1, height: 80}}}, Options{PixelSize: 150}},
		{experiment{size: []int{60}, emitters: []emitter{{x: 29.3, height: 80}}}, Options{}},
		{experiment{size: []int{2000}, mix: 0.3, emitters: []emitter{{x: 999.3, height: 80}}}, Options{Shape: "pseudo-voigt", Mix: new(0.3)}},
	} {
		c.sigma, c.Sigma, c.ground = 1.5, 1.5, level(7)
		frame, sum := c.frame(random(1)), 0.0
		for _, v := range frame.Values {
			sum += v - 7
		}
		_, sources := mustLocate(t, frame, c.Options)
		expectNear(t, "the weight", sources[0].Weight, 80, 1e-3)
		expectNear(t, "the area", sources[0].Area, sum, 1e-3*sum)
		expectNear(t, "the background", sources[0].Background, 7, 1e-3)
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	e := lines
	e.noise = 0.2
	plain := e.frame(random(1))
	_, want := mustLocate(t, plain, Options{})
	expectEmitters(t, want, e.emitters, 0.3, 0.1)
	for _, c := range []struct{ shift, step, scale float64 }{{5e-7, 1e-9, 1e-15}, {-3e9, 1e6, 1e12}, {1.7e9, 0.25, 1}} {
		frame := &input.Frame{Size: plain.Size}
		for i, v := range plain.Values {
			frame.X, frame.Values = append(frame.X, c.shift+c.step*float64(i)), append(frame.Values, c.scale*v)
		}
		_, got := mustLocate(t, frame, Options{})
		if len(got) != len(want) {
			t.Fatalf("%+v: found %v", c, got)
		}
		for i, s := range got {
			expectNear(t, "x", (s.Position[0]-c.shift)/c.step, want[i].Position[0], 1e-4)
			expectNear(t, "the area", s.Area/c.scale/c.step, want[i].Area, 1e-4*want[i].Area)
		}
	}
}

func TestACropKeepsTheFilesCoordinates(t *testing.T) {
	_, sources := mustLocate(t, oblong.frame(random(1)), Options{Sigma: 1.3, PixelSize: 100, Crop: []float64{2000, 4500, 300, 1800}})
	expectEmitters(t, sources, []emitter{{x: 3030, y: 770, height: 150}, {x: 3260, y: 910, height: 100}}, 1e-3, 1e-5)
	_, sources = mustLocate(t, lines.frame(random(1)), Options{Sigma: 4, Crop: []float64{200, 100}})
	expectEmitters(t, sources, lines.emitters[1:3], 1e-5, 1e-5)
}

func TestMissingSamplesAreLeftOutAndCounted(t *testing.T) {
	for _, e := range []experiment{oblong, lines} {
		e.noise = 0.1
		r := random(2)
		frame, missing := e.frame(r), 0
		for i := range frame.Values {
			if r.Float64() < 0.15 || i >= 90 && i < 120 {
				frame.Values[i] = math.NaN()
				missing++
			}
		}
		estimates, sources := mustLocate(t, frame, Options{})
		expectEmitters(t, sources, e.emitters, 0.1*e.sigma, 0.1)
		expectNear(t, "the missing samples", float64(estimates.Missing), float64(missing), 0)
	}
}

func TestUnevenAndRepeatedX(t *testing.T) {
	e, r := lines, random(3)
	for range 290 {
		e.x = append(e.x, 300*r.Float64())
	}
	e.x, e.noise = slices.Sorted(slices.Values(append(e.x, e.x[:10]...))), 0.2
	estimates, sources := mustLocate(t, e.frame(r), Options{})
	expectNear(t, "the noise", estimates.Noise, 0.2, 0.05)
	expectEmitters(t, sources, e.emitters, 0.4, 0.1)
}

func TestLineShapes(t *testing.T) {
	for shape, mix := range map[string]float64{"lorentzian": 1, "pseudo-voigt": 0.5} {
		e := lines
		e.mix, e.noise = mix, 0.2
		estimates, sources := mustLocate(t, e.frame(random(4)), Options{Shape: shape})
		expectNear(t, shape+" σ", estimates.Sigma, e.sigma, 0.1)
		expectEmitters(t, sources, e.emitters, 0.4, 0.1)
	}
}

func TestSignedSourcesOnRequest(t *testing.T) {
	e := lines
	e.emitters, e.noise = []emitter{{x: 80.4, height: -30}, {x: 200.2, height: 10}}, 0.2
	_, sources := mustLocate(t, e.frame(random(5)), Options{Constraint: "signed"})
	expectEmitters(t, sources, e.emitters, 0.2, 0.05)
}

func TestACamerasCountsBecomePhotons(t *testing.T) {
	e := experiment{size: []int{64, 64}, sigma: 1.3, ground: level(3), photons: true, emitters: []emitter{{x: 9.2, y: 20.6, height: 200}, {x: 22.5, y: 8.1, height: 20}}}
	frame := e.frame(random(6))
	for i, v := range frame.Values {
		frame.Values[i] = 100 + 4*v
	}
	estimates, sources := mustLocate(t, frame, Options{Sigma: 1.3, Loss: "poisson", Offset: 100, Gain: 4})
	expectNear(t, "the noise", estimates.Noise, math.Sqrt(3), 0.25)
	expectEmitters(t, sources, e.emitters, 0.4, 0.25)
}

func TestAnUnevenBackgroundIsFollowed(t *testing.T) {
	e := experiment{size: []int{2000}, sigma: 4, noise: 1, emitters: []emitter{{x: 300.5, height: 20}, {x: 930, height: 15}, {x: 1700.2, height: 60}},
		ground: func(x, _ float64) float64 { return 100 + 60*math.Sin(x/150) }}
	estimates, sources := mustLocate(t, e.frame(random(7)), Options{})
	expectEmitters(t, sources, e.emitters, 0.6, 0.12)
	if estimates.Background != "smooth" {
		t.Errorf("the background is %s", estimates.Background)
	}
	e.ground = lines.ground
	if estimates, _ = mustLocate(t, e.frame(random(7)), Options{}); estimates.Background != "linear" {
		t.Errorf("a straight background is %s", estimates.Background)
	}
}

func TestWithNoNoiseACurvedBackgroundIsFollowedToAFewPerCent(t *testing.T) {
	signal := lines
	signal.ground = func(x, _ float64) float64 { return x * x / 2000 }
	size := []int{64, 64}
	image := experiment{size: size, sigma: 1.5, ground: hills, emitters: scatter(random(2), 12, size, 4, 100, 300)}
	for _, e := range []experiment{signal, image} {
		_, sources := mustLocate(t, e.frame(random(1)), Options{})
		if len(e.size) == 2 {
			// Under a source near the edge the hill, 150 high, has to be extrapolated.
			sources = slices.DeleteFunc(sources, func(s Source) bool { return s.Weight < 0.05*150 })
		}
		expectEmitters(t, sources, e.emitters, 0.1*e.sigma, 0.05)
	}
}

func TestASmoothedImageOfNoiseYieldsNoSources(t *testing.T) {
	frame := experiment{size: []int{64, 64}, ground: level(100), noise: 3}.frame(random(1))
	for _, stride := range []int{1, 64} {
		for i, next := range frame.Values[stride:] {
			frame.Values[i] = (frame.Values[i] + next) / 2
		}
	}
	if _, sources := mustLocate(t, frame, Options{Sigma: 1.5}); len(sources) > 0 {
		t.Errorf("found %v", sources)
	}
}

func TestSmoothedNoiseIsMeasuredAtTheSourcesScale(t *testing.T) {
	e := experiment{size: []int{6000}, sigma: 40, noise: 1, emitters: []emitter{{x: 2000, height: 10}, {x: 4100, height: 4}}}
	frame := e.frame(random(8))
	for i := range frame.Values[1:] {
		frame.Values[i+1] = 0.7*frame.Values[i] + 0.3*frame.Values[i+1]
	}
	estimates, sources := mustLocate(t, frame, Options{})
	expectNear(t, "the noise", estimates.Noise, 1, 0.25)
	expectEmitters(t, sources, e.emitters, 12, 0.15)
}

func TestASourceOutOfFocusIsOneSource(t *testing.T) {
	e := experiment{size: []int{24, 24}, sigma: 1.4, ground: level(100), noise: 2, emitters: []emitter{{x: 11.3, y: 12.8, height: 300}}}
	for seed := range 10 {
		_, sources := mustLocate(t, e.frame(random(seed)), Options{Sigma: 1.05})
		expectEmitters(t, sources, e.emitters, 0.05, 0.4)
	}
}

func TestGivenValuesAreUsedAsGiven(t *testing.T) {
	plan := mustPlan(t, lines.frame(random(1)), Options{Sigma: 3.5, Noise: 2, Lambda: 77, Background: "constant", Precision: 9})
	if e, s := plan.Estimates, plan.Scene; e.Sigma != 3.5 || e.Noise != 2 || e.Lambda != 77 || s.Lambda != 77 || s.Background.Fit != "constant" || s.Precision != 9 {
		t.Errorf("got %+v", e)
	}
	low, high := mustPlan(t, lines.frame(random(1)), Options{Noise: 2}), mustPlan(t, lines.frame(random(1)), Options{Noise: 4})
	expectNear(t, "λ at twice the noise", high.Scene.Lambda/low.Scene.Lambda, 2, 0.05)
}

func TestAStackSharesOneSigma(t *testing.T) {
	e := oblong
	e.noise = 2
	dark := experiment{size: e.size, noise: 2}
	l, err := New(t.Context(), Frames{dark.frame(random(1)), e.frame(random(2))}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := l.Plan(t.Context(), 0)
	if err != nil {
		t.Fatal(err)
	}
	expectNear(t, "σ in the dark frame", plan.Estimates.Sigma, e.sigma, 0.1)
}

func TestASavedSceneGivesTheSameReport(t *testing.T) {
	e := experiment{size: []int{48, 40}, sigma: 1.2, ground: hills, photons: true, emitters: oblong.emitters[1:3]}
	frame := e.frame(random(1))
	frame.Values[5] = math.NaN()
	planned := mustPlan(t, frame, Options{PixelSize: 80}).Scene
	text, err := json.Marshal(planned)
	if err != nil {
		t.Fatal(err)
	}
	saved, err := scene.Decode(text)
	if err != nil {
		t.Fatal(err)
	}
	want, wantErr := Solve(t.Context(), planned)
	got, gotErr := Solve(t.Context(), saved)
	if err := errors.Join(wantErr, gotErr); err != nil || !reflect.DeepEqual(got, want) || !strings.Contains(got.Certifies, "smooth background fitted") {
		t.Errorf("got %+v, want %+v: %v", got, want, err)
	}
}

func TestEveryPresetCanBeRefitted(t *testing.T) {
	for _, preset := range scene.NewCatalog().Presets {
		preset.Scene.Method, preset.Scene.Limits.Iterations = "refine", 8
		report, err := Solve(t.Context(), preset.Scene)
		if err == nil {
			_, err = json.Marshal(report) // which refuses NaN
		}
		if err != nil {
			t.Errorf("%s: %v", preset.ID, err)
		}
	}
}

func TestACancelledContextEndsEachStage(t *testing.T) {
	frame := oblong.frame(random(1))
	ctx, cancel := context.WithCancel(t.Context())
	l, _ := New(ctx, Frames{frame}, Options{})
	cancel()
	_, newErr := New(ctx, Frames{frame}, Options{})
	_, planErr := l.Plan(ctx, 0)
	_, solveErr := Solve(ctx, mustPlan(t, frame, Options{}).Scene)
	for _, err := range []error{newErr, planErr, solveErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

func TestABadOptionIsRefusedByName(t *testing.T) {
	image, signal := oblong.frame(random(1)), lines.frame(random(1))
	for _, c := range []struct {
		field string
		frame *input.Frame
		Options
	}{
		{"sigma", image, Options{Sigma: -1}},
		{"sigma", image, Options{Sigma: 126}},
		{"sigma", signal, Options{Sigma: 0.001}},
		{"noise", image, Options{Noise: math.NaN()}},
		{"shape", image, Options{Shape: "lorentzian"}},
		{"shape", signal, Options{Shape: "box"}},
		{"mix", signal, Options{Mix: new(0.5)}},
		{"pixelSize", signal, Options{PixelSize: 2}},
		{"crop", image, Options{Crop: []float64{0, 9}}},
		{"crop", signal, Options{Crop: []float64{400, 500}}},
		{"crop", image, Options{MaxSamples: 1000}},
		{"loss", signal, Options{Loss: "poisson", Offset: 50}},
		{"constraint", image, Options{Loss: "poisson", Constraint: "signed"}},
		{"frame", &input.Frame{Size: []int{4, 4}}, Options{}},
	} {
		l, err := New(t.Context(), Frames{c.frame}, c.Options)
		if err == nil {
			_, err = l.Plan(t.Context(), 0)
		}
		if e, ok := errors.AsType[*core.FieldError](err); !ok || e.Field != c.field {
			t.Errorf("%+v: got %v, want a refusal of %s", c.Options, err, c.field)
		}
	}
}
