// Package blob yields the bumps of a field at every scale, each with a rough
// width. They start the survey's fit, before anything is known of the sources.
package blob

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/field"
)

// Blob is a summit, over position and scale, of a difference of two blurs.
type Blob struct {
	Position      [2]float64
	Sigma, Height float64
	Score         float64 // in standard deviations, with the sign of Height
}

// Search says what counts as a blob.
type Search struct {
	Threshold float64 // on the score's size
	Widest    float64
	// Variance is that of the noise under a blob of some height at a sample.
	Variance func(sample int, height float64) float64
}

// level is the difference between two blurs, on every step-th sample.
type level struct {
	values      []float64
	width, step int
	from, to    float64 // the blurs' variances, in squared samples
}

// Find returns the blobs of both signs, the clearest first.
func Find(ctx context.Context, f *field.Field, s Search) (blobs []Blob) {
	levels := pyramid(ctx, f, s.Widest)
	for j := 0; j+1 < len(levels) && ctx.Err() == nil; j++ {
		l := levels[j]
		gain := l.noiseGain(f.Dim)
		for i, v := range l.values {
			if !l.isSummit(i) {
				continue
			}
			x, y := i%l.width*l.step, i/l.width*l.step
			sample := y*f.Width() + x
			if v*v < s.Threshold*s.Threshold*gain*s.Variance(sample, math.Inf(1)) {
				continue
			}
			sigma, ok := widthAt(levels, j, x, y, f.Dim)
			height := v / l.response(sigma, f.Dim)
			score := v / math.Sqrt(gain*s.Variance(sample, height))
			if ok && math.Abs(score) >= s.Threshold {
				blobs = append(blobs, Blob{f.At(sample), sigma * f.StepAt(x, sigma), height, score})
			}
		}
	}
	slices.SortStableFunc(blobs, func(a, b Blob) int { return cmp.Compare(math.Abs(b.Score), math.Abs(a.Score)) })
	return blobs
}

// pyramid doubles the blur's variance from level to level, and drops every other sample when the blur allows.
func pyramid(ctx context.Context, f *field.Field, widest float64) (levels []level) {
	blurred, width, step, variance := slices.Clone(f.Values), f.Width(), 1, 0.0
	for variance < 4*widest*widest && width > 1 && ctx.Err() == nil {
		l := level{slices.Clone(blurred), width, step, variance, max(2*variance, 0.5)}
		field.Soften(blurred, width, int(2*(l.to-l.from))/(step*step))
		for i, v := range blurred {
			l.values[i] -= v
		}
		if levels, variance = append(levels, l), l.to; variance == float64(4*step*step) {
			halved := blurred[:0]
			for start := 0; start < len(blurred); start += 2 * width {
				for x := 0; x < width; x += 2 {
					halved = append(halved, blurred[start+x])
				}
			}
			blurred, width, step = halved, (width+1)/2, 2*step
		}
	}
	return levels
}

func (l level) isSummit(i int) bool {
	v, x := l.values[i], i%l.width
	for row := i - l.width; row <= i+l.width; row += l.width {
		if row < 0 || row >= len(l.values) {
			continue
		}
		for j := row - min(x, 1); j <= row+min(l.width-1-x, 1); j++ {
			if beyond := (l.values[j] - v) * v; beyond > 0 || beyond == 0 && j < i {
				return false
			}
		}
	}
	return v != 0
}

// scale is the σ of the Gaussian for which this level stands out most among them.
func (l level) scale() float64 { return math.Sqrt(max(l.from, 0.25) * math.Sqrt2) }

// widthAt finds the scale at which the levels peak above a sample, if that is near level j's.
func widthAt(levels []level, j, x, y, dim int) (sigma float64, ok bool) {
	strength := func(l level) float64 {
		column, row := min((x+l.step/2)/l.step, l.width-1), min((y+l.step/2)/l.step, len(l.values)/l.width-1)
		// The power of the scale puts the peak at a Gaussian's own σ.
		v := l.values[row*l.width+column] * math.Pow(l.scale(), float64(dim-2)/2)
		if l.from == 0 {
			v /= 2 // this level spans two octaves of variance
		}
		return v
	}
	here := strength(levels[j])
	finer, coarser := 0.5, strength(levels[j+1])/here
	if j > 0 {
		finer = strength(levels[j-1]) / here
	}
	if finer >= 1 || coarser > 1 {
		return levels[j].scale(), false
	}
	return levels[j].scale() * math.Pow(math.Sqrt2, (coarser-finer)/(2*(2-finer-coarser))), true
}

// response is the level's value at the summit of a Gaussian of height 1.
func (l level) response(sigma float64, dim int) float64 {
	left := func(variance float64) float64 { return math.Pow(sigma*sigma/(sigma*sigma+variance), float64(dim)/2) }
	return left(l.from) - left(l.to)
}

// noiseGain is the level's variance under white noise of variance 1.
func (l level) noiseGain(dim int) float64 {
	// The inner product of two binomial filters is the centre of their convolution.
	product := func(a, b float64) float64 {
		passes := 2 * (a + b)
		if passes > 1e4 {
			return math.Pow(math.Pi*passes, -float64(dim)/2)
		}
		all, _ := math.Lgamma(2*passes + 1)
		half, _ := math.Lgamma(passes + 1)
		return math.Exp(float64(dim) * (all - 2*half - passes*math.Log(4)))
	}
	return product(l.from, l.from) + product(l.to, l.to) - 2*product(l.from, l.to)
}
