package locate

import (
	"context"
	"math"
	"slices"
)

// surface is a function that can be sampled on any field's grid.
type surface interface {
	on(f *field) []float64
}

// plane has the height level at centre.
type plane struct {
	centre, slope [2]float64
	level         float64
}

// fitPlane fits a plane by least squares, or a level one.
func fitPlane(f *field, sloped bool) (p plane) {
	total := 0.0
	for i, count := range f.counts {
		at := f.at(i)
		total, p.level = total+count, p.level+count*f.values[i]
		p.centre[0], p.centre[1] = p.centre[0]+count*at[0], p.centre[1]+count*at[1]
	}
	p.level, p.centre = p.level/total, [2]float64{p.centre[0] / total, p.centre[1] / total}
	if !sloped {
		return p
	}
	normal, right := make([]float64, 4), make([]float64, 2)
	for i, count := range f.counts {
		at := f.at(i)
		dx, dy, dv := at[0]-p.centre[0], at[1]-p.centre[1], f.values[i]-p.level
		normal[0], normal[1], normal[3] = normal[0]+count*dx*dx, normal[1]+count*dx*dy, normal[3]+count*dy*dy
		right[0], right[1] = right[0]+count*dx*dv, right[1]+count*dy*dv
	}
	if slope, ok := solveDamped(normal, right, 1e-14); ok {
		p.slope = [2]float64(slope)
	}
	return p
}

func (p plane) on(f *field) []float64 {
	values := make([]float64, 0, len(f.values))
	for _, y := range f.axes[1] {
		for _, x := range f.axes[0] {
			values = append(values, p.level+p.slope[0]*(x-p.centre[0])+p.slope[1]*(y-p.centre[1]))
		}
	}
	return values
}

// spline is a plane plus cubic B-splines on a square lattice of knots.
type spline struct {
	plane
	dim          int
	spacing      float64
	size         [2]int
	coefficients []float64
}

// fitSpline fits a thin-plate smoother that bends over the given length. It
// carries on smoothly across missing samples.
func fitSpline(ctx context.Context, f *field, length float64) *spline {
	// Far-flung samples must not ask for more knots than there are samples.
	s := &spline{plane: fitPlane(f, true), dim: f.dim, size: [2]int{1, 1}}
	s.spacing = max(length, f.extent(0)/float64(len(f.axes[0])))
	for d := range f.dim {
		s.size[d] = int((f.axes[d][len(f.axes[d])-1]+length)/s.spacing) + 4
	}
	s.coefficients = make([]float64, s.size[0]*s.size[1])
	// A knot with no sample missing has the mass spacing^dim, and the passes together match it.
	const passes = 3
	stiffness := passes * math.Pow(s.spacing, float64(f.dim))
	mass := s.gather(f, f.counts)

	// One pass flattens hills, and more so with the mass lumped on the diagonal.
	// Smoothing what it leaves, and adding that, restores them (Tukey's twicing).
	for range passes {
		residual := f.minus(s.on(f)).values
		for i, count := range f.counts {
			residual[i] *= count
		}
		right := s.gather(f, residual)
		addScaled(s.coefficients, 1, conjugateGradients(ctx, right, func(dst, z []float64) {
			for k := range dst {
				dst[k] = mass[k] * z[k]
			}
			s.addBending(dst, stiffness, z)
		}))
	}
	return s
}

// basis returns the first knot that reaches x along an axis, and the weights from it on.
func (s *spline) basis(d int, x float64) (first int, weights [4]float64, n int) {
	if d >= s.dim {
		return 0, [4]float64{1}, 1
	}
	first = min(int(x/s.spacing), s.size[d]-4)
	t := x/s.spacing - float64(first)
	u := 1 - t
	return first, [4]float64{u * u * u / 6, 2.0/3 - t*t*(1-t/2), 2.0/3 - u*u*(1-u/2), t * t * t / 6}, 4
}

// eachRow visits the rows of a field with the bases along both axes.
func (s *spline) eachRow(f *field, visit func(y, top int, rowWeights []float64, firsts []int, weights [][4]float64)) {
	firsts, weights := make([]int, len(f.axes[0])), make([][4]float64, len(f.axes[0]))
	for i, x := range f.axes[0] {
		firsts[i], weights[i], _ = s.basis(0, x)
	}
	for y, at := range f.axes[1] {
		top, rowWeights, n := s.basis(1, at)
		visit(y, top, rowWeights[:n], firsts, weights)
	}
}

func (s *spline) knotRow(values []float64, row int) []float64 {
	return values[row*s.size[0]:][:s.size[0]]
}

func (s *spline) on(f *field) []float64 {
	values, line := s.plane.on(f), make([]float64, s.size[0])
	s.eachRow(f, func(y, top int, rowWeights []float64, firsts []int, weights [][4]float64) {
		clear(line)
		for k, weight := range rowWeights {
			addScaled(line, weight, s.knotRow(s.coefficients, top+k))
		}
		for x, first := range firsts {
			values[y*len(firsts)+x] += dot(weights[x][:], line[first:first+4])
		}
	})
	return values
}

// gather is the transpose of sampling the B-splines.
func (s *spline) gather(f *field, values []float64) []float64 {
	sums, line := make([]float64, len(s.coefficients)), make([]float64, s.size[0])
	s.eachRow(f, func(y, top int, rowWeights []float64, firsts []int, weights [][4]float64) {
		clear(line)
		for x, first := range firsts {
			addScaled(line[first:first+4], values[y*len(firsts)+x], weights[x][:])
		}
		for k, weight := range rowWeights {
			addScaled(s.knotRow(sums, top+k), weight, line)
		}
	})
	return sums
}

// addBending adds a multiple of the gradient of ½Σ(z_xx² + 2z_xy² + z_yy²).
func (s *spline) addBending(dst []float64, factor float64, z []float64) {
	width := s.size[0]
	bend := func(k, step int) {
		second := factor * (z[k-step] - 2*z[k] + z[k+step])
		dst[k-step], dst[k], dst[k+step] = dst[k-step]+second, dst[k]-2*second, dst[k+step]+second
	}
	for y := range s.size[1] {
		for x := range width {
			k := y*width + x
			if x > 0 && x+1 < width {
				bend(k, 1)
			}
			if y > 0 && y+1 < s.size[1] {
				bend(k, width)
			}
			if x > 0 && y > 0 {
				twist := 2 * factor * (z[k] - z[k-1] - z[k-width] + z[k-width-1])
				dst[k], dst[k-1] = dst[k]+twist, dst[k-1]-twist
				dst[k-width], dst[k-width-1] = dst[k-width]-twist, dst[k-width-1]+twist
			}
		}
	}
}

// conjugateGradients solves a positive definite system to two digits.
func conjugateGradients(ctx context.Context, right []float64, apply func(dst, z []float64)) []float64 {
	const mostSteps = 300
	solution, image := make([]float64, len(right)), make([]float64, len(right))
	residual, direction := right, slices.Clone(right)
	squares := dot(residual, residual)
	goal := 1e-5 * squares
	for step := 0; step < mostSteps && squares > goal && ctx.Err() == nil; step++ {
		apply(image, direction)
		curvature := dot(direction, image)
		if !(curvature > 0) {
			break
		}
		addScaled(solution, squares/curvature, direction)
		addScaled(residual, -squares/curvature, image)
		previous := squares
		squares = dot(residual, residual)
		for k, r := range residual {
			direction[k] = r + squares/previous*direction[k]
		}
	}
	return solution
}
