package refit

import (
	"context"
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/profile"
)

// contest finds the cheapest of the trials for one source, the first of its group.
type contest struct {
	*patch
	ctx        context.Context
	base, best *trial // the group refitted, and the winner so far
}

// improve refits a source with its neighbours, and takes the step that pays best, if any does.
// It returns by how much the cost fell.
func (m *Model) improve(ctx context.Context, s *member) float64 {
	p, base := m.around(s)
	gain := p.fit(ctx, base, math.Inf(1)) - base.squares
	c := contest{p, ctx, base, base}
	// While the group is still on the move, what it leaves says nothing of its shapes.
	isSteady := gain < 10+base.squares/10
	if s.drift += gain; s.drift >= retrial {
		// These read the base's fit, which the first trial overwrites.
		clarity := c.clarity()
		hints := c.hints(clarity)
		c.tryFewer(clarity, hints)
		c.tryPlainer()
		if isSteady && c.best == base {
			c.tryRicher(hints)
			c.trySplit(hints)
			c.tryOutlier(hints)
			s.drift = 0
		}
	}

	p.commit(c.best)
	for _, other := range p.group {
		if c.best != base {
			other.isSettled, other.drift = false, retrial
		} else if gain > 2*m.fineness {
			other.isSettled, other.drift = false, other.drift+gain/float64(len(p.group))
		}
	}
	if c.best == base && isSteady {
		s.isSettled, s.drift = true, min(s.drift, retrial/2)
	}
	return gain + c.cost(base) - c.cost(c.best)
}

// retrial is by how much χ² around a source must have fallen for its steps to be worth trying again.
const retrial = 3

// enter fits a trial, and keeps it if it is the cheapest so far.
func (c *contest) enter(t *trial) {
	c.fit(c.ctx, t, c.bar(t))
	c.judge(t)
}

// bar is about the squares under which a trial would win.
func (c *contest) bar(t *trial) float64 { return c.best.squares + c.price(c.best) - c.price(t) }

func (c *contest) judge(t *trial) {
	// The margin keeps rounding from trading equals back and forth.
	if c.cost(t) < c.cost(c.best)-0.1 {
		c.best = t
	}
}

// replacing returns the base with its first sources replaced, at a price.
func (c *contest) replacing(count int, price float64, with ...Source) *trial {
	t := &trial{ground: slices.Clone(c.base.ground), price: price}
	// All but the first new source go last, so that the rest keep their members.
	t.sources = slices.Concat(with[:min(len(with), 1)], c.base.sources[count:], with[min(len(with), 1):])
	return t
}

// clarity is the square of the source's height over its standard error: about the χ² that it explains.
func (c *contest) clarity() float64 {
	deviation := c.deviations()(0, profile.Shape{profile.Amplitude: 1})
	if deviation == 0 {
		return 0
	}
	return math.Pow(c.base.sources[0].Shape[profile.Amplitude]/deviation, 2)
}

// crowding is the number of the source's neighbours.
func (c *contest) crowding() int { return len(c.base.sources) - 1 }

func (c *contest) isBlended() bool {
	return c.crowding() > 0 && separation(&c.base.sources[0].Shape, &c.base.sources[1].Shape, c.Data.Dim) < blended
}

// ownPrice is what the source pays for being there.
func (c *contest) ownPrice() float64 { return c.sourcePrice(c.crowding(), c.isBlended()) }

// tryFewer tries the source gone, merged with its nearest neighbour, and merged with all its close ones.
func (c *contest) tryFewer(clarity float64, h hints) {
	const close = 2.2 // the separation at which two equal sources stand three σ apart
	dim, sources := c.Data.Dim, c.base.sources
	price := c.ownPrice()
	knot := 1
	for knot < len(sources) && separation(&sources[0].Shape, &sources[knot].Shape, dim) < close && sources[0].Height()*sources[knot].Height() > 0 {
		knot++
	}
	isDoubtful := clarity < 2*(price+c.shapePrice(&sources[0]))
	if isDoubtful && (knot == 1 || math.Abs(sources[0].Height()) < math.Abs(sources[1].Height())/2) {
		c.enter(c.replacing(1, -price))
	}
	for _, count := range slices.Compact([]int{min(knot, 2), knot}) {
		if count == 1 {
			return
		}
		saving, spent := c.saving(count, len(sources)-count), 0.0
		for k := range count {
			spent += c.shapePrice(&sources[k])
		}
		// A source of its own shape fits little better than several, so it must be cheaper.
		if free := c.Rules.Free(); free != 0 && (dim == 1 || h.mayPay(c.Rules.traitsPrice(free)-saving-spent)) {
			c.tryMerged(count, saving)
		} else if isDoubtful && count == 2 {
			one, _ := merged(sources[:count], dim)
			c.enter(c.replacing(count, -saving, c.Rules.dressed(one, 0, 0, dim)))
		}
	}
}

// saving is the price of all but one of the first sources, beside so many neighbours.
func (c *contest) saving(count, neighbours int) (price float64) {
	for k := 1; k < count; k++ {
		price += c.sourcePrice(min(neighbours+k, mostNeighbours), c.isBlended())
	}
	return price
}

