package method

import (
	"math"

	"example.org/spikegrid/core/internal/inner"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/search"
	"example.org/spikegrid/core/internal/vec"
)

// frankWolfe is the paper's Algorithm 1. An iteration solves exactly on V_k, and
// finds the maximiser that the next one adds. The run ends when the highest peak
// found is within the tolerance of 1, as that excess bounds the relative error in J.
type frankWolfe struct {
	gridless
	inner *inner.Solver
	sites []*inner.Site // V_k

	// correct finds the iteration's measure. It returns the moves that it made.
	correct func(poll model.Poll) ([]Trial, error)

	progress
}

func newFrankWolfe(p *model.Problem, s Settings) Method {
	f := &frankWolfe{}
	f.init(p, s)
	f.correct = func(poll model.Poll) ([]Trial, error) { return nil, f.solve(poll) }
	return f
}

// init starts from an empty V_0, or from the centre if the mass has to lie somewhere.
func (f *frankWolfe) init(p *model.Problem, s Settings) {
	*f = frankWolfe{gridless: newGridless(p, s), inner: inner.New(p), progress: newProgress()}
	if p.UnitMass {
		f.sites = append(f.sites, f.inner.NewSite(search.Spread(p.Op.Dim, 1)[0]))
	}
}

// Step corrects the measure, and looks for the next point.
func (f *frankWolfe) Step(poll model.Poll) (Report, error) {
	if f.problem.Memory > 0 && f.bytes() > f.problem.Memory {
		return Report{}, model.ErrMemory
	}
	moves, err := f.correct(poll)
	if err != nil {
		return Report{}, err
	}
	s := snapshot{certificate: f.inner.Certificate(nil), trials: moves}
	for _, site := range f.sites {
		s.points = append(s.points, model.Atom{Position: site.Position, Weight: site.Weight})
	}
	peak, ending, err := f.maximise(&s, poll)
	if err != nil {
		return Report{}, err
	}
	measure := f.inner.Measure()
	report, err := f.publish(s, measure, f.inner.Objective(measure.Mass()), poll)
	if err != nil {
		return Report{}, err
	}
	excess := peak.Height - 1
	report.Spread = vec.Clamp(6*math.Sqrt(max(excess, 0)), 0.01, 0.75)
	switch {
	case excess <= f.tolerance():
		report.Outcome = ending
	case f.stalled(report.Objective, excess):
		report.Outcome = PrecisionLimit
	default:
		peak.Chosen = true
		f.sites = append(f.sites, f.inner.NewSite(peak.To))
	}
	return report, nil
}

// bytes returns about what V_k takes. It only grows, and each point keeps its column.
func (f *frankWolfe) bytes() float64 {
	reach := f.problem.Op.Reach()
	values := reach[0] + reach[1] + reach[2]
	if f.problem.Op.General != nil {
		values = reach[0] * reach[1] * reach[2]
	}
	return 8 * float64(len(f.sites)) * float64(values+50)
}

// solve makes the weights optimal on V_k.
func (f *frankWolfe) solve(poll model.Poll) error {
	f.inner.SetSlack(f.tolerance() / 4)
	for range 50 {
		if changed, err := f.inner.Solve(f.sites, poll); err != nil || !changed {
			return err
		}
	}
	return nil // the bounds hold, optimal or not
}
