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

// free reports whether the source is not pressed against its limit along an axis.
func (m *member) free(d int) bool {
	uphill := m.sign * m.pull.Gradient[d]
	lo, hi := m.anchor.limits(d)
	return !(m.Position[d] == lo && uphill <= 0 || m.Position[d] == hi && uphill >= 0)
}

const (
	mostSteps = 100 // on a block, and one more for each of its sources

	// With a slack, a source sits a step out if it is this much nearer to rest than
	// the worst, and has moved this much less. In a crowd most do.
	resting = 0.04

	// In haste, a block is given up once a step that fails to halve its error
	// gains less than this share of what all have.
	meagre = 0.03

	// jointCost is the most multiplications per source that a factorisation for all
	// sources and β may take. It is about what ten sweeps through a crowd do.
	jointCost = 1e6
)

// errTooLarge says that a step with β would take too much time or memory.
var errTooLarge = errors.New("the system is too large")

// newton minimises J over a block of sources, within the domain.
type newton struct {
	fit   *model.Fit
	slack float64 // see [Descent.Approach]
	hasty bool
	stepper

	pool, members []*member
	moving        []*member // those that take the step
	gain, gained  float64   // in J, by the last step and by all on this block
	gaveUp        bool
}

// minimise takes up to limit steps, in β too if joint is set. It returns how far the
// sources moved, relative to the kernel's scale and their weights.
func (n *newton) minimise(sources []*Source, joint bool, limit int, poll model.Poll) (moved float64, err error) {
	if err := n.enlist(sources, poll); err != nil {
		return 0, err
	}
	f, damping, size, before := n.fit, 0.0, math.Inf(1), math.Inf(1)
	n.gain, n.gained, n.gaveUp = 0, 0, false
	all := joint // a first step in β bears on all sources, whether they are at rest or not
	for steps := range limit {
		off, level, err := n.measure(poll)
		if err != nil || len(n.members) == 0 || off <= n.slack*f.Lambda && (steps > 0 || !joint) {
			return moved, err
		}
		if n.gaveUp = n.hasty && off > before/2 && n.gain < meagre*n.gained; n.gaveUp {
			return moved, nil
		}
		n.pick(all || n.slack == 0 || f.UnitMass || len(n.members) <= handful, off, size)
		if err := n.build(f, n.moving, level, joint, poll); err != nil {
			return moved, err
		}
		if joint && f.Local() && (n.matrix.cost > jointCost*float64(len(sources)+blockLoad) || n.matrix.size() > allowance(f.Problem)) {
			return moved, errTooLarge
		}
		var last bool
		size, last, err = n.advance(&damping, size < 0.1, poll)
		if moved, before = moved+size, off; last && len(n.moving) == len(n.members) || err != nil {
			return moved, err
		}
		all = last
	}
	return moved, nil
}

// pick lists the members that take the next step, given the worst error and the last step's size.
func (n *newton) pick(all bool, off, size float64) {
	n.moving = n.moving[:0]
	for _, m := range n.members {
		if all || m.off >= resting*off || m.pace > resting*size {
			n.moving = append(n.moving, m)
		}
		m.pace = 0
	}
}

func (n *newton) enlist(sources []*Source, poll model.Poll) error {
	for len(n.pool) < len(sources) {
		n.pool = append(n.pool, new(member))
	}
	n.members = append(n.members[:0], n.pool[:len(sources)]...)
	pace := pacer{poll: poll}
	for i, m := range n.members {
		m.Source, m.pace = sources[i], 0
		m.anchor.setJet(n.fit.Op, &m.jet, m.Position)
		if err := pace.after(m.jet.Column().Window()); err != nil {
			return err
		}
	}
	return nil
}

// measure brings the pulls up to date, and returns λ times how far η is from level
// peaks of height 1 at the sources, and the pull at that height. A source leaves if it
// has no weight and no call for any.
func (n *newton) measure(poll model.Poll) (off, level float64, err error) {
	f, pace := n.fit, pacer{poll: poll}
	mass := 0.0
	for _, m := range n.members {
		m.pull = f.Op.Local(&m.jet, f.Slope)
		m.pull.Add(m.anchor.pull(m.Position))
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
