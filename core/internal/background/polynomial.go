package background

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/twofold"
)

// MaxDegree is that of a polynomial background.
const MaxDegree = 3

// Exponents lists a polynomial's terms by degree, and then first axis first.
func Exponents(axes, degree int) (exponents [][3]int) {
	for sum := range degree + 1 {
		for i := sum; i >= 0; i-- {
			for j := sum - i; j >= 0; j-- {
				if k := sum - i - j; (j == 0 || axes > 1) && (k == 0 || axes > 2) {
					exponents = append(exponents, [3]int{i, j, k})
				}
			}
		}
	}
	return exponents
}

// polynomial is documented in the powers of u = 2z − 1. It works in those of
// t = (z − centre)/half, which stay apart however closely the samples cluster.
type polynomial struct {
	exponents [][3]int
	axes      [3]axis
}

type axis struct {
	positions    []float64
	centre, half float64
	distinct     int // positions that have a sample present, counted up to MaxDegree + 1
}

// Polynomial returns the terms up to a degree, for the samples' positions along each axis.
func Polynomial(s Samples, positions [][]float64, degree int) Terms {
	p := &polynomial{exponents: Exponents(len(positions), degree)}
	present := [3][]bool{make([]bool, s.Size[0]), make([]bool, s.Size[1]), make([]bool, s.Size[2])}
	for row := range s.Size[1] * s.Size[2] {
		some := false
		for i := range present[0] {
			if s.trust(row*s.Size[0]+i) != 0 {
				present[0][i], some = true, true
			}
		}
		if some {
			present[1][row%s.Size[1]], present[2][row/s.Size[1]] = true, true
		}
	}
	for d := range p.axes {
		along := []float64{0}
		if d < len(positions) {
			along = positions[d]
		}
		p.axes[d] = centred(along, present[d])
	}
	return p
}

func centred(positions []float64, present []bool) axis {
	var seen []float64
	lo, hi := math.Inf(1), math.Inf(-1)
	for i, z := range positions {
		if !present[i] {
			continue
		}
		lo, hi = min(lo, z), max(hi, z)
		if len(seen) <= MaxDegree && !slices.Contains(seen, z) {
			seen = append(seen, z)
		}
	}
	a := axis{positions: positions, half: 1, distinct: len(seen)}
	if lo < hi {
		// A power of two divides exactly. Missing samples may lie far outside, and their powers must stay finite.
		_, exponent := math.Frexp(max((hi-lo)/2, 1e-30))
		a.centre, a.half = (lo+hi)/2, math.Ldexp(1, exponent)
	}
	return a
}

func (p *polynomial) count() int    { return len(p.exponents) }
func (p *polynomial) constant() int { return 0 }

func (p *polynomial) column(k int) []float64 {
	var positions [][]float64
	for d, a := range p.axes {
		if p.exponents[k][d] >= a.distinct {
			return nil // on n positions, the lower powers span the nth
		}
		positions = append(positions, a.positions)
	}
	return Power(positions, p.exponents[k], func(d int, z float64) float64 { return (z - p.axes[d].centre) / p.axes[d].half })
}

// Power returns a product of powers of each axis's variable, at every sample.
func Power(positions [][]float64, exponents [3]int, variable func(axis int, z float64) float64) []float64 {
	column := []float64{1}
	for d, along := range positions {
		if len(along) == 1 && exponents[d] == 0 {
			continue
		}
		grown := make([]float64, len(column)*len(along))
		for i, z := range along {
			power := 1.0
			for range exponents[d] {
				power *= variable(d, z)
			}
			floats.ScaleTo(grown[i*len(column):][:len(column)], power, column)
		}
		column = grown
	}
	return column
}

func (p *polynomial) factors(k, m int) (factors []twofold.Number) {
	for d, a := range p.axes {
		for range p.exponents[k][d] {
			factors = append(factors, twofold.Sum(a.positions[m%len(a.positions)], -a.centre), twofold.Number{Hi: 1 / a.half})
		}
		m /= len(a.positions)
	}
	return factors
}

// recipe expands t = (u + 1 − 2·centre)/(2·half) by the binomial theorem.
func (p *polynomial) recipe(k int) []float64 {
	binomial := [MaxDegree + 1][MaxDegree + 1]float64{{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}}
	recipe := make([]float64, len(p.exponents))
	for l, lower := range p.exponents {
		recipe[l] = 1
		for d, a := range p.axes {
			n, i := p.exponents[k][d], lower[d]
			recipe[l] *= binomial[n][i] * math.Pow(1-2*a.centre, float64(max(n-i, 0))) / math.Pow(2*a.half, float64(n))
		}
	}
	return recipe
}

// evaluate reduces the polynomial to one in u for each row, and uses Horner's rule along it.
func (p *polynomial) evaluate(coefficients []float64, visit func(int, twofold.Number, float64)) {
	degree, m := p.exponents[len(p.exponents)-1], 0
	top := degree[0] + degree[1] + degree[2]
	for _, z := range p.axes[2].positions {
		for _, y := range p.axes[1].positions {
			var row [MaxDegree + 1]twofold.Number
			var sizes [MaxDegree + 1]float64
			for k, e := range p.exponents {
				term := twofold.Number{Hi: coefficients[k]}
				for range e[1] {
					term = term.Mul(twofold.Sum(2*y, -1))
				}
				for range e[2] {
					term = term.Mul(twofold.Sum(2*z, -1))
				}
				row[e[0]], sizes[e[0]] = row[e[0]].Add(term), sizes[e[0]]+math.Abs(term.Hi)
			}
			for _, x := range p.axes[0].positions {
				u, value, size := twofold.Sum(2*x, -1), row[top], sizes[top]
				for i := top - 1; i >= 0; i-- {
					value, size = value.Mul(u).Add(row[i]), size*math.Abs(u.Hi)+sizes[i]
				}
				visit(m, value, size)
				m++
			}
		}
	}
}
