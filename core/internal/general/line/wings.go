package line

import (
	"math"

	"example.org/spikegrid/core/internal/farfield"
	"example.org/spikegrid/core/internal/vec"
)

// A Lorentzian of half-width γ is γ·Im 1/(z − ζ), with ζ = x + iγ. So what its far
// samples add to a sum is the imaginary part of one analytic function Φ(ζ), for all
// positions and widths, and package farfield has that as a polynomial.

// Group makes the Lorentzian part reach only the samples near it, if there is such a
// part and that pays. The others are then left to [Line.Far] and [Line.Spread].
func (l *Line) Group() {
	if l.wing().Profile == Lorentzian {
		l.Groups = farfield.New(l.Positions, HalfWidth*l.Sigma)
	}
}

// wing returns the part that reaches furthest.
func (l *Line) wing() *part { return &l.parts[l.count-1] }

// Bell returns the line without its Lorentzian part, and whether anything is left.
func (l Line) Bell() (Line, bool) {
	l.count, l.Groups = l.count-1, nil
	return l, l.count > 0
}

// find returns the group of the lines from lo to hi that are at most so wide. A staggered
// line changes its group at other positions and widths. It may then lie a little outside
// its group, which costs the series a digit, and voids the bound on their error.
func (l *Line) find(lo, hi, sigma float64) farfield.Group {
	if l.Staggered {
		lo, hi, sigma = min(lo+sigma/4, max(lo, 1)), min(hi+sigma/4, max(hi, 1)), 0.8*sigma
	}
	return l.Groups.Find(lo, hi, HalfWidth*sigma)
}

func (l *Line) group(b *Box, e *extremes) farfield.Group { return l.find(b.X[0], b.X[1], e.wide) }

// Spread gives the spreader a source.
func (l *Line) Spread(s *farfield.Spreader, x, u, weight float64) {
	sigma, height := l.Width(u)
	s.Add(l.find(x, x, sigma), x, HalfWidth*sigma, weight*l.wing().amplitude*height*HalfWidth*sigma)
}

// Far returns what the far samples of a field add at (x, u): Far[j][i] is the
// derivative of order i in x and j in u, as far as the given order.
func (l *Line) Far(field *farfield.Field, x, u float64, order int) Terms {
	sigma, height := l.Width(u)
	return l.farDerivatives(field, l.find(x, x, sigma), x, sigma, height, order)
}

// farDerivatives differentiates height·γ·Im Φ. The factor grows as γ^½, so each u
// gives Rate·(½ + γ·d/dγ): the law's own mixing for i = 0. And d/dγ is i·d/dζ.
func (l *Line) farDerivatives(field *farfield.Field, g farfield.Group, x, sigma, height float64, order int) (out Terms) {
	p, gamma := l.wing(), HalfWidth*sigma
	phi := field.Derivatives(g, x, gamma, order)
	factor := p.amplitude * height * gamma
	for j := 0; j <= order && factor != 0; j, factor = j+1, factor*l.Rate {
		for i := range order + 1 - j {
			power := complex(factor, 0)
			for k, mix := range p.mixing[0][j][:j+1] {
				out[j][i] += mix * imag(power*phi[i+k])
				power *= complex(0, gamma)
			}
		}
	}
	return out
}

// expandFar adds the far samples to a model.
func (l *Line) expandFar(out *Model, field *farfield.Field, b *Box, f *frame) {
	g := l.group(b, &f.extremes)
	if field.Error(g) == 0 {
		return // no far sample has any weight
	}
	p, gamma := l.wing(), HalfWidth*f.wide
	derivatives := l.farDerivatives(field, g, f.x, f.sigma, f.height, Order)
	most := field.Majorants(g)
	// The factor height·γ is greatest where the line is widest.
	factor := p.amplitude * math.Sqrt(l.Sigma/f.wide) * gamma * (1 + 1e-8)
	out.Remainder += factor * field.Error(g)
	rx, ru := (b.X[1]-b.X[0])/2, (b.U[1]-b.U[0])/2
	du, rate := 1.0, 1.0
	for j := 0; j <= Order+1 && du != 0; j, du, rate = j+1, du*ru/float64(j+1), rate*l.Rate {
		for i, step := 0, du; i+j <= Order+1; i, step = i+1, step*rx/float64(i+1) {
			size, power := 0.0, factor*step*rate
			for k, mix := range p.mixing[0][j][:j+1] {
				size, power = size+mix*power*most[i+k], power*gamma
			}
			if i+j > Order {
				out.Remainder += size
				continue
			}
			out.Terms[j][i] += step * derivatives[j][i]
			out.Rounding += 2 * ownRounding * vec.Epsilon * size
		}
	}
}

// FarNorm bounds the 2-norm of the Lorentzian part over the far samples, in a box.
func (l *Line) FarNorm(b Box) float64 {
	if l.Groups == nil {
		return 0
	}
	e := l.extremes(&b)
	gamma := HalfWidth * e.wide
	return l.wing().amplitude * e.height * gamma * gamma * math.Sqrt(l.Groups.Crowding(l.group(&b, &e)))
}
