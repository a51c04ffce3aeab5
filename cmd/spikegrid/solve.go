package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

func defineSolve(flags *flag.FlagSet) action {
	var given scene.Scene
	flags.StringVar(&given.Method, "method", "", "the method's `NAME`, in place of the scene's")
	flags.StringVar(&given.Selector, "selector", "", "the selector's `NAME`, in place of the scene's")
	positiveFlag(flags, &given.Lambda, "lambda", "the penalty `λ`, in place of the scene's")
	positiveFlag(flags, &given.Precision, "precision", "stop at cells smaller than 2^-`J`, in place of the scene's")
	positiveFlag(flags, &given.Limits.Seconds, "time-limit", "stop after `SECONDS` with the best result so far")
	dual := flags.Bool("dual", false, "add the dual vector, which lets \"spikegrid verify\" prove the result again")

	return func(ctx context.Context, c console, operands []string) (int, error) {
		if len(operands) != 1 {
			return exitBadInput, fmt.Errorf("solve takes one scene file, or - for standard input, not %d", len(operands))
		}
		name := operands[0]
		solver, err := openScene(ctx, c, name, given)
		if err != nil {
			if name == "-" {
				name = "standard input"
			}
			return exitBadInput, fmt.Errorf("%s: %w", name, err)
		}
		result := scene.NewResult(solver.Solve(ctx))
		if *dual {
			result.Dual = solver.Proof()
		}
		if status, err := c.printJSON(result); err != nil || result.Status == core.Converged {
			return status, err
		}
		return exitLimit, fmt.Errorf("stopped early (%s), with a gap of %.3g", result.Status, result.Gap)
	}
}

// openScene sets up the solver of a scene file, with the flags' settings over it.
func openScene(ctx context.Context, c console, name string, given scene.Scene) (*core.Solver, error) {
	data, err := c.read(ctx, name, scene.MaxBytes)
	if err != nil {
		return nil, err
	}
	s, err := scene.Decode(data)
	if err != nil {
		return nil, err
	}
	s.Method = cmp.Or(given.Method, s.Method)
	s.Selector = cmp.Or(given.Selector, s.Selector)
	s.Lambda = cmp.Or(given.Lambda, s.Lambda)
	s.Precision = cmp.Or(given.Precision, s.Precision)
	s.Limits.Seconds = cmp.Or(given.Limits.Seconds, s.Limits.Seconds)
	setup, err := s.Build()
	if err != nil {
		return nil, err
	}
	return core.New(setup.Problem, setup.Settings)
}
