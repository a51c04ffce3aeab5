package plot

import (
	"math"
	"testing"

	"example.org/spikegrid/locate"
)

func TestARenderingPutsEachSourcesMassAtItsPosition(t *testing.T) {
	r := NewRendering(&locate.Curves{Axes: [][]float64{{150, 250, 350, 450}, {50, 150}}})
	r.Add([]locate.Source{
		{Position: []float64{203.7, 141.2}, PositionError: []float64{4, 1e-9}},
		{Position: []float64{-900, 1e9}, PositionError: []float64{1, 1}},
	})
	var mass, x, y, spread float64
	bin := 400.0 / bins
	for i, v := range r.values {
		at := 100 + (float64(i%r.size[0])+0.5)*bin
		mass, x, y, spread = mass+v, x+v*at, y+v*(float64(i/r.size[0])+0.5)*bin, spread+v*(at-203.7)*(at-203.7)
	}
	if math.Abs(mass-1) > 0.01 || math.Hypot(x/mass-203.7, y/mass-141.2) > 0.02 || math.Abs(math.Sqrt(spread/mass)-4) > 0.1 {
		t.Errorf("mass %v at (%v, %v), with a variance of %v", mass, x/mass, y/mass, spread/mass)
	}
}

func TestTicksAreRoundAtAnyScale(t *testing.T) {
	for limits, want := range map[[2]float64]string{{-3, 870}: "200", {0.95e-12, 1.5e-12}: "1.1e-12", {-0.31, 0.3}: "0"} {
		if ticks := (roundTicks{}).Ticks(limits[0], limits[1]); ticks[1].Label != want {
			t.Errorf("%v: got %v", limits, ticks)
		}
	}
}

func TestOutliersAreLeftOutOfTheResidual(t *testing.T) {
	_, residual := Answer{
		Report: &locate.Report{Outliers: []locate.Outlier{{Position: []float64{1.5000001, 1.4999999}}}},
		Curves: &locate.Curves{Axes: [][]float64{{0.5, 1.5, 2.5}, {0.5, 1.5}}, Data: []float64{1, 2, 3, 4, 900, 6}, Fit: []float64{1, 1, 1, 1, 1, 1}},
	}.fitted()
	if lo, hi := span(residual); lo != 0 || hi != 5 || !math.IsNaN(residual[4]) {
		t.Errorf("got %v", residual)
	}
}
