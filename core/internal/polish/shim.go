package polish

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

var Trace = func(n int, joint bool, off, size, damping, cost float64) {}

func scaleAt(op *operator.Operator, _ operator.Point) [3]float64 { return op.Scale }
func widest(op *operator.Operator) [3]float64                    { return op.Scale }
func backgroundRange(*model.Fit, int) (float64, float64)         { return math.Inf(-1), math.Inf(1) }
func weighted(f *model.Fit, u []float64) []float64 {
	w := append([]float64{}, u...)
	for m, v := range f.Weights {
		w[m] *= v
	}
	return w
}
func backgroundGram(f *model.Fit, visit func(k, l int, v float64)) {
	for k, u := range f.Background.Basis {
		w := weighted(f, u)
		for l := range k + 1 {
			visit(k, l, vec.Dot(f.Background.Basis[l], w))
		}
	}
}
func backgroundCross(f *model.Fit, c *operator.Column, visit func(k int, v float64)) {
	for k, u := range f.Background.Basis {
		visit(k, f.Op.Dot(c, weighted(f, u)))
	}
}
func core(j operator.Jet, _ float64) operator.Jet { return j }
var P = []float64{0.02, 0.5, 0, 0}