// tryMerged tries the first sources as one, with each set of traits.
func (c *contest) tryMerged(count int, saving float64) {
	one, side := merged(c.base.sources[:count], c.Data.Dim)
	free := c.Rules.Free()
	if c.Data.Dim == 1 && free.Has(Width) {
		// A tail cannot shrink to nothing, so a line without one is tried by itself.
		c.enter(c.replacing(count, -saving, c.Rules.dressed(one, Width.Set(), side, 1)))
	}
	// The richest shape fits best. If it fails even with its traits for nothing, all do.
	richest := c.replacing(count, -saving, c.Rules.dressed(one, free, side, c.Data.Dim))
	bar := c.cost(c.best) + c.Rules.traitsPrice(free)
	c.fit(c.ctx, richest, c.best.squares+bar-c.best.misfit-c.price(richest))
	if c.cost(richest) > bar {
		return
	}
	if c.cost(richest) < c.cost(c.best) {
		c.best = richest
	}
	for own := range free {
		if own&free == own && c.isSensible(own) {
			t := &trial{}
			t.set(richest)
			t.sources[0] = c.Rules.dressed(t.sources[0], own, side, c.Data.Dim)
			c.enter(t)
		}
	}
}

// isSensible rules out a tail or a mix of one's own with the typical width, which they would change.
func (c *contest) isSensible(own Own) bool {
	return own == 0 || own.Has(Width) || !c.Rules.Free().Has(Width)
}

// merged returns one source with the area, centre and spread of several, and the side to which they lean.
func merged(sources []Source, dim int) (one Source, side float64) {
	strongest := slices.MaxFunc(sources, func(a, b Source) int { return int(math.Copysign(1, math.Abs(a.Height())-math.Abs(b.Height()))) })
	one.Shape[profile.Mix] = strongest.Shape[profile.Mix]
	area := 0.0
	for _, s := range sources {
		area += s.Area(dim)
	}
	for d := range dim {
		centre, variance := 0.0, 0.0
		for _, s := range sources {
			centre += s.Area(dim) / area * s.Centre()[d]
		}
		for _, s := range sources {
			variance += s.Area(dim) / area * (math.Pow(s.Centre()[d]-centre, 2) + s.Spread(d)*s.Spread(d))
		}
		one.Shape[profile.X+d], one.Shape[profile.Sigma+d] = centre, math.Sqrt(variance)
	}
	one.Shape[profile.Amplitude] = 1
	one.Shape[profile.Amplitude] = area / one.Area(dim)
	if side = strongest.Shape[profile.Tail]; side != 0 {
		one.Shape = one.WithTail(side)
		return one, side
	}
	return one, one.Shape[profile.X] - strongest.Shape[profile.X]
}

func (c *contest) tryDressed(own Own, side float64) {
	c.enter(c.replacing(1, 0, c.Rules.dressed(c.base.sources[0], own, side, c.Data.Dim)))
}

// tryPlainer tries the source without each of its traits.
func (c *contest) tryPlainer() {
	own := c.base.sources[0].Own
	for t := range Traits {
		if plainer := own &^ t.Set(); plainer != own && c.isSensible(plainer) {
			c.tryDressed(plainer, 0)
		}
	}
}

// tryRicher tries the source with each trait that it lacks.
func (c *contest) tryRicher(h hints) {
	own, free := c.base.sources[0].Own, c.Rules.Free()
	for t := range Traits {
		if own.Has(t) || !free.Has(t) || !h.mayPay(c.Rules.Prices[t]) {
			continue
		}
		richer := own | (t.Set()|Width.Set())&free
		if c.tryDressed(richer, 1); t == Tail {
			c.tryDressed(richer, -1)
		}
	}
}

// trySplit tries the source as two: with its traits, with its width alone, and with none.
func (c *contest) trySplit(h hints) {
	s, dim := c.base.sources[0], c.Data.Dim
	price := c.sourcePrice(c.crowding()+1, true)
	for _, own := range slices.Compact([]Own{s.Own, s.Own & Width.Set(), 0}) {
		// The traits that the halves do without help to pay for them.
		if !h.mayPay(price + 2*c.Rules.traitsPrice(own) - c.shapePrice(&s)) {
			continue
		}
		half, direction := s, h.direction
		for d := range dim {
			half.Shape[profile.Sigma+d] *= 0.8
		}
		if own == s.Own && !own.Has(Width) {
			half = s
		}
		half = c.Rules.dressed(half, own, 0, dim)
		half.Shape[profile.Amplitude] *= s.Area(dim) / half.Area(dim) / 2
		first, second := half, half
		for d := range dim {
			// The halves stand as far apart as the source is wider than they are.
			excess := math.Sqrt(max(s.Spread(d)*s.Spread(d)-half.Spread(d)*half.Spread(d), 0))
			shift := math.Copysign(max(excess, math.Abs(direction[d])*half.Spread(d)/2), direction[d])
			first.Shape[profile.X+d] += shift
			second.Shape[profile.X+d] -= shift
		}
		if s.Height() == 0 {
			return
		}
		t := c.replacing(1, price, first, second)
		c.fit(c.ctx, t, c.bar(t))
		if separation(&t.sources[0].Shape, &t.sources[len(t.sources)-1].Shape, dim) >= blended {
			t.price = c.sourcePrice(c.crowding()+1, false)
		}
		c.judge(t)
	}
}

// tryOutlier tries a sample that stands out alone as an outlier, beside the source and in its place.
func (c *contest) tryOutlier(h hints) {
	const undersampled = 0.7 // a narrower source puts most of its light into one sample
	if c.Rules.Typical[profile.Sigma] < undersampled {
		return
	}
	price := c.sourcePrice(0, false)
	if h.spike > 0 {
		t := c.replacing(0, price)
		t.masked = h.spike
		c.enter(t)
	}
	if h.summit > 0 && h.mayPay(price-c.ownPrice()-c.shapePrice(&c.base.sources[0])) {
		t := c.replacing(1, price-c.ownPrice())
		t.masked = h.summit
		c.enter(t)
	}
}
