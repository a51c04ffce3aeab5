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

// Derivatives returns those of a group's polynomial at x + iγ, from order 0 on. It may
// leave out those beyond the given order.
func (f *Field) Derivatives(g Group, x, gamma float64, order int) [5]complex128 {
	r, c := 1/f.radius(g), &f.polynomials[g]
	t := complex((x-f.centre(g))*r, gamma*r)
	// Horner's rule, over and over, leaves the Taylor coefficients.
	var d0, d1, d2, d3, d4 complex128
	for k := terms - 1; k >= 0; k-- {
		if order > 2 {
			d4, d3 = d4*t+d3, d3*t+d2
		}
		if order > 0 {
			d2, d1 = d2*t+d1, d1*t+d0
		}
		d0 = d0*t + complex(c[k], 0)
	}
	return [...]complex128{d0, d1 * complex(r, 0), d2 * complex(2*r*r, 0), d3 * complex(6*r*r*r, 0), d4 * complex(24*r*r*r*r, 0)}
}

// Majorants bounds each derivative of a group's polynomial, and the sum of its absolute
// terms, at any source that belongs in the group.
func (f *Field) Majorants(g Group) [6]float64 {
	r, c := 1/f.radius(g), &f.polynomials[g]
	var d0, d1, d2, d3, d4, d5 float64
	for k := terms - 1; k >= 0; k-- {
		d5, d4, d3, d2, d1, d0 = d5*stray+d4, d4*stray+d3, d3*stray+d2, d2*stray+d1, d1*stray+d0, d0*stray+math.Abs(c[k])
	}
	return [...]float64{d0, d1 * r, d2 * 2 * r * r, d3 * 6 * r * r * r, d4 * 24 * r * r * r * r, d5 * 120 * r * r * r * r * r}
}
