package locate

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// peak is one source fitted by itself, with its width free.
type peak struct {
	atom
	misfit float64 // the residual's root mean square, as a share of the height
	isRare bool    // far above the other ripples of its scale
}

// scaleStep is the ratio between the widths at which peaks are looked for.
const scaleStep = 1.6

// findPeaks fits the highest summits at every scale, and returns those that
// are clearly sources of about that scale.
func findPeaks(ctx context.Context, f *field, sh shape, noise float64, signed bool) (peaks []peak) {
	const perScale = 16
	if lo, hi := f.span(); lo == hi {
		return nil
	}
	shortest := f.extent(0)
	if f.dim == 2 {
		shortest = min(shortest, f.extent(1))
	}
	for scale := 0.8; scale < max(shortest/4, 1) && ctx.Err() == nil; scale *= scaleStep {
		bin := max(math.Floor(scale/2), 1)
		coarse, s := f.binned(bin), source{sh, scale, signed}
		response := coarse.bandPass(scale)
		rare := 5 * spread(response, 0)
		summits := coarse.summits(response, s)
		slices.SortFunc(summits, func(a, b int) int { return cmp.Compare(s.strength(response[b]), s.strength(response[a])) })
		for _, i := range summits[:min(len(summits), perScale)] {
			p, ok := fitPeak(coarse, s, atom{coarse.at(i), 3 * response[i], scale}, noise)
			if !ok {
				continue
			}
			p.isRare = s.strength(response[i]) > rare
			// Averaging over bins has added their variance.
			p.sigma = math.Sqrt(p.sigma*p.sigma - (bin*bin-1)/12)
			if twin := slices.IndexFunc(peaks, p.isSameAs); twin < 0 {
				peaks = append(peaks, p)
			} else if p.isRare = p.isRare || peaks[twin].isRare; p.misfit < peaks[twin].misfit {
				peaks[twin] = p
			} else {
				peaks[twin].isRare = p.isRare
			}
		}
	}
	return peaks
}

func (p peak) isSameAs(other peak) bool {
	return distance(p.position, other.position) < p.sigma/2 && p.sigma < 1.5*other.sigma && other.sigma < 1.5*p.sigma
}

func fitPeak(f *field, s source, start atom, noise float64) (peak, bool) {
	const narrowest, deviations = 0.45, 6
	patch := newPatch(f, []atom{start}, max(3.5*s.sigma, 3))
	if len(patch.samples) < 5+2*f.dim {
		return peak{}, false
	}
	flat := patch.fit(model{plane: true})
	widths := [2]float64{max(s.sigma/scaleStep, narrowest), s.sigma * scaleStep}
	m := patch.fit(model{shape: s.shape, atoms: []atom{start}, widths: widths, plane: true})
	found := m.atoms[0]
	ok := s.strength(found.weight) > 0 && distance(found.position, start.position) < 1.5*s.sigma &&
		widths[0] < found.sigma && found.sigma < widths[1] &&
		flat.squares-m.squares > deviations*deviations*noise*noise
	return peak{atom: found, misfit: math.Sqrt(m.squares/patch.weight()) / math.Abs(found.weight)}, ok
}

// typicalWidth is a weighted median of the peaks' σ, or 0 if there are none.
// Clean fits count most, since what overlaps a peak makes it look wider.
func typicalWidth(peaks []peak, dim int) float64 {
	const faintest, cleanest = 0.1, 0.02
	tallest := 0.0
	for _, p := range peaks {
		tallest = max(tallest, math.Abs(p.weight))
	}
	peaks = slices.DeleteFunc(peaks, func(p peak) bool { return math.Abs(p.weight) < faintest*tallest })
	// Smoothed noise is all ripples, which pass for peaks. But in a crowd no true peak is rare either.
	if slices.ContainsFunc(peaks, func(p peak) bool { return p.isRare && math.Abs(p.weight) == tallest }) {
		peaks = slices.DeleteFunc(peaks, func(p peak) bool { return !p.isRare })
	}
	slices.SortFunc(peaks, func(a, b peak) int { return cmp.Compare(a.sigma, b.sigma) })
	vote := func(misfit float64) float64 { return 1 / (misfit*misfit + cleanest*cleanest) }
	rough := medianWidth(peaks, func(p peak) float64 { return vote(p.misfit) })
	// Noise that narrows a fit also heightens it. Among peaks of about one width, that must not win votes.
	return medianWidth(peaks, func(p peak) float64 {
		if p.sigma > scaleStep*rough || p.sigma < rough/scaleStep {
			return 0
		}
		return vote(p.misfit * math.Pow(rough/p.sigma, float64(dim)/2))
	})
}

func medianWidth(sorted []peak, vote func(peak) float64) float64 {
	half := 0.0
	for _, p := range sorted {
		half += vote(p) / 2
	}
	for _, p := range sorted {
		if half -= vote(p); half <= 0 {
			return p.sigma
		}
	}
	return 0
}
