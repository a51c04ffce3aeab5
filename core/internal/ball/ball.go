// Package ball solves min ‖μ‖ subject to ‖Aμ − y‖ ≤ ε with any method.
//
// The answer also minimises κ‖μ‖ + ½‖Aμ − y‖² for some κ, or is the limit as κ
// falls to 0. So a stage runs the method with a guess at κ, and then follows the
// solution, by local descent, to the κ at which it touches the ball. That is a
// heuristic, but its certificate proves a bound. If the gap stays open, the next
// stage starts afresh from what was learnt of κ.
package ball

import (
	"cmp"
	"errors"
	"math"

	"example.org/spikegrid/core/internal/method"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/polish"
)

const (
	// Rounding is the share of ‖y‖ by which an answer may lie outside the ball.
	Rounding = 1e-9

	// closed is the relative gap at which no further stage is run.
	closed = 1e-7

	// leastPenalty is the share of the largest useful κ below which η is all rounding.
	leastPenalty = 1e-13

	maxStages = 24
)

// Run is a [method.Method] for a problem with a ball.
type Run struct {
	method.Method // the present stage's

	problem *model.Problem
	start   func(*model.Problem) method.Method
	data    float64 // the norm of what the sources have to explain
	largest float64 // a κ that leaves no source

	stage   *model.Problem
	stages  int
	ended   *method.Report // the stage's last iteration, until it has been followed up
	next    float64        // the κ of the stage to start; 0 while one is under way
	inside  float64        // the largest κ seen to end inside the ball
	outside float64        // the least one seen to end outside

	objective, bound float64 // the best so far
}

// New returns a run whose stages start makes.
func New(p *model.Problem, start func(*model.Problem) method.Method) *Run {
	fit := p.NewFit(model.Measure{})
	fit.FitBackground()
	r := &Run{problem: p, start: start, data: p.Norm(fit.Residual), objective: math.Inf(1)}
	r.largest = 2 * max(p.ColumnNorm(), 1e-100) * cmp.Or(r.data, 1)
	r.outside = r.largest
	// If the radius is that of white noise, κ is near the noise in A*y. A guess on
	// the low side finds too many sources, which descent can drop but not add.
	share := max(p.Ball.Radius/cmp.Or(r.data, 1)/math.Sqrt(float64(p.Op.Len)), 1e-3) / 2
	if r.data <= p.Ball.Allowed && !p.UnitMass {
		share = 1
	}
	r.begin(r.largest * min(share, 1))
	return r
}

func (r *Run) penalised(kappa float64) *model.Problem {
	p := *r.problem
	p.Lambda, p.Ball = kappa, nil
	return &p
}

func (r *Run) begin(kappa float64) {
	r.stage, r.next = r.penalised(kappa), 0
	r.Method = r.start(r.stage)
	r.stages++
}

// Choose implements [method.Splitter], if the stage's method does.
func (r *Run) Choose(points []operator.Point) error {
	splitter, ok := r.Method.(method.Splitter)
	if !ok {
		return errors.New("the method has no grid to split by hand")
	}
	err := splitter.Choose(points)
	if err == nil {
		r.ended, r.next = nil, 0
	}
	return err
}

// Step does an iteration of the present stage, and reports it in the ball's terms.
func (r *Run) Step(poll model.Poll) (method.Report, error) {
	if r.next > 0 {
		r.begin(r.next)
	}
	if r.ended == nil {
		report, err := r.Method.Step(poll)
		if err != nil {
			return report, err
		}
		if r.ended = &report; report.Outcome == method.Running {
			r.ended = nil
			return r.conclude(report, method.Running), nil
		}
	}
	report, err := r.follow(*r.ended, poll)
	if err == nil {
		r.ended = nil
	}
	return report, err
}

// conclude restates a report of the penalised problem. The outcome is that of the
// run unless the gap or the bound has settled the matter.
func (r *Run) conclude(report method.Report, outcome method.Outcome) method.Report {
	p, least := r.problem, report.Proof.Bound-r.stage.Lambda
	report.Objective = p.Assess(report.Measure).Objective
	report.Proof = p.Prove(report.Proof.Certificate, report.Proof.Ceiling, report.Objective)
	r.objective, r.bound = min(r.objective, report.Objective), max(r.bound, report.Proof.Bound)
	report.Final, report.Polished, report.Outcome = nil, true, outcome
	switch {
	case r.objective <= r.bound:
		report.Outcome = method.Converged
	case math.IsInf(r.objective, 1) && r.hopeless(report.Proof, least):
		report.Outcome = method.Infeasible
	}
	return report
}

