package locate

import (
	"context"
	"time"
)

// A time limit is shared out, so that each stage leaves the next some of it.
const (
	surveyShare = 0.3
	solverShare = 0.7 // of what a frame has
)

// grace is how long the refit goes on after its context has ended. The solver's atoms are no answer without it.
const grace = 300 * time.Millisecond

// secondsPerFrame is the limit on solving and refitting. A stack's survey is done once, and counts for no frame.
func (l *Locator) secondsPerFrame() float64 {
	if l.stack.Len() == 1 {
		return (1 - surveyShare) * l.options.Seconds
	}
	return l.options.Seconds
}

// The stages poll Err alone, and so these contexts read the clock there. A timer
// would not do: in WebAssembly none fires while Go computes.
type (
	limited struct {
		context.Context
		end time.Time
	}
	graceful struct {
		context.Context
		end time.Time // zero until the context has been seen to end
	}
)

// withLimit returns a context that ends so many seconds from now, or ctx for 0.
func withLimit(ctx context.Context, seconds float64) context.Context {
	const forever = 1e9
	if !(seconds > 0) {
		return ctx
	}
	return limited{ctx, time.Now().Add(time.Duration(min(seconds, forever) * float64(time.Second)))}
}

func (c limited) Err() error {
	if err := c.Context.Err(); err != nil || time.Now().Before(c.end) {
		return err
	}
	return context.DeadlineExceeded
}

// withGrace returns a context that ends a moment after ctx. It is not safe for concurrent use.
func withGrace(ctx context.Context) context.Context { return &graceful{Context: ctx} }

func (c *graceful) Err() error {
	err := c.Context.Err()
	if err != nil && c.end.IsZero() {
		c.end = time.Now().Add(grace)
	}
	if err == nil || time.Now().Before(c.end) {
		return nil
	}
	return err
}
