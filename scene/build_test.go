package scene_test

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

func TestBadValuesAreRefusedByField(t *testing.T) {
	const (
		four    = `{"samples":[4],"kernel":`
		fourier = `{"samples":[5],"kernel":{"type":"fourier"}`
		poisson = base + `,"loss":{"type":"poisson"}`
		counts  = poisson + `,"constraint":"nonnegative"`
	)
	crowd := strings.Repeat(`{"position":[0.5],"weight":1},`, 2000)
	for _, c := range []struct{ text, field, phrase string }{
		{base + `,"version":-1`, "version", "must be 1"},
		{base + `,"name":"` + strings.Repeat("x", 1001) + `"`, "name", "1000"},
		{`{"samples":[],"kernel":{"sigma":1}`, "samples", "1, 2 or 3"},
		{`{"samples":[2,2,2,2],"kernel":{"sigma":1}`, "samples", "1, 2 or 3"},
		{`{"samples":[4,0],"kernel":{"sigma":1}`, "samples[1]", "between 1 and"},
		{`{"samples":[16777216,16777216,16777216],"kernel":{"sigma":1}`, "samples", "16777216 in all"},
		{four + `{"type":"airy"}`, "kernel.type", "gaussian, fourier"},
		{four + `{}`, "kernel.sigma", "required"},
		{four + `{"sigma":0}`, "kernel.sigma", "between 1e-9 and 1000000"},
		{four + `{"sigma":-1}`, "kernel.sigma", "not -1"},
		{four + `{"sigma":[]}`, "kernel.sigma", "one per axis"},
		{four + `{"sigma":[1,1]}`, "kernel.sigma", "one per axis"},
		{four + `{"sigma":1,"amplitude":-1}`, "kernel.amplitude", "between"},
		{four + `{"sigma":1,"mix":0}`, "kernel.mix", "has no mix"},
		{four + `{"type":"pseudo-voigt","sigma":1,"mix":2}`, "kernel.mix", "between 0 and 1"},
		{four + `{"type":"cubic-spline","sigma":1}`, "kernel.sigma", "has no sigma"},
		{four + `{"type":"fourier"}`, "samples[0]", "odd"},
		{`{"samples":[4,4],"kernel":{"type":"lorentzian","sigma":1}`, "kernel.type", "one dimension"},
		{`{"samples":[301,301],"kernel":{"type":"fourier"}`, "samples", "65536"},
		{fourier + `,"axes":[{"step":0.1}]`, "axes[0]", "coefficients"},
		{fourier + `,"background":{"fit":"linear"}`, "background.fit", "fourier"},
		{fourier + `,"loss":{"type":"poisson"}`, "loss.type", "fourier"},
		{base + `,"axes":[{},{}]`, "axes", "one entry per axis"},
		{base + `,"axes":[{"positions":[0,1]}]`, "axes[0].positions", "4 numbers"},
		{base + `,"axes":[{"positions":[0,0.5,0.4,1]}]`, "axes[0].positions[2]", "below"},
		{base + `,"axes":[{"positions":[0,0,0,1],"step":1}]`, "axes[0].positions", "together"},
		{base + `,"axes":[{"step":-1}]`, "axes[0].step", "between"},
		{base + `,"spikes":[{"position":[0,0],"weight":1}]`, "spikes[0].position", "one coordinate per axis"},
		{base + `,"spikes":[{"position":[40],"weight":1}]`, "spikes[0].position[0]", "unit domain"},
		{base + `,"spikes":[{"position":[0],"weight":1e60}]`, "spikes[0].weight", "1e50"},
		{base + `,"spikes":[{"position":[0],"weight":1e50}]`, "measurements", "simulated"},
		{`{"samples":[200000],"kernel":{"sigma":1},"spikes":[` + crowd[:len(crowd)-1] + `]`, "spikes", "limit"},
		{base + `,"measurements":[]`, "measurements", "4 numbers"},
		{base + `,"measurements":[1,2,3,1e99]`, "measurements[3]", "1e50"},
		{base + `,"noise":{"sigma":-1}`, "noise.sigma", "between 0"},
		{base + `,"noise":{"type":"pink"}`, "noise.type", "gaussian, poisson"},
		{base + `,"noise":{"type":"poisson","sigma":1}`, "noise.sigma", "gaussian"},
		{base + `,"noise":{"type":"poisson"},"background":{"level":-1}`, "noise.type", "negative"},
		{base + `,"noise":{"outliers":{"count":5,"size":1}}`, "noise.outliers.count", "between 0 and 4"},
		{base + `,"background":{"values":[1]}`, "background.values", "4 numbers"},
		{base + `,"background":{"fit":"quartic"}`, "background.fit", "linear, cubic"},
		{`{"samples":[4,4,4],"kernel":{"sigma":1},"background":{"fit":"cubic"}`, "background.fit", "20 terms"},
		{`{"samples":[4096,4096],"kernel":{"sigma":1},"background":{"fit":"cubic"}`, "background.fit", "at most"},
		{base + `,"lambda":-1`, "lambda", ""},
		{base + `,"constraint":"positive"`, "constraint", "nonnegative"},
		{base + `,"loss":{"type":"absolute"}`, "loss.type", "huber"},
		{base + `,"loss":{"delta":1}`, "loss.delta", "huber"},
		{base + `,"loss":{"type":"huber","delta":-1}`, "loss.delta", ""},
		{poisson + `,"background":{"level":1}`, "loss.type", "signed"},
		{counts, "loss.type", "background above 0"},
		{counts + `,"background":{"level":-1},"measurements":[1,1,1,1]`, "background.level", "above 0"},
		{counts + `,"background":{"level":1,"fit":"constant"}`, "loss.type", "fitted background"},
		{counts + `,"background":{"level":1},"measurements":[1,-1,1,1]`, "measurements", "poisson"},
		{base + `,"method":"newton"`, "method", "refine"},
		{base + `,"selector":"best"`, "selector", "taylor"},
		{base + `,"search":"random"`, "search", "multi-start"},
		{base + `,"globalConstants":true`, "globalConstants", "taylor"},
		{base + `,"precision":31`, "precision", "30"},
		{base + `,"starts":-1`, "starts", ""},
		{base + `,"particles":1e9`, "particles", ""},
		{base + `,"limits":{"cells":1e9}`, "limits.cells", ""},
		{base + `,"limits":{"iterations":-1}`, "limits.iterations", ""},
		{base + `,"limits":{"seconds":1e300}`, "limits.seconds", "between"},
	} {
		_, err := decode(t, c.text+"}").Build()
		wantRefusal(t, err, c.field, c.phrase)
	}
}

