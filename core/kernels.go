package core

import (
	"fmt"
	"slices"

	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/kernel"
)

// Dim returns the number of a source's coordinates.
func (p Problem) Dim() int {
	if p.General != nil {
		return p.General.Dim()
	}
	return len(p.Kernel)
}

// SimulateGeneral is [Simulate] for a general kernel.
func SimulateGeneral(k kernel.General, spikes []Spike) []float64 {
	return simulate(operator.NewGeneral(k), spikes)
}

// shape returns the number of samples along each of their axes.
func (p Problem) shape() []int {
	if local, ok := p.General.(kernel.Local); ok {
		shape, rank := local.Shape(), 3
		if _, image := local.(kernel.Astigmatic); image {
			return shape[:2] // even if it is one row
		}
		for rank > 1 && shape[rank-1] == 1 {
			rank--
		}
		return shape[:rank]
	}
	if p.General != nil {
		return []int{p.General.Len()}
	}
	shape := make([]int, len(p.Kernel))
	for d, axis := range p.Kernel {
		shape[d] = axis.Len()
	}
	return shape
}

// operator returns A, for a kernel that has passed checkKernel.
func (p Problem) operator() *operator.Operator {
	if p.General != nil {
		return operator.NewGeneral(p.General)
	}
	return operator.New(slices.Clone(p.Kernel))
}

func (p Problem) checkKernel() error {
	if p.General != nil {
		return p.checkGeneral()
	}
	k := p.Kernel
	if len(k) < 1 || len(k) > 3 {
		return refuse("kernel", "must have 1 to 3 axes, not %d", len(k))
	}
	samples := 1
	for d, axis := range k {
		if axis == nil {
			return refuse("kernel", "axis %d is nil", d)
		}
		if err := validateOwn(axis); err != nil {
			return err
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

// validateOwn asks a kernel or an axis that can check its own parameters.
func validateOwn(k any) error {
	if v, ok := k.(interface{ Validate() error }); ok {
		if err := v.Validate(); err != nil {
			return refuse("kernel", "%v", err)
		}
	}
	return nil
}

func (p Problem) checkGeneral() error {
	k := p.General
	if len(p.Kernel) > 0 {
		return refuse("kernel", "cannot be given together with a general kernel; set one of Kernel and General")
	}
	if err := validateOwn(k); err != nil {
		return err
	}
	switch {
	case k.Dim() < 1 || k.Dim() > 3:
		return refuse("kernel", "must have 1 to 3 dimensions, not %d", k.Dim())
	case k.Len() < 1 || k.Len() > MaxSamples:
		return refuse("kernel", "must have 1 to %d samples, not %d", MaxSamples, k.Len())
	case !(k.Scale() >= 1e-12):
		return refuse("kernel", "the scale must be at least 1e-12, not %v", k.Scale())
	}
	total := 1.0
	for _, n := range p.shape() {
		total *= float64(max(n, 0))
	}
	if total != float64(k.Len()) {
		return refuse("kernel", "the shape %v must hold its %d samples, with 1 for an axis that it lacks", p.shape(), k.Len())
	}
	return nil
}

// goesNegative probes the kernel for a negative value. One that slips through does
// no harm to the bound: the loss is infinite where the model is not positive.
func (p Problem) goesNegative() bool {
	if k := p.General; k != nil {
		return probe(k.Len(), func(m int, x float64) float64 {
			var at kernel.Point
			copy(at[:k.Dim()], []float64{x, 1 - x, x * x})
			return k.Eval(m, at).Value
		})
	}
	return slices.ContainsFunc(p.Kernel, func(axis kernel.Axis) bool {
		var value [1]float64
		return probe(axis.Len(), func(m int, x float64) float64 {
			axis.Eval(m, x, value[:])
			return value[0]
		})
	})
}

func probe(samples int, value func(m int, x float64) float64) (negative bool) {
	for _, x := range []float64{0.137, 0.519, 0.883} {
		for m := 0; m < samples; m += 1 + samples/64 {
			negative = negative || value(m, x) < 0
		}
	}
	return negative
}

// simulate returns Aμ.
func simulate(op *operator.Operator, spikes []Spike) []float64 {
	y := make([]float64, op.Len)
	points := make([]operator.Point, len(spikes))
	for i, s := range spikes {
		if len(s.Position) != op.Dim {
			panic(fmt.Sprintf("core: spike %d has %d coordinates, but the kernel has %d axes", i, len(s.Position), op.Dim))
		}
		copy(points[i][:], s.Position)
		column := op.Column(points[i])
		op.Add(y, s.Weight, &column)
	}
	op.AddFar(y, func(yield func(operator.Point, float64) bool) {
		for i := 0; i < len(spikes) && yield(points[i], spikes[i].Weight); i++ {
		}
	})
	return y
}
