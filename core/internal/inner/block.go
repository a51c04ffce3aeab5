package inner

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

// solveBlock optimises over the sites of s.block, with all other atoms held. Each
// round prices the sites against the true residual, so errors do not pile up.
func (s *Solver) solveBlock(poll model.Poll) error {
	s.loaded = s.loaded && s.whole
	best, idle := math.Inf(1), 0
	for rounds := 0; ; rounds++ {
		if s.whole {
			s.measureDual()
		}
		worst := 0.0
		s.waiting = s.waiting[:0]
		for _, site := range s.block {
			if s.violated(site) {
				worst = vec.Max(worst, site.excess)
				if site.Weight == 0 {
					s.waiting = append(s.waiting, site)
				}
			}
		}
		if worst == 0 {
			return nil
		}
		// The steps to come are too small to matter to these, most likely; Solve's caller checks.
		if rounds > 0 && s.whole {
			s.block = slices.DeleteFunc(s.block, func(site *Site) bool { return site.Weight == 0 && site.excess < -4*worst })
		}
		// Two or three rounds do for a factor that has digits to spare.
		if rounds == 5 && s.reserve != nil {
			s.useReserve()
			best = math.Inf(1)
		}
		if worst < best/2 {
			best, idle = worst, 0
		}
		if idle++; idle > patience(worst) || rounds > 2000 {
			s.stall = vec.Max(s.stall, 2*worst)
			return nil
		}
		if !s.loaded {
			s.set.load(s.block)
		}
		err := s.set.round(s.waiting, s.level, poll)
		s.apply()
		if err == nil {
			err = poll()
		}
		if err != nil {
			return err
		}
	}
}

// patience is how many rounds may pass without halving the worst excess. Far
// from rounding such rounds are normal, as atoms trade places.
func patience(worst float64) int {
	switch {
	case worst < 1e-11:
		return 6
	case worst < 1e-6:
		return 40
	}
	return 400
}

// measureDual brings ‖q‖ and the level up to date.
func (s *Solver) measureDual() {
	s.length = math.Sqrt(vec.Dot(s.Slope, s.Slope)) / s.Lambda
	if s.UnitMass {
		s.level = 0
		for _, site := range s.Atoms() {
			s.price(site)
			s.level += site.Weight * site.pull
		}
	}
}

// price brings a site's pull up to date.
func (s *Solver) price(site *Site) {
	if s.groups != nil {
		s.groups.adopt(site)
	}
	site.pull, site.priced = s.pricer.Dot(&site.Column, s.Slope, s.version)+site.far, s.version
}

// violated prices a site and reports whether it breaks optimality: η should be
// the sign of the weight at an atom, and of height at most 1 elsewhere.
func (s *Solver) violated(site *Site) bool {
	if site.priced != s.version {
		s.price(site)
	}
	inverse := 1 / s.Lambda
	if site.Weight != 0 {
		site.excess = math.Abs(site.pull-site.sign*s.level) * inverse
	} else {
		site.excess = (s.Height(site.pull) - s.level) * inverse
	}
	noise := 16 * vec.Epsilon * (1 + site.Column.Norm()*s.length + math.Abs(s.level)*inverse)
	if s.groups != nil {
		noise *= groupNoise
	}
	site.tolerance = vec.Max(noise, vec.Max(s.slack, s.stall))
	return site.excess > site.tolerance
}

// apply moves the weights and the residual by the round's step, or by as much of
// it as lowers a loss that is not quadratic.
func (s *Solver) apply() {
	var window operator.Window
	for _, site := range s.set.moved {
		window = window.Join(site.Column.Window())
	}
	if len(s.set.beta) > 0 {
		window = s.Op.All()
	}
	t := 1.0
	if !s.Quadratic() {
		t = s.stepLength(window)
	}
	mass := 0.0
	for _, site := range s.set.moved {
		step := t * site.delta
		s.Op.Add(s.Residual, -step, &site.Column)
		if g := s.groups; g != nil {
			g.steps = append(g.steps, model.Atom{Position: site.Position, Weight: step})
		}
		if site.Weight += step; site.Weight*site.sign < 0 {
			site.Weight = 0
		}
		site.delta = 0
		mass += math.Abs(site.Weight)
		s.travel += math.Abs(step)
	}
	s.MoveBackground(s.set.beta, t)
	s.Update(window)
	s.version++

	s.loaded = s.Quadratic()
	for _, site := range s.set.active {
		s.loaded = s.loaded && site.Weight != 0
	}
	// Coarse grids can call for huge weights, whose rounding would stay in the residual.
	if s.whole && s.travel > 100*mass {
		s.Set(s.Measure())
		if s.travel = 0; s.groups != nil {
			s.groups.steps = nil
		}
	}
}

func (s *Solver) stepLength(window operator.Window) float64 {
	if s.change == nil {
		s.change = make([]float64, s.Op.Len)
	}
	rate := 0.0
	for _, site := range s.set.moved {
		s.Op.Add(s.change, site.delta, &site.Column)
		rate += site.sign * s.level * site.delta
	}
	for k, step := range s.set.beta {
		vec.AddScaled(s.change, step, s.Background.Basis[k])
	}
	t := s.StepLength(s.change, window, rate)
	s.Op.Runs(window, func(first, end int) { clear(s.change[first:end]) })
	return t
}
