package polish

import (
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
)

var Trace = func(n int, joint bool, off, size, damping, cost float64) {}

func scaleAt(op *operator.Operator, _ operator.Point) [3]float64   { return op.Scale }
func widest(op *operator.Operator) [3]float64                      { return op.Scale }
func backgroundRange(f *model.Fit, k int) (float64, float64)       { return f.BackgroundRange(k) }
func backgroundGram(f *model.Fit, visit func(k, l int, v float64)) { f.BackgroundGram(visit) }
func backgroundCross(f *model.Fit, c *operator.Column, visit func(k int, v float64)) {
	f.BackgroundCross(c, visit)
}
func core(j operator.Jet, _ float64) operator.Jet { return j }

var P = []float64{0.02, 0.5, 0, 0}
