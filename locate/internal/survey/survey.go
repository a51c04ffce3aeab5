// Package survey yields what the frames of a stack share: the noise model, the
// typical source, how freely sources differ from it, and the form of the background.
//
// Each of these shows only once the others are right. So a few frames are fitted
// greedily, from the strongest sources down, and the estimates are renewed from
// the fit for as long as it gets cheaper. All of it is a heuristic.
package survey

import (
	"context"
	"iter"
	"math"

	"example.org/spikegrid/locate/internal/background"
	"example.org/spikegrid/locate/internal/blob"
	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/noise"
	"example.org/spikegrid/locate/internal/profile"
	"example.org/spikegrid/locate/internal/refit"
)

// Given is what the user has fixed. A zero field is estimated.
type Given struct {
	Sigma, Noise float64
	Mix          *float64 // fixes the line shape, tail included
	Background   string
	Signed       bool
}

// Findings are a survey's estimates.
type Findings struct {
	Rules refit.Rules // but for Threshold and Discount, which [Findings.RulesFor] adds

	Background string
	Interval   float64    // of a smooth background
	Widths     [2]float64 // the least and the greatest σ that was seen

	// Correlation and Excess are factors in the noise's variances: for noise
	// that is not independent, and for ripples that the fit left all over.
	Correlation, Excess float64

	HasSources bool
	HasDips    bool // some features point down, and sources may not

	widthsVary bool
	given      Given
	samples    int // from which the noise was estimated
}

// Run surveys the first of the frames that have sources. It changes them, and they
// must be of one size. It returns nil if there are no frames. If ctx ends it returns the estimates so far.
func Run(ctx context.Context, frames iter.Seq[*field.Field], given Given) *Findings {
	p := firstLook(ctx, frames, given)
	if p == nil {
		return nil
	}
	p.fit(ctx)
	p.rethinkBackground(ctx)
	return p.findings()
}

// RulesFor completes the rules for a frame, whose size decides how far noise reaches.
func (f *Findings) RulesFor(frame *field.Field) refit.Rules {
	rules, sigma := f.Rules, f.given.Sigma
	if sigma == 0 {
		sigma = FallbackSigma // noise was free to pass for a source of any width
	}
	rules.Threshold = noise.Threshold(frame, sigma, rules.Signed)
	rules.Discount = max(rules.Threshold*rules.Threshold-refit.PairPrice, 0)
	if f.given.Noise == 0 {
		rules.Threshold = noise.Student(rules.Threshold, f.samples)
	}
	return rules
}

// Scaled returns the findings for a frame whose samples lie so many times closer.
func (f Findings) Scaled(factor float64) *Findings {
	for _, length := range []*float64{&f.Rules.Typical[profile.Sigma], &f.Interval, &f.Widths[0], &f.Widths[1], &f.given.Sigma} {
		*length *= factor
	}
	return &f
}

// Form returns the form of the background on a frame.
func (f *Findings) Form(frame *field.Field) background.Form {
	if f.Background == background.Smooth {
		return background.Spline(frame, f.Interval)
	}
	return background.Form{Kind: f.Background}
}

// Range returns that of the sources' σ, or nil if the typical one serves for all.
func (f *Findings) Range() *[2]float64 {
	if !f.widthsVary {
		return nil
	}
	return &f.Widths
}

// Narrowest is the σ below which a bump is an outlier.
func (f *Findings) Narrowest() float64 { return narrowest(f.Widths[0], f.given) }

// pilot is the fit of the surveyed frames.
type pilot struct {
	Findings
	models []*refit.Model
	rounds int // of growth so far

	dips    []blob.Blob
	tallest float64 // of the blobs

	// Variances from the first look.
	least    float64 // that the data can be trusted to
	rippled  float64 // that their ripples show at a typical level, before any source could be fitted to them
	roughest float64 // that an error of the background may add
}

func (p *pilot) sigma() float64 { return p.Rules.Typical[profile.Sigma] }

func (p *pilot) dim() int { return p.models[0].Data.Dim }

func (p *pilot) clone() *pilot {
	c := new(*p)
	c.models = nil
	for _, m := range p.models {
		c.models = append(c.models, m.Clone())
	}
	return c
}

func (p *pilot) sources() (sources []refit.Source) {
	for _, m := range p.models {
		sources = append(sources, m.Sources()...)
	}
	return sources
}

func (p *pilot) findings() *Findings {
	sources := p.sources()
	p.HasSources, p.Widths = len(sources) > 0, [2]float64{p.sigma(), p.sigma()}
	owners := 0
	for _, s := range sources {
		if s.Own.Has(refit.Width) {
			owners++
		}
		for d := range p.dim() {
			p.Widths = [2]float64{math.Min(p.Widths[0], s.Shape[profile.Sigma+d]), math.Max(p.Widths[1], s.Spread(d))}
		}
	}
	// One width finds lines within this ratio of it at under 3% loss of signal to noise. But
	// where most differ, their atoms would bend the background to make up for it.
	const alike = 1.4
	p.widthsVary = p.Widths[0] < p.sigma()/alike || p.Widths[1] > p.sigma()*alike || 3*owners > len(sources)
	return new(p.Findings)
}
