package scene_test

import (
	"math"
	"slices"
	"testing"
)

// These draws are part of format version 1: saved scenes depend on every bit.
func TestNoiseIsFrozen(t *testing.T) {
	for noise, want := range map[string][]float64{
		`{"sigma":2,"seed":7}`:                          {1.001696271113622, 4.0098821740502855, 148.90765898438812, 9000.668924950736},
		`{"type":"poisson","seed":7}`:                   {0, 4, 130, 9032},
		`{"seed":-3,"outliers":{"count":3,"size":0.5}}`: {-0.5, 4.5, 149.5, 9000},
	} {
		got := build(t, decode(t, base+`,"background":{"values":[0,4,150,9000]},"noise":`+noise+"}")).Measurements
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", noise, got, want)
		}
	}
}

func TestOutliersMoveExactlyCountSamplesBothWays(t *testing.T) {
	moved := map[float64]int{}
	for _, y := range build(t, decode(t, `{"samples":[1000],"kernel":{"sigma":1},"noise":{"outliers":{"count":100,"size":3}}}`)).Measurements {
		moved[y]++
	}
	if moved[0] != 900 || moved[3]+moved[-3] != 100 || min(moved[3], moved[-3]) < 30 {
		t.Errorf("got %v", moved)
	}
}

func TestMovingASpikeLeavesTheNoiseAlone(t *testing.T) {
	s := decode(t, `{"samples":[100],"kernel":{"sigma":0.05},"spikes":[{"position":[0.5],"weight":3}],
		"background":{"level":2},"noise":{"type":"poisson","seed":5}}`)
	before := build(t, s).Measurements
	s.Spikes[0].Position[0] += 1e-3
	for m, y := range build(t, s).Measurements {
		if math.Abs(y-before[m]) > 1 {
			t.Errorf("count %d went from %v to %v", m, before[m], y)
		}
	}
}
