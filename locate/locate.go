// Package locate finds the point sources in a signal or an image, with no tuning.
package locate

import (
	"context"
	"errors"

	"example.org/spikegrid/core"
	"example.org/spikegrid/input"
	"example.org/spikegrid/scene"
)

// Stack is a sequence of frames, such as an [*input.File].
type Stack interface {
	Len() int
	Frame(index int) (*input.Frame, error)
}

// Locator poses the frames of one stack.
type Locator struct{}

// New checks the options and settles what all frames share.
func New(ctx context.Context, stack Stack, options Options) (*Locator, error) {
	return nil, errors.ErrUnsupported
}

// Plan poses the frame with the given index, from 0.
func (l *Locator) Plan(ctx context.Context, index int) (*Plan, error) {
	return nil, errors.ErrUnsupported
}

// Solve solves a scene and refits its sources.
func Solve(ctx context.Context, s scene.Scene) (*Report, error) {
	return nil, errors.ErrUnsupported
}

// Refit reports on a result that was reached elsewhere.
func Refit(ctx context.Context, setup *scene.Setup, result core.Result) (*Report, error) {
	return nil, errors.ErrUnsupported
}