// hopeless reports whether no measure is inside even the widest ball that counts as
// this one, or only one whose samples cancel to more digits than a fit is asked for.
// least bounds the misfit of every probability measure from below.
func (r *Run) hopeless(proof model.Proof, least float64) bool {
	wide := *r.problem
	radius := wide.Ball.Radius + 1.001*Rounding*wide.Norm(wide.Y)
	if wide.UnitMass {
		return least > 1.001*radius*radius/2+1e-15*r.stage.Lambda
	}
	wide.Ball = &model.Ball{Radius: radius}
	mass := wide.Prove(proof.Certificate, proof.Ceiling, 0).Bound / wide.Lambda
	return mass*wide.ColumnNorm() > wide.Norm(wide.Target)/Rounding
}

// follow ends a stage: it carries the answer to the ball's surface, and picks the next κ.
func (r *Run) follow(report method.Report, poll model.Poll) (method.Report, error) {
	if report.Final != nil {
		report.Measure = *report.Final
	}
	objective := r.stage.NewFit(report.Measure).Objective(report.Measure.Mass())
	measure, _, _, err := polish.Polish(r.stage, report.Measure, objective, report.Spread, poll)
	if err != nil {
		return report, err
	}
	from := point{r.stage.Lambda, measure, r.stage.NewFit(measure)}
	proving, end := from, from
	if !r.problem.UnitMass {
		// Closer to the data than this, rounding in the residual would spoil η, and
		// the bound is already good to the square of it.
		radius := r.problem.Ball.Radius
		if proving, err = r.approach(from, max(radius, 1e-5*r.data), poll); err != nil {
			return report, err
		}
		if end, err = r.approach(proving, max(radius, r.problem.Ball.Allowed/16), poll); err != nil {
			return report, err
		}
	}
	certificate := proving.fit.Certificate(nil, proving.Atoms)
	ceiling, err := r.Ceiling(certificate, poll)
	if err != nil {
		return report, err
	}
	proof := proving.fit.Prove(certificate, ceiling, proving.fit.Objective(proving.Mass()))
	if own := report.Proof; r.problem.Prove(own.Certificate, own.Ceiling, 0).Bound <= r.problem.Prove(certificate, ceiling, 0).Bound {
		report.Proof = proof
	}
	if report.Measure = end.Measure; from.distance() <= r.problem.Ball.Radius && end.distance() > r.problem.Ball.Allowed {
		report.Measure = from.Measure
	}
	ending := report.Outcome
	if report = r.conclude(report, method.Running); report.Outcome == method.Running {
		report.Outcome = r.plan(from, proving, end, ending)
	}
	return report, nil
}

// plan sets the next stage's κ, or returns why there is none.
func (r *Run) plan(from, proving, end point, ending method.Outcome) method.Outcome {
	feasible := r.objective < math.Inf(1)
	if feasible && r.objective-r.bound <= closed*r.objective {
		return method.Converged
	}
	if from.distance() <= r.problem.Ball.Allowed {
		r.inside = max(r.inside, from.kappa)
	} else {
		r.outside = min(r.outside, from.kappa)
	}
	next := proving.kappa
	switch reached := end.distance() <= r.problem.Ball.Allowed; {
	case reached && math.Abs(next/from.kappa-1) < 1e-6:
		return ending // this was the right κ, and the gap is the method's own
	case reached && r.inside < next && next < r.outside:
	case r.inside > 0:
		next = math.Sqrt(r.inside) * math.Sqrt(r.outside)
	default:
		next = r.outside / 30
	}
	if r.stages < maxStages && next > leastPenalty*r.largest && r.outside > (1+1e-6)*r.inside && !r.problem.UnitMass &&
		(ending != method.CellLimit || !feasible) {
		r.next = next
		return method.Running
	}
	if ending == method.Converged && !feasible {
		return method.PrecisionLimit
	}
	return ending
}
