package line

import (
	"math"
	"sort"

	"example.org/spikegrid/core/internal/farfield"
	"example.org/spikegrid/core/internal/vec"
)

// Terms is a polynomial of degree [Order]: Terms[j][i] goes with x^i·u^j, in
// variables that run from −1 to 1 over a box.
type Terms [Order + 1][Order + 1]float64

// Model is a Taylor model of a sum Σ q_m·a_m over a box.
type Model struct {
	Terms
	Remainder float64 // bounds what Terms miss of the samples in the support
	Blur      float64 // the part of it that they miss at the centre too
	Rounding  float64 // bounds what rounding has done to them
	Norm      float64 // bounds ‖a‖₂ over those samples
	Tail      float64 // bounds Σ|a_m| over the others
	Samples   int     // that were summed
}

// frame is what turns the F_ij of a law into Taylor terms over one box.
type frame struct {
	x, sigma, height float64 // at the centre
	extremes
	dx, du [Order + 2]float64 // (−radius/σ)^i/i! at the centre, and (−Rate·radius)^j/j!
	rest   [Order + 2]float64 // by i: the factor of sup|F_ij| in Lagrange's remainder
	reach  float64            // the radius along x, in units of the least σ
}

func (l *Line) frame(b *Box) (f frame) {
	f.x, f.extremes = (b.X[0]+b.X[1])/2, l.extremes(b)
	f.sigma, f.height = l.Width((b.U[0] + b.U[1]) / 2)
	rx, ru := (b.X[1]-b.X[0])/2, (b.U[1]-b.U[0])/2
	f.reach = rx / f.narrow
	f.dx[0], f.du[0], f.rest[0] = 1, 1, f.extremes.height
	sx, su := -rx/f.sigma, -l.Rate*ru
	for n := 1; n < len(f.dx); n++ {
		inverse := 1 / float64(n)
		f.dx[n], f.du[n], f.rest[n] = f.dx[n-1]*sx*inverse, f.du[n-1]*su*inverse, f.rest[n-1]*f.reach*inverse
	}
	for i := range f.rest {
		f.rest[i] *= math.Abs(f.du[Order+1-i])
	}
	return f
}

// remainder bounds what the Taylor polynomial misses of a function with this envelope.
func (f *frame) remainder(e *envelope) float64 {
	r, s := &f.rest, &e.sup
	return r[0]*s[0][5] + r[1]*s[1][4] + r[2]*s[2][3] + r[3]*s[3][2] + r[4]*s[4][1] + r[5]*s[5][0]
}

// addTerms adds c times the Taylor terms of a sum whose moments[k][i] is Σ q·t^k·f⁽ⁱ⁺ᵏ⁾(t).
func (f *frame) addTerms(dst, moments *Terms, l *law, c float64) {
	for i := range Order + 1 {
		for j := range Order + 1 - i {
			sum := 0.0
			for k, mix := range l.mixing[i][j][:j+1] {
				sum += mix * moments[k][i]
			}
			dst[j][i] += c * f.height * f.dx[i] * f.du[j] * sum
		}
	}
}

// spread is the sum of the absolute factors by which addTerms takes the moments,
// but for the constant term.
func (f *frame) spread(l *law) (sum float64) {
	for i := range Order + 1 {
		for j := max(1-i, 0); i+j <= Order; j++ {
			sum += math.Abs(f.dx[i]*f.du[j]) * l.mixed[i][j]
		}
	}
	return f.height * sum
}

// ownRounding is the error of one function's terms, in roundoffs of their size.
const ownRounding = 256

// faintShare is how much of the remainder the samples that are left out may add to it.
const faintShare = 0.02

// Expand returns the model of Σ q_m·a_m over a box. Only its remainder ignores
// cancellation in q. Where a constant bounds the sum better, Terms are zero. A
// grouped line needs the far field of q.
func (l *Line) Expand(out *Model, q []float64, far *farfield.Field, b Box) {
	*out = Model{}
	f := l.frame(&b)
	for i := range l.count {
		p := &l.parts[i]
		first, end, tail := l.support(p, &b, &f.extremes)
		out.Tail, out.Samples = out.Tail+tail, out.Samples+end-first
		l.expandPart(out, p, q, first, end, &b, &f)
	}
	if l.Groups != nil {
		l.expandFar(out, far, &b, &f)
	}
}

func (l *Line) expandPart(out *Model, p *part, q []float64, first, end int, b *Box, f *frame) {
	// The envelopes are constant on a bin, so the samples of each are taken together.
	var mass, count [bins]float64
	inverse, radius, last := 1/f.wide, (b.X[1]-b.X[0])/2*(1+1e-12), 0
	for m, z := range l.Positions[first:end] {
		beyond := math.Abs(z-f.x) - radius
		k := bin((beyond + math.Abs(beyond)) / 2 * inverse)
		mass[k] += math.Abs(q[first+m])
		count[k]++
		last = max(last, k)
	}
	var flat, remainder, squares, valueSize, termSize float64
	for k, table := 0, p.envelopes(); k <= last; k++ {
		if e := &table[k]; count[k] > 0 {
			flat, squares = flat+mass[k]*e.sup[0][0], squares+count[k]*e.sup[0][0]*e.sup[0][0]
			remainder += mass[k] * f.remainder(e)
			valueSize, termSize = valueSize+mass[k]*e.valueSize, termSize+mass[k]*e.termSize
		}
	}
	c := p.amplitude * (1 + 1e-8) // for the rounding of these sums
	out.Norm += c * f.extremes.height * math.Sqrt(squares)
	if flat *= f.extremes.height; !(remainder < flat) {
		out.Remainder, out.Blur = out.Remainder+c*flat, out.Blur+c*flat
		return
	}
	if p.Profile == Gaussian {
		// On all but small boxes, the outer samples add less than the remainder does.
		faint := 0.0
		for table := p.envelopes(); last > 0 && faint+mass[last]*table[last].sup[0][0] < faintShare*remainder; last-- {
			faint += mass[last] * table[last].sup[0][0]
		}
		if faint > 0 {
			near, reach := l.Positions[first:end], radius+binStart(last+1)*f.wide*(1+1e-9)
			from, to := sort.Search(len(near), func(m int) bool { return f.x-near[m] <= reach }), sort.Search(len(near), func(m int) bool { return near[m]-f.x > reach })
			first, end, remainder = first+from, first+to, remainder+faint*f.extremes.height
			out.Blur += c * faint * f.extremes.height
		}
	}
	var moments Terms
	l.moments(&moments, p.Profile, q[first:end], first, f)
	f.addTerms(&out.Terms, &moments, p.law, p.amplitude)
	out.Remainder += c * remainder
	additions := ownRounding + batch + (end-first)/batch
	out.Rounding += c * float64(additions) * vec.Epsilon * (f.height*valueSize + f.spread(p.law)*termSize)
}

