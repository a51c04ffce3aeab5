package kernel_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
)

// decay is an axis of our own: a source at x decays at the rate x, and sample m
// measures what is left of it at time decay[m]. So φ_m(x) = exp(−t_m·x).
type decay []float64

func (d decay) Len() int { return len(d) }

func (d decay) Scale() float64 { return 1 / d[len(d)-1] }

func (d decay) Eval(m int, x float64, dst []float64) {
	value := math.Exp(-d[m] * x)
	for k := range dst {
		dst[k] = value
		value *= -d[m]
	}
}

// Every derivative is largest at lo. The last factor allows for rounding.
func (d decay) Bound(m int, lo, hi float64, order int) float64 {
	return math.Pow(d[m], float64(order)) * math.Exp(-d[m]*lo) * (1 + 1e-12)
}

func (d decay) Support(lo, hi float64) (first, end int, tail float64) { return 0, len(d), 0 }

// Find the two rates in a sum of exponential decays, with a kernel of your own.
func ExampleAxis() {
	times := make(decay, 40)
	for m := range times {
		times[m] = float64(m) / 2
	}
	k := kernel.Kernel{times}
	y := core.Simulate(k, []core.Spike{{Position: []float64{0.15}, Weight: 2}, {Position: []float64{0.7}, Weight: 3}})

	solver, err := core.New(core.Problem{Kernel: k, Measurements: y, Lambda: 1e-3, Constraint: "nonnegative"}, core.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	result := solver.Solve(context.Background())
	for _, spike := range result.Spikes {
		fmt.Printf("rate %.2f, weight %.1f\n", spike.Position[0], spike.Weight)
	}
	fmt.Println(result.Status, "with a gap below 1e-6:", result.Gap < 1e-6)
	// Output:
	// rate 0.15, weight 2.0
	// rate 0.70, weight 3.0
	// converged with a gap below 1e-6: true
}
