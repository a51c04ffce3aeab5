package locate

import (
	"context"
	"math"
	"slices"
)

// background is an estimate of what lies under the sources.
type background struct {
	kind   string
	values []float64 // per sample
	clear  *field    // the bins that show it alone; nil if there are next to none
}

// finestBackground is the length, in σ and by dimension, over which a smooth
// background may bend. A finer one would absorb much of a faint source.
var finestBackground = [...]float64{1: 6, 2: 3}

// estimateBackground fits the samples that no source reaches. For "auto" it
// takes a plane, unless a smooth surface is clearly better.
func estimateBackground(ctx context.Context, f *field, s source, noise float64, kind string) background {
	if kind == "none" {
		return background{kind: kind, values: make([]float64, len(f.values))}
	}
	d := newDetector(f.forWidth(s.sigma), s, noise)
	lengths := bendingLengths(f, s.sigma, kind)
	flat := func(clear *field) surface { return fitPlane(clear, kind != "constant") }
	finest := func(clear *field) []float64 {
		if len(lengths) == 0 {
			return flat(clear).on(clear)
		}
		return fitSpline(ctx, clear, lengths[0]).on(clear)
	}
	// Each mask gives a better background, and that a better mask.
	ground := background{kind: kind, clear: d.field}
	for round, rounds := 0, 2; round < rounds && ground.clear != nil; round++ {
		values := finest(ground.clear)
		if round == 1 && len(lengths) > 0 && edgeError*d.bends(values) > d.noiseLimit(values) {
			// With so little noise the fit's own error matters, and no source is too faint for the mask.
			lengths, rounds = slices.Insert(lengths, 0, lengths[0]/2), 3
			values = finest(ground.clear)
		}
		ground.clear = d.mask(values)
	}
	clear := ground.clear
	if clear == nil {
		if clear = d.lowerPart(); kind == "auto" {
			lengths = nil
		}
	}

	// Akaike's price of 2 a degree of freedom picks among the smooth surfaces. To
	// beat the plane one must pay twice that, which noise alone rarely does.
	toBeat, isSmooth := squaredResidual(clear, flat(clear)), kind == "smooth"
	var best surface
	var bestScore float64
	for _, length := range lengths {
		candidate := fitSpline(ctx, clear, length)
		squares, price := squaredResidual(clear, candidate), 2*freedom(f, length)*d.noise*d.noise
		if best == nil || squares+price < bestScore {
			best, bestScore = candidate, squares+price
		}
		isSmooth = isSmooth || squares+2*price < toBeat
	}
	if isSmooth {
		ground.kind, ground.values = "smooth", best.on(f)
	} else if ground.values = flat(clear).on(f); kind == "auto" {
		ground.kind = "linear"
	}
	return ground
}

// bendingLengths lists the smooth surfaces to try, finest first. In a frame of
// a few σ there are none, unless one is asked for.
func bendingLengths(f *field, sigma float64, kind string) (lengths []float64) {
	if kind != "auto" && kind != "smooth" {
		return nil
	}
	longest := max(f.extent(0), f.extent(1)) / 5
	for length := finestBackground[f.dim] * sigma; length < longest || lengths == nil && kind == "smooth"; length *= 2 {
		lengths = append(lengths, length)
	}
	return lengths
}

func squaredResidual(f *field, s surface) (sum float64) {
	for i, residual := range f.minus(s.on(f)).values {
		sum += f.counts[i] * residual * residual
	}
	return sum
}

// freedom is about the trace of a smoother that bends over the given length.
func freedom(f *field, length float64) float64 {
	trace := 1.0
	for d := range f.dim {
		trace *= f.extent(d)/(2*math.Sqrt2*length) + 1
	}
	return trace
}
