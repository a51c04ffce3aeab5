package polish

var Trace = func(n int, joint bool, off, size, damping, cost float64) {}

var P = []float64{0.05, 0.5, 0, 0, 0.02, 0.02, 1e-3, 0.02, 24}
var Solves int
