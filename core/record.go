package core

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/vec"
)

// objectiveRounding is the most, as a share, by which a result's objective falls short of J.
const objectiveRounding = 1e-10

// record is the best measure and the best bound of a run so far.
type record struct {
	problem   *model.Problem
	measure   model.Measure
	objective float64       // as the method worked it out; +Inf before it has
	assessed  *model.Answer // nil until it is asked for

	lowerBound float64
	dual       []float64 // that proves it; nil for zeros
}

func newRecord(p *model.Problem) record {
	r := record{problem: p, objective: math.Inf(1)}
	if p.UnitMass {
		r.measure.Atoms = []model.Atom{{Weight: 1}}
	}
	return r
}

// offer keeps the better measure. A tie to within rounding goes to the later one, which the views show.
func (r *record) offer(m model.Measure, objective float64) {
	if objective <= r.objective*(1+1e-12) {
		r.replace(m, objective)
	}
}

func (r *record) replace(m model.Measure, objective float64) {
	r.measure, r.objective, r.assessed = m, objective, nil
}

// raise keeps the better bound. Rounding in the objective can put that a hair
// below a valid bound, and lowering the bound to it keeps it valid.
func (r *record) raise(proof model.Proof) {
	if proof.Bound > r.lowerBound {
		r.lowerBound, r.dual = proof.Bound, vec.Zeros(r.dual, len(proof.Q))
		vec.AddScaled(r.dual, proof.Scale, proof.Q)
	}
	if r.lowerBound <= r.objective*(1+1e-9) || r.problem.Ball != nil {
		r.lowerBound = min(r.lowerBound, r.objective)
	}
}

// answer returns the measure as the user gets it, with an objective that can be relied on.
func (r *record) answer() *model.Answer {
	if r.assessed == nil {
		r.assessed = new(r.problem.Assess(r.measure))
		// The method's own figure, which the history shows, stands if it is that good.
		most := r.assessed.Objective
		r.assessed.Objective = vec.Clamp(r.objective, most*(1-objectiveRounding), most)
	}
	return r.assessed
}

// within reports whether the gap is at most a positive share of the objective.
func (r *record) within(tolerance float64) bool {
	closed := func(objective float64) bool {
		return objective-r.lowerBound <= tolerance*objective && objective < math.Inf(1)
	}
	return tolerance > 0 && closed(r.objective) && closed(r.answer().Objective)
}

// Result returns the best measure so far, with its objective and the best bound.
func (s *Solver) Result() Result {
	answer := s.best.answer()
	r := Result{
		Status:     s.status,
		Spikes:     sorted(spikes(answer.Atoms, s.problem.Op.Dim)),
		Objective:  answer.Objective,
		LowerBound: s.best.lowerBound,
		Gap:        answer.Objective - s.best.lowerBound,
		History:    append([]Iteration{}, s.history...),
	}
	if s.posed.smooth {
		r.Smooth = slices.Clone(answer.Coefficients)
	} else {
		r.Background = slices.Clone(answer.Coefficients)
	}
	return r
}

// Proof returns the dual vector p that proves the result's lower bound, with one
// value per sample and 0 where that is missing. Package verify checks it.
func (s *Solver) Proof() []float64 {
	p := make([]float64, s.problem.Op.Len)
	copy(p, s.best.dual)
	return p
}

// Fit returns what the result's measure and backgrounds predict for each sample, missing ones too.
func (s *Solver) Fit() []float64 { return s.problem.Prediction(s.best.answer().Measure) }

// Baseline returns the backgrounds' share of [Solver.Fit], or nil if the problem has none.
func (s *Solver) Baseline() []float64 { return s.posed.baseline(s.best.answer().Measure) }

// Progress returns the last row of the history, or the zero row if there is
// none. It may be called from within the context's Err method.
func (s *Solver) Progress() Iteration {
	if len(s.history) == 0 {
		return Iteration{}
	}
	return s.history[len(s.history)-1]
}

func spikes(atoms []model.Atom, dim int) []Spike {
	list := make([]Spike, len(atoms))
	for i, a := range atoms {
		list[i] = Spike{Position: slices.Clone(a.Position[:dim]), Weight: a.Weight}
	}
	return list
}

func sorted(list []Spike) []Spike {
	slices.SortFunc(list, func(a, b Spike) int { return slices.Compare(a.Position, b.Position) })
	return list
}
