package kernel_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.org/spikegrid/core/kernel"
)

// family draws random axes of one kind. slack is how far Bound may exceed the
// true maximum, as a share of the derivative's largest value anywhere.
type family struct {
	name  string
	slack float64
	draw  func(r *rand.Rand, positions []float64, sigma, amplitude float64) kernel.Axis
}

var families = []family{
	{"Gaussian", 0.1, func(_ *rand.Rand, z []float64, sigma, c float64) kernel.Axis {
		return kernel.Gaussian{Positions: z, Sigma: sigma, Amplitude: c}
	}},
	{"Lorentzian", 0.01, func(_ *rand.Rand, z []float64, sigma, c float64) kernel.Axis {
		return kernel.Lorentzian{Positions: z, Sigma: sigma, Amplitude: c}
	}},
	{"PseudoVoigt", 0.7, func(r *rand.Rand, z []float64, sigma, c float64) kernel.Axis {
		return kernel.PseudoVoigt{Positions: z, Sigma: sigma, Amplitude: c, Mix: float64(r.IntN(9)) / 8}
	}},
	{"Fourier", 0.01, func(r *rand.Rand, _ []float64, _, c float64) kernel.Axis {
		return kernel.Fourier{Cutoff: 1 + r.IntN(20), Amplitude: c}
	}},
	{"CubicSpline", 1e-9, func(_ *rand.Rand, z []float64, _, c float64) kernel.Axis {
		return kernel.CubicSpline{Positions: z, Amplitude: c}
	}},
}

// forEachAxis runs check on seeded random axes of every family.
func forEachAxis(t *testing.T, check func(t *testing.T, r *rand.Rand, f family, axis kernel.Axis)) {
	for _, f := range families {
		t.Run(f.name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, 2))
			for range 150 {
				positions := make([]float64, 1+r.IntN(40))
				for i := range positions {
					positions[i] = r.Float64()
				}
				slices.Sort(positions)
				check(t, r, f, f.draw(r, positions, logUniform(r, 0.01, 0.5), logUniform(r, 1e-3, 1e3)))
			}
		})
	}
}

func logUniform(r *rand.Rand, lo, hi float64) float64 {
	return lo * math.Pow(hi/lo, r.Float64())
}

func interval(r *rand.Rand) (lo, hi float64) {
	width := logUniform(r, 1e-4, 1)
	lo = r.Float64() * (1 - width)
	return lo, lo + width
}

func derivative(axis kernel.Axis, m int, x float64, order int) float64 {
	var d [kernel.MaxOrder + 1]float64
	axis.Eval(m, x, d[:order+1])
	return d[order]
}

// sampledPeak returns the largest size of a derivative on a dense grid. The
// highest order is beyond what Eval promises, so it is a difference quotient,
// which the mean value theorem keeps below the true maximum.
func sampledPeak(axis kernel.Axis, m int, lo, hi float64, order int) (peak float64) {
	const steps = 1000
	h := (hi - lo) / steps
	for i := range steps + 1 {
		x := min(lo+float64(i)*h, hi)
		if order < kernel.MaxOrder {
			peak = max(peak, math.Abs(derivative(axis, m, x, order)))
		} else {
			a, b := max(x-h/16, lo), min(x+h/16, hi)
			peak = max(peak, math.Abs(derivative(axis, m, b, order-1)-derivative(axis, m, a, order-1))/(b-a))
		}
	}
	return peak
}

func TestEachDerivativeIsTheSlopeOfTheOneBefore(t *testing.T) {
	forEachAxis(t, func(t *testing.T, r *rand.Rand, _ family, axis kernel.Axis) {
		m, x, h := r.IntN(axis.Len()), r.Float64(), 1e-5*axis.Scale()
		for order := 1; order < kernel.MaxOrder; order++ {
			slope := (derivative(axis, m, x+h, order-1) - derivative(axis, m, x-h, order-1)) / (2 * h)
			size := axis.Bound(m, 0, 1, 0) / math.Pow(axis.Scale(), float64(order))
			if got := derivative(axis, m, x, order); !(math.Abs(got-slope) <= 1e-7*(size+math.Abs(slope))) {
				t.Fatalf("%+v, function %d at %v: derivative %d is %v, want %v", axis, m, x, order, got, slope)
			}
		}
	})
}

