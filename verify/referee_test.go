package verify

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

var (
	sceneCount = flag.Int("scenes", 600, "how many random scenes the referee solves and proves")
	firstSeed  = flag.Uint64("seed", 1, "the seed of the referee's first scene")
)

// countdown is a context that is cancelled after a number of polls, whatever the clock says.
type countdown struct {
	context.Context
	left atomic.Int64
}

func after(polls int) *countdown {
	c := &countdown{Context: context.Background()}
	c.left.Store(int64(polls))
	return c
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func solve(ctx context.Context, s scene.Scene) (*scene.Setup, scene.Result, error) {
	setup, err := s.Build()
	if err != nil {
		return nil, scene.Result{}, err
	}
	solver, err := core.New(setup.Problem, setup.Settings)
	if err != nil {
		return nil, scene.Result{}, err
	}
	r := scene.NewResult(solver.Solve(ctx))
	r.Dual = solver.Proof()
	return setup, r, nil
}

func referee(s scene.Scene, polls int) (r scene.Result, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("panic: %v", fault)
		}
	}()
	setup, r, err := solve(after(polls), s)
	if err != nil {
		return r, err
	}
	if r.Status == core.Infeasible && truthFits(setup, r) {
		return r, refuted("status", "the scene's own spikes fit the data")
	}
	patience := 1_000_000 + 20_000*len(r.Dual)
	if err = Scene(after(patience), setup, r); err == context.Canceled {
		err = unproven("the result", "verify gave up after %d polls", patience)
	}
	return r, err
}

// truthFits reports whether the scene's spikes, with no fitted background, are a feasible answer.
func truthFits(setup *scene.Setup, r scene.Result) bool {
	cost := setup.Scene.Lambda * mass(setup.Scene.Spikes).Float()
	return Scene(context.Background(), setup, scene.Result{
		Spikes: setup.Scene.Spikes, Objective: cost, Gap: cost,
		Background: make([]float64, len(r.Background)), Smooth: make([]float64, len(r.Smooth)),
	}) == nil
}

func TestRefereeProvesTheResultsOfRandomScenes(t *testing.T) {
	if testing.Short() {
		*sceneCount = min(*sceneCount, 200)
	}
	statuses, bounded, tight := map[core.Status]int{}, 0, 0
	for seed := *firstSeed; seed < *firstSeed+uint64(*sceneCount); seed++ {
		s, polls := drawScene(seed)
		r, err := referee(s, polls)
		if err != nil {
			t.Errorf("seed %d (%s, %s, %s; cancelled after %d polls): %v\nscene: %s", seed, s.Kernel.Type, s.Loss.Type, r.Status, polls, err, keep(t, seed, s))
		}
		statuses[r.Status]++
		if r.Dual != nil && r.LowerBound > 0 {
			bounded++
			if r.Gap < 1e-6*r.Objective {
				tight++
			}
		}
	}
	t.Logf("%d scenes, %d with a bound above 0, %d with a relative gap below 1e-6: %v", *sceneCount, bounded, tight, statuses)
	// A solver that claimed nothing would pass the rest.
	if *sceneCount >= 100 && tight < *sceneCount/4 {
		t.Errorf("only %d of %d results have a tight gap", tight, *sceneCount)
	}
}

// keep writes a scene to a file that outlives the test, and returns its name.
func keep(t *testing.T, seed uint64, s scene.Scene) string {
	text, err := json.Marshal(s)
	name := filepath.Join(os.TempDir(), fmt.Sprintf("spikegrid-referee-%d.json", seed))
	if err == nil {
		err = os.WriteFile(name, text, 0o600)
	}
	if err != nil {
		t.Error(err)
	}
	return name
}
