// Package verify proves a result's objective and lower bound again, from its
// dual vector. It rounds outwards or not at all, and shares no numerical code
// with the solver. docs/verify.md says what is proven and what is trusted.
package verify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// Tolerance is the share of the objective, and of the lower bound, by which each may be off.
const Tolerance = 1e-9

// maxSamples keeps the intervals, some hundred bytes each, within about a gigabyte.
const maxSamples = 1 << 20

// ClaimError reports a claim of a result that was not proven.
type ClaimError struct {
	Claim   string // the field that makes it, such as "objective" or "dual"
	Refuted bool   // it is proven false; otherwise it may yet be true
	Reason  string
}

func (e *ClaimError) Error() string {
	if e.Refuted {
		return e.Claim + " is false: " + e.Reason
	}
	return e.Claim + " could not be proven: " + e.Reason
}

func refuted(claim, format string, args ...any) error {
	return &ClaimError{claim, true, fmt.Sprintf(format, args...)}
}

func unproven(claim, format string, args ...any) error {
	return &ClaimError{claim, false, fmt.Sprintf(format, args...)}
}

func misfit(field, format string, args ...any) error {
	return &core.FieldError{Field: field, Reason: fmt.Sprintf(format, args...)}
}

// Scene proves a result of the scene that setup was built from. It returns nil
// if it has, a *[ClaimError] if it cannot, a *[core.FieldError] if the result
// does not fit the scene, or ctx's error.
func Scene(ctx context.Context, setup *scene.Setup, r scene.Result) error {
	p, err := fromScene(setup)
	if err != nil {
		return err
	}
	return p.prove(ctx, r)
}

// Problem is [Scene] for a problem with a kernel of your own, and the dual from
// [core.Solver.Proof]. It takes the kernel's values and bounds on trust.
func Problem(ctx context.Context, problem core.Problem, r core.Result, dual []float64) (err error) {
	if err := core.Validate(problem, core.Settings{}); err != nil {
		return err
	}
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case big.ErrNaN:
			err = misfit("kernel", "returned a value that is not a finite number")
		default:
			panic(fault)
		}
	}()
	result := scene.NewResult(r)
	result.Dual = dual
	return fromCore(problem).prove(ctx, result)
}

func (p *problem) prove(ctx context.Context, r scene.Result) error {
	if err := p.checkForm(r); err != nil {
		return err
	}
	if err := cmp.Or(checkGap(r), p.checkSpikes(r.Spikes)); err != nil {
		return err
	}
	if err := p.prepare(ctx); err != nil {
		return err
	}
	if err := p.proveObjective(ctx, r); err != nil {
		return err
	}
	return p.proveLowerBound(ctx, r)
}

// checkForm refuses what is no result of this problem at all.
func (p *problem) checkForm(r scene.Result) error {
	switch {
	case len(p.y) > maxSamples:
		return misfit("samples", "verify takes at most %d, not %d", maxSamples, len(p.y))
	case r.Version > scene.Version:
		return misfit("version", "is %d, and this release reads up to %d", r.Version, scene.Version)
	}
	var err error
	check := func(field string, count int, list ...float64) {
		if len(list) != count {
			err = cmp.Or(err, misfit(field, "must hold %d numbers for this scene, not %d", count, len(list)))
		}
		if slices.ContainsFunc(list, func(x float64) bool { return !(math.Abs(x) <= math.MaxFloat64) }) {
			err = cmp.Or(err, misfit(field, "is missing or not finite"))
		}
	}
	check("objective", 1, r.Objective)
	check("lowerBound", 1, r.LowerBound)
	check("gap", 1, r.Gap)
	check("background", len(p.terms(0)), r.Background...)
	check("smooth", p.smooth.count(), r.Smooth...)
	if r.Dual != nil {
		check("dual", len(p.y), r.Dual...)
	}
	for i, spike := range r.Spikes {
		check(fmt.Sprintf("spikes[%d].position", i), p.kernel.dim, spike.Position...)
		check(fmt.Sprintf("spikes[%d].weight", i), 1, spike.Weight)
	}
	return err
}

func checkGap(r scene.Result) error {
	// Another program may have rounded the difference in another way.
	if gap := r.Objective - r.LowerBound; !(math.Abs(r.Gap-gap) <= 0x1p-51*math.Abs(r.Objective)) {
		return refuted("gap", "it is %v, but objective − lowerBound is %v", r.Gap, gap)
	}
	return nil
}
