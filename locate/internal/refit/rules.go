package refit

import (
	"math"

	"example.org/spikegrid/locate/internal/background"
	"example.org/spikegrid/locate/internal/noise"
	"example.org/spikegrid/locate/internal/outlier"
	"example.org/spikegrid/locate/internal/profile"
)

// Trait is a part of its shape that a source can have to itself, at a price.
type Trait int

// The traits. An image's sources can have only the first.
const (
	Width Trait = iota
	Tail
	Mix
	Traits
)

// Own is a set of traits.
type Own uint8

// Has reports whether a trait is in the set.
func (o Own) Has(t Trait) bool { return o&t.Set() != 0 }

// Set returns the set of this trait alone.
func (t Trait) Set() Own { return 1 << t }

// Rules say what a model costs. The cost is χ² plus a price for each source,
// own trait and outlier, and of two models the cheaper one wins.
type Rules struct {
	Noise     noise.Model
	Share     float64         // the error in the line shape, as a share of a source's height
	Typical   profile.Shape   // the widths and mix of a source that has no traits of its own
	Threshold float64         // a lone source must be so many standard deviations high
	Discount  float64         // off its square, for a source beside another
	Prices    [Traits]float64 // 0 for a trait that is fixed
	Signed    bool

	// KeepsWidth gives every source the typical width in the end. Its own serves only to tell one from several.
	KeepsWidth bool
}

// PairPrice is the χ² that a needless second source gains beside one true source in ten thousand.
const PairPrice = 20

// backgroundPrice is above Akaike's 2 a coefficient, so that noise seldom bends
// the background. A signal's is dearer, since it could take the lines' wings.
func backgroundPrice(b *background.Basis, dim int) float64 {
	return 6 * float64(b.Len()) / float64(dim)
}

func (r *Rules) traitsPrice(own Own) (price float64) {
	for t := range Traits {
		if own.Has(t) {
			price += r.Prices[t]
		}
	}
	return price
}

// isLike reports whether two sets of rules would decide nearly all trials alike.
func (r *Rules) isLike(other *Rules) bool {
	near := func(a, b float64) bool { return math.Abs(a-b) <= 0.2*max(a, b) }
	return near(r.Noise.Floor, other.Noise.Floor) && near(r.Noise.Gain, other.Noise.Gain) && near(r.Share, other.Share) &&
		near(r.traitsPrice(r.Free()), other.traitsPrice(other.Free()))
}

// Free returns the traits that are not fixed.
func (r *Rules) Free() (own Own) {
	for t, price := range r.Prices {
		if price > 0 {
			own |= Trait(t).Set()
		}
	}
	return own
}

// Widths returns the range of a source's own σ. What is wider belongs to the background.
func (r *Rules) Widths(dim int) (narrowest, widest float64) {
	factor, sigma := [...]float64{1: 30, 2: 4}[dim], r.Typical[profile.Sigma]
	return min(max(sigma/factor, outlier.Narrowest), sigma), sigma * factor
}

// Widths returns that range on the model's background.
func (m *Model) Widths() (narrowest, widest float64) {
	narrowest, widest = m.Rules.Widths(m.Data.Dim)
	return narrowest, min(widest, m.widestOn(m.Basis.Form))
}

// widestOn is the σ beyond which a background of some form could nearly follow a source.
func (m *Model) widestOn(form background.Form) float64 {
	if form.Kind != background.Smooth {
		return math.Inf(1)
	}
	return max(m.Data.Extent(0)/float64(form.Intervals[0])/4, m.Rules.Typical[profile.Sigma], m.Rules.Typical[profile.SigmaY])
}

// dressed returns a source of about the same place and area that owns just these traits.
// A tail that it gains points to the given side.
func (r *Rules) dressed(s Source, own Own, side float64, dim int) Source {
	const firstTail = 0.7
	area := s.Area(dim)
	if !own.Has(Tail) {
		s.Shape = s.WithTail(0)
	} else if s.Shape[profile.Tail] == 0 {
		s.Shape = s.WithTail(math.Copysign(firstTail, side))
	}
	if !own.Has(Width) {
		copy(s.Shape[profile.Sigma:][:dim], r.Typical[profile.Sigma:])
	}
	if area != 0 {
		// Between keeping its height and keeping its area lies the nearest shape.
		s.Shape[profile.Amplitude] *= math.Sqrt(area / s.Area(dim))
	}
	if !own.Has(Mix) {
		s.Shape[profile.Mix] = r.Typical[profile.Mix]
	}
	s.Own = own
	return s
}
