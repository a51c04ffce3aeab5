package background

import (
	"context"
	"math"

	"example.org/spikegrid/locate/internal/banded"
	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/noise"
)

// Fit returns the coefficients of the surface nearest to the values, by weighted least squares.
func (b *Basis) Fit(values, weights []float64) []float64 {
	across, down := b.axes[0], b.axes[1]
	var normal banded.Matrix
	normal.Reset(b.Len(), (down.order-1)*across.count+across.order-1)
	sums := make([]float64, b.Len())
	// Each row is summed by itself, and then spread over the functions of the other axis.
	rowSums, rowNormal := make([]float64, across.count+3), make([][4]float64, across.count+3)
	for y, top := range down.first {
		clear(rowSums)
		clear(rowNormal)
		start := y * len(across.first)
		across.sum(values[start:], weights[start:], rowSums, rowNormal)
		for k, wk := range down.weights[y][:down.order] {
			for j := range across.count {
				i := (top+k)*across.count + j
				sums[i] += wk * rowSums[j]
				for l, wl := range down.weights[y][:k+1] {
					for other := max(j-across.order+1, 0); other < min(j+across.order, across.count); other++ {
						if column := (top+l)*across.count + other; column <= i {
							*normal.At(i, column) += wk * wl * rowNormal[max(j, other)][max(j-other, other-j)]
						}
					}
				}
			}
		}
	}
	b.steady(&normal)
	normal.Factor()
	normal.Solve(sums)
	return sums
}

// sum adds a row to the normal equations along the axis. Entry [j][k] pairs functions j and j − k.
func (a axis) sum(values, weights, sums []float64, normal [][4]float64) {
	for x, first := range a.first {
		f, s, n := &a.weights[x], sums[first:first+4], normal[first:first+4]
		w0, w1, v := weights[x]*f[0], weights[x]*f[1], values[x]
		s[0], s[1] = s[0]+w0*v, s[1]+w1*v
		n[0][0], n[1][0], n[1][1] = n[0][0]+w0*f[0], n[1][0]+w1*f[1], n[1][1]+w1*f[0]
		if a.order > 2 {
			w2, w3 := weights[x]*f[2], weights[x]*f[3]
			s[2], s[3] = s[2]+w2*v, s[3]+w3*v
			n[2][0], n[2][1], n[2][2] = n[2][0]+w2*f[2], n[2][1]+w2*f[1], n[2][2]+w2*f[0]
			n[3][0], n[3][1], n[3][2], n[3][3] = n[3][0]+w3*f[3], n[3][1]+w3*f[2], n[3][2]+w3*f[1], n[3][3]+w3*f[0]
		}
	}
}

// steady ties a spline's neighbouring coefficients together, too weakly to matter
// but where samples are absent. Of a plane it drops the product of x and y.
func (b *Basis) steady(normal *banded.Matrix) {
	if b.Kind == Linear && b.Len() == 4 {
		*normal.At(3, 3) = 0
	}
	if b.Kind != Smooth {
		return
	}
	tie, width := 0.0, b.axes[0].count
	for i := range normal.N {
		tie += 1e-10 * *normal.At(i, i) / float64(normal.N)
	}
	join := func(i, j int) {
		*normal.At(i, i) += tie
		*normal.At(j, j) += tie
		*normal.At(i, j) -= tie
	}
	for i := range normal.N {
		if i%width > 0 {
			join(i, i-1)
		}
		if i >= width {
			join(i, i-width)
		}
	}
}

// Beneath returns the coefficients of a surface that passes under sources of
// about the width sigma, or through them if they have both signs. It needs no fit
// of the sources, and is rough where they crowd.
func Beneath(ctx context.Context, f *field.Field, form Form, model noise.Model, sigma float64, signed bool) []float64 {
	// Bins make it cheap, and faint sources plain.
	shortest := len(f.Axes[0])
	if f.Dim == 2 {
		shortest = min(shortest, len(f.Axes[1]))
	}
	coarse, counts := f.Binned(max(min(int(sigma*float64(2*f.Dim-1)+0.5), shortest/(4*max(form.Intervals[0], form.Intervals[1])+12)), 1))
	for d, axis := range coarse.Axes {
		// The outer bins stand for the ends, so that the knots are the field's.
		axis[0], axis[len(axis)-1] = f.Axes[d][0], f.Axes[d][len(f.Axes[d])-1]
	}
	basis, weights, surface := NewBasis(coarse, form), make([]float64, len(counts)), make([]float64, len(counts))
	copy(weights, counts)
	var coefficients []float64
	for range 12 {
		if coefficients = basis.Fit(coarse.Values, weights); ctx.Err() != nil {
			break
		}
		clear(surface)
		basis.Add(surface, coefficients, 1)
		change, total := 0.0, 0.0
		for j, count := range counts {
			above, w := coarse.Values[j]-surface[j], count
			if above > 0 || signed {
				// Cauchy's weight, at half for a bin that is 2.5 deviations off.
				w /= 1 + above*above*count/(6*model.Variance(surface[j]))
			}
			change, total, weights[j] = change+math.Abs(w-weights[j]), total+w, w
		}
		if change < 0.02*total {
			break
		}
	}
	return coefficients
}
