package scene_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// demonstration is a solved preset, with its second run if it has one.
type demonstration struct {
	scene.Scene
	core.Result
	other core.Result
}

// recovers reports whether r has just the true sources, each within reach of
// its place and with its sign.
func (d demonstration) recovers(r core.Result, reach float64) bool {
	return len(r.Spikes) == len(d.Scene.Spikes) && d.finds(r, reach) == len(r.Spikes)
}

// finds counts the true sources that have a spike of their sign within reach.
func (d demonstration) finds(r core.Result, reach float64) (n int) {
	for _, source := range d.Scene.Spikes {
		if spike, off := nearest(r.Spikes, source.Position); off <= reach && spike.Weight*source.Weight > 0 {
			n++
		}
	}
	return n
}

func (d demonstration) agreesTo(tolerance float64) bool {
	return math.Abs(d.Objective-d.other.Objective) <= tolerance*d.Objective
}

func certified(r core.Result) bool { return r.Gap <= 1e-6*r.Objective }

func mass(spikes []core.Spike) (sum float64) {
	for _, spike := range spikes {
		sum += math.Abs(spike.Weight)
	}
	return sum
}

// growth returns the most vertices that one of the last n iterations added.
func growth(r core.Result, n int) (most int) {
	for i := len(r.History) - n; i < len(r.History); i++ {
		most = max(most, r.History[i].Vertices-r.History[i-1].Vertices)
	}
	return most
}

// claims restates each preset's notice.
var claims = map[string]func(d demonstration) bool{
	"paper-2d": func(d demonstration) bool { return d.recovers(d.Result, 2e-3) && growth(d.Result, 6) < 150 },
	"paper-1d": func(d demonstration) bool { return d.recovers(d.Result, 1e-4) && growth(d.Result, 12) <= 6 },
	"cube": func(d demonstration) bool {
		return d.recovers(d.Result, 0.02) && vertices(d.Result) < 10_000 && 3*d.History[len(d.History)-1].Level > 31
	},
	"first-order": func(d demonstration) bool {
		return d.Status == core.CellLimit && certified(d.other) && vertices(d.Result) > 5*vertices(d.other)
	},
	"global-constants": func(d demonstration) bool { return d.agreesTo(1e-9) && vertices(d.Result) > vertices(d.other) },
	"restrict-final":   func(d demonstration) bool { return d.agreesTo(1e-6) },

	"exact-fit": func(d demonstration) bool {
		return d.recovers(d.Result, 1e-6) && math.Abs(mass(d.Result.Spikes)-3.5) < 1e-6 && !d.recovers(d.other, 1e-3) && mass(d.other.Spikes) < 3.4
	},
	"within-the-noise": func(d demonstration) bool { return d.recovers(d.Result, 2e-3) && certified(d.Result) },

	"close-pair": func(d demonstration) bool { return len(d.Result.Spikes) == 1 && certified(d.Result) },
	"opposite-signs": func(d demonstration) bool {
		found, truth := d.Result.Spikes, d.Scene.Spikes
		return len(found) == 2 && mass(found) < 8 &&
			floats.Distance(found[0].Position, found[1].Position, 2) > 2*floats.Distance(truth[0].Position, truth[1].Position, 2)
	},
	"lambda-too-small": func(d demonstration) bool { return len(d.Result.Spikes) > 10 && d.recovers(d.other, 0.02) },
	"lambda-too-large": func(d demonstration) bool {
		return len(d.Result.Spikes) == 2 && d.finds(d.Result, 0.1) == 2 && mass(d.Result.Spikes) < 10 && d.recovers(d.other, 0.02)
	},
	"edge": func(d demonstration) bool { return d.Result.Spikes[0].Position[0] == 0 && certified(d.Result) },

	"microscope": func(d demonstration) bool { return len(d.Scene.Spikes) == 22 && d.recovers(d.Result, 0.3/48) },
	"spectrum":   func(d demonstration) bool { return len(d.Scene.Spikes) == 7 && d.recovers(d.Result, 1.0/400) },

	"uniform": func(d demonstration) bool {
		last := len(d.History) - 1
		return d.agreesTo(1e-9) && float64(vertices(d.Result)) > 3.9*float64(d.History[last-1].Vertices) && vertices(d.Result) > 10*vertices(d.other)
	},
	"frank-wolfe": func(d demonstration) bool {
		return d.agreesTo(1e-6) && growth(d.Result, 10) == 1 && vertices(d.Result) > 20
	},
	"few-starts": func(d demonstration) bool {
		return d.finds(d.Result, 0.01) == len(d.Scene.Spikes)-1 && d.recovers(d.other, 0.01) && d.Gap >= d.Objective-d.other.Objective && d.Gap > d.Objective/2
	},
	"sliding-frank-wolfe": func(d demonstration) bool {
		return d.agreesTo(1e-6) && len(d.History) <= 5 && len(d.other.History) > 20
	},
	"particles": func(d demonstration) bool {
		return d.agreesTo(1e-3) && d.finds(d.Result, 0.01) == 3 && vertices(d.Result) > 20
	},

	"fourier": func(d demonstration) bool { return d.recovers(d.Result, 1e-4) },
	"fourier-close": func(d demonstration) bool {
		return certified(d.Result) && d.finds(d.Result, 0.005) <= 1 && mass(d.Result.Spikes) < 8
	},
	"lorentzian":   func(d demonstration) bool { return d.recovers(d.Result, 2e-3) },
	"pseudo-voigt": func(d demonstration) bool { return d.recovers(d.Result, 2e-3) },
	"spline": func(d demonstration) bool {
		return certified(d.Result) && len(d.Result.Spikes) >= 2 && len(d.Result.Spikes) <= 6
	},

	"outliers":    func(d demonstration) bool { return d.recovers(d.Result, 0.01) && len(d.other.Spikes) >= 4 },
	"few-photons": func(d demonstration) bool { return d.recovers(d.Result, 0.04) },
	"probability": func(d demonstration) bool {
		return d.finds(d.Result, 0.01) == 3 && math.Abs(mass(d.Result.Spikes)-1) < 1e-12 &&
			slices.EqualFunc(d.Result.Spikes, d.other.Spikes, func(a, b core.Spike) bool { return math.Abs(a.Weight-b.Weight) < 1e-6 })
	},
}

func TestEveryPresetShowsWhatItsNoticeSays(t *testing.T) {
	presets := scene.NewCatalog().Presets
	if len(presets) != len(claims) {
		t.Errorf("%d presets, but %d claims", len(presets), len(claims))
	}
	for _, p := range presets {
		t.Run(p.ID, func(t *testing.T) {
			d := demonstration{Scene: p.Scene, Result: solve(t, p.Scene)}
			if p.Compare != nil {
				d.other = solve(t, patched(t, p.Scene, p.Compare))
			}
			if d.Status != core.Converged && p.ID != "first-order" || !claims[p.ID](d) {
				t.Errorf("%s\n%s after %d iterations with %d vertices, objective %v, gap %v: %.4v\nsecond run: objective %v: %.4v",
					p.Notice, d.Status, len(d.History), vertices(d.Result), d.Objective, d.Gap, d.Result.Spikes, d.other.Objective, d.other.Spikes)
			}
		})
	}
}
