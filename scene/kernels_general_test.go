package scene_test

import (
	"maps"
	"math"
	"testing"

	"example.org/spikegrid/scene"
)

func init() {
	maps.Copy(claims, map[string]func(d demonstration) bool{
		"variable-width": func(d demonstration) bool {
			widths, truth := d.Kernel.Widths, d.Scene.Spikes
			rate := math.Log(widths[1] / widths[0])
			fourfold := math.Exp(rate*(truth[2].Position[1]-truth[0].Position[1])) >= 4
			return fourfold && certified(d.Result) && d.recovers(d.Result, math.Log(1.01)/rate) // widths within 1%
		},
		"astigmatic": func(d demonstration) bool {
			return len(d.Scene.Spikes) == 5 && certified(d.Result) && d.recovers(d.Result, 0.02)
		},
		"neuron": func(d demonstration) bool { return certified(d.Result) && len(d.Result.Spikes) <= 8 },
		"neuron-descent": func(d demonstration) bool {
			return certified(d.other) && d.Objective > 1.05*d.other.Objective && d.Gap >= d.Objective-d.other.Objective
		},
	})
}

func TestTheParametersOfGeneralKernelsAreCheckedByName(t *testing.T) {
	for _, c := range []struct{ text, field, phrase string }{
		{`[9],"kernel":{"type":"variable-width"}`, "kernel.widths", "required"},
		{`[9],"kernel":{"type":"variable-width","widths":[0.1]}`, "kernel.widths", "2 numbers"},
		{`[9],"kernel":{"type":"variable-width","widths":[0.2,0.1]}`, "kernel.widths", "must rise"},
		{`[9],"kernel":{"type":"variable-width","widths":[1e-6,0.1]}`, "kernel.widths", "at most"},
		{`[9],"kernel":{"type":"variable-width","widths":[0,0.1]}`, "kernel.widths[0]", "between"},
		{`[9],"kernel":{"type":"variable-width","widths":[0.1,0.2],"sigma":0.1}`, "kernel.sigma", "leave it out"},
		{`[9,9],"kernel":{"type":"variable-width","widths":[0.1,0.2]}`, "kernel.type", "one dimension"},
		{`[9],"kernel":{"type":"variable-width","widths":[0.1,0.2]},"spikes":[{"position":[0.5],"weight":1}]`, "spikes[0].position", "2 coordinates"},
		{`[9],"kernel":{"type":"astigmatic","sigma":0.1,"stretch":2}`, "kernel.type", "two dimensions"},
		{`[9,9],"kernel":{"type":"astigmatic","sigma":0.1}`, "kernel.stretch", "required"},
		{`[9,9],"kernel":{"type":"astigmatic","sigma":0.1,"stretch":1}`, "kernel.stretch", "alike"},
		{`[9,9],"kernel":{"type":"astigmatic","sigma":[0.1,0.2],"stretch":2}`, "kernel.sigma", "one number"},
		{`[9],"kernel":{"sigma":0.1,"slopes":[1,2]}`, "kernel.slopes", "leave it out"},
		{`[9],"kernel":{"type":"neuron","slopes":[1,2]},"loss":{"type":"poisson"}`, "loss.type", "counts"},
	} {
		_, err := decode(t, `{"samples":`+c.text+`}`).Build()
		wantRefusal(t, err, c.field, c.phrase)
	}
}

func TestSwitchingToAGeneralKernelAndBackKeepsThePicture(t *testing.T) {
	for id, name := range map[string]string{"paper-1d": "variable-width", "paper-2d": "astigmatic"} {
		s := preset(t, id).Scene
		want := build(t, s).Measurements
		for _, name := range []string{name, "gaussian"} {
			s = switched(t, s, name)
			for m, y := range build(t, s).Measurements {
				if math.Abs(y-want[m]) > 1+0.1*math.Abs(want[m]) { // parameters keep two digits
					t.Errorf("%s as %s: sample %d is %v, want about %v", id, name, m, y, want[m])
				}
			}
			wantCertified(t, solve(t, s))
		}
	}
	wantCertified(t, solve(t, switched(t, preset(t, "spline").Scene, "neuron")))
	wantCertified(t, solve(t, switched(t, preset(t, "neuron").Scene, "cubic-spline")))
}

func switched(t *testing.T, s scene.Scene, kernel string) scene.Scene {
	t.Helper()
	options, err := s.Options()
	if err != nil {
		t.Fatal(err)
	}
	for _, option := range options {
		if option.Field == "kernel.type" && option.Value == kernel {
			return patched(t, s, option.Patch)
		}
	}
	t.Fatalf("no option %s", kernel)
	return s
}

func TestTheCurveOfANetworkIsItsOutput(t *testing.T) {
	s := preset(t, "neuron").Scene
	r := solve(t, s)
	curve, err := build(t, s).Curve(r, 0, 1, 11)
	if err != nil {
		t.Fatal(err)
	}
	for i, got := range curve {
		want, slopes := r.Background[0], s.Kernel.Slopes
		for _, n := range r.Spikes {
			want += n.Weight * math.Tanh(slopes[0]*math.Pow(slopes[1]/slopes[0], n.Position[1])*(float64(i)/10-n.Position[0]))
		}
		if math.Abs(got-want) > 1e-12 {
			t.Errorf("point %d is %v, want %v", i, got, want)
		}
	}
}
