package scene_test

import (
	"context"
	"fmt"
	"log"

	"example.org/spikegrid/core"
	"example.org/spikegrid/scene"
)

func Example() {
	s, err := scene.Decode([]byte(`{
		"samples": [20],
		"axes": [{"origin": 400, "length": 300, "label": "nm"}],
		"kernel": {"type": "gaussian", "sigma": 0.1},
		"spikes": [{"position": [0.4], "weight": 8}]
	}`))
	if err != nil {
		log.Fatal(err)
	}
	setup, err := s.Build()
	if err != nil {
		log.Fatal(err)
	}
	solver, err := core.New(setup.Problem, setup.Settings)
	if err != nil {
		log.Fatal(err)
	}
	for _, spike := range solver.Solve(context.Background()).Spikes {
		fmt.Printf("weight %.2f at %.1f nm\n", spike.Weight, s.FileUnits(spike.Position)[0])
	}
	// Output: weight 7.98 at 520.0 nm
}
