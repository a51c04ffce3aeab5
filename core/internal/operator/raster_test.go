package operator

import (
	"math"
	"testing"

	"example.org/spikegrid/core/kernel"
)

func TestStretchingKeepsAFunctionThatIsLinearAlongEachAxis(t *testing.T) {
	fill := func(size [3]int) []float64 {
		g := lattice{hi: Point{1, 1, 1}, size: size}
		values := make([]float64, g.len())
		for i := range values {
			values[i] = (1 + g.coordinate(0, i%size[0])) * (2 - g.coordinate(1, i/size[0]%size[1])) * (3 + g.coordinate(2, i/size[0]/size[1]))
		}
		return values
	}
	size := [3]int{6, 7, 3}
	for d := range size {
		fewer, want := size, fill(size)
		fewer[d] = size[d]/2 + 1
		got := make([]float64, len(want))
		stretch(got, fill(fewer), size, d, fewer[d])
		for i := range got {
			if math.Abs(got[i]-want[i]) > 1e-14 {
				t.Fatalf("axis %d: value %d is %v, want %v", d, i, got[i], want[i])
			}
		}
	}
}

func TestOnlyAHugeRasterIsThinned(t *testing.T) {
	g := lattice{hi: Point{1, 1}, size: [3]int{513, 129, 1}}
	for _, c := range []struct {
		kernel  kernel.General
		thinned bool
	}{
		{kernel.VariableWidth{Positions: kernel.Regular(100_000), Widths: [2]float64{1.5e-5, 1.5e-4}, Amplitude: 1, Mix: 0.5}, false},
		{kernel.Neuron{Positions: kernel.Regular(1000), Slopes: [2]float64{1, 100}, Amplitude: 1}, false},
		{kernel.Neuron{Positions: kernel.Regular(100_000), Slopes: [2]float64{1, 100}, Amplitude: 1}, true},
	} {
		if d, work := NewGeneral(c.kernel).longest(&g); work > rasterBudget != c.thinned || d != 0 {
			t.Errorf("%T of %d samples: the work is %g, along axis %d", c.kernel, c.kernel.Len(), work, d)
		}
	}
}
