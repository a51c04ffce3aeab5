//go:build js && wasm

package main

import (
	"context"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// moveArgs are the arguments of the calls that move a run.
type moveArgs struct {
	course
	Points [][]float64 `json:"points"`
	Frame  bool        `json:"frame"`
	View   *grid       `json:"view"`
	Dual   bool        `json:"dual"`
}

// frameJSON is a Result of web/solver/types.js, or with a picture a Frame.
type frameJSON struct {
	scene.Result
	*picture
	Course *course `json:"course,omitzero"`
}

// move moves the run, and answers with a Frame at path, or with a plain Result.
func (s *session) move(c *call, path string, move func(context.Context, moveArgs) error) (any, error) {
	var args moveArgs
	if err := s.begin(c, &args); err != nil {
		return nil, err
	}
	err := move(c.context(s.solver.Solver), args)
	if err != nil {
		return nil, err
	}
	result := s.solver.Result()
	reply := frameJSON{Result: scene.NewResult(result), Course: new(s.solver.course(result.Status))}
	if args.Dual {
		reply.Dual = s.solver.Proof()
	}
	if args.Frame {
		reply.picture, err = s.picture(c, path, result, args.View)
	}
	return reply, err
}

func (s *session) step(c *call) (any, error) {
	return s.move(c, "", func(ctx context.Context, args moveArgs) error {
		s.solver.step(ctx, args.Hold)
		return nil
	})
}

func (s *session) split(c *call) (any, error) {
	return s.move(c, "", func(ctx context.Context, args moveArgs) error {
		return s.solver.split(ctx, args.Points, args.Hold)
	})
}

func (s *session) seek(c *call) (any, error) {
	return s.move(c, "", func(ctx context.Context, args moveArgs) error {
		return s.solver.seek(ctx, args.course)
	})
}

func (s *session) reset(c *call) (any, error) {
	return s.move(c, "", func(context.Context, moveArgs) error {
		s.solver.reset()
		return nil
	})
}

func (s *session) solve(c *call) (any, error) { return s.move(c, "", s.toEnd) }

func (s *session) toEnd(ctx context.Context, args moveArgs) error {
	for s.solver.step(ctx, args.Hold) == core.Running {
	}
	return nil
}

func (s *session) update(c *call) (any, error) {
	setup, err := s.set(c, ".setup")
	if err != nil {
		return nil, err
	}
	frame, err := s.move(c, ".frame", s.toEnd)
	return struct {
		Setup any `json:"setup"`
		Frame any `json:"frame"`
	}{setup, frame}, err
}

// rehearse is an update in a session of its own.
func rehearse(_ *session, c *call) (any, error) { return new(session).update(c) }
