package farfield

import (
	"math"
	"sync"

	"example.org/spikegrid/core/internal/lanes"
	"example.org/spikegrid/core/internal/vec"
)

// terms is the length of a series. Each gains a factor of about 3, so the last is
// at 1e-12: about what the rounding of all the steps may come to.
const terms = 26

// stray is how far from its group's centre a source may be, in radii: it is up to
// 2/margin of a radius off the line, and √(1 + (1/6)²) is below this.
const stray = 1.014

// series holds a group's moments Σ weight·s^k, or the coefficients of a polynomial
// in s, where s runs from −1 to 1 over the group.
type series = [terms]float64

// matrix is stored by columns.
type matrix [terms * terms]float64

// addTo adds factor·m·x to dst.
func (m *matrix) addTo(dst *series, factor float64, x *series) {
	var product series
	lanes.Sum(product[:], m[:], terms, x[:])
	for l, v := range product {
		dst[l] += factor * v
	}
}

// translations are the same for all groups, since s is scaled.
type translations struct {
	up, down [2]matrix // moments to the parent's, and a polynomial to a half's; by half

	// across turns the moments of the group so many further on, plus 3, into a
	// polynomial for radius·Σ weight/(z − ζ). loss bounds the error per unit of
	// weight that the cut makes, and size the terms.
	across     [7]matrix
	loss, size [7]float64
}

var tables = sync.OnceValue(func() *translations {
	var choose [2 * terms][2 * terms]float64
	for n := range choose {
		choose[n][0] = 1
		for k := 1; k <= n; k++ {
			choose[n][k] = choose[n-1][k-1] + choose[n-1][k]
		}
	}
	t := new(translations)
	for k := range terms {
		for l := range k + 1 { // the parent's s is (s ∓ 1)/2
			c := math.Ldexp(choose[k][l], -k)
			t.up[0][l*terms+k], t.up[1][l*terms+k] = c*float64(1-(k-l)%2*2), c
			t.down[0][k*terms+l], t.down[1][k*terms+l] = t.up[0][l*terms+k], c
		}
	}
	for _, offset := range []int{-3, -2, 2, 3} {
		// 1/(D + s − t) = Σ C(k + l, k)·(−s)^k·t^l/D^(k+l+1). Summed over all of one index,
		// the other's terms are a geometric series.
		d := float64(2 * offset)
		for l := range terms {
			for k := range terms {
				t.across[offset+3][k*terms+l] = choose[k+l][k] * float64(1-k%2*2) / math.Pow(d, float64(k+l+1))
			}
		}
		d = math.Abs(d)
		t.size[offset+3] = 1 / (d - 1 - stray)
		t.loss[offset+3] = (math.Pow(stray/(d-1), terms) + math.Pow(1/(d-stray), terms)) * t.size[offset+3]
	}
	return t
})

// sums carries weights from the groups that hold them to all that are far from those.
type sums struct {
	*Plan
	moments, polynomials []series
	masses               []float64 // Σ|weight|
	errors               []float64 // of each polynomial
}

func (p *Plan) newSums() sums {
	n := 2 * p.leaves()
	return sums{p, make([]series, n), make([]series, n), make([]float64, n), make([]float64, n)}
}

// translate sets each group's polynomial to Σ weight/(z − ζ) over the z far from it, as
// a function of ζ. A moment is a sum of at most so many weights.
func (s *sums) translate(additions int) {
	t := tables()
	for g := len(s.moments) - 1; g >= 8; g-- {
		if s.masses[g] != 0 {
			t.up[g&1].addTo(&s.moments[g/2], 1, &s.moments[g])
			s.masses[g/2] += s.masses[g]
		}
	}
	rounding := float64(additions+(2*s.depth+4)*(terms+4)+64) * vec.Epsilon
	s.downward(func(g Group) {
		if s.polynomials[g], s.errors[g] = (series{}), s.errors[g/2]; s.errors[g] != 0 {
			t.down[g&1].addTo(&s.polynomials[g], 1, &s.polynomials[g/2])
		}
	}, func(g, other Group, offset int) {
		if mass, inverse := s.masses[other], 1/s.radius(g); mass != 0 {
			t.across[offset+3].addTo(&s.polynomials[g], inverse, &s.moments[other])
			s.errors[g] += mass*inverse*(t.loss[offset+3]+rounding*t.size[offset+3])*(1+1e-6) + math.SmallestNonzeroFloat64
		}
	})
}
