package polish

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

type source struct {
	model.Atom
	jet operator.Jet
}

// newton minimises J over a block of sources by damped Newton steps, after
// Levenberg and Marquardt, within the domain.
type newton struct {
	fit   *model.Fit
	joint bool // β moves with the sources
	system
	trial []source
}

// minimiseInTurns takes sources that are too many for one system in overlapping groups.
func (n *newton) minimiseInTurns(sources []*source, poll model.Poll) (moved float64, err error) {
	size := largestSystem / (1 + n.fit.Op.Dim)
	for first := 0; ; first += size / 2 {
		end := min(first+size, len(sources))
		step, err := n.minimise(slices.Clone(sources[first:end]), poll)
		if moved += step; err != nil || end == len(sources) {
			return moved, err
		}
	}
}

// minimise returns how far the sources moved, relative to the kernel's scale and their weights.
func (n *newton) minimise(sources []*source, poll model.Poll) (moved float64, err error) {
	damping := 0.0
	for range 100 + len(sources) {
		sources = slices.DeleteFunc(sources, func(s *source) bool { return s.Weight == 0 })
		if len(sources) == 0 {
			break
		}
		if err := n.build(n.fit, sources, n.joint, poll); err != nil {
			return moved, err
		}
		for {
			if err := poll(); err != nil || damping > 1e8 {
				return moved, err
			}
			if n.solve(damping, n.fit.UnitMass) {
				size, accepted, last := n.try(sources, damping)
				if accepted {
					if moved += size; last {
						return moved, nil
					}
					break
				}
			}
			damping = vec.Max(10*damping, 1e-9)
		}
		if damping /= 10; damping < 1e-9 {
			damping = 0
		}
	}
	return moved, nil
}

// try takes the step, cut short where a weight reaches zero, and takes it back
// if J rose. last says that no further step is worth taking.
func (n *newton) try(sources []*source, damping float64) (size float64, accepted, last bool) {
	f, op := n.fit, n.fit.Op
	width := 1 + op.Dim
	t, blocker, heaviest := 1.0, -1, 0.0
	for i, s := range sources {
		if ratio := -n.step[i*width] / s.Weight; t*ratio >= 1 {
			t, blocker = 1/ratio, i
		}
		heaviest = vec.Max(heaviest, math.Abs(s.Weight))
	}
	n.trial = n.trial[:0]
	var window operator.Window
	mass, growth := 0.0, 0.0
	for i, s := range sources {
		step, next := n.step[i*width:], s.Atom
		if next.Weight += t * step[0]; i == blocker || next.Weight*s.Weight < 0 {
			next.Weight = 0
		}
		for d := range op.Dim {
			next.Position[d] = vec.Clamp(s.Position[d]+t*step[1+d], 0, 1)
		}
		size = max(size, op.Distance(next.Position, s.Position), math.Abs(next.Weight-s.Weight)/heaviest)
		n.trial = append(n.trial, source{next, op.Jet(next.Position)})
		window = window.Join(s.jet.Column().Window()).Join(n.trial[i].jet.Column().Window())
		mass, growth = mass+math.Abs(s.Weight), growth+math.Abs(next.Weight)-math.Abs(s.Weight)
	}
	if math.IsNaN(size) {
		return 0, false, false
	}
	beta := n.step[len(sources)*width:]
	if len(beta) > 0 {
		window = op.All()
	}
	move := func(way float64) {
		for i, s := range sources {
			from, to := s.jet.Column(), n.trial[i].jet.Column()
			op.Add(f.Residual, way*s.Weight, &from)
			op.Add(f.Residual, -way*n.trial[i].Weight, &to)
		}
		f.MoveBackground(beta, way*t)
		f.Update(window)
	}
	before := f.Misfit(window)
	move(1)
	rise := f.Misfit(window) - before + f.Penalty()*growth

	// Close to the minimum the gain is lost in rounding, long before the step is.
	noise := 64 * vec.Epsilon * (before + f.Penalty()*mass + n.signal*math.Sqrt(before))
	last = blocker < 0 && (damping == 0 && size < 1e-6 || vec.Dot(n.step, n.descent) < noise)
	if !(rise < 0 || rise < 100*noise && (last || blocker >= 0)) {
		move(-1)
		return 0, false, false
	}
	for i, s := range sources {
		*s = n.trial[i]
	}
	return size, true, last
}
