package bell

import (
	"math"

	"example.org/spikegrid/core/internal/vec"
)

// Row is a Gaussian axis, worked out for many samples at a time. That takes
// fewer calls and exponentials than asking the axis about each.
type Row struct {
	Positions []float64
	Sigma     float64
	Amplitude float64
}

// Values is a tuned loop: it sets dst[i] to function first+i at x.
func (r Row) Values(dst []float64, first int, x float64) {
	inverse := 1 / r.Sigma
	for i, z := range r.Positions[first:][:len(dst)] {
		t := (x - z) * inverse
		dst[i] = t * t / 2
	}
	vec.Decays(dst, r.Amplitude)
}

// Jets is a tuned loop: it sets the values of the functions from first on at x, and their first two derivatives.
func (r Row) Jets(values, slopes, curves []float64, first int, x float64) {
	r.Values(values, first, x)
	inverse := 1 / (r.Sigma * r.Sigma)
	slopes, curves = slopes[:len(values)], curves[:len(values)]
	for i, z := range r.Positions[first:][:len(values)] {
		pull := (z - x) * inverse
		slopes[i], curves[i] = pull*values[i], (pull*pull-inverse)*values[i]
	}
}

// Expand is a tuned loop: it sets dst[i] to the Taylor terms of function first+i
// about the centre of [lo, hi], in a variable that runs from −1 to 1, and last a
// bound on what they miss. The interval is at most 4σ long, and within 13σ of
// those samples. scratch is twice as long as dst.
func (r Row) Expand(dst [][highest + 1]float64, first int, lo, hi float64, scratch []float64) {
	centre, inverse := (lo+hi)/2, 1/r.Sigma
	w := (hi - lo) / 2 * inverse
	positions, values, falls := r.Positions[first:][:len(dst)], scratch[:len(dst)], scratch[len(dst):][:len(dst)]
	Row{r.Positions, r.Sigma, 1}.Values(values, first, centre)

	// At the ends, g(t ± w) = g(t)·g(w)·exp(∓t·w). On a short interval a bound on that will do.
	short, spread := w <= 0.025, vec.Decay(w*w/2)
	if !short {
		for i, z := range positions {
			falls[i] = math.Abs(centre-z) * inverse * w
		}
		vec.Decays(falls, 1)
	}
	c1 := -w * r.Amplitude
	c2 := c1 * w / -2
	c3 := c2 * w / -3
	c4 := c3 * w / -4
	c5 := math.Abs(c4) * w / 5
	for i, z := range positions {
		t, g := (centre-z)*inverse, values[i]
		square, distance := t*t, math.Abs(t)
		var atNear, atFar float64
		if short {
			rise := distance * w
			atNear, atFar = g*(1+rise*(1+rise)), g
		} else {
			atNear, atFar = g*spread/falls[i], g*spread*falls[i]
		}
		near := distance - w
		if near < 0 {
			near = 0 // where the fifth derivative vanishes, whatever atNear is
		}
		e := &dst[i]
		e[0], e[1], e[2] = r.Amplitude*g, c1*g*t, c2*g*(square-1)
		e[3], e[4] = c3*g*t*(square-3), c4*g*((square-6)*square+3)
		e[5] = c5 * Sup(highest, near, distance+w, atNear, atFar)
	}
}
