package farfield

import (
	"math"
	"slices"
)

// Spreader adds up Im weight/(z − ζ) at each sample z, over the sources that are far
// from it. It is the transpose of a [Field].
type Spreader struct {
	sums
	count int
}

// NewSpreader returns a spreader without sources.
func (p *Plan) NewSpreader() *Spreader { return &Spreader{sums: p.newSums()} }

// Add takes in the source x + iγ, as one of a group.
func (s *Spreader) Add(g Group, x, gamma, weight float64) {
	if g < 4 {
		return // every sample is near
	}
	inverse := 1 / s.radius(g)
	t, power := complex((x-s.centre(g))*inverse, gamma*inverse), complex(weight, 0)
	for k := range s.moments[g] {
		s.moments[g][k] += imag(power)
		power *= t
	}
	s.masses[g] += math.Abs(weight)
	s.count++
}

// Flush adds the sums to dst and forgets the sources. It returns a bound on the 2-norm of the error.
func (s *Spreader) Flush(dst []float64) float64 {
	if s.count == 0 {
		return 0
	}
	s.translate(s.count)
	squares := 0.0
	for g := Group(s.leaves()); int(g) < len(s.moments); g++ {
		first, end := s.samples(g, g)
		// With the roles of z and ζ swapped, the kernel changes its sign.
		subtractValues(dst[first:end], &s.polynomials[g], s.positions[first:end], s.centre(g), 1/s.radius(g))
		squares += float64(end-first) * s.errors[g] * s.errors[g]
	}
	clear(s.moments)
	clear(s.masses)
	s.count = 0
	return math.Sqrt(squares) * (1 + 1e-8)
}

// subtractValues is a tuned loop: dst[i] −= the polynomial at (zs[i] − centre)·inverse,
// by Horner's rule for four samples at a time.
func subtractValues(dst []float64, polynomial *series, zs []float64, centre, inverse float64) {
	for i := 0; i < len(dst); i += 4 {
		z := [4]float64{centre, centre, centre, centre}
		n := copy(z[:], zs[i:])
		s0, s1, s2, s3 := (z[0]-centre)*inverse, (z[1]-centre)*inverse, (z[2]-centre)*inverse, (z[3]-centre)*inverse
		var v0, v1, v2, v3 float64
		for _, c := range slices.Backward(polynomial[:]) {
			v0, v1, v2, v3 = v0*s0+c, v1*s1+c, v2*s2+c, v3*s3+c
		}
		for k, v := range []float64{v0, v1, v2, v3}[:n] {
			dst[i+k] -= v
		}
	}
}
