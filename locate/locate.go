// Package locate finds the point sources in a signal or an image, with no tuning.
//
// A [Locator] estimates the sources' width, the noise, the background and λ,
// and poses each frame as a scene. [Solve] solves that scene with a certified
// gap, and refits the sources without the penalty's shrinkage.
//
// An option that cannot be used is a [*core.FieldError] with its JSON name.
package locate

import (
	"cmp"
	"context"
	"fmt"

	"example.org/spikegrid/core"
	"example.org/spikegrid/input"
	"example.org/spikegrid/scene"
)

// Stack is a sequence of frames, such as an [*input.File].
type Stack interface {
	Len() int
	Frame(index int) (*input.Frame, error)
}

// Frames is a [Stack] in memory.
type Frames []*input.Frame

// Len implements [Stack].
func (f Frames) Len() int { return len(f) }

// Frame implements [Stack].
func (f Frames) Frame(index int) (*input.Frame, error) {
	if index < 0 || index >= len(f) {
		return nil, refuse("frame", "must be between 0 and %d, not %d", len(f)-1, index)
	}
	return f[index], nil
}

// Locator poses the frames of one stack. It is safe for concurrent use if the stack is.
type Locator struct {
	stack   Stack
	options Options
	shape   shape
	sigma   float64 // in the units of Options.Sigma; 0 if no peak showed it
}

// New checks the options and, unless they give it, estimates the one σ that
// all frames share.
func New(ctx context.Context, stack Stack, options Options) (*Locator, error) {
	options, err := options.checked()
	if err != nil {
		return nil, err
	}
	l := &Locator{stack: stack, options: options, shape: newShape(options.Shape, options.Mix), sigma: options.Sigma}
	if l.sigma == 0 {
		if l.sigma, err = l.estimateSigma(ctx); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// estimateSigma pools the peaks of a few frames from all over the stack.
func (l *Locator) estimateSigma(ctx context.Context) (float64, error) {
	const mostFrames = 8
	frames := min(l.stack.Len(), mostFrames)
	var peaks []peak
	dim := 0
	for i := range frames {
		w, err := l.window((2*i + 1) * l.stack.Len() / (2 * frames))
		if err != nil {
			if i == frames-1 && dim == 0 {
				return 0, err
			}
			continue // a damaged frame is reported when its turn comes
		}
		dim = w.dim
		noise := cmp.Or(l.options.Noise, whiteNoise(w.field))
		for _, p := range findPeaks(ctx, w.field, l.shape, noise, l.options.Constraint == "signed") {
			p.sigma *= w.sigmaUnit
			peaks = append(peaks, p)
		}
	}
	return typicalWidth(peaks, dim), ctx.Err()
}

// Plan poses the frame with the given index, from 0.
func (l *Locator) Plan(ctx context.Context, index int) (*Plan, error) {
	w, err := l.window(index)
	if err != nil {
		return nil, err
	}
	e := Estimates{Missing: w.missing, Notes: w.notes}
	sigma, err := l.sigmaInSamples(w, &e)
	if err != nil {
		return nil, err
	}
	src := source{l.shape, sigma, l.options.Constraint == "signed"}
	noise := cmp.Or(l.options.Noise, noiseAtScale(w.field, sigma))
	ground := estimateBackground(ctx, w.field, src, noise, l.options.Background)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	e.Background, e.Noise = ground.kind, noise
	if l.options.Noise == 0 && ground.clear != nil {
		e.Noise = noiseOnTop(ground.clear, w.with(ground.values, w.counts).forWidth(sigma).values, noise)
	}
	if ground.clear == nil && (ground.kind == "smooth" || l.options.Loss == "poisson") {
		e.notef("sources cover nearly all samples, so the background follows the lowest ones and may be too high")
	}
	l.chooseLambda(w.field, src, ground, &e)

	plan := &Plan{Scene: l.pose(w, sigma, ground, e.Lambda), Estimates: e}
	if _, err := plan.Scene.Build(); err != nil {
		return nil, err
	}
	return plan, nil
}

func (l *Locator) sigmaInSamples(w *window, e *Estimates) (float64, error) {
	const fallback, narrowest, undersampled = 1.5, 0.1, 0.5
	if e.Sigma = l.sigma; l.sigma == 0 {
		e.Sigma = fallback * w.sigmaUnit
		e.notef("no peak stands out from which to estimate σ, so it is set to %g samples", fallback)
	}
	sigma, unit := e.Sigma/w.sigmaUnit, "x units"
	if w.dim == 2 {
		unit = "pixels"
	}
	switch widest := max(w.extent(0), w.extent(1)); {
	case sigma < narrowest:
		return 0, refuse("sigma", "is %g, under a tenth of the step between samples: give it in %s", e.Sigma, unit)
	case sigma > widest:
		return 0, refuse("sigma", "is %g, wider than the data (%.4g): give it in %s", e.Sigma, widest*w.sigmaUnit, unit)
	case sigma < undersampled:
		e.notef("σ is under half the step between samples, which leaves positions and weights poorly determined")
	}
	return sigma, nil
}

func (e *Estimates) notef(format string, args ...any) {
	e.Notes = append(e.Notes, fmt.Sprintf(format, args...))
}

// Solve solves a scene and refits its sources. A limit shows in the report's
// status, and a cancelled context is an error.
func Solve(ctx context.Context, s scene.Scene) (*Report, error) {
	setup, err := s.Build()
	if err != nil {
		return nil, err
	}
	solver, err := core.New(setup.Problem, setup.Settings)
	if err != nil {
		return nil, err
	}
	return Refit(ctx, setup, solver.Solve(ctx))
}
