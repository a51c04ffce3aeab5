package core

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"example.org/spikegrid/core/internal/method"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/polish"
	"example.org/spikegrid/core/internal/vec"
)

// Solver is one run on one problem. It is not safe for concurrent use, but any
// number of solvers can work at once.
type Solver struct {
	problem  *model.Problem
	settings Settings
	start    func() method.Method

	method     method.Method
	status     Status
	last       method.Report
	best       model.Measure
	objective  float64
	lowerBound float64
	dual       []float64          // that proves lowerBound; nil for zeros
	shown      *model.Certificate // the polished measure's, once there is one
	finished   bool
	history    []Iteration
	elapsed    time.Duration
	auditing   time.Duration // the part of it that the history leaves out
}

// New returns a solver that stands before iteration 0, or a *[FieldError]. It
// copies the problem's vectors, but not what the kernel's axes refer to.
func New(p Problem, s Settings) (*Solver, error) {
	problem, err := p.build()
	if err != nil {
		return nil, err
	}
	entry, settings, err := s.check(problem.Op)
	if err != nil {
		return nil, err
	}
	s.MaxIterations = cmp.Or(s.MaxIterations, 10_000)
	s.TimeLimit = cmp.Or(s.TimeLimit, 30*time.Second+time.Duration(problem.Op.Len)*time.Second/4000)
	solver := &Solver{problem: problem, settings: s, start: func() method.Method { return entry.New(problem, settings) }}
	solver.Reset()
	return solver, nil
}

// Reset goes back to before iteration 0.
func (s *Solver) Reset() {
	*s = Solver{problem: s.problem, settings: s.settings, start: s.start, method: s.start(), status: Running}
	if s.problem.UnitMass {
		s.best.Atoms = []model.Atom{{Weight: 1}}
	}
	fit := s.problem.NewFit(s.best)
	fit.FitBackground()
	s.best.Beta, s.objective = fit.Beta, fit.Objective(s.best.Mass())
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

// Proof returns the dual vector p that proves the result's lower bound, with one
// value per sample and 0 where that is missing. Package verify checks it.
func (s *Solver) Proof() []float64 {
	p := make([]float64, s.problem.Op.Len)
	copy(p, s.dual)
	return p
}

// certificate returns the last iteration's η, or after the polish the answer's.
func (s *Solver) certificate() model.Certificate {
	if s.shown != nil {
		return *s.shown
	}
	return s.method.Certificate()
}

func (s *Solver) step(ctx context.Context, finish bool) Status {
	if s.finished {
		return s.status
	}
	began, before := time.Now(), s.elapsed
	clock := func() time.Duration { return before + time.Since(began) }
	poll := func() error {
		if clock() > s.settings.TimeLimit {
			return context.DeadlineExceeded
		}
		return ctx.Err()
	}
	err := poll()
	if err == nil && s.ending() == Running {
		err = s.iterate(poll, clock)
	}
	if err == nil && s.ending() != Running && finish {
		err = s.finish(poll)
	}
	switch s.elapsed = clock(); {
	case errors.Is(err, context.DeadlineExceeded):
		s.status = TimeLimit
	case err != nil:
		s.status = Cancelled
	default:
		s.status = s.ending()
	}
	return s.status
}

// ending returns the status that the iterations so far call for.
func (s *Solver) ending() Status {
	if tolerance := s.settings.Tolerance; tolerance > 0 && len(s.history) > 0 && s.objective-s.lowerBound <= tolerance*s.objective {
		return Converged
	}
	if s.last.Outcome == method.Running && len(s.history) >= s.settings.MaxIterations {
		return IterationLimit
	}
	return [...]Status{
		method.Running:        Running,
		method.Converged:      Converged,
		method.CellLimit:      CellLimit,
		method.PrecisionLimit: PrecisionLimit,
	}[s.last.Outcome]
}

func (s *Solver) iterate(poll model.Poll, clock func() time.Duration) error {
	report, err := s.method.Step(poll)
	if err != nil {
		return err
	}
	if !(report.Objective <= math.MaxFloat64) {
		s.last.Outcome = method.PrecisionLimit
		return nil
	}
	s.last, s.auditing = report, s.auditing+report.Auditing
	// A tie to within rounding goes to the later measure, which the views show.
	if report.Objective <= s.objective*(1+1e-12) {
		s.best, s.objective = report.Measure, report.Objective
	}
	s.raise(report.Proof)
	s.history = append(s.history, Iteration{
		Iteration:  len(s.history),
		Vertices:   report.Vertices,
		Candidates: report.Candidates,
		Level:      report.Level,
		Objective:  report.Objective,
		LowerBound: s.lowerBound,
		Elapsed:    clock() - s.auditing,
	})
	return nil
}

// raise keeps the better of two bounds. Rounding in the objective can put that
// a hair below a valid bound, and lowering the bound to it keeps it valid.
func (s *Solver) raise(proof model.Proof) {
	if proof.Bound > s.lowerBound {
		s.lowerBound, s.dual = proof.Bound, vec.Zeros(s.dual, len(proof.Q))
		vec.AddScaled(s.dual, proof.Scale, proof.Q)
	}
	if s.lowerBound <= s.objective*(1+1e-9) {
		s.lowerBound = min(s.lowerBound, s.objective)
	}
}

// finish polishes the answer, and proves a last bound from its certificate.
func (s *Solver) finish(poll model.Poll) (err error) {
	if final := s.last.Final; final != nil {
		s.best, s.objective, s.last.Final = *final, s.problem.NewFit(*final).Objective(final.Mass()), nil
	}
	certificate := s.method.Certificate()
	if !s.settings.NoPolish {
		var fit *model.Fit
		if s.best, s.objective, fit, err = polish.Polish(s.problem, s.best, s.objective, s.last.Spread, poll); err != nil {
			return err
		}
		if fit != nil {
			certificate = fit.Certificate(nil, s.best.Atoms)
		}
	}
	ceiling, err := s.method.Ceiling(certificate, poll)
	if err == nil {
		s.shown, s.finished = &certificate, true
		s.raise(s.problem.Prove(certificate, ceiling, s.objective))
	}
	return err
}

// Result returns the best measure so far, with its objective and the best bound.
func (s *Solver) Result() Result {
	return Result{
		Status:     s.status,
		Spikes:     sorted(spikes(s.best.Atoms, s.problem.Op.Dim)),
		Background: s.problem.Background.Coefficients(s.best.Beta),
		Objective:  s.objective,
		LowerBound: s.lowerBound,
		Gap:        s.objective - s.lowerBound,
		History:    append([]Iteration{}, s.history...),
	}
}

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