// moments is a tuned loop: dst[k][i] = Σ q·t^k·f⁽ⁱ⁺ᵏ⁾(t). It takes two passes over each
// batch, so that each one's accumulators fit the floating-point registers.
func (l *Line) moments(dst *Terms, p Profile, q []float64, first int, f *frame) {
	var fs [batch]derivatives
	var room, scratch [batch]float64
	for at := 0; at < len(q); at += batch {
		ts := room[:min(batch, len(q)-at)]
		l.offsets(ts, first+at, f.x, f.sigma)
		p.derive(fs[:], ts, scratch[:])
		qs := q[at:][:len(ts)]
		var a0, a1, a2, a3, a4, b0, b1, b2, b3 float64
		for i, t := range ts {
			d, v := &fs[i], qs[i]
			a0, a1, a2, a3, a4 = a0+v*d[0], a1+v*d[1], a2+v*d[2], a3+v*d[3], a4+v*d[4]
			v *= t
			b0, b1, b2, b3 = b0+v*d[1], b1+v*d[2], b2+v*d[3], b3+v*d[4]
		}
		r, s := &dst[0], &dst[1]
		r[0], r[1], r[2], r[3], r[4] = r[0]+a0, r[1]+a1, r[2]+a2, r[3]+a3, r[4]+a4
		s[0], s[1], s[2], s[3] = s[0]+b0, s[1]+b1, s[2]+b2, s[3]+b3
		if l.Rate == 0 {
			continue
		}
		var c0, c1, c2, d0, d1, e0 float64
		for i, t := range ts {
			d, v := &fs[i], qs[i]*t*t
			c0, c1, c2 = c0+v*d[2], c1+v*d[3], c2+v*d[4]
			v *= t
			d0, d1, e0 = d0+v*d[3], d1+v*d[4], e0+v*t*d[4]
		}
		r, s = &dst[2], &dst[3]
		r[0], r[1], r[2], s[0], s[1], dst[4][0] = r[0]+c0, r[1]+c1, r[2]+c2, s[0]+d0, s[1]+d1, dst[4][0]+e0
	}
}

// Entry is the Taylor model of one function over a box.
type Entry struct {
	Terms [(Order + 1) * (Order + 2) / 2]float64 // by degree, and then by power of u

	// Sizes holds the sum of the absolute terms of each degree, and last a bound on
	// what they miss, rounding included.
	Sizes [Order + 2]float64
}

// Entries sets dst[i] to the model of function first+i over a box, for a Gaussian
// line. It returns bounds on the sum of their absolute values, and on their 2-norm.
func (l *Line) Entries(dst []Entry, first int, b Box) (sum, norm float64) {
	p, f := &l.parts[0], l.frame(&b)
	table, spread := p.envelopes(), f.spread(p.law)
	var fs [batch]derivatives
	var room, scratch [batch]float64
	for at := 0; at < len(dst); at += batch {
		ts := room[:min(batch, len(dst)-at)]
		l.offsets(ts, first+at, f.x, f.sigma)
		p.derive(fs[:], ts, scratch[:])
		for i, t := range ts {
			out, e := &dst[at+i], &table[bin(b.distance(l.Positions[first+at+i])/f.wide)]
			*out = Entry{}
			flat := p.amplitude * f.extremes.height * e.sup[0][0]
			rounding := p.amplitude * ownRounding * vec.Epsilon
			rest := p.amplitude*f.remainder(e) + rounding*(f.height*e.valueSize+spread*e.termSize)
			sum, norm = sum+flat, norm+flat*flat
			if rest < flat {
				f.setEntry(out, p, &fs[i], t)
			} else { // the function stays between 0 and flat
				value := p.amplitude * f.height * fs[i][0]
				out.Terms[0], out.Sizes[0], rest = value, value, vec.Max(value, flat-value)
			}
			out.Sizes[Order+1] = rest
		}
	}
	return sum * (1 + 1e-8), math.Sqrt(norm) * (1 + 1e-8)
}

func (f *frame) setEntry(out *Entry, p *part, d *derivatives, t float64) {
	c, powers := p.amplitude*f.height, [Order + 1]float64{1, t, t * t, t * t * t, t * t * t * t}
	for degree, n := 0, 0; degree <= Order; degree++ {
		for j := range degree + 1 {
			i, sum := degree-j, 0.0
			for k, mix := range p.mixing[i][j][:j+1] {
				sum += mix * powers[k] * d[i+k]
			}
			out.Terms[n] = c * f.dx[i] * f.du[j] * sum
			out.Sizes[degree] += math.Abs(out.Terms[n])
			n++
		}
	}
}
