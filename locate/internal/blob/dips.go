package blob

import (
	"context"

	"example.org/spikegrid/locate/internal/field"
)

// Dips returns the blobs that go down from the background, and are not just valleys
// between peaks: on both sides of them nearly all samples lie well above their bottom.
func Dips(ctx context.Context, f *field.Field, blobs []Blob, threshold float64) (dips []Blob) {
	const inner, outer = 3, 10 // in σ
	for _, b := range blobs {
		if b.Score > -threshold {
			continue
		}
		if ctx.Err() != nil {
			break
		}
		isDip, bottom := true, field.Quantile(b.values(f, -0.5, 0.5, 0.5), 0.5)
		for _, side := range [][2]float64{{-outer, -inner}, {inner, outer}} {
			values := b.values(f, side[0], side[1], inner)
			isDip = isDip && len(values) >= inner && field.Quantile(values, 0.1) > bottom-b.Height/2
		}
		if isDip {
			dips = append(dips, b)
		}
	}
	return dips
}

// values returns those from one distance to another along x, and within a third along y, all in σ.
func (b Blob) values(f *field.Field, from, to, across float64) (values []float64) {
	for _, i := range b.samples(f, from, to, across) {
		values = append(values, f.Values[i])
	}
	return values
}

func (b Blob) samples(f *field.Field, from, to, across float64) (samples []int) {
	x, y := b.Position[0], b.Position[1]
	box := f.Between([2]float64{x + from*b.Sigma, y - across*b.Sigma}, [2]float64{x + to*b.Sigma, y + across*b.Sigma})
	for row := box.From[1]; row < box.To[1]; row++ {
		for column := box.From[0]; column < box.To[0]; column++ {
			samples = append(samples, row*f.Width()+column)
		}
	}
	return samples
}

// Samples returns those that a blob covers.
func (b Blob) Samples(f *field.Field) []int {
	const radius = 3.5
	return b.samples(f, -radius, radius, radius)
}
