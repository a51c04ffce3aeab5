package core_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/kernel"
)

// BenchmarkLongSignal solves spectra with a line per 100 samples, at random places, of σ = 2 samples
// (or 1.5 to 15) and weights of 50 to 200, with noise 1 and λ = 10.
func BenchmarkLongSignal(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		z, step := kernel.Regular(n), 1/float64(n)
		widths := [2]float64{1.5 * step, 15 * step}
		for _, c := range []struct {
			name string
			core.Problem
		}{
			{"gaussian", core.Problem{Kernel: kernel.Kernel{kernel.Gaussian{Positions: z, Sigma: 2 * step, Amplitude: 1}}}},
			{"lorentzian", core.Problem{Kernel: kernel.Kernel{kernel.Lorentzian{Positions: z, Sigma: 2 * step, Amplitude: 1}}}},
			{"pseudo-voigt", core.Problem{Kernel: kernel.Kernel{kernel.PseudoVoigt{Positions: z, Sigma: 2 * step, Amplitude: 1, Mix: 0.5}}}},
			{"variable-width", core.Problem{General: kernel.VariableWidth{Positions: z, Widths: widths, Amplitude: 1}}},
			{"with-mix", core.Problem{General: kernel.VariableWidth{Positions: z, Widths: widths, Amplitude: 1, Mix: 0.5}}},
		} {
			for _, method := range []string{"refine", "hybrid"} {
				b.Run(fmt.Sprintf("%s/%s/%d", method, c.name, n), func(b *testing.B) {
					p := withLines(c.Problem, n/100)
					for b.Loop() {
						r := solveGeneral(b, p, core.Settings{Method: method})
						b.ReportMetric(r.Gap/r.Objective*1e9, "gap/1e-9")
					}
				})
			}
		}
	}
}

func withLines(p core.Problem, count int) core.Problem {
	r, lines := rand.New(rand.NewPCG(1, 1)), make([]core.Spike, count)
	for i := range lines {
		lines[i] = core.Spike{Position: []float64{r.Float64(), 0.05 + 0.65*r.Float64()}[:p.Dim()], Weight: 50 + 150*r.Float64()}
	}
	if p.Lambda, p.Constraint = 10, "nonnegative"; p.General != nil {
		p.Measurements = core.SimulateGeneral(p.General, lines)
	} else {
		p.Measurements = core.Simulate(p.Kernel, lines)
	}
	for m := range p.Measurements {
		p.Measurements[m] += r.NormFloat64()
	}
	return p
}
