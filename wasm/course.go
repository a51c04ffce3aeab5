//go:build js && wasm

package main

import (
	"context"
	"math"
	"slices"

	"example.org/spikegrid/core"
)

// A course leads from the start of a run to one of its states. Each reply carries
// its own, with which web/solver brings a new instance to that state.
type course struct {
	Iteration int     `json:"iteration"`
	Hold      bool    `json:"hold"` // stop short of the polish
	Splits    []split `json:"splits,omitempty"`
}

// A split is an iteration whose cells were chosen by hand.
type split struct {
	Iteration int         `json:"iteration"`
	Points    [][]float64 `json:"points"`
	Polished  bool        `json:"polished"` // the run had ended before it, polish included
}

// end is an iteration past the end of every run.
const end = math.MaxInt32

// A run is a solver that remembers its splits. It goes back by replaying, since
// runs are repeatable and past grids would take much memory.
type run struct {
	*core.Solver
	splits []split
	made   int // how many of them; a seek back leaves the rest for a seek forward
}

// ended reports whether a run with this status has made its last iteration.
func ended(status core.Status) bool {
	return status != core.Running && status != core.Cancelled && status != core.TimeLimit
}

// last returns the last iteration made, or −1.
func (r *run) last() int {
	if row := r.Progress(); row != (core.Iteration{}) {
		return row.Iteration
	}
	return -1
}

// course returns the way to the present state, which has this status.
func (r *run) course(status core.Status) course {
	c := course{r.last(), !r.Finished(), r.splits}
	if ended(status) && r.made == len(r.splits) {
		c.Iteration = end
	}
	return c
}

func (r *run) reset() {
	r.Reset()
	r.splits, r.made = nil, 0
}

// step lets the method take over from here.
func (r *run) step(ctx context.Context, hold bool) core.Status {
	r.splits = r.splits[:r.made]
	if hold {
		return r.Advance(ctx)
	}
	return r.Step(ctx)
}

func (r *run) split(ctx context.Context, points [][]float64, hold bool) error {
	next := split{r.last() + 1, points, r.Finished()}
	status, err := r.Split(ctx, points)
	if err != nil {
		return err
	}
	// It takes the place of one that was cancelled.
	r.splits = slices.DeleteFunc(r.splits[:r.made], func(s split) bool { return s.Iteration == next.Iteration })
	r.splits = append(r.splits, next)
	r.made = len(r.splits)
	r.settle(ctx, status, hold)
	return nil
}

// settle polishes a run that has ended, unless it is to be held.
func (r *run) settle(ctx context.Context, status core.Status, hold bool) {
	if ended(status) && !hold {
		r.Step(ctx)
	}
}

func (r *run) seek(ctx context.Context, to course) (err error) {
	if to.Splits != nil {
		r.splits = to.Splits
	}
	if to.Iteration < r.last() || to.Hold && r.Finished() {
		r.Reset()
		r.made = 0
	}
	status := r.Result().Status
	for r.last() < to.Iteration {
		if status, err = r.repeat(ctx); err != nil {
			return err
		}
		if status != core.Running && !(ended(status) && r.splitIsNext()) {
			break
		}
	}
	r.settle(ctx, status, to.Hold)
	return nil
}

func (r *run) splitIsNext() bool {
	return r.made < len(r.splits) && r.splits[r.made].Iteration == r.last()+1
}

// repeat makes the next iteration as it was made before.
func (r *run) repeat(ctx context.Context) (core.Status, error) {
	if !r.splitIsNext() {
		return r.Advance(ctx), nil
	}
	next := r.splits[r.made]
	if next.Polished {
		if status := r.Step(ctx); !ended(status) {
			return status, nil
		}
	}
	r.made++
	return r.Split(ctx, next.Points)
}
