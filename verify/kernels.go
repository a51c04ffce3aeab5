package verify

import (
	"cmp"
	"math"

	"example.org/spikegrid/scene"
	"example.org/spikegrid/verify/internal/precise"
	"example.org/spikegrid/verify/internal/taylor"
)

// operator is A. The sample with indices (i, j, k) measures the amplitude times
// factor i of the first axis, factor j of the second and factor k of the third.
// An axis's factors depend on the source's coordinate along it, and on those
// coordinates that have no axis of their own.
type operator struct {
	dim       int   // coordinates of a source
	shape     []int // samples per axis
	amplitude interval
	peak      float64 // if there are several axes, a bound on the product of the factors of all but one

	at func(axis int, x []float64) func(i int) interval // the factors at a point
	on func(axis int, b box) func(i int) taylor.Model   // the factors over a box

	// length is how far a source in the box must move along a coordinate to
	// change the factors much. It steers the search, and no proof rests on it.
	length func(coordinate int, b box) float64
}

// number is what the formulas need, of intervals and of Taylor models alike.
type number[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Inv() T
	Exp() T
	Bell() T // exp(−x²/2)
	Tanh() T
	CosTurns() T // cos 2πx
	Ramp() T     // max(x, 0)
}

// parameters are the constants of a built-in kernel.
type parameters struct {
	name      string
	positions [][]float64
	sharpness []interval // per axis, 1/σ or the slope, where u = 0
	growth    []interval // per axis, of the logarithm of the sharpness with u; nil if there is no u
	mix       float64
}

var (
	sqrt2      = two.Sqrt()
	halfHeight = two.Mul(two.Log()).Inv() // σ²/γ², for a Lorentzian as wide at half height as a Gaussian
)

// factors is the one place where the built-in kernels are defined. It returns
// an axis's factors for a source at x; constant turns an interval into a T.
func factors[T number[T]](k parameters, axis int, x []T, constant func(interval) T) func(i int) T {
	sharpness, u := constant(k.sharpness[axis]), x[len(x)-1]
	if k.growth != nil {
		sharpness = sharpness.Mul(u.Mul(constant(k.growth[axis])).Exp())
	}
	distance := func(i int) T { return constant(of(k.positions[axis][i])).Sub(x[axis]).Mul(sharpness) }
	line := func(i int) T { return distance(i).Bell() }
	if k.mix != 0 {
		unit, narrowing := constant(one), constant(halfHeight)
		lorentzian, gaussian := constant(of(k.mix)), constant(one.Sub(of(k.mix)))
		line = func(i int) T {
			d := distance(i)
			return lorentzian.Mul(unit.Add(d.Mul(d).Mul(narrowing)).Inv()).Add(gaussian.Mul(d.Bell()))
		}
	}
	switch k.name {
	case "variable-width":
		height := u.Mul(constant(k.growth[axis].Div(two))).Exp()
		return func(i int) T { return height.Mul(line(i)) }
	case "neuron":
		return func(i int) T { return distance(i).Tanh() }
	case "cubic-spline":
		sixth := constant(of(6).Inv())
		return func(i int) T {
			d := distance(i).Ramp()
			return d.Mul(d).Mul(d).Mul(sixth)
		}
	case "fourier":
		return func(i int) T {
			if i == 0 {
				return constant(one)
			}
			turns := x[axis].Mul(constant(of(float64((i + 1) / 2))))
			if i%2 == 0 { // a sine is a cosine a quarter turn late
				turns = turns.Sub(constant(of(0.25)))
			}
			return turns.CosTurns().Mul(constant(sqrt2))
		}
	}
	return line
}

func newParameters(k scene.Kernel, positions [][]float64) (parameters, error) {
	p := parameters{name: k.Type, positions: positions, sharpness: []interval{one, one, one}}
	for d := 0; d < 3 && k.Sigma != nil; d++ {
		p.sharpness[d] = of(k.Sigma[min(d, len(k.Sigma)-1)]).Inv()
	}
	if k.Mix != nil {
		p.mix = *k.Mix
	}
	switch k.Type {
	case "gaussian", "pseudo-voigt", "fourier", "cubic-spline":
	case "lorentzian":
		p.mix = 1
	case "variable-width":
		p.sharpness[0] = of(k.Widths[0]).Inv()
		p.growth = []interval{of(k.Widths[0]).Div(of(k.Widths[1])).Log()}
	case "neuron":
		p.sharpness[0] = of(k.Slopes[0])
		p.growth = []interval{of(k.Slopes[1]).Div(of(k.Slopes[0])).Log()}
	case "astigmatic":
		stretch := of(k.Stretch)
		p.sharpness[0], p.sharpness[1] = p.sharpness[0].Mul(stretch), p.sharpness[1].Div(stretch)
		p.growth = []interval{stretch.Log().Mul(two).Neg(), stretch.Log().Mul(two)}
	default:
		return p, misfit("kernel.type", "verify does not know %q", k.Type)
	}
	return p, nil
}

func builtIn(k scene.Kernel, positions [][]float64) (operator, error) {
	p, err := newParameters(k, positions)
	// No factor on several axes exceeds √2.
	op := operator{dim: len(positions), amplitude: of(cmp.Or(k.Amplitude, 1)), peak: 2, length: p.length}
	for _, axis := range positions {
		op.shape = append(op.shape, len(axis))
	}
	if p.growth != nil {
		op.dim++
	} else if k.Amplitude == 0 && k.Sigma != nil {
		op.amplitude = defaultAmplitude(k.Sigma, op.dim)
	}
	op.at = func(axis int, x []float64) func(int) interval {
		var point []interval
		for _, coordinate := range x {
			point = append(point, of(coordinate))
		}
		return factors(p, axis, point, func(c interval) interval { return c })
	}
	space := taylor.Spaces[op.dim]
	op.on = func(axis int, b box) func(int) taylor.Model {
		var point []taylor.Model
		for d := range op.dim {
			point = append(point, space.Variable(d, b.centre[d], b.radius[d]))
		}
		return factors(p, axis, point, func(c interval) taylor.Model { return space.Constant(ball(c)) })
	}
	return op, err
}

// defaultAmplitude is (2π)^(−D/2) over the mean σ.
func defaultAmplitude(sigmas []float64, dim int) interval {
	sum := zero
	for _, sigma := range sigmas {
		sum = sum.Add(of(sigma))
	}
	c := of(float64(len(sigmas))).Div(sum)
	for range dim {
		c = c.Div(precise.Pi.Mul(two).Sqrt())
	}
	return c
}

func (k parameters) length(coordinate int, b box) float64 {
	axes := len(k.positions)
	switch {
	case coordinate == axes:
		return 1 / math.Abs(k.growth[0].Float())
	case k.name == "fourier":
		return 1 / float64(len(k.positions[coordinate]))
	case k.growth != nil:
		return math.Exp(-b.centre[axes]*k.growth[coordinate].Float()) / k.sharpness[coordinate].Float()
	}
	return 1 / k.sharpness[coordinate].Float()
}

// ball returns a float64 near x, and a bound on its distance from x.
func ball(x interval) (centre, radius float64) {
	lo, hi := x.Floats()
	return hi, taylor.Up(hi - lo)
}
