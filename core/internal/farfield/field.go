package farfield

import (
	"math"
	"slices"
)

// Field is Φ(ζ) = Σ q_m/(z_m − ζ), over the samples that are far from ζ's group.
type Field struct {
	sums
	q []float64
}

// NewField returns the field of q = 0.
func (p *Plan) NewField() *Field { return &Field{sums: p.newSums()} }

// Set changes q.
func (f *Field) Set(q []float64) {
	if slices.Equal(f.q, q) {
		return
	}
	f.q = append(f.q[:0], q...)
	clear(f.moments)
	clear(f.masses)
	most := 0
	for g := Group(f.leaves()); int(g) < len(f.moments); g++ {
		first, end := f.samples(g, g)
		addMoments(&f.moments[g], q[first:end], f.positions[first:end], f.centre(g), 1/f.radius(g))
		for _, v := range q[first:end] {
			f.masses[g] += math.Abs(v)
		}
		most = max(most, end-first)
	}
	f.translate(most)
}

// addMoments is a tuned loop: dst[k] += Σ q·s^k for s = (z − centre)·inverse. It takes
// four samples at a time, whose products do not wait for each other.
func addMoments(dst *series, q, zs []float64, centre, inverse float64) {
	for i := 0; i < len(q); i += 4 {
		var v, z [4]float64
		copy(v[:], q[i:])
		for n := copy(z[:], zs[i:]); n < len(z); n++ {
			z[n] = centre
		}
		s0, s1, s2, s3 := (z[0]-centre)*inverse, (z[1]-centre)*inverse, (z[2]-centre)*inverse, (z[3]-centre)*inverse
		v0, v1, v2, v3 := v[0], v[1], v[2], v[3]
		for k := range dst {
			dst[k] += (v0 + v1) + (v2 + v3)
			v0, v1, v2, v3 = v0*s0, v1*s1, v2*s2, v3*s3
		}
	}
}

// Error bounds how far a group's polynomial is from Φ, at any source that belongs in it.
func (f *Field) Error(g Group) float64 { return f.errors[g] }

// Derivatives sets dst[n] to the n-th derivative of a group's polynomial at x + iγ.
func (f *Field) Derivatives(dst []complex128, g Group, x, gamma float64) {
	inverse := 1 / f.radius(g)
	t := complex((x-f.centre(g))*inverse, gamma*inverse)
	clear(dst)
	for _, c := range slices.Backward(f.polynomials[g][:]) {
		for n := len(dst) - 1; n > 0; n-- {
			dst[n] = dst[n]*t + dst[n-1]
		}
		dst[0] = dst[0]*t + complex(c, 0)
	}
	for n, factor := 1, inverse; n < len(dst); n, factor = n+1, factor*inverse*float64(n+1) {
		dst[n] *= complex(factor, 0)
	}
}

// Majorants sets dst[n] to a bound on that derivative, and on the sum of its absolute
// terms, at any source that belongs in the group.
func (f *Field) Majorants(dst []float64, g Group) {
	clear(dst)
	for _, c := range slices.Backward(f.polynomials[g][:]) {
		for n := len(dst) - 1; n > 0; n-- {
			dst[n] = dst[n]*stray + dst[n-1]
		}
		dst[0] = dst[0]*stray + math.Abs(c)
	}
	inverse := 1 / f.radius(g)
	for n, factor := 1, inverse; n < len(dst); n, factor = n+1, factor*inverse*float64(n+1) {
		dst[n] *= factor
	}
}
