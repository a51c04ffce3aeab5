package locate

import (
	"fmt"
	"math"

	"example.org/spikegrid/locate/internal/misfit"
	"example.org/spikegrid/locate/internal/outlier"
	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/locate/internal/refit"
	"example.org/spikegrid/locate/internal/survey"
	"example.org/spikegrid/scene"
)

// notes says what was assumed of a frame, or left out of it.
func (l *Locator) notes(w *window, found *survey.Findings, dips int) (notes []string) {
	noteIf := func(holds bool, format string, args ...any) {
		if holds {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	noteIf(w.negative > 0, "values below 0 count as 0 photons: %d", w.negative)
	noteIf(w.missing > 0, "missing samples, left out of the fit: %d of %d", w.missing, len(w.Values))
	noteIf(w.saturated > 0, "saturated samples, at %.6g, left out of the fit: %d", w.saturation, w.saturated)
	noteIf(!found.HasSources && l.options.Sigma == 0, "no peak stands out from which to estimate σ, so it is set to %.3g samples", found.Rules.Typical[profile.Sigma])
	noteIf(found.Rules.Typical[profile.Sigma] < outlier.Narrowest,
		"σ is under half the step between samples, which leaves positions and weights poorly determined")
	const hint = "if dips are sources, allow both signs with the signed constraint"
	noteIf(dips > 0, "samples in dips, left out of the fit: %d; "+hint, dips)
	noteIf(dips == 0 && found.HasDips && !found.HasSources, "the data have dips and no peaks; "+hint)
	smoothing := math.Sqrt(found.Correlation * found.Excess)
	noteIf(smoothing > 2, "the noise is %.2g times as large on the sources' scale as between neighbouring samples, and the threshold allows for that", smoothing)
	noteIf(l.isHurried, "the time limit cut the estimates short")
	return notes
}

// warning says where a fit is poor and what to try, or is empty.
func warning(fit Fit, regions []misfit.Region, model *refit.Model) string {
	const poor = 1.5 // a sum over many samples comes far closer to 1
	if len(regions) == 0 && model.SeemsSplit() {
		return "most sources lie within 2σ of another, all over a frame that is otherwise sparse, so single spots may have been split: " +
			"if they are tilted or not Gaussian, look at the plot, and try a larger σ"
	}
	if len(regions) == 0 {
		if fit.Residual < poor || len(model.Left) < 30 {
			return ""
		}
		return fmt.Sprintf("the residual is %.2g times the noise all over, so errors are understated and some sources may be false: %s", fit.Residual, advice(false, model))
	}
	worst := fit.Misfits[0]
	where := fmt.Sprintf("from x = %.6g to %.6g", worst.From[0], worst.To[0])
	if len(worst.From) == 2 {
		where += fmt.Sprintf(" and y = %.6g to %.6g", worst.From[1], worst.To[1])
	}
	switch others := len(regions) - 1; {
	case others == 1:
		where += ", and high in one other place"
	case others > 1:
		where += ", and high in other places"
	}
	return fmt.Sprintf("the residual is %.3g times the noise %s, so sources there may be merged, split or misshapen: %s", worst.Residual, where, advice(regions[0].IsDip, model))
}

func advice(isDip bool, model *refit.Model) string {
	switch free := model.Rules.Free(); {
	case isDip && !model.Rules.Signed:
		return "the data dip below the fit, so try the signed constraint if dips are sources, or crop them out"
	case !free.Has(refit.Width):
		return "try leaving σ to be estimated"
	case !free.Has(refit.Tail) && model.Data.Dim == 1:
		return "try leaving the shape to be estimated"
	}
	return "look at the plot, and try cropping to that region or away from it, another background, or a fixed σ"
}

// describe says which problem a scene's gap is about.
func describe(s scene.Scene) string {
	kind := s.Background.Fit
	if s.Background.Smooth != nil {
		kind = "smooth"
	}
	known := s.Background.Values != nil || s.Background.Level != 0
	ground := "no background"
	switch fitted := "a " + kind + " background fitted with them"; {
	case kind != "none" && known:
		ground = fitted + ", on top of one held fixed"
	case kind != "none":
		ground = fitted
	case known:
		ground = "the background held fixed"
	}
	loss, sources := s.Loss.Type, s.Kernel.Type+" sources of this σ"
	if s.Loss.Weights != nil {
		loss = "weighted " + loss
	}
	if s.Kernel.Widths != nil {
		sources = "lines of any σ in the kernel's range"
	}
	return fmt.Sprintf("the %s loss plus the penalty at λ = %.4g, over any number of %s %s, anywhere, with %s", loss, s.Lambda, s.Constraint, sources, ground)
}
