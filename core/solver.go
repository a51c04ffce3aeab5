package core

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"example.org/spikegrid/core/internal/ball"
	"example.org/spikegrid/core/internal/method"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/polish"
)

// Solver is one run on one problem. It is not safe for concurrent use, but any
// number of solvers can work at once.
type Solver struct {
	problem  *model.Problem
	posed    *posed
	settings Settings
	entry    method.Entry
	checked  method.Settings
	budget   budget
	poll     model.Poll // of the call in hand

	run
}

// run is what Reset forgets.
type run struct {
	method   method.View
	stepper  method.Method // the same, once it has been set up
	status   Status
	last     method.Report
	best     record
	shown    *model.Certificate // the polished measure's, once there is one
	finished bool
	history  []Iteration
	elapsed  time.Duration
	auditing time.Duration // the part of it that the history leaves out
}

// New returns a solver that stands before iteration 0, or a *[FieldError]. It
// copies the problem's vectors, but not what the kernel refers to. Whatever
// takes longer than that waits for the first step, which can be cancelled.
func New(p Problem, s Settings) (*Solver, error) {
	problem, err := p.pose()
	if err != nil {
		return nil, err
	}
	entry, checked, err := s.check(problem.Op)
	if err != nil {
		return nil, err
	}
	s.MaxIterations = cmp.Or(s.MaxIterations, 10_000)
	s.TimeLimit = cmp.Or(s.TimeLimit, 30*time.Second+time.Duration(problem.Op.Len)*time.Second/4000)
	budget := newBudget(problem, s.MaxMemory, &checked)
	solver := &Solver{problem: problem.Problem, posed: problem, settings: s, entry: entry, checked: checked, budget: budget, poll: model.Never}
	problem.Halt = func() error { return solver.poll() }
	solver.Reset()
	return solver, nil
}

// Reset goes back to before iteration 0.
func (s *Solver) Reset() {
	s.run = run{method: idle{s.problem.Op, s.entry.Grid}, status: Running, best: newRecord(s.problem)}
}

// Solve steps until the run ends or ctx is done, and returns the result.
func (s *Solver) Solve(ctx context.Context) Result {
	for s.Step(ctx) == Running {
	}
	return s.Result()
}

// Step does one iteration, and after the last one the polish. Once the run has
// ended it does nothing. It calls ctx.Err about every millisecond; a cancelled
// ctx gives [Cancelled], one past its deadline [TimeLimit], and in both cases a
// later call takes the iteration up again.
func (s *Solver) Step(ctx context.Context) Status { return s.step(ctx, true) }

// Advance is a Step that stops short of the polish, so that the result is the
// last row of the history. After the last iteration, Step does the polish.
func (s *Solver) Advance(ctx context.Context) Status { return s.step(ctx, false) }

// Finished reports whether the run has ended and has had its polish and last bound.
func (s *Solver) Finished() bool { return s.finished }

func (s *Solver) step(ctx context.Context, finish bool) Status {
	if s.finished || s.status == MemoryLimit && s.ending() == Running {
		return s.status
	}
	return s.timed(ctx, func(clock func() time.Duration) error {
		if s.ending() == Running {
			if err := s.iterate(clock); err != nil {
				return err
			}
		}
		if s.ending() != Running && finish {
			return s.finish()
		}
		return nil
	})
}

// timed does some work under the run's limits, and sets the status from how it went.
func (s *Solver) timed(ctx context.Context, work func(clock func() time.Duration) error) Status {
	began, before := time.Now(), s.elapsed
	clock := func() time.Duration { return before + time.Since(began) }
	defer s.haltWith(func() error {
		if clock() > s.settings.TimeLimit {
			return context.DeadlineExceeded
		}
		return ctx.Err()
	})()
	err := s.prepare()
	if err == nil {
		err = work(clock)
	}
	switch s.elapsed = clock(); {
	case errors.Is(err, context.DeadlineExceeded):
		s.status = TimeLimit
	case errors.Is(err, model.ErrMemory):
		s.status = MemoryLimit
	case err != nil:
		s.status = Cancelled
	default:
		s.status = s.ending()
	}
	if partial, ok := s.stepper.(method.Interim); ok && err != nil {
		s.best.offer(partial.Interim())
	}
	return s.status
}

