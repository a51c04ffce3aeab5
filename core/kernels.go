package core

import (
	"slices"

	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/kernel"
)

// Dim returns the number of a source's coordinates.
func (p Problem) Dim() int { return len(p.Kernel) }

// shape returns the number of samples along each of their axes.
func (p Problem) shape() []int {
	shape := make([]int, len(p.Kernel))
	for d, axis := range p.Kernel {
		shape[d] = axis.Len()
	}
	return shape
}

// operator returns A, for a kernel that has passed checkKernel.
func (p Problem) operator() *operator.Operator { return operator.New(slices.Clone(p.Kernel)) }

func (p Problem) checkKernel() error {
	k := p.Kernel
	if len(k) < 1 || len(k) > 3 {
		return refuse("kernel", "must have 1 to 3 axes, not %d", len(k))
	}
	samples := 1
	for d, axis := range k {
		if axis == nil {
			return refuse("kernel", "axis %d is nil", d)
		}
		if v, ok := axis.(interface{ Validate() error }); ok {
			if err := v.Validate(); err != nil {
				return refuse("kernel", "%v", err)
			}
		}
		if n := axis.Len(); n < 1 || n > MaxSamples/samples {
			return refuse("kernel", "must have at least 1 sample along each axis, and at most %d in all", MaxSamples)
		}
		if !(axis.Scale() >= 1e-12) {
			return refuse("kernel", "the scale of axis %d must be at least 1e-12, not %v", d, axis.Scale())
		}
		samples *= axis.Len()
	}
	return nil
}

// goesNegative reports whether the kernel is seen to take a negative value.
func (p Problem) goesNegative() bool { return slices.ContainsFunc(p.Kernel, goesNegative) }

// goesNegative probes an axis. One that slips through does no harm to the bound:
// the loss is infinite where the model is not positive.
func goesNegative(axis kernel.Axis) bool {
	var value [1]float64
	for _, x := range []float64{0.137, 0.519, 0.883} {
		for m := 0; m < axis.Len(); m += 1 + axis.Len()/64 {
			if axis.Eval(m, x, value[:]); value[0] < 0 {
				return true
			}
		}
	}
	return false
}
