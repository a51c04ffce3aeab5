// Package line is the mathematics of a line that has a position x and a width σ:
//
//	a_m(x, u) = Amplitude·(σ₀/σ)^α·f((z_m − x)/σ), with σ = σ₀·exp(Rate·u).
//
// Each built-in general kernel is one such line, or a product of two.
package line

import (
	"math"
	"sort"

	"example.org/spikegrid/core/internal/farfield"
	"example.org/spikegrid/core/internal/vec"
)

// Line is the family a_m, whose profile f is a sum of one or two parts.
type Line struct {
	Positions   []float64 // z; they never decrease, unless the profile is Tanh
	Sigma, Rate float64
	Groups      *farfield.Plan // nil unless [Line.Group] made one
	Staggered   bool           // see [Line.find]

	equalNorm bool // α is ½, not 0
	parts     [2]part
	count     int
}

type part struct {
	*law
	amplitude float64
}

// VariableWidth returns a blend of a Gaussian and a Lorentzian whose norm is the same at every width.
func VariableWidth(positions []float64, widths [2]float64, amplitude, mix float64) Line {
	l := Line{Positions: positions, Sigma: widths[0], Rate: math.Log(widths[1] / widths[0]), equalNorm: true}
	for _, p := range [...]part{{gaussianOfEqualNorm, (1 - mix) * amplitude}, {lorentzianOfEqualNorm, mix * amplitude}} {
		if p.amplitude != 0 {
			l.parts[l.count] = p
			l.count++
		}
	}
	return l
}

// Astigmatic returns the two Gaussians whose product is a spot that widens along
// one axis as it narrows along the other.
func Astigmatic(positions [2][]float64, sigma, stretch, amplitude float64) [2]Line {
	rate := 2 * math.Log(stretch)
	return [2]Line{
		{Positions: positions[0], Sigma: sigma / stretch, Rate: rate, parts: [2]part{{plainGaussian, amplitude}}, count: 1},
		{Positions: positions[1], Sigma: sigma * stretch, Rate: -rate, parts: [2]part{{plainGaussian, 1}}, count: 1},
	}
}

// Neuron returns a tanh whose slope is 1/σ.
func Neuron(positions []float64, slopes [2]float64, amplitude float64) Line {
	return Line{Positions: positions, Sigma: 1 / slopes[0], Rate: math.Log(slopes[0] / slopes[1]), parts: [2]part{{plainTanh, amplitude}}, count: 1}
}

// Box is a range of positions and one of u.
type Box struct{ X, U [2]float64 }

// Side returns the box that spans two axes of the one from lo to hi.
func Side(lo, hi *[3]float64, x, u int) Box {
	return Box{[2]float64{lo[x], hi[x]}, [2]float64{lo[u], hi[u]}}
}

// Width returns σ at u, and the factor (σ₀/σ)^α. Far outside the domain they stop
// changing, so as to stay finite.
func (l *Line) Width(u float64) (sigma, height float64) {
	if l.Rate == 0 {
		return l.Sigma, 1
	}
	growth := math.Exp(vec.Clamp(l.Rate*u, -60, 60))
	if l.equalNorm {
		return l.Sigma * growth, 1 / math.Sqrt(growth)
	}
	return l.Sigma * growth, 1
}

// extremes are the least and greatest σ in a box, and the greatest (σ₀/σ)^α.
type extremes struct{ narrow, wide, height float64 }

func (l *Line) extremes(b *Box) extremes {
	s, h := l.Width(b.U[0])
	if b.U[0] == b.U[1] {
		return extremes{s, s, h}
	}
	t, k := l.Width(b.U[1])
	if s > t {
		return extremes{t, s, k}
	}
	return extremes{s, t, h}
}

// Support returns the samples that matter in a box, and a bound on Σ|a_m| over the
// others, but for what [Line.Far] has of them.
func (l *Line) Support(b Box) (first, end int, tail float64) {
	e := l.extremes(&b)
	first, end, tail = l.support(l.wing(), &b, &e)
	if l.Groups != nil && l.count > 1 {
		_, _, tail = l.support(&l.parts[0], &b, &e)
	}
	return first, end, tail
}

