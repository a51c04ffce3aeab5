package method

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/search"
	"example.org/spikegrid/core/internal/vec"
)

// faded is the least logarithm of a weight, relative to the first. A particle
// stays there, and still climbs η, so that it can grow again in time.
const faded = -16

// particle is a position and the logarithm of a weight, or a change in them.
type particle struct {
	position operator.Point
	log      float64
}

// swarm is Chizat's conic gradient descent. A particle of sign s multiplies its
// weight by exp(τ(sη − 1)) and moves by τ·scale²·∇sη, however light it is.
//
// The step τ comes from backtracking, and Nesterov's momentum is dropped
// whenever it would raise J, so there is nothing to tune.
type swarm struct {
	fit    *model.Fit // of whichever particles were weighed last
	unit   float64    // the weight whose logarithm is 0
	stride int        // particles between polls

	now, before []particle
	beta        []float64
	energy      float64 // J of now, less the constant of a fixed mass
	rate        float64 // τ/λ
	run, steps  int     // steps since momentum was dropped, and in all
}

// newSwarm spreads n particles of equal weight, light beside what the data call for.
func newSwarm(p *model.Problem, n int) *swarm {
	reach := p.Op.Reach()
	s := &swarm{
		fit: p.NewFit(model.Measure{}), now: make([]particle, n), energy: math.Inf(1), rate: math.Inf(1),
		stride: 1 + 20_000/(1+reach[0]*reach[1]*reach[2]),
	}
	for i, x := range search.Spread(p.Op.Dim, n) {
		s.now[i].position = x
	}
	s.fit.FitBackground()
	s.before, s.beta = s.now, slices.Clone(s.fit.Beta)
	mass := 1.0
	if !p.UnitMass {
		squares := 0.0
		for m, r := range s.fit.Residual {
			if s.fit.Slope[m] != 0 { // not missing
				squares += r * r
			}
		}
		// No optimal measure weighs more than J(0)/λ.
		mass = min(math.Sqrt(squares)/(p.Op.Norm()+1e-100), s.fit.Objective(0)/p.Lambda)
	}
	s.unit = mass / float64(n)
	return s
}

// sign alternates where weights may be negative, since no particle changes its own.
func (s *swarm) sign(i int) float64 { return s.fit.Sign(float64(1 - i%2*2)) }

func (s *swarm) atoms(particles []particle) []model.Atom {
	atoms := make([]model.Atom, len(particles))
	for i, p := range particles {
		atoms[i] = model.Atom{Position: p.position, Weight: s.sign(i) * s.unit * math.Exp(p.log)}
	}
	return atoms
}

// each calls visit for the indices below n, and polls as it goes.
func (s *swarm) each(n int, poll model.Poll, visit func(i int)) error {
	for i := range n {
		if i%s.stride == 0 {
			if err := poll(); err != nil {
				return err
			}
		}
		visit(i)
	}
	return nil
}

// weigh fits the atoms and the best background for them, and returns their energy.
func (s *swarm) weigh(atoms []model.Atom, poll model.Poll) (float64, error) {
	f, op := s.fit, s.fit.Op
	f.Set(model.Measure{Beta: s.beta})
	err := s.each(len(atoms), poll, func(i int) {
		column := op.Column(atoms[i].Position)
		op.Add(f.Residual, -atoms[i].Weight, &column)
	})
	if err != nil {
		return 0, err
	}
	f.SubtractFar(f.Residual, atoms)
	f.Update(op.All())
	f.FitBackground()
	f.Far.Set(f.Slope)
	return f.Penalty()*model.Measure{Atoms: atoms}.Mass() + f.Misfit(op.All()), nil
}

// forces returns −∇J per unit of weight for the atoms weighed last, and its
// largest part when lengths are in units of the kernel's scale.
func (s *swarm) forces(atoms []model.Atom, poll model.Poll) (forces []particle, largest float64, err error) {
	f, op := s.fit, s.fit.Op
	forces = make([]particle, len(atoms))
	level := f.Penalty()
	var jet operator.Jet
	err = s.each(len(atoms), poll, func(i int) {
		op.SetJet(&jet, atoms[i].Position)
		pull, scale := op.Local(&jet, f.Slope), op.ScaleAt(atoms[i].Position)
		pull.Add(f.Far.At(atoms[i].Position))
		forces[i].log = s.sign(i) * pull.Value
		for d := range op.Dim {
			forces[i].position[d] = s.sign(i) * pull.Gradient[d]
			largest = vec.Max(largest, math.Abs(pull.Gradient[d])*scale[d])
		}
		if f.UnitMass {
			level += atoms[i].Weight * pull.Value
		}
	})
	for i := range forces {
		forces[i].log -= level
		largest = vec.Max(largest, math.Abs(forces[i].log))
	}
	return forces, largest, err
}

// shifted returns the particles moved by t·shift(i), and made feasible.
func (s *swarm) shifted(from []particle, t float64, shift func(i int) particle) []particle {
	to, mass := make([]particle, len(from)), 0.0
	for i, p := range from {
		by := shift(i)
		for d := range s.fit.Op.Dim {
			to[i].position[d] = vec.Clamp(p.position[d]+t*by.position[d], 0, 1)
		}
		to[i].log = vec.Max(p.log+t*by.log, faded)
		if s.fit.UnitMass {
			mass += s.unit * math.Exp(to[i].log)
		}
	}
	for i := 0; s.fit.UnitMass && i < len(to); i++ {
		to[i].log -= math.Log(mass)
	}
	return to
}

func (p particle) minus(q particle) particle {
	for d := range p.position {
		p.position[d] -= q.position[d]
	}
	p.log -= q.log
	return p
}

// step coasts and then descends. If poll stops it, nothing has changed.
func (s *swarm) step(poll model.Poll) error {
	momentum := float64(s.run) / float64(s.run+3)
	ahead := s.shifted(s.now, momentum, func(i int) particle { return s.now[i].minus(s.before[i]) })
	next, energy, rate, err := s.descend(ahead, poll)
	if err != nil {
		return err
	}
	s.steps++
	if s.before = s.now; energy <= s.energy {
		s.now, s.energy, s.rate, s.beta = next, energy, rate, slices.Clone(s.fit.Beta)
		s.run++
	} else {
		s.run = 0
	}
	return nil
}

// descend takes a gradient step that gains at least half of what the gradient promises.
func (s *swarm) descend(from []particle, poll model.Poll) (to []particle, energy, rate float64, err error) {
	atoms := s.atoms(from)
	start, err := s.weigh(atoms, poll)
	if err != nil {
		return nil, 0, 0, err
	}
	forces, largest, err := s.forces(atoms, poll)
	if err != nil {
		return nil, 0, 0, err
	}
	// J cannot tell if a weightless particle overshoots, so none may go far.
	for rate = min(1.1*s.rate, 1/(largest+1e-200)); ; rate /= 2 {
		to = s.shifted(from, rate, func(i int) particle {
			shift, scale := forces[i], s.fit.Op.ScaleAt(from[i].position)
			for d := range shift.position {
				shift.position[d] *= scale[d] * scale[d]
			}
			return shift
		})
		promise := 0.0
		for i, force := range forces {
			move := to[i].minus(from[i])
			promise += math.Abs(atoms[i].Weight) * (force.log*move.log + vec.Dot(force.position[:], move.position[:]))
		}
		energy, err = s.weigh(s.atoms(to), poll)
		if err != nil || energy <= start-promise/2 || !(promise > 64*vec.Epsilon*start && rate*largest > vec.Epsilon) {
			return to, energy, rate, err
		}
	}
}
