package polish

import (
	"errors"
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

// coincident is the distance, in units of the kernel's scale, within which two
// sources that have run together count as one.
const coincident = 2e-3

// mostRounds is the most sweeps in a descent. Each should gain most of a digit.
const mostRounds = 40

// Source is an atom on its way down.
type Source struct {
	model.Atom
	From   operator.Point // where it started, unless the caller has reset that
	sign   float64
	anchor *anchor
}

// Descent is a measure that moves to a local minimum of J, keeping its signs.
// Whenever a poll stops it, it can go on.
type Descent struct {
	Fit     *model.Fit
	Sources []*Source

	// Grows lets a large problem gain sources on the shoulders of those that it has.
	Grows bool

	// Hasty lets it stop where steps gain little, which mostly means that a source is missing.
	Hasty bool

	newton  newton
	crowded bool // the sources take back much of each step in β
	vast    bool // and are too many to take one step with it
}

// NewDescent starts from a measure.
func NewDescent(p *model.Problem, m model.Measure, poll model.Poll) (*Descent, error) {
	d := &Descent{Fit: p.NewFit(model.Measure{Beta: m.Beta})}
	d.newton.fit = d.Fit
	pace := pacer{poll: poll}
	for _, a := range m.Atoms {
		d.Sources = append(d.Sources, &Source{Atom: a, From: a.Position, sign: math.Copysign(1, a.Weight)})
		column := p.Op.Column(a.Position)
		p.Op.Add(d.Fit.Residual, -a.Weight, &column)
		if err := pace.after(column.Window()); err != nil {
			return nil, err
		}
	}
	if len(m.Atoms) > 0 {
		p.SubtractFar(d.Fit.Residual, m.Atoms)
		d.Fit.Update(p.Op.All())
	}
	return d, nil
}

// Offer adds a source without weight, which the next descent may give some of that sign.
func (d *Descent) Offer(x operator.Point, sign float64) {
	d.Sources = append(d.Sources, newSource(x, sign))
}

func newSource(x operator.Point, sign float64) *Source {
	return &Source{Atom: model.Atom{Position: x}, From: x, sign: sign}
}

// Measure returns a copy of the present measure.
func (d *Descent) Measure() model.Measure {
	m := model.Measure{Atoms: make([]model.Atom, 0, len(d.Sources)), Beta: slices.Clone(d.Fit.Beta)}
	for _, s := range d.Sources {
		if s.Weight != 0 {
			m.Atoms = append(m.Atoms, s.Atom)
		}
	}
	return m
}

// Approach descends until, at each source, η is within slack of its sign and has a
// slope of at most slack per scale; a slack of 0 stands for rounding. Sources without
// weight then go.
func (d *Descent) Approach(slack float64, poll model.Poll) error {
	d.newton.slack, d.newton.hasty = slack, d.Hasty
	d.newton.faint = vec.Clamp(math.Sqrt(slack), 1e-6, 1e-3)
	if err := d.descend(poll); err != nil {
		return err
	}
	d.Sources = slices.DeleteFunc(d.Sources, func(s *Source) bool { return s.Weight == 0 })
	return nil
}

// Run is Approach to a measure that a proof can rest on: sources that have run
// together merge, the fit is worked out afresh, and β is optimal.
func (d *Descent) Run(slack float64, poll model.Poll) error {
	for range 4 {
		if err := d.Approach(slack, poll); err != nil {
			return err
		}
		merged, err := merge(d.Fit.Op, d.Sources, coincident, poll)
		if err != nil {
			return err
		}
		done := len(merged) == len(d.Sources)
		d.Sources = merged
		if d.refresh(); done {
			break
		}
	}
	d.Fit.FitBackground()
	d.Fit.Far.Set(d.Fit.Slope)
	return poll()
}

// refresh works the fit out afresh, without the rounding of all the steps.
func (d *Descent) refresh() {
	if mass := d.Measure().Mass(); d.Fit.UnitMass {
		for _, s := range d.Sources {
			s.Weight /= mass
		}
	}
	d.Fit.Set(d.Measure())
}

// descend moves blocks of sources in turn with what binds them all: β, and the far
// samples of a grouped kernel. Where the sources take back much of each step in β,
// they take that step together.
func (d *Descent) descend(poll model.Poll) error {
	f, sweeper := d.Fit, d.newSweeper(poll)
	grouped, apart := f.Op.Grouped(), len(f.Beta) > 0 && f.Local() // β takes no part in a sweep
	// If the sources cover the samples, β adds little to the cost of a step for all of them.
	covered := len(d.Sources) * (operator.Window{End: f.Op.Reach()}).Len()
	if apart && !grouped && covered > 2*f.Op.Len && len(d.Sources) <= 2*blockLoad {
		if err := d.stepJointly(mostSteps+len(d.Sources), poll); !d.vast {
			return err
		}
	}
	for round, before := 0, math.Inf(1); round < mostRounds; round++ {
		if grouped {
			if err := d.regroup(poll); err != nil {
				return err
			}
		} else if d.vast {
			return sweeper.alternate()
		}
		moved, err := sweeper.sweep()
		if err != nil || !grouped && !apart || round > 0 && moved <= sweeper.settled {
			return err
		}
		d.crowded, before = d.crowded || round > 1 && moved > before/4, moved
		if apart && d.crowded && !d.vast {
			err = d.stepJointly(1, poll)
		} else if !grouped {
			f.StepBackground()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// stepJointly takes up to so many steps with all sources and β, unless they prove too many.
func (d *Descent) stepJointly(steps int, poll model.Poll) error {
	if d.vast = len(d.Sources) > room(d.Fit.Problem); d.vast {
		return nil
	}
	_, err := d.newton.minimise(d.Sources, true, steps, poll)
	if d.vast = errors.Is(err, errTooLarge); d.vast {
		return nil
	}
	return err
}

// allowance returns how many numbers a step may hold for its sources, and as many for
// its factor: some tens of megabytes and a few for each sample, within the run's budget.
func allowance(p *model.Problem) int {
	numbers := 1<<23 + 8*p.Op.Len
	if p.Memory > 0 {
		numbers = int(min(float64(numbers), p.Memory/16))
	}
	return numbers
}

// room returns how many sources a step can take. Each has two jets, and some rows of the Hessian.
func room(p *model.Problem) int {
	reach := p.Op.Reach()
	jet := 3 * (reach[0] + reach[1] + reach[2])
	if dim := p.Op.Dim; p.Op.General != nil {
		jet = (dim + 1) * (dim + 2) / 2 * reach[0] * reach[1] * reach[2]
	}
	return max(2, allowance(p)/(2*jet+400))
}
