package polish

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

// advance takes one step that lowers J, and returns its size. last says that no
// further one is worth taking. Near a minimum the exact model goes first.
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

// try takes a share t of the step, and takes it back unless J fell enough. A full
// step is Newton's own.
func (n *newton) try(t float64, full bool, poll model.Poll) (size float64, accepted, last bool, err error) {
	f := n.fit
	plan, err := n.plan(t, poll)
	if err != nil || math.IsNaN(plan.size) {
		return 0, false, false, err
	}
	before := f.Misfit(plan.window)
	n.move(t, 1, plan.window)
	rise := f.Misfit(plan.window) - before + f.Penalty()*plan.growth - plan.farGain

	// Close to the minimum the gain is lost in rounding, long before the step is.
	noise := 64 * vec.Epsilon * (before + f.Penalty()*plan.mass + n.signal*math.Sqrt(before))
	promise := vec.Dot(n.step, n.descent)
	last = !plan.turnover && (full && plan.size < 1e-6 && n.slack == 0 || promise < noise)
	if !(rise < -0.05*t*promise || rise < 100*noise && (last || plan.turnover || promise < 100*noise)) {
		n.move(t, -1, plan.window)
		return 0, false, false, poll()
	}
	for _, m := range n.moving {
		m.Atom, m.jet, m.nextJet = m.next, m.nextJet, m.jet
	}
	n.gain, n.gained = -rise, n.gained-rise
	return plan.size, true, last, nil
}

// plan is what a step would do.
type plan struct {
	size         float64 // the largest pace
	window       operator.Window
	mass, growth float64
	farGain      float64 // in J, at the far samples
	turnover     bool    // a source gains its first weight, or loses its last
}

// plan sets where a share t of the step leads each moving member.
func (n *newton) plan(t float64, poll model.Poll) (p plan, err error) {
	op, pace, heaviest := n.fit.Op, pacer{poll: poll}, 1e-300
	for i, m := range n.moving {
		m.next = m.stepped(n.step[i*n.width:][:n.width], t)
		heaviest = max(heaviest, math.Abs(m.Weight), math.Abs(m.next.Weight))
	}
	for _, m := range n.moving {
		m.pace = max(op.Distance(m.next.Position, m.Position), math.Abs(m.next.Weight-m.Weight)/heaviest)
		if p.size = max(p.size, m.pace); math.IsNaN(p.size) {
			break
		}
		m.anchor.setJet(op, &m.nextJet, m.next.Position)
		next := m.nextJet.Column().Window()
		p.window = p.window.Join(m.jet.Column().Window()).Join(next)
		p.mass, p.growth = p.mass+math.Abs(m.Weight), p.growth+math.Abs(m.next.Weight)-math.Abs(m.Weight)
		p.farGain += m.next.Weight*m.anchor.pull(m.next.Position).Value - m.Weight*m.anchor.pull(m.Position).Value
		p.turnover = p.turnover || (m.Weight == 0) != (m.next.Weight == 0)
		if err := pace.after(next); err != nil {
			return p, err
		}
	}
	if len(n.step) > len(n.moving)*n.width {
		p.window = op.All()
	}
	return p, nil
}

// move brings the fit along with the plan, or back again if way is −1.
func (n *newton) move(t, way float64, window operator.Window) {
	f := n.fit
	for _, m := range n.moving {
		from, to := m.jet.Column(), m.nextJet.Column()
		f.Op.Add(f.Residual, way*m.Weight, &from)
		f.Op.Add(f.Residual, -way*m.next.Weight, &to)
	}
	f.MoveBackground(n.step[len(n.moving)*n.width:], way*t)
	f.Update(window)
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
		lo, hi := m.anchor.limits(d)
		switch x := m.Position[d]; {
		case t == 1 && by == lo-x: // pinned there
			next.Position[d] = lo
		case t == 1 && by == hi-x:
			next.Position[d] = hi
		default:
			next.Position[d] = vec.Clamp(x+t*lever*by, lo, hi)
		}
	}
	return next
}
