//go:build js && wasm

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

// session is what lasts from call to call.
type session struct {
	setup  *scene.Setup
	solver *run // of setup; nil after a panic, which may have left it in any state
}

// serve answers a call. After a failure of any kind the last good scene is in force.
func (s *session) serve(c *call) (reply []byte, err error) {
	before := s.setup
	defer func() {
		if fault := recover(); fault != nil {
			err, s.solver = fmt.Errorf("internal error: %v", fault), nil
		}
		if err != nil && s.setup != before {
			s.setup, s.solver = before, nil
		}
	}()
	value, err := c.handle(s, c)
	if err != nil {
		return nil, err
	}
	return json.Marshal(value)
}

// begin decodes the arguments of a call that needs a solver, and sees that there is one.
func (s *session) begin(c *call, args any) error {
	if s.setup == nil {
		return errors.New("there is no scene yet: call configure first")
	}
	if s.solver == nil {
		solver, err := core.New(s.setup.Problem, s.setup.Settings)
		if err != nil {
			return err
		}
		s.solver = &run{Solver: solver}
	}
	return c.args(args)
}

// withScene is the JSON of a reply that holds a scene.
type withScene struct {
	Scene scene.Scene `json:"scene"`
}

// setupJSON is a Setup of web/solver/types.js, less the arrays that are attached.
type setupJSON struct {
	withScene
	Dimension int   `json:"dimension"`
	Positions []any `json:"positions"`
}

func (c *call) build() (*scene.Setup, error) {
	s, err := c.scene()
	if err != nil {
		return nil, err
	}
	return s.Build()
}

// set puts the call's scene in force, and describes it at path.
func (s *session) set(c *call, path string) (*setupJSON, error) {
	setup, err := c.build()
	if err != nil {
		return nil, err
	}
	solver, err := core.New(setup.Problem, setup.Settings)
	if err != nil {
		return nil, err
	}
	s.setup, s.solver = setup, &run{Solver: solver}

	c.host.attachFloats(path+".measurements", setup.Signal(setup.Measurements))
	for d, positions := range setup.Positions {
		c.host.attachFloats(path+".positions."+strconv.Itoa(d), positions)
	}
	return &setupJSON{withScene{c.sendScene(path+".scene", setup.Scene)}, setup.Problem.Dim(), []any{}}, nil
}

func (s *session) configure(c *call) (any, error) { return s.set(c, "") }

func validate(_ *session, c *call) (any, error) {
	setup, err := c.build()
	if err != nil {
		return nil, err
	}
	return withScene{c.sendScene(".scene", setup.Scene)}, nil
}

func options(_ *session, c *call) (any, error) {
	s, err := c.scene()
	if err != nil {
		return nil, err
	}
	return s.Options()
}

func catalog(*session, *call) (any, error) { return scene.NewCatalog(), nil }
