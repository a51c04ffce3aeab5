package core_test

import (
	"context"
	"fmt"
	"log"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
)

func Example() {
	blur := kernel.Kernel{kernel.Gaussian{Positions: kernel.Regular(20), Sigma: 0.1, Amplitude: 4}}
	y := core.Simulate(blur, []core.Spike{
		{Position: []float64{1.0 / 3}, Weight: 8},
		{Position: []float64{2.0 / 3}, Weight: -9},
	})

	solver, err := core.New(core.Problem{Kernel: blur, Measurements: y}, core.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	result := solver.Solve(context.Background())

	fmt.Println(result.Status, result.Gap < 1e-9)
	for _, s := range result.Spikes {
		fmt.Printf("%.2f at %.4f\n", s.Weight, s.Position[0])
	}
	// Output:
	// converged true
	// 7.98 at 0.3333
	// -8.98 at 0.6667
}

func ExampleSolver_Step() {
	blur := kernel.Kernel{kernel.Gaussian{Positions: kernel.Regular(20), Sigma: 0.1, Amplitude: 4}}
	y := core.Simulate(blur, []core.Spike{{Position: []float64{0.3}, Weight: 5}})
	solver, err := core.New(core.Problem{Kernel: blur, Measurements: y}, core.Settings{Precision: 3})
	if err != nil {
		log.Fatal(err)
	}
	for status := core.Running; status == core.Running; {
		status = solver.Step(context.Background())
		fmt.Println(solver.Progress().Vertices, "vertices,", status)
	}
	// Output:
	// 2 vertices, running
	// 3 vertices, running
	// 5 vertices, running
	// 9 vertices, running
	// 15 vertices, converged
}
