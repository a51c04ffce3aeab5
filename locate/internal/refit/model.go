// Package refit yields the reported sources. From a first guess it searches for
// the cheapest model under one rule (see [Rules]), by fitting each source with its
// neighbours and trying it merged, split, reshaped and gone. That is a heuristic.
package refit

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"example.org/spikegrid/locate/internal/background"
	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/noise"
	"example.org/spikegrid/locate/internal/profile"
)

// Source is a shape, with the traits in which it differs from the typical one.
type Source struct {
	profile.Shape
	Own Own
}

// member is a source of a model.
type member struct {
	Source
	reach     field.Box // on which it was taken from the residual
	key       float64   // its last coordinate when the members were sorted
	drift     float64   // the fall in χ² around it since its steps were last tried
	isSettled bool
	isGone    bool
}

// Model is sources and a background on one frame. It is not safe for concurrent use.
type Model struct {
	Data         *field.Field // the model marks outliers as absent
	Rules        Rules
	Basis        *background.Basis
	Coefficients []float64
	Left         []float64 // the residual

	members []*member
	sorted  int       // so many members are in the order of their keys
	widest  float64   // the greatest spread among them
	slack   []float64 // the variance that error in the line shape adds; nil for none
	crowd   crowd
	obeyed  Rules // under which the steps were last all tried

	// fineness scales what counts as a negligible gain. It is below 1 where the
	// residual is below the noise, so that exact data get an exact answer.
	fineness float64

	sampler profile.Sampler
	patch   patch
}

// New returns a model that starts from a background and some sources.
func New(data *field.Field, rules Rules, basis *background.Basis, coefficients []float64, sources []Source) *Model {
	m := &Model{Data: data, Rules: rules, Basis: basis, Coefficients: coefficients, Left: slices.Clone(data.Values), fineness: 1}
	m.sampler.Field = data
	basis.Add(m.Left, coefficients, -1)
	m.Add(sources)
	return m
}

// Clone returns a model that changes independently.
func (m *Model) Clone() *Model {
	data := m.Data.With(m.Data.Values)
	data.Present = slices.Clone(data.Present)
	c := &Model{Data: data, Rules: m.Rules, obeyed: m.obeyed, Basis: m.Basis, Coefficients: slices.Clone(m.Coefficients), Left: slices.Clone(m.Left), fineness: m.fineness}
	c.sampler.Field = data
	for _, s := range m.members {
		c.members = append(c.members, new(*s))
	}
	return c
}

// Residual returns the data with what the model leaves of them.
func (m *Model) Residual() noise.Residual { return noise.Residual{Data: m.Data, Left: m.Left} }

// Scores returns the residual over its standard deviation, with or without the error in the line shape.
func (m *Model) Scores(withSlack bool) *field.Field {
	m.Prepare()
	scores := make([]float64, len(m.Left))
	for i, left := range m.Left {
		variance := m.Rules.Noise.Variance(m.Data.Values[i] - left)
		if withSlack {
			variance += m.slackAt(i)
		}
		scores[i] = left / math.Sqrt(variance)
	}
	return m.Data.With(scores)
}

// Sources lists the sources, in no particular order.
func (m *Model) Sources() (sources []Source) {
	for _, s := range m.members {
		if !s.isGone {
			sources = append(sources, s.Source)
		}
	}
	return sources
}

// Add puts sources into the model, to stay if [Model.Settle] finds that they pay.
func (m *Model) Add(sources []Source) {
	for _, s := range sources {
		m.members = append(m.members, &member{drift: retrial})
		m.place(m.members[len(m.members)-1], s)
	}
}

// Obey changes the rules, and with them the sources that have typical traits.
func (m *Model) Obey(rules Rules) {
	isLike := rules.isLike(&m.obeyed)
	if m.Rules = rules; !isLike {
		m.obeyed = rules
	}
	for _, s := range m.members {
		if next := rules.dressed(s.Source, s.Own&rules.Free(), 0, m.Data.Dim); !s.isGone && next != s.Source {
			m.lift(s)
			m.place(s, next)
		}
		if s.isSettled = false; !isLike {
			s.drift = retrial
		}
	}
}

// Reach returns the samples on which a source is not negligible beside the noise.
func (r *Rules) Reach(f *field.Field, s *profile.Shape) field.Box {
	return s.Reach(f, 0.02*math.Sqrt(r.Noise.Floor))
}

func (m *Model) place(s *member, source Source) {
	s.Source, s.reach = source, m.Rules.Reach(m.Data, &source.Shape)
	m.sampler.Add(m.Left, m.Data.Whole(), s.reach, &s.Shape, -1)
}

func (m *Model) lift(s *member) { m.sampler.Add(m.Left, m.Data.Whole(), s.reach, &s.Shape, 1) }

// Settle improves the model until no step pays, or for a few sweeps over the
// sources. If ctx ends it returns early, with a whole model.
func (m *Model) Settle(ctx context.Context) {
	const mostSweeps = 12
	for sweep := range mostSweeps {
		m.Prepare()
		queue := slices.DeleteFunc(slices.Clone(m.members), func(s *member) bool { return s.isSettled })
		if len(queue) == 0 && sweep > 0 {
			break
		}
		// A strong source is in place before the faint ones around it are judged.
		slices.SortStableFunc(queue, func(a, b *member) int { return cmp.Compare(math.Abs(b.Height()), math.Abs(a.Height())) })
		gain := 0.0
		for _, s := range queue {
			if ctx.Err() != nil {
				return
			}
			if !s.isGone {
				gain += m.improve(ctx, s)
			}
		}
		// Sources that hardly changed leave the background where it is, and it costs a pass over the frame.
		if sweep == 0 || gain*float64(len(queue)) > m.fineness*float64(len(m.Left))/Footprint(&m.Rules.Typical, m.Data.Dim)/10 {
			m.FitBackground()
		}
	}
}

