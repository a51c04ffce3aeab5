package operator

import (
	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/general"
	"example.org/spikegrid/core/internal/general/line"
)

// Tail bounds Σ|a_m(x)| over the samples that the column of x leaves out, but for
// what [Operator.AddFar] adds.
func (op *Operator) Tail(x Point) (tail float64) {
	if op.General != nil {
		_, tail = op.General.Support(x, x)
	}
	kept := 1.0
	for d, axis := range op.Axes {
		_, _, beyond := axis.Support(x[d], x[d])
		within := 0.0
		if op.Dim > 1 {
			within = floats.Norm(op.Span(d, x[d]).Values, 1)
		}
		kept, tail = kept*within, tail*(within+beyond)+kept*beyond
	}
	return tail * (1 + 1e-8)
}

// AddTail adds w times what [Operator.Tail] bounds to dst. It goes over all the samples.
func (op *Operator) AddTail(dst []float64, w float64, x Point) {
	kept, lines := op.Support(x, x), op.lines
	if op.Grouped() {
		bell, ok := lines[0].Bell()
		if !ok {
			return
		}
		at := (*[3]float64)(&x)
		kept.First[0], kept.End[0], _ = bell.Support(line.Side(at, at, 0, op.Dim-1))
		lines = []line.Line{bell}
	}
	var factors [3][]float64
	for d, n := range op.Size {
		switch factors[d] = make([]float64, n); {
		case d < len(lines):
			lines[d].Values(factors[d], 0, x[d], x[op.Dim-1])
		case d < len(op.Axes):
			for m := range n {
				op.Axes[d].Eval(m, x[d], factors[d][m:m+1])
			}
		default:
			floats.AddConst(1, factors[d])
		}
	}
	for k, z := range factors[2] {
		for j, y := range factors[1] {
			if !op.Factored() {
				clear(factors[0])
				op.General.Jets(&[general.Parts][]float64{factors[0]}, general.Window{First: [3]int{0, j, k}, End: [3]int{op.Size[0], j + 1, k + 1}}, x)
			}
			crosses := kept.First[1] <= j && j < kept.End[1] && kept.First[2] <= k && k < kept.End[2]
			for i, v := range factors[0] {
				if !crosses || i < kept.First[0] || i >= kept.End[0] {
					dst[op.Row(j, k)+i] += w * v * y * z
				}
			}
		}
	}
}
