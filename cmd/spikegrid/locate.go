package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"
	"time"

	"example.org/spikegrid/core"
	"example.org/spikegrid/input"
)

func defineLocate(flags *flag.FlagSet) action {
	settings := defineLocateFlags(flags)
	return func(ctx context.Context, c console, names []string) (int, error) {
		if len(names) == 0 {
			return exitBadInput, errors.New("locate needs a file, or - for standard input")
		}
		ctx, cancel := withSeconds(ctx, settings.limit)
		defer cancel()
		// A misspelt name or a bad file should not cost the hour before its turn.
		files, err := surveyFiles(ctx, c, names, settings)
		if err != nil {
			return exitBadInput, err
		}
		return locateFiles(ctx, c, files, settings)
	}
}

func locateFiles(ctx context.Context, c console, files []*dataFile, s *locateSettings) (int, error) {
	output, err := newLocateOutputs(c, files, s)
	if err != nil {
		return exitBadInput, err
	}
	log := newLocateLog(c, files, s)
	defer log.close()

	status, err := locateAll(ctx, files, s, output, log)
	if status == exitBadInput && log.done == 0 {
		return status, err
	}
	// What was found before a fault stays readable.
	if closing, closeErr := output.close(err != nil); closeErr != nil && err == nil {
		return closing, closeErr
	}
	return status, err
}

func locateAll(ctx context.Context, files []*dataFile, s *locateSettings, output locateOutput, log *locateLog) (int, error) {
	status, whole := exitOK, 0
	for o := range locateFrames(ctx, files, s) {
		// A table does not tell a frame that was cut short from the whole ones before it,
		// so such a frame is printed only if there would be no answer without it.
		if ctx.Err() != nil && (log.done > 0 || o.report == nil) {
			break
		}
		if o.err != nil && ctx.Err() == nil {
			return exitBadInput, fmt.Errorf("%s: %w", o.label(), withFlag(o.err))
		}
		if ctx.Err() == nil {
			whole++
		}
		log.frame(o)
		if status, err := output.frame(o); err != nil {
			return status, err
		}
		if o.report != nil && o.report.Status != core.Converged {
			status = exitLimit
		}
	}
	cause := "interrupted"
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		cause = "out of time"
	}
	switch {
	case whole == log.total:
		return status, nil
	case log.done == 0:
		return exitLimit, fmt.Errorf("%s during the estimates, before any source was found", cause)
	case whole < log.done:
		return exitLimit, fmt.Errorf("%s in the first frame, whose sources are the best so far", cause)
	}
	return exitLimit, fmt.Errorf("%s after %d of %d frames", cause, whole, log.total)
}

// withSeconds ends ctx after a time, unless that is 0.
func withSeconds(ctx context.Context, seconds float64) (context.Context, context.CancelFunc) {
	if seconds == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(min(seconds, 1e9)*float64(time.Second)))
}

// withFlag puts a refusal in the command line's terms.
func withFlag(err error) error {
	if e, ok := errors.AsType[*input.Error](err); ok && e.Option == "lines" && len(e.Blocks) > 0 {
		return fmt.Errorf("%w (--block or --lines)", err)
	} else if ok && e.Option != "" {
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
