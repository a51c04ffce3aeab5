package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"

	"example.org/spikegrid/core"
	"example.org/spikegrid/input"
)

func defineLocate(flags *flag.FlagSet) action {
	settings := defineLocateFlags(flags)
	return func(ctx context.Context, c console, names []string) (int, error) {
		if len(names) == 0 {
			return exitBadInput, errors.New("locate needs a file, or - for standard input")
		}
		// A misspelt name or a bad file should not cost the hour before its turn.
		files, err := surveyFiles(ctx, c, names, settings)
		if err != nil {
			return exitBadInput, err
		}
		output, err := newLocateOutput(c, files, settings)
		if err != nil {
			return exitBadInput, err
		}
		log := newLocateLog(c, files, settings.quiet)
		defer log.close()

		status := exitOK
		for outcome := range locateFrames(ctx, files, settings) {
			if ctx.Err() != nil {
				break
			}
			if outcome.err != nil {
				// What was found before it stays readable.
				_, _ = output.close(true)
				return exitBadInput, fmt.Errorf("%s: %w", outcome.label(), withFlag(outcome.err))
			}
			log.frame(outcome)
			if status, err := output.frame(outcome); err != nil {
				return status, err
			}
			if outcome.report != nil && outcome.report.Status != core.Converged {
				status = exitLimit
			}
		}
		if status, err := output.close(ctx.Err() != nil); err != nil {
			return status, err
		}
		if ctx.Err() != nil {
			return exitLimit, fmt.Errorf("interrupted after %d of %d frames", log.done, log.total)
		}
		return status, nil
	}
}

// withFlag puts a refusal in the command line's terms.
func withFlag(err error) error {
	if e, ok := errors.AsType[*input.Error](err); ok && e.Option != "" {
		return fmt.Errorf("%w (--%s)", err, e.Option)
	}
	if e, ok := errors.AsType[*core.FieldError](err); ok {
		if name, ok := locateFlagFor(e.Field); ok {
			return fmt.Errorf("--%s: %s", name, e.Reason)
		}
	}
	return err
}

func locateFlagFor(field string) (name string, ok bool) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	defineLocateFlags(flags)
	name = strings.ReplaceAll(field, "pixelSize", "pixel-size")
	return name, flags.Lookup(name) != nil
}
