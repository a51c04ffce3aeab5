//go:build js && wasm

package main

import (
	"context"
	"math"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// runArgs are the arguments of the calls that move a run.
type runArgs struct {
	course
	Frame bool  `json:"frame"`
	View  *grid `json:"view"`
	Dual  bool  `json:"dual"`
}

// A course leads to a state of a run. Each reply carries its own, with which
// web/solver brings a new instance to that state.
type course struct {
	Iteration int  `json:"iteration"`
	Hold      bool `json:"hold"` // stop short of the polish
}

// end is an iteration past the end of every run.
const end = math.MaxInt32

// runJSON is a Result of web/solver/types.js, or with a picture a Frame.
type runJSON struct {
	scene.Result
	*picture
	Course course `json:"course"`
}

// run moves the run, and answers with a Frame at path, or with a plain Result.
func (s *session) run(c *call, path string, move func(context.Context, runArgs) error) (any, error) {
	var args runArgs
	if err := s.begin(c, &args); err != nil {
		return nil, err
	}
	err := move(c.context(s.solver), args)
	if err != nil {
		return nil, err
	}
	result := s.solver.Result()
	reply := runJSON{Result: scene.NewResult(result), Course: course{len(result.History) - 1, !s.solver.Finished()}}
	if ended(result.Status) {
		reply.Course.Iteration = end
	}
	if args.Dual {
		reply.Dual = s.solver.Proof()
	}
	if args.Frame {
		reply.picture, err = s.picture(c, path, result, args.View)
	}
	return reply, err
}

// ended reports whether a run with this status has made its last iteration.
func ended(status core.Status) bool {
	return status != core.Running && status != core.Cancelled && status != core.TimeLimit
}

func (s *session) advance(ctx context.Context, hold bool) core.Status {
	if hold {
		return s.solver.Advance(ctx)
	}
	return s.solver.Step(ctx)
}

func (s *session) step(c *call) (any, error) {
	return s.run(c, "", func(ctx context.Context, args runArgs) error {
		s.advance(ctx, args.Hold)
		return nil
	})
}

func (s *session) reset(c *call) (any, error) {
	return s.run(c, "", func(context.Context, runArgs) error {
		s.solver.Reset()
		return nil
	})
}

func (s *session) toEnd(ctx context.Context, args runArgs) error {
	for s.advance(ctx, args.Hold) == core.Running {
	}
	return nil
}

func (s *session) solve(c *call) (any, error) { return s.run(c, "", s.toEnd) }

// seek replays, since runs are repeatable and past grids would take much memory.
func (s *session) seek(c *call) (any, error) {
	return s.run(c, "", func(ctx context.Context, args runArgs) error {
		if args.Iteration < s.last() || args.Hold && s.solver.Finished() {
			s.solver.Reset()
		}
		status := s.solver.Result().Status
		for s.last() < args.Iteration {
			if status = s.solver.Advance(ctx); status != core.Running {
				break
			}
		}
		if ended(status) && !args.Hold {
			s.solver.Step(ctx)
		}
		return nil
	})
}

// last returns the last iteration made, or −1.
func (s *session) last() int {
	if row := s.solver.Progress(); row != (core.Iteration{}) {
		return row.Iteration
	}
	return -1
}

func (s *session) update(c *call) (any, error) {
	setup, err := s.set(c, ".setup")
	if err != nil {
		return nil, err
	}
	frame, err := s.run(c, ".frame", s.toEnd)
	return struct {
		Setup any `json:"setup"`
		Frame any `json:"frame"`
	}{setup, frame}, err
}

// rehearse is an update in a session of its own.
func rehearse(_ *session, c *call) (any, error) { return new(session).update(c) }
