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
		summits := coarse.summits(response, s)
		slices.SortFunc(summits, func(a, b int) int { return cmp.Compare(s.strength(response[b]), s.strength(response[a])) })
		for _, i := range summits[:min(len(summits), perScale)] {
			p, ok := fitPeak(coarse, s, atom{coarse.at(i), 3 * response[i], scale}, noise)
			if !ok {
				continue
			}
			// Averaging over bins has added their variance.
			p.sigma = math.Sqrt(p.sigma*p.sigma - (bin*bin-1)/12)
			if twin := slices.IndexFunc(peaks, p.isSameAs); twin < 0 {
				peaks = append(peaks, p)
			} else if p.misfit < peaks[twin].misfit {
				peaks[twin] = p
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
	return peak{found, math.Sqrt(m.squares/patch.weight()) / math.Abs(found.weight)}, ok
}

// typicalWidth is a weighted median of the peaks' σ, or 0 if there are none.
// Clean fits count most, since what overlaps a peak makes it look wider.
func typicalWidth(peaks []peak) float64 {
	const faintest, cleanest = 0.1, 0.02
	tallest := 0.0
	for _, p := range peaks {
		tallest = max(tallest, math.Abs(p.weight))
	}
	peaks = slices.DeleteFunc(peaks, func(p peak) bool { return math.Abs(p.weight) < faintest*tallest })
	slices.SortFunc(peaks, func(a, b peak) int { return cmp.Compare(a.sigma, b.sigma) })
	vote := func(p peak) float64 { return 1 / (p.misfit*p.misfit + cleanest*cleanest) }
	half := 0.0
	for _, p := range peaks {
		half += vote(p) / 2
	}
	for _, p := range peaks {
		if half -= vote(p); half <= 0 {
			return p.sigma
		}
	}
	return 0
}
