package testkit

import (
	"math"

	"example.org/spikegrid/core/internal/general"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/kernel"
)

// General returns one of each kind of general kernel in turn, as which grows.
func (r Random) General(which int) kernel.General {
	n, ratio := 10+r.IntN(12), r.Between(1.5, 30)
	line, long := kernel.Regular(2*n), kernel.Regular(900+n)
	kinds := []kernel.General{
		kernel.VariableWidth{Positions: line, Widths: [2]float64{0.02, 0.02 * ratio}, Amplitude: 1},
		kernel.VariableWidth{Positions: line, Widths: [2]float64{0.03, 0.03 * ratio}, Amplitude: 2, Mix: float64(1+r.IntN(4)) / 4},
		kernel.VariableWidth{Positions: long, Widths: [2]float64{0.001, 0.012}, Amplitude: 1},
		kernel.Neuron{Positions: line, Slopes: [2]float64{2, 2 * ratio}, Amplitude: 1},
		kernel.Astigmatic{Positions: [2][]float64{kernel.Regular(n), kernel.Regular(9)}, Sigma: 0.12, Stretch: r.Between(1.2, 2.5), Amplitude: 1},
		kernel.Astigmatic{Positions: [2][]float64{kernel.Regular(30), kernel.Regular(20 + n)}, Sigma: 0.02, Stretch: 0.7, Amplitude: 3},
		Tilted{Width: 8, Height: n, Sigma: 0.15},
		Tilted{Width: 34, Height: 24 + n, Sigma: 0.02},
		struct{ kernel.General }{kernel.VariableWidth{Positions: line, Widths: [2]float64{0.1, 0.2}, Amplitude: 1}}, // as an author's
	}
	return kinds[which%GeneralKinds]
}

// GeneralKinds is the number of kinds that [Random.General] goes through.
const GeneralKinds = 9

// Operator returns one of each kind of operator in turn: the products, then the general ones.
func (r Random) Operator(which int) *operator.Operator {
	if which %= AllKinds; which < Kinds {
		return operator.New(r.Kernel(which))
	}
	return operator.NewGeneral(r.General(which - Kinds))
}

// Grouped returns one of each kind of [operator.Operator.Grouped] operator in turn, and
// a(x) for it, in full and by the kernel's public methods, differentiated along some axes.
func (r Random) Grouped(which int) (*operator.Operator, func(x operator.Point, axes ...int) []float64) {
	z, mix := kernel.Regular(1030+r.IntN(200)), r.Between(0.2, 1)
	if which%3 < 2 {
		k := kernel.Kernel{kernel.Lorentzian{Positions: z, Sigma: 2e-3, Amplitude: 1}}
		if which%3 == 1 {
			k[0] = kernel.PseudoVoigt{Positions: z, Sigma: 1e-3, Amplitude: 2, Mix: mix}
		}
		return operator.New(k), func(x operator.Point, axes ...int) []float64 { return Column(k, x, axes...) }
	}
	k := kernel.VariableWidth{Positions: z, Widths: [2]float64{1e-3, r.Between(2e-3, 2e-2)}, Amplitude: 1, Mix: mix}
	plain := operator.NewGeneral(struct{ kernel.General }{k})
	return operator.NewGeneral(k), func(x operator.Point, axes ...int) []float64 { return Dense(plain, x, axes...) }
}

// AllKinds is the number of kinds that [Random.Operator] goes through.
const AllKinds = Kinds + GeneralKinds

// Dense is [Column] for any operator.
func Dense(op *operator.Operator, x operator.Point, axes ...int) []float64 {
	if op.General == nil {
		return Column(op.Axes, x, axes...)
	}
	var parts [general.Parts][]float64
	for i := range general.PartsOf(op.Dim) {
		parts[i] = make([]float64, op.Len)
	}
	op.General.Jets(&parts, general.Window(op.All()), x)
	return parts[general.Part(axes...)]
}

// Tilted is a [kernel.Local] such as a user would write: an elliptic Gaussian spot
// that lies askew on an image, exp(−(s² + st + t²)/2) for offsets s and t in Sigma.
type Tilted struct {
	Width, Height int
	Sigma         float64
}

// Dim implements [kernel.General].
func (k Tilted) Dim() int { return 2 }

// Len implements [kernel.General].
func (k Tilted) Len() int { return k.Width * k.Height }

// Scale implements [kernel.General].
func (k Tilted) Scale() float64 { return k.Sigma }

func (k Tilted) sample(m int) [2]float64 {
	return [2]float64{float64(m%k.Width) / float64(k.Width), float64(m/k.Width) / float64(k.Height)}
}

// Eval implements [kernel.General].
func (k Tilted) Eval(m int, x kernel.Point) kernel.Jet {
	z := k.sample(m)
	s, t := (x[0]-z[0])/k.Sigma, (x[1]-z[1])/k.Sigma
	value, a, b := math.Exp(-(s*s+s*t+t*t)/2), s+t/2, t+s/2
	one, two := value/k.Sigma, value/k.Sigma/k.Sigma
	return kernel.Jet{
		Value: value, Gradient: [3]float64{-a * one, -b * one},
		Hessian: [3][3]float64{{(a*a - 1) * two, (a*b - 0.5) * two}, {(a*b - 0.5) * two, (b*b - 1) * two}},
	}
}

// Curvature implements [kernel.General]. The form's eigenvalues are ½ and 1½, so at
// a distance d it is at least d²/2, and the Hessian at most 1½·max(1, form) times the value.
func (k Tilted) Curvature(m int, lo, hi kernel.Point) float64 {
	z := k.sample(m)
	d := math.Hypot(max(lo[0]-z[0], z[0]-hi[0], 0), max(lo[1]-z[1], z[1]-hi[1], 0)) / k.Sigma
	form := d * d / 2
	if form < 2 {
		return 1.5 / k.Sigma / k.Sigma
	}
	return 1.5 * form * math.Exp(-form/2) / k.Sigma / k.Sigma
}

// Shape implements [kernel.Local].
func (k Tilted) Shape() [3]int { return [3]int{k.Width, k.Height, 1} }

// Support implements [kernel.Local]. At an offset s along an axis the form is at least ¾s².
func (k Tilted) Support(lo, hi kernel.Point) (first, end [3]int, tail float64) {
	const reach = 10
	for d, n := range k.Shape() {
		first[d] = int(math.Ceil((lo[d] - reach*k.Sigma) * float64(n)))
		end[d] = int(math.Floor((hi[d]+reach*k.Sigma)*float64(n))) + 1
	}
	return first, end, float64(k.Len()) * math.Exp(-0.37*reach*reach)
}