func TestBoundDominatesDenseSamplesAndIsTight(t *testing.T) {
	forEachAxis(t, func(t *testing.T, r *rand.Rand, f family, axis kernel.Axis) {
		m := r.IntN(axis.Len())
		lo, hi := interval(r)
		for order := range kernel.MaxOrder + 1 {
			bound, peak := axis.Bound(m, lo, hi, order), sampledPeak(axis, m, lo, hi, order)
			rounding := 0.0
			if order == kernel.MaxOrder {
				rounding = 1e-6 * peak
			}
			if !(bound >= peak-rounding-1e-300) {
				t.Fatalf("%+v, function %d on [%v, %v]: bound %v on derivative %d is below %v", axis, m, lo, hi, bound, order, peak)
			}
			if math.IsInf(bound, 1) && order > 3 && f.name == "CubicSpline" {
				continue
			}
			if bound > peak && !(bound <= peak+f.slack*sampledPeak(axis, m, 0, 1, order)) {
				t.Fatalf("%+v, function %d on [%v, %v]: bound %v on derivative %d is far above %v", axis, m, lo, hi, bound, order, peak)
			}
		}
	})
}

func TestSupportBoundsItsTailAndNests(t *testing.T) {
	forEachAxis(t, func(t *testing.T, r *rand.Rand, _ family, axis kernel.Axis) {
		lo, hi := interval(r)
		first, end, tail := axis.Support(lo, hi)
		for _, x := range []float64{lo, hi, lo + r.Float64()*(hi-lo)} {
			outside, height := 0.0, 0.0
			for m := range axis.Len() {
				height = max(height, axis.Bound(m, 0, 1, 0))
				if m < first || m >= end {
					outside += math.Abs(derivative(axis, m, x, 0))
				}
			}
			if outside > tail || tail > 1e-13*height {
				t.Fatalf("%+v at %v: tail %v, want at least %v and at rounding level", axis, x, tail, outside)
			}
			if f, e, _ := axis.Support(x, (x+hi)/2); f < first || e > end || f > e {
				t.Fatalf("%+v: range [%d, %d) of a smaller interval leaves [%d, %d)", axis, f, e, first, end)
			}
		}
	})
}

func TestValuesMatchClosedForms(t *testing.T) {
	z := []float64{0.5}
	half := 0.5 + 0.1*math.Sqrt(2*math.Ln2)
	for _, c := range []struct {
		axis    kernel.Axis
		m       int
		x, want float64
	}{
		{kernel.Gaussian{Positions: z, Sigma: 0.1, Amplitude: 4}, 0, half, 2},
		{kernel.Lorentzian{Positions: z, Sigma: 0.1, Amplitude: 4}, 0, 0.5, 4},
		{kernel.Lorentzian{Positions: z, Sigma: 0.1, Amplitude: 4}, 0, half, 2},
		{kernel.PseudoVoigt{Positions: z, Sigma: 0.1, Amplitude: 4, Mix: 0.3}, 0, half, 2},
		{kernel.PseudoVoigt{Positions: z, Sigma: 0.1, Amplitude: 4, Mix: 0.25}, 0, 2*half - 0.5, 1.0/5 + 3.0/16},
		{kernel.Fourier{Cutoff: 3, Amplitude: 2}, 0, 0.3, 2},
		{kernel.Fourier{Cutoff: 3, Amplitude: 2}, 3, 0.3, 2 * math.Sqrt2 * math.Cos(1.2*math.Pi)},
		{kernel.Fourier{Cutoff: 3, Amplitude: 2}, 6, 0.3, 2 * math.Sqrt2 * math.Sin(1.8*math.Pi)},
		{kernel.Fourier{Cutoff: 4096, Amplitude: 1}, 8192, 1 - 0x1p-15, -1},
		{kernel.CubicSpline{Positions: z, Amplitude: 2}, 0, 0.2, 0.009},
		{kernel.CubicSpline{Positions: z, Amplitude: 2}, 0, 0.6, 0},
	} {
		if got := derivative(c.axis, c.m, c.x, 0); math.Abs(got-c.want) > 1e-14 {
			t.Errorf("%+v, function %d at %v is %v, want %v", c.axis, c.m, c.x, got, c.want)
		}
	}
}

func TestValidateNamesTheParameter(t *testing.T) {
	for want, axis := range map[string]interface{ Validate() error }{
		"sigma":        kernel.Lorentzian{Sigma: math.NaN(), Amplitude: 1},
		"mix":          kernel.PseudoVoigt{Sigma: 1, Amplitude: 1, Mix: 1.5},
		"cutoff":       kernel.Fourier{Amplitude: 1},
		"amplitude":    kernel.CubicSpline{},
		"positions[1]": kernel.Gaussian{Positions: []float64{1, 0}, Sigma: 1, Amplitude: 1},
	} {
		if err := axis.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want an error about %s", axis, err, want)
		}
	}
}