func TestValuesThatOnlyGoCanHoldAreRefused(t *testing.T) {
	nan := math.NaN()
	for field, spoil := range map[string]func(*scene.Scene){
		"lambda":                func(s *scene.Scene) { s.Lambda = nan },
		"kernel.sigma":          func(s *scene.Scene) { s.Kernel.Sigma[0] = nan },
		"measurements[1]":       func(s *scene.Scene) { s.Measurements = []float64{0, math.Inf(-1), 0, 0} },
		"background.values[2]":  func(s *scene.Scene) { s.Background.Values = []float64{0, 0, nan, 0} },
		"axes[0].positions[0]":  func(s *scene.Scene) { s.Axes = []scene.Axis{{Positions: []float64{nan, 0, 0, 0}}} },
		"spikes[0].position[0]": func(s *scene.Scene) { s.Spikes = []scene.Spike{{Position: []float64{nan}}} },
	} {
		s := decode(t, base+"}")
		spoil(&s)
		_, err := s.Build()
		wantRefusal(t, err, field, "")
	}
}

func TestDefaultsAreFilledInButForThoseThatFollowOtherFields(t *testing.T) {
	const want = `{"version":1,"samples":[4],"kernel":{"type":"gaussian","sigma":0.2},"spikes":[],` +
		`"noise":{"type":"gaussian"},"background":{"fit":"none"},"lambda":1,"constraint":"signed","loss":{"type":"squares"},` +
		`"method":"refine","selector":"taylor","precision":13,"polish":true,"search":"multi-start"}`
	if got, _ := json.Marshal(build(t, decode(t, base+"}")).Scene); string(got) != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestSettingsReachCore(t *testing.T) {
	got := build(t, decode(t, base+`,"selector":"second-order","precision":9,"polish":false,"globalConstants":true,"restrictFinal":true,
		"search":"branch-and-bound","starts":3,"particles":7,"limits":{"cells":500,"iterations":20,"seconds":1.5}}`)).Settings
	want := core.Settings{
		Method: "refine", Selector: "second-order", Precision: 9, NoPolish: true, GlobalConstants: true, RestrictFinal: true,
		Search: "branch-and-bound", Starts: 3, Particles: 7, MaxCells: 500, MaxIterations: 20, TimeLimit: 1500 * time.Millisecond,
	}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestSimulationFollowsTheFormulaWithTheFirstAxisFastest(t *testing.T) {
	setup := build(t, decode(t, `{"samples":[3,2],"axes":[{"first":0.1,"step":0.25},{"positions":[0.2,0.9]}],
		"kernel":{"sigma":[0.2,0.4]},"spikes":[{"position":[0.3,0.6],"weight":2}],"background":{"level":10,"values":[0,1,2,3,4,5]}}`))
	for m, got := range setup.Measurements {
		dx, dy := 0.1+0.25*float64(m%3)-0.3, []float64{0.2, 0.9}[m/3]-0.6
		want := 2/(2*math.Pi*0.3)*math.Exp(-dx*dx/0.08-dy*dy/0.32) + 10 + float64(m)
		if math.Abs(got-want) > 1e-13 || setup.Problem.Baseline[m] != 10+float64(m) {
			t.Errorf("sample %d is %v over %v, want %v", m, got, setup.Problem.Baseline[m], want)
		}
	}
}

func TestGivenMeasurementsAreTakenAsTheyAre(t *testing.T) {
	setup := build(t, decode(t, base+`,"spikes":[{"position":[0.5],"weight":9}],"noise":{"sigma":1},"measurements":[1,2,3,4]}`))
	if y := setup.Problem.Measurements; !slices.Equal(y, []float64{1, 2, 3, 4}) {
		t.Errorf("got %v", y)
	}
}

func TestFittedTermsArePowersOfTheCentredCoordinates(t *testing.T) {
	for text, want := range map[string][][]float64{
		`{"samples":[2,2],"kernel":{"sigma":1},"background":{"fit":"linear"}}`: {{1, 1, 1, 1}, {-1, 0, -1, 0}, {-1, -1, 0, 0}},
		`{"samples":[4],"kernel":{"type":"cubic-spline"}}`:                     {{1, 1, 1, 1}, {-1, -0.5, 0, 0.5}, {1, 0.25, 0, 0.25}, {-1, -0.125, 0, 0.125}},
	} {
		if got := build(t, decode(t, text)).Problem.Background; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestFileUnitsScaleAndShiftEachAxis(t *testing.T) {
	s := scene.Scene{Axes: []scene.Axis{{Origin: 400, Length: -300}, {Origin: 2}}}
	if got := s.FileUnits([]float64{0.25, 0.5}); !slices.Equal(got, []float64{325, 2.5}) {
		t.Errorf("got %v", got)
	}
}

func TestFourierCoefficientsAreDrawnAsADirichletKernel(t *testing.T) {
	setup := build(t, decode(t, `{"samples":[7,5],"kernel":{"type":"fourier"},"spikes":[{"position":[0.31,0.77],"weight":2}]}`))
	dirichlet := func(n, x float64) float64 { return math.Sin(n*math.Pi*x) / math.Sin(math.Pi*x) / math.Sqrt(n) }
	for m, got := range setup.Signal(setup.Measurements) {
		want := 2 * dirichlet(7, setup.Positions[0][m%7]-0.31) * dirichlet(5, setup.Positions[1][m/7]-0.77)
		if math.Abs(got-want) > 1e-12 {
			t.Errorf("sample %d is %v, want %v", m, got, want)
		}
	}
}

func TestCurveIsThePolynomialPlusTruncatedCubes(t *testing.T) {
	setup := build(t, decode(t, `{"samples":[4],"kernel":{"type":"cubic-spline"}}`))
	result := core.Result{Spikes: []core.Spike{{Position: []float64{0.5}, Weight: 48}}, Background: []float64{1, 2, 0, 8}}
	got, err := setup.Curve(result, 0, 1, 5)
	if want := []float64{-9, -1, 1, 3.125, 12}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v, want %v", got, err, want)
	}
	_, err = setup.Curve(result, 0, 1, 1<<30)
	wantRefusal(t, err, "size", "between")
	_, err = setup.Curve(result, math.NaN(), 1, 5)
	wantRefusal(t, err, "lo", "finite")
}
