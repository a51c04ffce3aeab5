// Package search looks for maximisers of the certificate by local ascent. It is
// a heuristic: it proves nothing, and misses what no start leads to.
package search

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

// Peak is where an ascent ended, and the certificate's height there.
type Peak struct {
	Position operator.Point
	Height   float64
	Sign     float64          // of the atom that it calls for
	Path     []operator.Point // from the start to Position, if paths are kept
}

// Domain returns the unit cube's highest corner. Its lowest is the zero Point.
func Domain(dim int) (hi operator.Point) {
	for d := range dim {
		hi[d] = 1
	}
	return hi
}

// Middle returns the centre of the box from lo to hi.
func Middle(lo, hi operator.Point) (x operator.Point) {
	for d := range x {
		x[d] = (lo[d] + hi[d]) / 2
	}
	return x
}

// Climber climbs a certificate to local maxima of its height within the box from
// Lo to Hi, by Newton steps in a trust region.
type Climber struct {
	Lo, Hi    operator.Point
	KeepPaths bool

	// Slack, unless 0, is the error in a peak's height that will do, beside a
	// twentieth of its distance from 1. The last step is then taken on trust.
	Slack float64

	Floor float64 // if positive, there is no ascent from a start that is lower

	problem     *model.Problem
	certificate model.Certificate
	unit        float64 // η is 1 where the certificate is this
	jet         operator.Jet
	work        int // samples visited since the last poll
}

// NewClimber returns a climber over the whole domain, whose peaks are exact to rounding.
func NewClimber(p *model.Problem, c model.Certificate) *Climber {
	return &Climber{Hi: Domain(p.Op.Dim), problem: p, certificate: c, unit: 1}
}

// NewFitClimber returns one for the certificate of a fit whose mass is free, and follows its changes.
func NewFitClimber(f *model.Fit) *Climber {
	c := NewClimber(f.Problem, model.Certificate{Q: f.Slope, Far: f.Far})
	c.unit = f.Lambda
	return c
}

// Ascend is one ascent within a box, which nothing stops.
func Ascend(p *model.Problem, c model.Certificate, start, lo, hi operator.Point) Peak {
	climber := NewClimber(p, c)
	climber.Lo, climber.Hi = lo, hi
	peak, _ := climber.From(start, model.Never) // only a poll can make it fail
	return peak
}

// From climbs from a point of the box.
func (c *Climber) From(start operator.Point, poll model.Poll) (Peak, error) {
	op, peak := c.problem.Op, Peak{}
	here := c.at(start)
	sign, radius := c.problem.Sign(here.Value), 0.7
	peak.Sign = sign
	c.reach(&peak, start, sign*here.Value)
	for range 100 {
		if c.work > 20_000 {
			c.work = 0
			if err := poll(); err != nil {
				return peak, err
			}
		}
		scale := op.ScaleAt(peak.Position)
		step, length, newton := direction(op.Dim, scale, &here, sign, peak.Position, c.Lo, c.Hi)
		if length == 0 || radius < 1e-9 || c.Floor > 0 && peak.Height < c.Floor {
			break
		}
		if !newton || length > radius {
			for d := range step {
				step[d] *= radius / length
			}
			length, newton = radius, false
		}
		next := peak.Position
		for d := range op.Dim {
			next[d] = vec.Clamp(next[d]+step[d]*scale[d], c.Lo[d], c.Hi[d])
		}
		if c.Slack > 0 && newton && length < 0.3 {
			gain := 0.0
			for d, x := range next {
				gain += sign * here.Gradient[d] * (x - peak.Position[d]) / 2
			}
			// Newton's model errs by about the cube of its step.
			if (length*length+gain)*length < c.Slack+math.Abs(peak.Height+gain-1)/20 {
				c.reach(&peak, next, peak.Height+gain)
				break
			}
		}
		// The gain of so short a Newton step is below rounding, and what it leaves is too.
		there, last := c.at(next), newton && length < 1e-6
		if last || sign*there.Value > peak.Height {
			here = there
			c.reach(&peak, next, sign*here.Value)
		} else {
			radius = length / 4
		}
		if last {
			break
		}
	}
	return peak, nil
}

func (c *Climber) at(x operator.Point) operator.Local {
	op := c.problem.Op
	op.SetJet(&c.jet, x)
	local := op.Local(&c.jet, c.certificate.Q)
	local.Add(c.certificate.Far.At(x))
	local.Value = (local.Value + c.certificate.Offset) / c.unit
	for d := 0; c.unit != 1 && d < op.Dim; d++ {
		local.Gradient[d] /= c.unit
		for e := range op.Dim {
			local.Hessian[d][e] /= c.unit
		}
	}
	c.work += 100 + c.jet.Column().Window().Len()
	return local
}

func (c *Climber) reach(peak *Peak, x operator.Point, height float64) {
	if peak.Position, peak.Height = x, height; c.KeepPaths {
		peak.Path = append(peak.Path, x)
	}
}

// direction returns Newton's step where the height is concave, and else the
// gradient, in units of the kernel's scale. Axes pressed against the box stay put.
func direction(dim int, scale [3]float64, f *operator.Local, sign float64, x, lo, hi operator.Point) (step [3]float64, length float64, newton bool) {
	var gradient [3]float64
	curvature := [3][3]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	var free [3]bool
	for d := range dim {
		g := sign * f.Gradient[d] * scale[d]
		if free[d] = !(x[d] <= lo[d] && g <= 0 || x[d] >= hi[d] && g >= 0); free[d] {
			gradient[d] = g
		}
	}
	for d := range dim {
		for e := range dim {
			if free[d] && free[e] {
				curvature[d][e] = -sign * f.Hessian[d][e] * scale[d] * scale[e]
			}
		}
	}
	if step, newton = solveDefinite(curvature, gradient); !newton {
		step = gradient
	}
	return step, math.Sqrt(step[0]*step[0] + step[1]*step[1] + step[2]*step[2]), newton
}

// solveDefinite solves a·x = b by elimination, if a is positive definite.
func solveDefinite(a [3][3]float64, b [3]float64) (x [3]float64, ok bool) {
	for k := range 3 {
		if !(a[k][k] > 0) {
			return x, false
		}
		for i := k + 1; i < 3; i++ {
			factor := a[i][k] / a[k][k]
			b[i] -= factor * b[k]
			for j := k; j < 3; j++ {
				a[i][j] -= factor * a[k][j]
			}
		}
	}
	for k := 2; k >= 0; k-- {
		for j := k + 1; j < 3; j++ {
			b[k] -= a[k][j] * x[j]
		}
		x[k] = b[k] / a[k][k]
	}
	return x, true
}

// Lattice returns the centres of the boxes that divide the box from lo to hi
// into pieces of at most spacing times the kernel's scale, or of limit a side.
func Lattice(op *operator.Operator, lo, hi operator.Point, spacing float64, limit int) []operator.Point {
	points, scale := []operator.Point{{}}, op.ScaleAt(Middle(lo, hi))
	for d := range op.Dim {
		n := int(vec.Clamp(math.Ceil((hi[d]-lo[d])/(spacing*scale[d])), 1, float64(limit)))
		next := make([]operator.Point, 0, n*len(points))
		for i := range n {
			for _, x := range points {
				x[d] = lo[d] + (hi[d]-lo[d])*(float64(i)+0.5)/float64(n)
				next = append(next, x)
			}
		}
		points = next
	}
	return points
}
