package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"runtime/debug"
	"time"

	"example.org/spikegrid/core"
	"example.org/spikegrid/internal/study"
	"example.org/spikegrid/scene"
)

// wideGap is the share of the objective from which a gap deserves a warning.
const wideGap = 1e-3

// solveFlags are the flags of solve.
type solveFlags struct {
	given                       scene.Scene // fields that replace the file's
	megabytes                   int
	dual, degeneracy, distances bool
}

// solveOutput is a result with the reports that were asked for.
type solveOutput struct {
	scene.Result
	Degeneracy *scene.Degeneracy `json:"degeneracy,omitempty"`
	Distances  *study.Study      `json:"distances,omitempty"`
}

func defineSolve(flags *flag.FlagSet) action {
	var f solveFlags
	flags.StringVar(&f.given.Method, "method", "", "the method's `NAME`, in place of the scene's")
	flags.StringVar(&f.given.Selector, "selector", "", "the selector's `NAME`, in place of the scene's")
	positiveFlag(flags, &f.given.Lambda, "lambda", "the penalty `λ`, in place of the scene's")
	positiveFlag(flags, &f.given.Precision, "precision", "stop at cells smaller than 2^-`J`, in place of the scene's")
	positiveFlag(flags, &f.given.Tolerance, "tolerance", "stop once the gap is at most this `SHARE` of the objective")
	positiveFlag(flags, &f.given.Limits.Seconds, "time-limit", "stop after `SECONDS` with the best result so far")
	positiveFlag(flags, &f.megabytes, "memory", "the run's memory budget in `MEGABYTES`, in place of the scene's")
	flags.BoolVar(&f.dual, "dual", false, `add the dual vector, which lets "spikegrid verify" prove the result again`)
	flags.BoolVar(&f.degeneracy, "degeneracy", false, "add whether the theorem's non-degeneracy assumption appears to hold (a heuristic)")
	flags.BoolVar(&f.distances, "distances", false, "add each iteration's distances to the optimum, as in the paper's tables")

	return func(ctx context.Context, c console, operands []string) (int, error) {
		if len(operands) != 1 {
			return exitBadInput, fmt.Errorf("solve takes one scene file, or - for standard input, not %d", len(operands))
		}
		s, err := withGrace(ctx, func() (scene.Scene, error) { return readScene(ctx, c, operands[0]) })
		if err != nil {
			return exitBadInput, inFile(operands[0], err)
		}
		if s = f.over(s); s.Limits.Seconds > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Duration(min(s.Limits.Seconds, 1e9)*float64(time.Second)))
			defer cancel()
		}
		job, err := withGrace(ctx, func() (solveJob, error) { return f.open(s) })
		if err != nil {
			return exitBadInput, inFile(operands[0], err)
		}
		output, unfinished := f.solve(ctx, job)
		if status, err := c.printJSON(output); err != nil {
			return status, err
		}
		return judgeEnding(output.Result, job.setup.Scene, unfinished)
	}
}

func (f *solveFlags) over(s scene.Scene) scene.Scene {
	s.Method = cmp.Or(f.given.Method, s.Method)
	s.Selector = cmp.Or(f.given.Selector, s.Selector)
	s.Lambda = cmp.Or(f.given.Lambda, s.Lambda)
	s.Precision = cmp.Or(f.given.Precision, s.Precision)
	s.Tolerance = cmp.Or(f.given.Tolerance, s.Tolerance)
	s.Limits.Seconds = cmp.Or(f.given.Limits.Seconds, s.Limits.Seconds)
	return s
}

// withGrace runs work that cannot poll, and waits a second for it once ctx is done.
func withGrace[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := work()
		done <- outcome{value, err}
	}()
	defer context.AfterFunc(ctx, func() {
		time.Sleep(time.Second)
		select {
		case done <- outcome{err: errors.New("the time limit or an interruption came before the scene was set up")}:
		default:
		}
	})()
	o := <-done
	return o.value, o.err
}

type solveJob struct {
	setup  *scene.Setup
	solver *core.Solver
}

func (f *solveFlags) open(s scene.Scene) (job solveJob, err error) {
	// Left alone, the collector lets garbage grow as large as what is in use.
	debug.SetMemoryLimit(int64(min(max(f.megabytes, 3<<10), 1<<30)) << 20)
	if job.setup, err = s.Build(); err != nil {
		return job, err
	}
	job.setup.Settings.MaxMemory = cmp.Or(int64(min(f.megabytes, 1<<30))<<20, job.setup.Settings.MaxMemory)
	job.solver, err = core.New(job.setup.Problem, job.setup.Settings)
	return job, err
}

// solve returns the result, and names a report that there was no time for.
func (f *solveFlags) solve(ctx context.Context, job solveJob) (output solveOutput, unfinished string) {
	output.Result = scene.NewResult(job.solver.Solve(ctx))
	if f.dual {
		output.Dual = job.solver.Proof()
	}
	if f.degeneracy {
		found, err := job.solver.Degeneracy(ctx)
		if err != nil {
			return output, "--degeneracy"
		}
		output.Degeneracy = new(scene.NewDegeneracy(found))
	}
	if f.distances {
		measured, err := study.Run(ctx, job.setup.Problem, job.setup.Settings)
		if err != nil {
			return output, "--distances"
		}
		output.Distances = &measured
	}
	return output, ""
}

// judgeEnding returns the exit status, and says in words what the result leaves open.
func judgeEnding(r scene.Result, s scene.Scene, unfinished string) (int, error) {
	switch {
	case r.Status == core.Infeasible:
		return exitLimit, fmt.Errorf("no measure of any sensible weight fits the data within the radius %g (%s); raise loss.radius", s.Loss.Radius, r.Status)
	case r.Objective == math.MaxFloat64:
		return exitLimit, fmt.Errorf("stopped early (%s), before any answer fitted the data within the radius %g", r.Status, s.Loss.Radius)
	case r.Status == core.MemoryLimit:
		return exitLimit, fmt.Errorf("stopped early (%s), with a gap of %.3g; --memory raises the budget", r.Status, r.Gap)
	case r.Status != core.Converged:
		return exitLimit, fmt.Errorf("stopped early (%s), with a gap of %.3g", r.Status, r.Gap)
	case unfinished != "":
		return exitLimit, fmt.Errorf("stopped before the report of %s was ready", unfinished)
	case r.Gap > max(wideGap, s.Tolerance)*r.Objective:
		return exitOK, fmt.Errorf("warning: the method met its own stopping rule, but the gap is still wide: %.3g, or %.2g%% of the objective. %s",
			r.Gap, 100*r.Gap/r.Objective, advice(r, s))
	}
	return exitOK, nil
}

func advice(r scene.Result, s scene.Scene) string {
	for _, method := range core.Methods() {
		if method.Name == s.Method && method.Heuristic {
			return "A local search may have missed a source: try --method refine"
		}
	}
	if len(r.History) > 0 && r.History[len(r.History)-1].Level > s.Precision && s.Precision < core.MaxPrecision {
		return fmt.Sprintf("Try a --precision above %d", s.Precision)
	}
	return "Rounding limits it: the data, λ or the background need more digits than a double has"
}
