package refit

import (
	"context"
	"math"

	"example.org/spikegrid/locate/internal/profile"
)

// Measured is a source with standard errors, which allow for its neighbours and its own traits.
type Measured struct {
	Source
	PositionError          [2]float64 // of the summit
	HeightError, AreaError float64
}

// Measure returns the sources with their errors. Where ctx has ended, these take each source to stand alone.
func (m *Model) Measure(ctx context.Context) (sources []Measured) {
	m.Prepare()
	for _, s := range m.members {
		group := []*member{s}
		if ctx.Err() == nil {
			group = m.group(s)
		}
		p, t := m.patchOf(group)
		p.evaluate(t)
		p.linearise()
		var byPosition [2]profile.Shape
		var byHeight, byArea profile.Shape
		summit, height := s.Summit()
		for k := range profile.Parameters {
			if !isFree(s.Own, k, m.Data.Dim) {
				continue
			}
			moved, step := s.Shape, 1e-5
			if k == profile.Amplitude {
				step *= math.Abs(height) + math.Sqrt(m.Rules.Noise.Floor)
			}
			moved[k] += step
			there, higher := moved.Summit()
			byPosition[0][k], byPosition[1][k] = (there[0]-summit[0])/step, (there[1]-summit[1])/step
			byHeight[k], byArea[k] = (higher-height)/step, (moved.Area(m.Data.Dim)-s.Area(m.Data.Dim))/step
		}
		deviation := p.deviations()
		sources = append(sources, Measured{
			s.Source, [2]float64{deviation(0, byPosition[0]), deviation(0, byPosition[1])}, deviation(0, byHeight), deviation(0, byArea),
		})
	}
	return sources
}

// Probe is the shape that a source takes when it is given some traits, with each parameter's standard error.
type Probe struct{ Value, Error profile.Shape }

// Probes tries traits on at most so many sources, evenly spread, and leaves the model as it is.
func (m *Model) Probes(ctx context.Context, own Own, most int) (probes []Probe) {
	m.Prepare()
	count := min(len(m.members), most)
	for k := 0; k < count && ctx.Err() == nil; k++ {
		p, t := m.around(m.members[k*len(m.members)/count])
		t.sources[0].Own |= own
		p.fit(ctx, t, math.Inf(1))
		probe, deviation := Probe{Value: t.sources[0].Shape}, p.deviations()
		for parameter := range probe.Error {
			var unit profile.Shape
			unit[parameter] = 1
			probe.Error[parameter] = deviation(0, unit)
		}
		probes = append(probes, probe)
	}
	return probes
}