func (l *Line) support(p *part, b *Box, e *extremes) (first, end int, tail float64) {
	switch {
	case p.Profile == Gaussian:
	case l.Groups != nil:
		first, end = l.Groups.Near(l.group(b, e))
		return first, end, 0
	default:
		return 0, len(l.Positions), 0
	}
	reach := gaussianReach * e.wide
	first, end = sort.SearchFloat64s(l.Positions, b.X[0]-reach), sort.SearchFloat64s(l.Positions, b.X[1]+reach)
	return first, end, float64(len(l.Positions)-(end-first)) * p.amplitude * e.height * gaussianCut
}

// ProductSupport is Support for the product of the lines of [Astigmatic], on the domain (x, y, u).
func ProductSupport(lines *[2]Line, lo, hi *[3]float64) (first, end [3]int, tail float64) {
	end[2] = 1
	for d := range lines {
		var beyond float64
		first[d], end[d], beyond = lines[d].Support(Side(lo, hi, d, 2))
		other := &lines[1-d]
		tail += beyond * float64(len(other.Positions)) * other.parts[0].amplitude
	}
	return first, end, tail
}

// batch is how many samples are worked out at a time, on the stack.
const batch = 32

// offsets sets ts to (z − x)/σ for the samples from first on.
func (l *Line) offsets(ts []float64, first int, x, sigma float64) {
	inverse := 1 / sigma
	for i, z := range l.Positions[first:][:len(ts)] {
		ts[i] = (z - x) * inverse
	}
}

// within returns which of n samples from first on a part reaches. In a grouped line
// the Gaussian's reach is much the shorter, and the tail allows for the rest.
func (l *Line) within(p *part, first, n int, x, sigma float64) (from, to int) {
	if l.Groups == nil || p.Profile != Gaussian {
		return 0, n
	}
	near := l.Positions[first:][:n]
	return sort.SearchFloat64s(near, x-gaussianReach*sigma), sort.SearchFloat64s(near, x+gaussianReach*sigma)
}

// Values sets dst[i] to function first+i at (x, u).
func (l *Line) Values(dst []float64, first int, x, u float64) {
	sigma, height := l.Width(u)
	l.offsets(dst, first, x, sigma)
	if l.wing().values(dst, height*l.wing().amplitude); l.count == 1 {
		return
	}
	var room [batch]float64
	p := &l.parts[0]
	for at, end := l.within(p, first, len(dst), x, sigma); at < end; at += batch {
		ts := room[:min(batch, end-at)]
		l.offsets(ts, first+at, x, sigma)
		p.values(ts, height*p.amplitude)
		for i, v := range ts {
			dst[at+i] += v
		}
	}
}

// Jets are the values and two derivatives of a range of functions. If Rate is 0,
// those in u may be nil.
type Jets struct{ Value, X, U, XX, XU, UU []float64 }

// NewJets returns the jets of n functions, all zero.
func NewJets(n int) Jets {
	v := make([]float64, 6*n)
	return Jets{v[:n], v[n : 2*n], v[2*n : 3*n], v[3*n : 4*n], v[4*n : 5*n], v[5*n:]}
}

// AddJets adds the functions from first on at (x, u), with their derivatives, to dst.
func (l *Line) AddJets(dst *Jets, first int, x, u float64) {
	sigma, height := l.Width(u)
	var fs [batch]derivatives
	var room, scratch [batch]float64
	for _, p := range l.parts[:l.count] {
		c, dx, du, alpha := height*p.amplitude, -1/sigma, -l.Rate, p.mixing[0][1][0]
		for at, end := l.within(&p, first, len(dst.Value), x, sigma); at < end; at += batch {
			ts := room[:min(batch, end-at)]
			l.offsets(ts, first+at, x, sigma)
			p.derive(fs[:], ts, scratch[:])
			for i, t := range ts {
				f, m := &fs[i], at+i
				f0, f1, f2 := c*f[0], c*f[1], c*f[2]
				dst.Value[m] += f0
				dst.X[m] += dx * f1
				dst.XX[m] += dx * dx * f2
				if du == 0 {
					continue
				}
				wider, steeper := alpha*f0+t*f1, (alpha+1)*f1+t*f2
				dst.U[m] += du * wider
				dst.XU[m] += dx * du * steeper
				dst.UU[m] += du * du * (alpha*wider + t*steeper)
			}
		}
	}
}
