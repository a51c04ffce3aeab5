package refit

import (
	"math"

	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/profile"
)

// crowd is what an image's own sources say about the odds of one more. Where most
// have several neighbours, so is a further one likely, and a spot that is twice as
// bright as the others is likely two. It has no say in a signal or a sparse image.
type crowd struct {
	share          float64 // of the sources that have several neighbours
	centre, spread float64 // of the logarithms of their areas
}

func (m *Model) newCrowd() (c crowd) {
	const few = 20 // so few sources make no crowd, however they lie
	if m.Data.Dim == 1 || len(m.members) < few {
		return c
	}
	var logs []float64
	for _, s := range m.members {
		if len(m.group(s)) > 2 {
			c.share += 1 / float64(len(m.members)+few)
		}
		logs = append(logs, logArea(&s.Source))
	}
	const quartiles = 1.349 // of a standard normal lie so far apart
	c.centre, c.spread = field.Quantile(logs, 0.25), max((field.Quantile(logs, 0.75)-field.Quantile(logs, 0.25))/quartiles, 0.2)
	return c
}

// SeemsSplit reports whether most sources of an image are blended with another,
// far more than their number explains. Spots of a shape that the model lacks come out so.
func (m *Model) SeemsSplit() bool {
	const fewest = 6
	if m.Prepare(); m.Data.Dim == 1 || len(m.members) < fewest {
		return false
	}
	var share, covered float64
	for _, s := range m.members {
		if group := m.group(s); len(group) > 1 && separation(&s.Shape, &group[1].Shape, 2) < blended {
			share += 1 / float64(len(m.members))
		}
		covered += 2 * math.Pi * blended * blended * s.Spread(0) * s.Spread(1) / float64(len(m.Left))
	}
	byChance := 1 - math.Exp(-covered)
	return share > 0.6 && share > 2.5*byChance
}

func logArea(s *Source) float64 { return math.Log(math.Abs(s.Area(2)) + math.SmallestNonzeroFloat64) }

// blended is the separation within which two equal sources have one summit.
const blended = math.Sqrt2

// sourcePrice is twice the logarithm of the odds against a source with so many
// neighbours. Noise has the whole frame in which to fake a lone source, but little
// room to fake one that is blended with another.
func (m *Model) sourcePrice(neighbours int, isBlended bool) float64 {
	price, discount := m.Rules.Threshold*m.Rules.Threshold, m.Rules.Discount
	if neighbours == 0 {
		return price
	}
	if !isBlended {
		discount *= m.crowd.share
	}
	return max(price-discount, price/4) / math.Pow(float64(neighbours), 1.5*m.crowd.share)
}

// shapePrice is that of a source's traits, and in a crowd of an unusual brightness.
func (m *Model) shapePrice(s *Source) float64 {
	price := m.Rules.traitsPrice(s.Own)
	if s.Own.Has(Width) {
		// What is many times as wide as the typical source is likelier to be background.
		wider := math.Log(max(s.Spread(0)/m.Rules.Typical[profile.Sigma], 1))
		price += 3 * wider * wider
	}
	if m.crowd.share > 0 {
		off := (logArea(s) - m.crowd.centre) / m.crowd.spread
		price += m.crowd.share * min(off*off, 12)
	}
	return price
}
