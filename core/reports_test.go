package core_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/kernel"
)

func TestAdvanceEndsOnTheLastRowAndStepThenPolishes(t *testing.T) {
	solver := newSolver(t, paperProblem(2), core.Settings{Precision: 4})
	for solver.Advance(t.Context()) == core.Running {
	}
	held, row := solver.Result(), solver.Progress()
	if solver.Advance(t.Context()); solver.Finished() || held.Objective != row.Objective || held.LowerBound != row.LowerBound {
		t.Errorf("held at %v and %v, after the row %+v", held.Objective, held.LowerBound, row)
	}
	if r := solver.Solve(t.Context()); !solver.Finished() || len(r.History) != len(held.History) || r.Gap > 1e-6*held.Gap {
		t.Errorf("the polish took the gap from %v to %v", held.Gap, r.Gap)
	}
}

func TestAToleranceStopsAtTheFirstIterationThatMeetsIt(t *testing.T) {
	r := newSolver(t, paperProblem(2), core.Settings{Tolerance: 1e-2, NoPolish: true}).Solve(t.Context())
	for i, row := range r.History {
		if met := row.Objective-row.LowerBound <= 1e-2*row.Objective; met != (i == len(r.History)-1) || r.Status != core.Converged {
			t.Errorf("%s after %d rows, with %+v", r.Status, len(r.History), row)
		}
	}
}

func TestANarrowKernelGetsAPrecisionThatSuitsIt(t *testing.T) {
	p := core.Problem{Kernel: testkit.Gaussian(3e-5, 3), Measurements: []float64{0, 5, 0}}
	if r := newSolver(t, p, core.Settings{}).Solve(t.Context()); !testkit.Near(r.Objective, 4.5, 1e-10) || r.Gap > 1e-9 || paperProblem(2).Precision() != 13 {
		t.Errorf("objective %v and gap %v at precision %d", r.Objective, r.Gap, p.Precision())
	}
}

func TestAMemoryBudgetEndsTheRunWithItsStatus(t *testing.T) {
	noise := core.Problem{Kernel: testkit.Gaussian(0.5, 16, 16), Measurements: testkit.Seed(1).Vector(256), Lambda: 0.01}
	noise.Weights = slices.Repeat([]float64{1}, 256) // which calls for the factorisation that keeps Q
	paper := paperProblem(2)
	paper.Lambda = 1
	for name, c := range map[string]struct {
		problem core.Problem
		bytes   int64
	}{"samples": {paper, 1000}, "cells": {paper, 1 << 20}, "atoms": {noise, 1 << 20}} {
		solver := newSolver(t, c.problem, core.Settings{Method: "uniform", MaxMemory: c.bytes})
		r := solver.Solve(t.Context())
		if r.Status != core.MemoryLimit || solver.Step(t.Context()) != core.MemoryLimit || !(r.Gap >= 0) || !testkit.Near(r.Objective, plainObjective(c.problem, r.Spikes), 1e-11) {
			t.Errorf("%s: %s with objective %v and gap %v", name, r.Status, r.Objective, r.Gap)
		}
	}
}

func TestAGuessIsPricedAndItsPeakShowsTheMissingSource(t *testing.T) {
	p := paperProblem(1)
	p.Lambda = 1
	solver := newSolver(t, p, core.Settings{})
	solver.Step(t.Context())
	before := solver.Result()
	guess := []core.Spike{{Position: []float64{0.33}, Weight: 7.5}}
	j, err := solver.Judge(t.Context(), guess)
	if err != nil || !testkit.Near(j.Objective, plainObjective(p, guess), 1e-11) || !(j.LowerBound > 0 && j.LowerBound < paperOptima[1]) || math.Abs(j.PeakAt[0]-2.0/3) > 0.01 {
		t.Fatalf("%+v, error %v", j, err)
	}
	if eta, err := j.Certificate(j.PeakAt, j.PeakAt, []int{1}); err != nil || !testkit.Near(-eta[0], j.Peak, 1e-12) || !reflect.DeepEqual(before, solver.Result()) {
		t.Errorf("η is %v at the peak of %v; error %v", eta, j.Peak, err)
	}
	if j, _ := solver.Judge(t.Context(), solver.Solve(t.Context()).Spikes); j.Objective-j.LowerBound > 1e-8 {
		t.Errorf("the optimum is judged to lie between %v and %v", j.LowerBound, j.Objective)
	}
	if _, err := solver.Judge(t.Context(), []core.Spike{{Position: []float64{2}, Weight: 1}}); err == nil {
		t.Error("a guess outside the domain was taken")
	}
}

func TestDegeneracyAgreesWithASampledCertificate(t *testing.T) {
	solver := newSolver(t, paperProblem(1), core.Settings{})
	solver.Solve(t.Context())
	d, err := solver.Degeneracy(t.Context())
	if err != nil || !d.Holds || len(d.Sources) != 2 {
		t.Fatalf("%+v, error %v", d, err)
	}
	for _, source := range d.Sources {
		const h = 1e-4
		eta, _ := solver.Certificate([]float64{source.Position[0] - h}, []float64{source.Position[0] + h}, []int{3})
		if want := math.Abs(eta[0]-2*eta[1]+eta[2]) / h / h; !testkit.Near(source.Curvature, want, 1e-5) {
			t.Errorf("curvature %v, and by differences %v", source.Curvature, want)
		}
	}
	eta, _ := solver.Certificate([]float64{0}, []float64{1}, []int{10001})
	other := 0.0
	for i, v := range eta {
		if v = math.Abs(v); v < 0.999 && v >= math.Abs(eta[max(i-1, 0)]) && v >= math.Abs(eta[min(i+1, len(eta)-1)]) {
			other = max(other, v)
		}
	}
	if !testkit.Near(d.OtherPeak, other, 1e-6) {
		t.Errorf("the other peak is %v, and by sampling %v", d.OtherPeak, other)
	}
}

func TestAFlatCertificateIsReportedAsDegenerate(t *testing.T) {
	// Any positive measure with these coefficients has the same mass, and η is 1 everywhere.
	p := core.Problem{Kernel: kernel.Kernel{kernel.Fourier{Cutoff: 1, Amplitude: 1}}, Measurements: []float64{5, 0, 0}}
	solver := newSolver(t, p, core.Settings{MaxCells: 200})
	solver.Solve(t.Context())
	if d, err := solver.Degeneracy(t.Context()); err != nil || d.Holds || !strings.Contains(d.Reason, "flat") {
		t.Errorf("%+v, error %v", d, err)
	}
}
