package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"example.org/spikegrid/core"
	"example.org/spikegrid/locate"
	"example.org/spikegrid/scene"
)

// solveWithProof is [locate.Solve], and also returns the result that was refitted, with its dual.
func solveWithProof(ctx context.Context, s scene.Scene) (*locate.Report, *scene.Result, error) {
	setup, err := s.Build()
	if err != nil {
		return nil, nil, err
	}
	solver, err := core.New(setup.Problem, setup.Settings)
	if err != nil {
		return nil, nil, err
	}
	ctx, cancel := withSeconds(ctx, s.Limits.Seconds)
	defer cancel()
	result := solver.Solve(ctx)
	proof := scene.NewResult(result)
	proof.Dual = solver.Proof()
	report, err := locate.Refit(ctx, setup, result)
	return report, &proof, err
}

// proofsOutput saves in a folder the two files that verify takes, for each frame.
type proofsOutput string

func newProofsOutput(files []*dataFile, folder string) (proofsOutput, error) {
	taken := map[string]bool{}
	for _, file := range files {
		if taken[proofStem(file)] {
			return "", fmt.Errorf("two files are called %s, and their proofs would overwrite each other", proofStem(file))
		}
		taken[proofStem(file)] = true
	}
	return proofsOutput(folder), os.MkdirAll(folder, 0o777)
}

func proofStem(file *dataFile) string {
	if file.name == "-" {
		return "stdin"
	}
	return filepath.Base(file.name)
}

func (folder proofsOutput) frame(o outcome) (int, error) {
	stem := filepath.Join(string(folder), proofStem(o.file))
	if channel := o.info().Channel; channel > 0 {
		stem += fmt.Sprintf("-c%d", channel)
	}
	for kind, value := range map[string]any{"scene": o.scene(), "result": o.proof} {
		text, err := json.Marshal(value)
		if err == nil {
			err = os.WriteFile(fmt.Sprintf("%s-%d.%s.json", stem, o.index+1, kind), append(text, '\n'), 0o666)
		}
		if err != nil {
			return exitFailure, err
		}
	}
	return exitOK, nil
}

func (proofsOutput) close(bool) (int, error) { return exitOK, nil }
