package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"example.org/spikegrid/scene"
	"example.org/spikegrid/verify"
)

// exitUnproven is the exit status for a claim that is false or could not be proven.
const exitUnproven = 4

func defineVerify(flags *flag.FlagSet) action {
	var lambda, seconds float64
	positiveFlag(flags, &lambda, "lambda", "the penalty `λ`, if solve was given one in place of the scene's")
	positiveFlag(flags, &seconds, "time-limit", "give up after `SECONDS`")

	return func(ctx context.Context, c console, operands []string) (int, error) {
		if len(operands) != 2 || operands[0] == "-" && operands[1] == "-" {
			return exitBadInput, errors.New("verify takes a scene file and a result file, of which one may be - for standard input")
		}
		if seconds > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, time.Duration(min(seconds, 1e9)*float64(time.Second)))
			defer cancel()
		}
		// Decoding and simulating a large scene do not poll.
		var result scene.Result
		done := make(chan error, 1)
		go func() { done <- verifyFiles(ctx, c, operands[0], operands[1], lambda, &result) }()
		var err error
		select {
		case err = <-done:
		case <-ctx.Done():
			err = ctx.Err()
		}
		_, isClaim := errors.AsType[*verify.ClaimError](err)
		switch {
		case err == nil:
			return c.print(describeProof(result))
		case isClaim:
			return exitUnproven, err
		case errors.Is(ctx.Err(), context.DeadlineExceeded):
			return exitUnproven, errors.New("the result could not be proven within the time limit")
		case ctx.Err() != nil:
			return exitUnproven, errors.New("the result could not be proven before the interruption")
		}
		return exitBadInput, err
	}
}

func verifyFiles(ctx context.Context, c console, sceneName, resultName string, lambda float64, result *scene.Result) error {
	s, err := readScene(ctx, c, sceneName)
	if err != nil {
		return inFile(sceneName, err)
	}
	s.Lambda = cmp.Or(lambda, s.Lambda)
	setup, err := s.Build()
	if err != nil {
		return inFile(sceneName, err)
	}
	if *result, err = readResult(ctx, c, resultName, setup.Scene.Loss.Type); err == nil {
		err = verify.Scene(ctx, setup, *result)
	}
	return inFile(resultName, err)
}

func inFile(name string, err error) error {
	switch {
	case err == nil:
		return nil
	case name == "-":
		name = "standard input"
	}
	return fmt.Errorf("%s: %w", name, err)
}

func readScene(ctx context.Context, c console, name string) (scene.Scene, error) {
	data, err := c.read(ctx, name, scene.MaxBytes)
	if err != nil {
		return scene.Scene{}, err
	}
	return scene.Decode(data)
}

func readResult(ctx context.Context, c console, name, loss string) (scene.Result, error) {
	// An absent or null number stays NaN, which verify refuses by name. But null
	// is also what JavaScript writes for the cost of an answer outside the ball.
	r := scene.Result{Objective: math.NaN(), LowerBound: math.NaN(), Gap: math.NaN()}
	if loss == "ball" {
		r.Objective, r.Gap = math.MaxFloat64, math.MaxFloat64
	}
	data, err := c.read(ctx, name, scene.MaxBytes)
	if err != nil {
		return r, err
	}
	// Windows PowerShell redirects output as UTF-16.
	if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil {
		return r, err
	}
	err = json.Unmarshal(data, &r)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return r, fmt.Errorf("%s: cannot be a JSON %.40s", cmp.Or(wrong.Field, "a result"), wrong.Value)
	} else if err != nil {
		return r, fmt.Errorf("is not JSON: %w", err)
	}
	return r, nil
}

func describeProof(r scene.Result) string {
	answer := fmt.Sprintf("the answer costs %v", r.Objective)
	if r.Objective == math.MaxFloat64 {
		answer = "the answer is not claimed to be feasible"
	}
	return fmt.Sprintf("Proven to a relative %g: no measure costs less than %v, and %s.\n", verify.Tolerance, r.LowerBound, answer)
}
