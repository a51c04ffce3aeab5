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
	wings := 1 + 0.04*s.lorentzian
	energy := wings * slices.Max(residual.energy(s.sigma))
	strongest := 0.0
	for _, c := range residual.correlate(s.sigma) {
		strongest = max(strongest, s.strength(c))
	}
	deviations := threshold(f, s, l.options.Noise == 0)
	lowest, level := max(slices.Min(ground.values), fewestPhotons), max(quantile(ground.values, 0.5), fewestPhotons)

	// In the Poisson loss a residual counts divided by the background, so noise counts most where that is lowest.
	noise, scale, skew := e.Noise, 1.0, 0.0
	if lo, _ := f.span(); l.options.Loss == "poisson" {
		highest := max(quantile(ground.values, 0.95), fewestPhotons)
		noise, scale = e.Noise*math.Sqrt(lowest/highest), 1/lowest
		skew = noise / lowest
	} else if lo >= 0 && f.isWhole() {
		skew = noise / level
	}
	// Counts have a longer upper tail than Gaussian noise (Cornish and Fisher's first term).
	skew *= math.Pow(2.0/3, float64(f.dim)/2) / math.Sqrt(energy)
	deviations += min(skew, 1) * (deviations*deviations - 1) / 6

	lambda, floor := deviations*noise*math.Sqrt(energy), faintestShare*strongest
	if floor > lambda && l.options.Lambda == 0 {
		e.notef("λ is at its floor: sources under %g%% of the strongest are left out", 100*faintestShare)
	}
	e.Lambda = cmp.Or(l.options.Lambda, max(lambda, floor)*scale, 1)
	if l.options.Lambda == 0 {
		e.Lambda = min(max(e.Lambda, 1/core.MaxMagnitude), core.MaxMagnitude)
	}
	e.Height = e.Lambda / scale / energy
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