// KeepWidth gives the sources the typical width and fits them anew, if the rules say so.
func (m *Model) KeepWidth(ctx context.Context) {
	if !m.Rules.KeepsWidth {
		return
	}
	m.Prepare()
	wide := slices.DeleteFunc(slices.Clone(m.members), func(s *member) bool { return !s.Own.Has(Width) })
	rules := m.Rules
	rules.Prices[Width] = 0
	m.Obey(rules)
	// Error in the shape would hand the fit to the wings, which the typical width cannot follow.
	m.slack = nil
	m.refit(ctx, slices.Repeat(wide, 2))
}

// refit fits each of some sources with its neighbours, and tries no steps.
func (m *Model) refit(ctx context.Context, members []*member) {
	for _, s := range members {
		if ctx.Err() == nil {
			p, t := m.around(s)
			p.fit(ctx, t, math.Inf(1))
			p.commit(t)
		}
	}
}

// Prepare sorts the members for finding neighbours, and renews what depends on them all.
func (m *Model) Prepare() {
	m.members, m.widest = slices.DeleteFunc(m.members, func(s *member) bool { return s.isGone }), 0
	for _, s := range m.members {
		s.key, m.widest = s.Centre()[m.Data.Dim-1], max(m.widest, s.Spread(m.Data.Dim-1))
	}
	slices.SortStableFunc(m.members, func(a, b *member) int { return cmp.Compare(a.key, b.key) })
	if m.sorted, m.slack = len(m.members), nil; m.Rules.Share > 0 {
		m.slack = m.envelope(m.Rules.Share)
	}
	m.crowd = m.newCrowd()
}

// overlapping is the separation within which two sources are fitted together.
const overlapping = 3

// mostNeighbours are fitted with a source: as many as fit around it in a plane.
const mostNeighbours = 6

// separation is the distance between two sources, over their widths added in squares.
func separation(a, b *profile.Shape, dim int) float64 {
	sum, here, there := 0.0, a.Centre(), b.Centre()
	for d := range dim {
		sum += (here[d] - there[d]) * (here[d] - there[d]) / (a.Spread(d)*a.Spread(d) + b.Spread(d)*b.Spread(d))
	}
	return math.Sqrt(sum)
}

// group returns a source, and then its nearest neighbours.
func (m *Model) group(s *member) []*member {
	dim := m.Data.Dim
	// Members have moved a little since they were sorted.
	radius, centre := (overlapping+1)*math.Hypot(s.Spread(dim-1), m.widest), s.Centre()[dim-1]
	first := sort.Search(m.sorted, func(i int) bool { return m.members[i].key >= centre-radius })
	end := sort.Search(m.sorted, func(i int) bool { return m.members[i].key > centre+radius })
	group, away := append(make([]*member, 0, 2+mostNeighbours), s), append(make([]float64, 0, 2+mostNeighbours), -1)
	for _, list := range [...][]*member{m.members[first:end], m.members[m.sorted:]} {
		for _, other := range list {
			if other == s || other.isGone || dim == 2 && math.Abs(other.Shape[profile.X]-s.Shape[profile.X]) > overlapping*(s.Shape[profile.Sigma]+other.Shape[profile.Sigma]) {
				continue
			}
			if d := separation(&s.Shape, &other.Shape, dim); d < overlapping {
				k, _ := slices.BinarySearch(away, d)
				n := min(len(group)+1, 1+mostNeighbours)
				group, away = slices.Insert(group, k, other)[:n], slices.Insert(away, k, d)[:n]
			}
		}
	}
	return group
}

// Variance is that of a sample under the model, error in the line shape included.
func (m *Model) Variance(i int) float64 {
	return m.Rules.Noise.Variance(m.Data.Values[i]-m.Left[i]) + m.slackAt(i)
}

// deviance is the term of χ² of a sample whose residual is left.
func (m *Model) deviance(i int, left float64) float64 {
	return left * left / (m.Rules.Noise.Between(m.Data.Values[i], left) + m.slackAt(i))
}

func (m *Model) slackAt(i int) float64 {
	if m.slack == nil {
		return 0
	}
	return m.slack[i]
}

// Cost is what the rules charge for the model.
func (m *Model) Cost() float64 {
	m.Prepare()
	cost := m.misfit(m.Left) + backgroundPrice(m.Basis, m.Data.Dim)
	for _, s := range m.members {
		group := m.group(s)
		cost += m.sourcePrice(len(group)-1, len(group) > 1 && separation(&s.Shape, &group[1].Shape, m.Data.Dim) < blended) + m.shapePrice(&s.Source)
	}
	return cost
}

func (m *Model) misfit(left []float64) (sum float64) {
	for i, present := range m.Data.Present {
		if present {
			sum += m.deviance(i, left[i])
		}
	}
	return sum
}
