package inner

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/vec"
)

// factor keeps the triangular factor of the active columns as they come and go.
type factor interface {
	upper() *triangle
	free() int // leading columns that belong to the background
	reset()
	push(site *Site, active []*Site)
	drop(column int)

	// Within a round the residual stands still. begin starts one, stepped tells
	// of a step t·R⁻¹z, and relief is how much the steps have lowered a site's pull.
	begin()
	stepped(z []float64, t float64)
	relief(site *Site, moved []*Site) float64
}

// activeSet minimises the quadratic model of J about the present fit, after
// Lawson and Hanson: sites enter one at a time, and an atom leaves when its
// weight reaches zero. It leaves its answer in the sites' deltas and in beta.
type activeSet struct {
	fit    *model.Fit
	factor factor
	active []*Site // in the factor's order
	moved  []*Site // every site that has been active in this round

	beta  []float64 // the step in β
	level float64   // see Solver.level; the steps move it if the mass is fixed

	descent, z, step, ones []float64
}

// load factorises the atoms among the sites.
func (a *activeSet) load(sites []*Site) {
	a.factor.reset()
	a.active = a.active[:0]
	for _, site := range sites {
		if site.Weight != 0 {
			a.factor.push(site, a.active)
			a.active = append(a.active, site)
		}
	}
}

// round settles the atoms and then admits the violated sites, the worst first.
// An interrupted round is a shorter one.
func (a *activeSet) round(waiting queue, level float64, poll model.Poll) error {
	a.factor.begin()
	a.level = level
	a.moved = append(a.moved[:0], a.active...)
	a.beta = vec.Zeros(a.beta, a.factor.free())
	a.descent = a.descent[:0]
	if len(a.beta) > 0 {
		a.descent = append(a.descent, a.fit.BackgroundPull()...)
	}
	for _, site := range a.active {
		a.descent = append(a.descent, site.pull-site.sign*level)
	}
	a.settle()

	waiting.order()
	for len(waiting) > 0 {
		site := waiting[0]
		waiting = waiting.rest()
		pull := site.pull - a.factor.relief(site, a.moved)
		if site.excess = (a.fit.Height(pull) - a.level) / a.fit.Lambda; site.excess <= site.tolerance {
			continue
		}
		// Its neighbours' entry has eased it, and another site may now be worse.
		if len(waiting) > 0 && site.excess < waiting[0].excess/2 {
			waiting = waiting.with(site)
			continue
		}
		if a.fit.Memory > 0 && a.bytes() > a.fit.Memory {
			return model.ErrMemory
		}
		site.sign = a.fit.Sign(pull)
		a.factor.push(site, a.active)
		a.active, a.moved = append(a.active, site), append(a.moved, site)
		a.descent = append(a.descent, pull-site.sign*a.level)
		a.settle()
		// In a browser a look at the clock costs as much as a small pivot.
		if len(a.active)*a.fit.Op.Len > 4000 {
			if err := poll(); err != nil {
				return err
			}
		}
	}
	return nil
}

// bytes returns the size of the atoms' columns and their factor: R, and Q if that is kept.
func (a *activeSet) bytes() float64 {
	reach := a.fit.Op.Reach()
	n, height := float64(len(a.active)), float64(reach[0]+reach[1]+reach[2])
	if _, dense := a.factor.(*qr); dense {
		height += float64(a.fit.Op.Len)
	}
	return 8 * n * (n/2 + height)
}

// settle takes Newton steps on the active columns until one is not cut short by
// a weight reaching zero.
func (a *activeSet) settle() {
	free := len(a.beta)
	for len(a.descent) > 0 {
		multiplier := a.newton()
		t, blocker := 1.0, -1
		for i, site := range a.active {
			weight, rate := site.sign*(site.Weight+site.delta), site.sign*a.step[free+i]
			if rate < 0 && weight+t*rate <= 0 {
				t, blocker = vec.Max(weight, 0)/-rate, i
			}
		}
		vec.AddScaled(a.beta, t, a.step[:free])
		for i, site := range a.active {
			site.delta += t * a.step[free+i]
		}
		a.factor.stepped(a.z, t)
		a.level += t * multiplier
		for i := range a.descent {
			a.descent[i] *= 1 - t
		}
		if blocker < 0 {
			break
		}
		a.active[blocker].delta = -a.active[blocker].Weight
		a.factor.drop(free + blocker)
		a.active = slices.Delete(a.active, blocker, blocker+1)
		a.descent = slices.Delete(a.descent, free+blocker, free+blocker+1)
	}
}

// newton solves RᵀR·step = descent, by way of z = R·step. If the mass is fixed
// it keeps the sum of the weights, and returns that constraint's multiplier.
func (a *activeSet) newton() (multiplier float64) {
	r := a.factor.upper()
	a.z = append(a.z[:0], a.descent...)
	r.forward(a.z)
	if a.fit.UnitMass {
		a.ones = vec.Zeros(a.ones, len(a.z))
		for i := len(a.beta); i < len(a.ones); i++ {
			a.ones[i] = 1
		}
		r.forward(a.ones)
		multiplier = vec.Dot(a.ones, a.z) / vec.Dot(a.ones, a.ones)
		vec.AddScaled(a.z, -multiplier, a.ones)
	}
	a.step = append(a.step[:0], a.z...)
	r.backward(a.step)
	if a.fit.UnitMass {
		// With dependent columns the projection above leaves more than rounding.
		steps := a.step[len(a.beta):]
		leak := floats.Sum(steps)
		for i, site := range a.active {
			steps[i] -= leak * (site.Weight + site.delta)
		}
	}
	return multiplier
}