// haltWith sets the poll of the call in hand, and returns what takes it off again.
func (s *Solver) haltWith(poll model.Poll) (undo func()) {
	s.poll = poll
	return func() { s.poll = model.Never }
}

// prepare sets the method up, unless that has been done.
func (s *Solver) prepare() error {
	if err := s.poll(); err != nil || s.stepper != nil {
		return err
	}
	if s.budget.spare <= 0 {
		return model.ErrMemory
	}
	if err := s.posed.complete(s.poll); err != nil {
		return err
	}
	start := func(p *model.Problem) method.Method { return s.entry.New(p, s.checked) }
	var stepper method.Method
	if s.problem.Ball != nil {
		stepper = ball.New(s.problem, start)
	} else {
		stepper = start(s.problem)
	}
	// A set-up that was halted has cut corners, and is made again.
	err := s.poll()
	if err == nil {
		s.stepper, s.method = stepper, stepper
	}
	return err
}

// ending returns the status that the iterations so far call for.
func (s *Solver) ending() Status {
	switch outcome := s.last.Outcome; {
	case s.best.within(s.settings.Tolerance) && len(s.history) > 0:
		return Converged
	case outcome == method.Running && len(s.history) >= s.settings.MaxIterations:
		return IterationLimit
	case outcome == method.CellLimit && s.budget.limitsCells:
		return MemoryLimit
	}
	return [...]Status{
		method.Running:        Running,
		method.Converged:      Converged,
		method.CellLimit:      CellLimit,
		method.PrecisionLimit: PrecisionLimit,
		method.Infeasible:     Infeasible,
	}[s.last.Outcome]
}

func (s *Solver) iterate(clock func() time.Duration) error {
	report, err := s.stepper.Step(s.poll)
	if err != nil {
		return err
	}
	if !(report.Objective <= math.MaxFloat64) && s.problem.Ball == nil {
		s.last.Outcome = method.PrecisionLimit
		return nil
	}
	s.last, s.auditing = report, s.auditing+report.Auditing
	s.best.offer(report.Measure, report.Objective)
	s.best.raise(report.Proof)
	s.history = append(s.history, Iteration{
		Iteration:  len(s.history),
		Vertices:   report.Vertices,
		Candidates: report.Candidates,
		Level:      report.Level,
		Objective:  report.Objective,
		LowerBound: s.best.lowerBound,
		Elapsed:    clock() - s.auditing,
	})
	return nil
}

// finish polishes the answer, and proves a last bound from its certificate.
func (s *Solver) finish() error {
	if s.last.Polished {
		s.shown, s.finished = &s.last.Proof.Certificate, true
		return nil
	}
	if final := s.last.Final; final != nil {
		s.best.replace(*final, s.problem.NewFit(*final).Objective(final.Mass()))
		s.last.Final = nil
	}
	certificate := s.method.Certificate()
	if !s.settings.NoPolish {
		measure, objective, fit, err := polish.Polish(s.problem, s.best.measure, s.best.objective, s.last.Spread, s.poll)
		if err != nil {
			return err
		}
		if fit != nil {
			s.best.replace(measure, objective)
			certificate = fit.Certificate(nil, measure.Atoms)
		}
	}
	ceiling, err := s.stepper.Ceiling(certificate, s.poll)
	if err == nil {
		s.best.raise(s.problem.Prove(certificate, ceiling, s.best.objective))
		s.shown, s.finished = &certificate, true
	}
	return err
}

// certificate returns the last iteration's η, or after the polish the answer's.
func (s *Solver) certificate() model.Certificate {
	if s.shown != nil {
		return *s.shown
	}
	return s.method.Certificate()
}
