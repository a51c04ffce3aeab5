//go:build js && wasm

package main

import (
	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// runArgs are the arguments of the calls that move a run.
type runArgs struct {
	Frame     bool  `json:"frame"`
	View      *grid `json:"view"`
	Iteration int   `json:"iteration"`
}

// run moves the run, and answers with a Frame at path, or with a plain Result.
func (s *session) run(c *call, path string, move func(runArgs)) (any, error) {
	var args runArgs
	if err := s.begin(c, &args); err != nil {
		return nil, err
	}
	move(args)
	if !args.Frame {
		return scene.NewResult(s.solver.Result()), nil
	}
	return s.frame(c, path, args.View)
}

func (s *session) step(c *call) (any, error) {
	return s.run(c, "", func(runArgs) { s.solver.Step(c.context(s.solver)) })
}

func (s *session) reset(c *call) (any, error) {
	return s.run(c, "", func(runArgs) { s.solver.Reset() })
}

func (s *session) solve(c *call) (any, error) {
	return s.run(c, "", func(runArgs) { s.solver.Solve(c.context(s.solver)) })
}

// seek replays, since runs are repeatable and past grids would take much memory.
func (s *session) seek(c *call) (any, error) {
	return s.run(c, "", func(args runArgs) {
		at := len(s.solver.Result().History) - 1
		if args.Iteration < at {
			s.solver.Reset()
			at = -1
		}
		ctx := c.context(s.solver)
		for at < args.Iteration && s.solver.Step(ctx) == core.Running {
			at++
		}
	})
}

func (s *session) update(c *call) (any, error) {
	setup, err := s.set(c, ".setup")
	if err != nil {
		return nil, err
	}
	frame, err := s.run(c, ".frame", func(runArgs) { s.solver.Solve(c.context(s.solver)) })
	return struct {
		Setup any `json:"setup"`
		Frame any `json:"frame"`
	}{setup, frame}, err
}

// rehearse is an update in a session of its own.
func rehearse(_ *session, c *call) (any, error) { return new(session).update(c) }
