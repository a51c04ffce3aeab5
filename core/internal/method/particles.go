package method

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/search"
)

// memory is how many iterations the stopping rule looks back: nearly half of all steps.
const memory = 12

// particles is over-parametrised gradient descent: many more particles than
// sources, moved by a [swarm]. An iteration adds a twentieth to the steps taken,
// and at least one, so a run of any length has some tens to a few hundred.
//
// A first-order method gains digits slowly, so the precision J stands for a
// relative error of 2^−J, not its square.
type particles struct {
	gridless
	swarm      *swarm
	due        int       // the steps that will have been taken at the end of this iteration
	objectives []float64 // by iteration
}

func newParticles(p *model.Problem, s Settings) Method {
	n := search.Enough(p.Op, 1)
	if !p.Nonnegative {
		n *= 2
	}
	return &particles{gridless: newGridless(p, s), swarm: newSwarm(p, cmp.Or(s.Particles, n))}
}

// Step moves the particles. Iteration 0 shows them where they start.
func (p *particles) Step(poll model.Poll) (Report, error) {
	for p.swarm.steps < p.due {
		if err := p.swarm.step(poll); err != nil {
			return Report{}, err
		}
	}
	points := p.points()
	atoms := slices.DeleteFunc(slices.Clone(points), func(a model.Atom) bool { return a.Weight == 0 })
	if _, err := p.swarm.weigh(atoms, poll); err != nil {
		return Report{}, err
	}
	fit := p.swarm.fit
	measure := model.Measure{Atoms: atoms, Beta: slices.Clone(fit.Beta)}
	s := snapshot{certificate: fit.Certificate(nil, atoms), points: points}
	growth := math.Inf(-1)
	err := p.swarm.each(len(p.shown.points), poll, func(i int) {
		height := p.height(s.certificate, points[i].Position)
		s.trials = append(s.trials, Trial{From: p.shown.points[i].Position, To: points[i].Position, Height: height})
		growth = max(growth, height-1)
	})
	if err != nil {
		return Report{}, err
	}
	report, err := p.publish(s, measure, fit.Objective(measure.Mass()), poll)
	if err != nil {
		return Report{}, err
	}
	p.objectives = append(p.objectives, report.Objective)
	p.due += 1 + p.due/20
	report.Outcome, report.Spread = p.outcome(growth), 0.25
	return report, nil
}

// points returns the particles, with no weight on those that have faded.
func (p *particles) points() []model.Atom {
	points := p.swarm.atoms(p.swarm.now)
	for i, particle := range p.swarm.now {
		if particle.log < faded+1 {
			points[i].Weight = 0
		}
	}
	if mass := (model.Measure{Atoms: points}).Mass(); p.problem.UnitMass {
		for i := range points {
			points[i].Weight /= mass
		}
	}
	return points
}

// outcome ends the run once J has levelled off. A light particle where η is well
// above 1 hardly shows in J yet, so while there is one the test is far stricter.
func (p *particles) outcome(growth float64) Outcome {
	last := len(p.objectives) - 1
	if last < memory {
		return Running
	}
	enough := math.Sqrt(p.tolerance())
	if growth > math.Sqrt(enough) {
		enough = p.tolerance()
	}
	if p.objectives[last-memory]-p.objectives[last] > enough*p.objectives[last] {
		return Running
	}
	return Converged
}
