package polish

import (
	"errors"
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

// member is a source while its block is worked on.
type member struct {
	*Source
	jet  operator.Jet
	pull operator.Local // A*p, for the slope p of the data term
	off  float64        // see [newton.measure]
	pace float64        // the size of its last step

	next    model.Atom // where the step that is being tried leads
	nextJet operator.Jet
}

// factor returns what turns a derivative of the kernel into a column of the Jacobian.
func (m *member) factor(unknown int) float64 {
	if unknown == 0 {
		return 1
	}
	return m.Weight
}

// free reports whether the source is not pressed against a face of the domain along an axis.
func (m *member) free(d int) bool {
	uphill := m.sign * m.pull.Gradient[d]
	return !(m.Position[d] == 0 && uphill <= 0 || m.Position[d] == 1 && uphill >= 0)
}

// errTooLarge says that a system's factorisation would cost more than its budget.
var errTooLarge = errors.New("the system is too large")

// newton minimises J over a block of sources, within the domain.
type newton struct {
	fit    *model.Fit
	slack  float64 // see [Descent.Run]
	joint  bool    // β moves with the sources
	budget float64 // multiplications in a factorisation
	stepper

	gain, gained float64 // in J, by the last step and by all on this block
	gaveUp       bool

	pool, members []*member
	moving        []*member // those that take the step
}

// minimise returns how far the sources moved, relative to the kernel's scale and their weights.
func (n *newton) minimise(sources []*Source, limit int, poll model.Poll) (moved float64, err error) {
	if err := n.enlist(sources, poll); err != nil {
		return 0, err
	}
	damping, size, before := 0.0, math.Inf(1), math.Inf(1)
	n.gain, n.gained, n.gaveUp = 0, 0, false
	for steps := range limit {
		off, level, err := n.measure(poll)
		if err != nil || len(n.members) == 0 || off <= n.slack*n.fit.Lambda && (steps > 0 || !n.joint) {
			return moved, err
		}
		if n.gaveUp = n.slack > 0 && off > before*P[1] && n.gain < P[0]*n.gained && (off > P[2]*n.fit.Lambda && len(n.members) > int(P[3])); n.gaveUp {
			return moved, nil
		}
		before = off
		n.moving = n.moving[:0]
		for _, m := range n.members {
			if n.slack == 0 || n.fit.UnitMass || steps == 0 && n.joint || m.off >= P[4]*off || m.pace > P[5]*size {
				n.moving = append(n.moving, m)
			}
			m.pace = 0
		}
		cost, err := n.build(n.fit, n.moving, level, n.joint, poll)
		if err != nil {
			return moved, err
		}
		if cost > n.budget {
			return moved, errTooLarge
		}
		n.width, n.sources, n.keepMass = 1+n.fit.Op.Dim, len(n.moving), n.fit.UnitMass
		var last bool
		size, last, err = n.advance(&damping, size < 0.1, poll)
		Trace(len(n.moving), n.joint, off/n.fit.Lambda, size, damping, cost)
		if moved += size; last || err != nil {
			return moved, err
		}
	}
	return moved, nil
}

func (n *newton) enlist(sources []*Source, poll model.Poll) error {
	for len(n.pool) < len(sources) {
		n.pool = append(n.pool, new(member))
	}
	n.members = append(n.members[:0], n.pool[:len(sources)]...)
	pace := pacer{poll: poll}
	for i, m := range n.members {
		m.Source, m.pace = sources[i], 0
		n.fit.Op.SetJet(&m.jet, m.Position)
		if err := pace.after(m.jet.Column().Window()); err != nil {
			return err
		}
	}
	return nil
}

// measure brings the pulls up to date, and returns λ times how far η is from level
// peaks of height 1 at the sources, and the pull at that height.
// Those without weight and with no call for any leave.
func (n *newton) measure(poll model.Poll) (off, level float64, err error) {
	f, pace := n.fit, pacer{poll: poll}
	mass := 0.0
	for _, m := range n.members {
		m.pull = f.Op.Local(&m.jet, f.Slope)
		level, mass = level+m.Weight*m.pull.Value, mass+m.Weight
		if err := pace.after(m.jet.Column().Window()); err != nil {
			return 0, 0, err
		}
	}
	if level /= mass; !f.UnitMass || mass == 0 {
		level = f.Lambda
	}
	n.members = slices.DeleteFunc(n.members, func(m *member) bool {
		return m.Weight == 0 && (n.slack == 0 || !(m.sign*m.pull.Value-level > n.slack*f.Lambda))
	})
	for _, m := range n.members {
		m.off = math.Abs(m.sign*m.pull.Value - level)
		scale := f.Op.ScaleAt(m.Position)
		for d := range f.Op.Dim {
			if m.free(d) {
				m.off = vec.Max(m.off, math.Abs(m.pull.Gradient[d])*scale[d])
			}
		}
		off = vec.Max(off, m.off)
	}
	return off, level, nil
}

// advance takes one step that lowers J, and returns its size. last says that no
// further one is worth taking.
func (n *newton) advance(damping *float64, exact bool, poll model.Poll) (size float64, last bool, err error) {
	exact = exact && slices.Max(n.relief) > 0
	for *damping <= 1e8 {
		n.setDiagonal(exact, *damping)
		solved, err := n.solve(poll)
		for t := 1.0; solved && err == nil && t > 0.1; t /= 2.5 {
			var accepted bool
			if size, accepted, last, err = n.try(t, *damping == 0 && t == 1, poll); accepted {
				if *damping /= 10; *damping < 1e-9 {
					*damping = 0
				}
				return size, last, nil
			}
		}
		if err != nil {
			return 0, true, err
		}
		if exact {
			exact = false
		} else {
			*damping = vec.Max(30**damping, 1e-7)
		}
	}
	return 0, true, nil
}

// try takes a share t of the step, and takes it back if J rose. A full step is Newton's own.
func (n *newton) try(t float64, full bool, poll model.Poll) (size float64, accepted, last bool, err error) {
	f, op, pace := n.fit, n.fit.Op, pacer{poll: poll}
	var window operator.Window
	heaviest, reweighed, mass, growth, changed := 0.0, 0.0, 0.0, 0.0, false
	for i, m := range n.moving {
		m.next = m.stepped(n.step[i*n.width:][:n.width], t)
		size, reweighed = max(size, op.Distance(m.next.Position, m.Position)), max(reweighed, math.Abs(m.next.Weight-m.Weight))
		if math.IsNaN(size + reweighed) {
			return 0, false, false, nil
		}
		op.SetJet(&m.nextJet, m.next.Position)
		next := m.nextJet.Column().Window()
		window = window.Join(m.jet.Column().Window()).Join(next)
		mass, growth = mass+math.Abs(m.Weight), growth+math.Abs(m.next.Weight)-math.Abs(m.Weight)
		heaviest, changed = max(heaviest, math.Abs(m.Weight), math.Abs(m.next.Weight)), changed || (m.Weight == 0) != (m.next.Weight == 0)
		if err := pace.after(next); err != nil {
			return 0, false, false, err
		}
	}
	if reweighed > 0 {
		size = max(size, reweighed/heaviest)
	}
	beta := n.step[len(n.moving)*n.width:]
	if len(beta) > 0 {
		window = op.All()
	}
	move := func(way float64) {
		for _, m := range n.moving {
			from, to := m.jet.Column(), m.nextJet.Column()
			op.Add(f.Residual, way*m.Weight, &from)
			op.Add(f.Residual, -way*m.next.Weight, &to)
		}
		if len(beta) > 0 {
			f.MoveBackground(beta, way*t)
		}
		f.Update(window)
	}
	before := f.Misfit(window)
	move(1)
	rise := f.Misfit(window) - before + f.Penalty()*growth

	// Close to the minimum the gain is lost in rounding, long before the step is.
	noise := 64 * vec.Epsilon * (before + f.Penalty()*mass + n.signal*math.Sqrt(before))
	promise := vec.Dot(n.step, n.descent)
	last = !changed && (full && size < 1e-6 && n.slack == 0 || promise < noise)
	if !(rise < -0.05*t*promise || rise < 100*noise && (last || changed || promise < 100*noise)) {
		move(-1)
		return 0, false, false, poll()
	}
	for _, m := range n.moving {
		m.pace = max(op.Distance(m.next.Position, m.Position), math.Abs(m.next.Weight-m.Weight)/heaviest)
		m.Atom, m.jet, m.nextJet = m.next, m.nextJet, m.jet
	}
	n.gain, n.gained = -rise, n.gained-rise
	return size, true, last, nil
}

// stepped returns the source after a share t of its step. The step is in its
// moment, so one that gains weight moves less, and one that loses weight more.
func (m *member) stepped(step []float64, t float64) model.Atom {
	next := m.Atom
	if next.Weight += t * step[0]; next.Weight*m.sign <= 0 {
		return model.Atom{Position: m.Position}
	}
	lever := min(m.Weight/next.Weight, 2)
	for d, by := range step[1:] {
		if x := m.Position[d]; t == 1 && (by == -x || by == 1-x) {
			next.Position[d] = math.Round(x + by) // pinned to a face
		} else {
			next.Position[d] = vec.Clamp(x+t*lever*by, 0, 1)
		}
	}
	return next
}
