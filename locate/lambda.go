package locate

import (
	"cmp"
	"math"
	"slices"

	"example.org/spikegrid/core"
)

const (
	// falseAlarm is the chance that a frame of noise yields a source.
	falseAlarm = 1e-3

	// faintestShare is λ's floor, as a share of the λ that would leave no source.
	faintestShare = 0.005

	// fewestPhotons is the least background per sample; the Poisson loss needs some.
	fewestPhotons = 0.01
)

// chooseLambda sets λ, unless it is given, to what the noise's correlation with
// a source stays below all over the frame.
func (l *Locator) chooseLambda(f *field, s source, ground background, e *Estimates) {
	residual := f.minus(ground.values).forWidth(s.sigma)
	// The filters are Gaussian, and a Lorentzian's wings add to its energy.
	norm := math.Sqrt((1 + 0.04*s.lorentzian) * slices.Max(residual.energy(s.sigma)))
	floor := 0.0
	for _, correlation := range residual.correlate(s.sigma) {
		floor = max(floor, faintestShare*s.strength(correlation))
	}
	k, misfit := threshold(f, s, l.options.Noise == 0), 0.0
	if l.options.Noise == 0 {
		var dips float64
		if dips, misfit = ground.leftover(residual, s); dips > e.Noise*norm && k*dips > floor {
			if dips > 2*e.Noise*norm {
				e.notef("the noise is judged by the data's dips, which exceed its scatter; if dips are sources, allow both signs")
			}
			e.Noise = dips / norm
		}
	}
	noise, skew, scale := l.noiseInLoss(f, ground.values, e.Noise)
	// Counts have a longer upper tail than Gaussian noise (Cornish and Fisher's first term).
	k += min(skew*math.Pow(2.0/3, float64(f.dim)/2)/norm, 1) * (k*k - 1) / 6
	lambda := noise * max(k*norm, misfit/cmp.Or(e.Noise, 1))
	if e.Lambda = l.options.Lambda; e.Lambda == 0 {
		if floor > lambda {
			e.notef("λ is at its floor: sources under %g%% of the strongest are left out", 100*faintestShare)
		}
		e.Lambda = min(max(cmp.Or(max(lambda, floor)*scale, 1), 1/core.MaxMagnitude), core.MaxMagnitude)
	}
	e.Height = e.Lambda / scale / (norm * norm)
}

// leftover looks at the residual's correlation with a source, on the samples
// where none shows. It returns the deviation that its dips suggest, and for a
// smooth background its greatest value, which must not become a source.
func (b background) leftover(residual *field, s source) (dips, misfit float64) {
	if b.clear == nil {
		return 0, 0
	}
	scores := residual.with(residual.with(residual.values, b.clear.counts).correlate(s.sigma), b.clear.counts)
	if !s.signed {
		dips = noiseInDips(scores, s.sigma)
	}
	if b.kind == "smooth" {
		lo, hi := scores.span()
		misfit = max(s.strength(lo), hi, 0)
	}
	return dips, misfit
}

// noiseInLoss returns the noise and its skewness where they disturb the loss
// most, and the factor by which a residual counts there.
func (l *Locator) noiseInLoss(f *field, ground []float64, onTop float64) (noise, skew, scale float64) {
	level := func(value float64) float64 { return max(value, fewestPhotons) }
	if l.options.Loss == "poisson" {
		// A residual counts divided by the background, so most where that is lowest.
		lowest := level(slices.Min(ground))
		noise = onTop * math.Sqrt(lowest/level(slices.Max(ground)))
		return noise, noise / lowest, 1 / lowest
	}
	if lo, _ := f.span(); lo >= 0 && f.isWhole() {
		skew = onTop / level(quantile(ground, 0.5))
	}
	return onTop, skew, 1
}

// threshold returns how many standard deviations smooth Gaussian noise exceeds
// somewhere in the frame with the chance falseAlarm. That chance is close to
// the expected Euler characteristic of the set above the level.
func threshold(f *field, s source, noiseIsEstimated bool) float64 {
	// The frame's size in correlation lengths; samples too far apart to correlate count one each.
	var cells [2]float64
	for d := range f.dim {
		cells[d] = min(f.extent(d)/(math.Sqrt2*s.sigma), 2*float64(len(f.axes[d]))) + 2
	}
	chance := falseAlarm
	if s.signed {
		chance /= 2
	}
	k := 4.0
	for range 8 {
		crossings := 1/(k*math.Sqrt(2*math.Pi)) + (cells[0]+cells[1])/(2*math.Pi) + cells[0]*cells[1]*k/math.Pow(2*math.Pi, 1.5)
		k = math.Sqrt(2 * math.Log(crossings/chance))
	}
	if noiseIsEstimated {
		// Student's correction. Differences overlap, so they hold fewer degrees of freedom than there are samples.
		freedom := float64(len(f.values)) / math.Pow(4, float64(f.dim))
		k *= 1 + min((k*k+1)/(4*freedom), 0.5)
	}
	return k
}
