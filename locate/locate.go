// Package locate finds the sources in a signal or an image, with no tuning.
//
// [New] surveys a stack for what its frames share: the noise model, the typical
// line shape and the form of the background. [Locator.Locate] then takes a frame
// through the stages. It poses a problem, solves that with a certified gap, and
// refits the solver's atoms as sources with their own shapes and standard errors.
// [Locator.Plan], [Solve] and [Refit] are the same stages one at a time.
//
// An option that cannot be used is a [*core.FieldError] with its JSON name.
package locate

import (
	"cmp"
	"context"
	"errors"

	"example.org/spikegrid/core"
	"example.org/spikegrid/locate/internal/background"
	"example.org/spikegrid/locate/internal/misfit"
	"example.org/spikegrid/locate/internal/outlier"
	"example.org/spikegrid/locate/internal/problem"
	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/locate/internal/survey"
	"example.org/spikegrid/scene"
)

// Locator finds the sources in the frames of one stack. It is safe for concurrent use if the stack is.
type Locator struct {
	stack   Stack
	options Options

	sampling  sampling // of the surveyed frames
	findings  *survey.Findings
	hot       []int // samples that are outliers in most frames
	isHurried bool  // the time limit cut the survey short
}

// New checks the options, and estimates what they leave open from a few frames
// that have sources. These depend on the whole stack alone, so every Locator of
// a stack gives the same answers, whichever frames it is asked for.
func New(ctx context.Context, stack Stack, options Options) (*Locator, error) {
	options, err := options.checked()
	if err != nil {
		return nil, err
	}
	l := &Locator{stack: stack, options: options}
	limited := withLimit(ctx, surveyShare*options.Seconds)
	if l.sampling, err = l.firstSampling(limited); err != nil {
		return nil, err
	}
	if l.findings = survey.Run(limited, l.spread, options.given(l.sampling.sigmaUnit)); l.findings == nil {
		return nil, errors.New("a frame that was read a moment ago can no longer be")
	}
	if stack.Len() > 1 {
		l.hot = outlier.Hot(limited, l.spread, l.findings.Rules.Noise, l.findings.Narrowest())
	}
	if l.isHurried = limited.Err() != nil; ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return l, nil
}

// Locate finds the sources of the frame with the given index, from 0. Like
// [Solve], it returns the best report so far beside a cancelled context's error.
func (l *Locator) Locate(ctx context.Context, index int) (*Plan, *Report, error) {
	plan, err := l.Plan(ctx, index)
	if err != nil {
		return nil, nil, err
	}
	report, err := Solve(ctx, plan.Scene)
	return plan, report, err
}

// Plan poses the frame with the given index, from 0.
func (l *Locator) Plan(ctx context.Context, index int) (*Plan, error) {
	w, err := l.window(index)
	if err != nil {
		return nil, err
	}
	o, found := l.options, l.findings.Scaled(l.sampling.sigmaUnit/w.sigmaUnit)
	rules, form := found.RulesFor(w.Field), found.Form(w.Field)

	w.Remove(outlier.Spikes(w.Field, rules.Noise, found.Narrowest()))
	if w.isLike(l.sampling) {
		w.Remove(l.hot)
	}
	dips := found.Dips(ctx, w.Field)
	w.Remove(dips)
	w.Bridge()
	ground := background.Beneath(ctx, w.Field, form, rules.Noise, rules.Typical[profile.Sigma], rules.Signed)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	posed := problem.Pose(&w.Frame,
		problem.Estimates{Rules: rules, Form: form, Excess: found.Excess, Saturation: w.saturation, IsHurried: l.isHurried},
		problem.Terms{Ground: ground, Widths: found.Range(), Lambda: o.Lambda, Poisson: o.Loss == "poisson"})
	posed.Scene.Precision, posed.Scene.Limits.Seconds = o.Precision, l.secondsPerFrame()

	return &Plan{Scene: posed.Scene, Estimates: Estimates{
		Sigma: cmp.Or(o.Sigma, meanWidth(rules.Typical, w.Dim)*w.sigmaUnit), Shape: problem.ShapeName(rules.Typical[profile.Mix]), ShapeError: rules.Share,
		Noise: posed.Noise, NoiseGain: rules.Noise.Gain, Lambda: posed.Scene.Lambda, Height: posed.Height, Background: form.Kind,
		Missing: w.missing, Saturated: w.saturated, Notes: l.notes(w, found, len(dips)),
	}}, nil
}

// Solve solves a scene and refits its sources, both within the scene's time limit.
// A limit shows in the report's status. If ctx is cancelled, the best report so
// far comes with its error.
func Solve(ctx context.Context, s scene.Scene) (*Report, error) {
	whole := withLimit(ctx, s.Limits.Seconds)
	setup, err := s.Build()
	if err != nil {
		return nil, err
	}
	solver, err := core.New(setup.Problem, setup.Settings)
	if err != nil {
		return nil, err
	}
	return Refit(whole, setup, solver.Solve(withLimit(ctx, solverShare*s.Limits.Seconds)))
}

// Refit reports on the result of solving setup. It frees the atoms of the penalty,
// decides which are sources, fits their shapes, and judges the fit. It needs
// nothing but the scene, so it serves a saved one. Once ctx ends it takes a moment
// more, and returns the best report so far: with a status if that was a deadline,
// and else also with ctx's error.
func Refit(ctx context.Context, setup *scene.Setup, result core.Result) (*Report, error) {
	report, lenient := newReport(setup.Scene, result), withGrace(ctx)
	read := problem.NewRead(setup, result.Spikes)
	if read == nil {
		if err := report.refitPlainly(lenient, setup, result); err != nil {
			return nil, err
		}
		return report.ended(ctx, lenient.Err() != nil)
	}
	model := read.Model(result.Spikes)
	model.Gather(lenient)
	model.Settle(lenient)
	model.KeepWidth(lenient)
	report.addSources(read, model, model.Measure(lenient))
	report.addOutliers(read, model)
	overall, regions := misfit.Find(model.Residual(), read.Rules.Noise.Times(1/read.Excess), read.Rules.Typical[profile.Sigma])
	report.addFit(read, model, overall, regions)
	return report.ended(ctx, lenient.Err() != nil || read.IsHurried)
}
