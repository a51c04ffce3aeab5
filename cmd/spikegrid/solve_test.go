package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"example.org/spikegrid/core"
	"example.org/spikegrid/internal/release"
	"example.org/spikegrid/scene"
)

const (
	paperScene   = "../../scene/testdata/cases/paper-2d.json"
	paperOptimum = 21.876206500628
)

type transcript struct {
	status   int
	out, err string
}

func invoke(ctx context.Context, stdin string, args ...string) transcript {
	var out, err strings.Builder
	status := run(ctx, console{strings.NewReader(stdin), &out, &err}, args)
	return transcript{status, out.String(), err.String()}
}

func (tr transcript) solved(t *testing.T, exit int, status core.Status) (r scene.Result) {
	t.Helper()
	if err := json.Unmarshal([]byte(tr.out), &r); err != nil || tr.status != exit || r.Status != status {
		t.Fatalf("exit %d with status %q, want %d with %q; %v %s", tr.status, r.Status, exit, status, err, tr.err)
	}
	if r.LowerBound > paperOptimum || r.Objective < paperOptimum-1e-9 {
		t.Errorf("[%v, %v] does not hold the optimum", r.LowerBound, r.Objective)
	}
	return r
}

func TestSolvePrintsTheSameResultForAFileAndForAPipedPreset(t *testing.T) {
	file := invoke(t.Context(), "", "solve", paperScene)
	if r := file.solved(t, exitOK, core.Converged); math.Abs(r.Objective-paperOptimum) > 1e-9 || file.err != "" {
		t.Errorf("objective %v, standard error %q", r.Objective, file.err)
	}
	if piped := invoke(t.Context(), invoke(t.Context(), "", "preset", "paper-2d").out, "solve", "-"); piped != file {
		t.Errorf("got %v, want %v", piped, file)
	}
}

func TestFlagsOnEitherSideOfTheFileOverrideTheScene(t *testing.T) {
	r := invoke(t.Context(), "", "solve", "--selector", "second-order", paperScene, "--precision=5").solved(t, exitOK, core.Converged)
	if len(r.History) > 8 || r.History[5].Vertices != 951 {
		t.Errorf("got %v", r.History)
	}
}

func TestALimitGivesAResultAndExitStatus3(t *testing.T) {
	tr := invoke(t.Context(), invoke(t.Context(), "", "preset", "first-order").out, "solve", "-")
	if tr.solved(t, exitLimit, core.CellLimit); !strings.Contains(tr.err, "cell-limit") {
		t.Errorf("got %q", tr.err)
	}
}

// interruptedLater stands for a Ctrl-C that comes in the middle of a solve.
type interruptedLater struct {
	context.Context
	polls atomic.Int32
}

func (c *interruptedLater) Err() error {
	if c.polls.Add(1) > 10 {
		return context.Canceled
	}
	return nil
}

func TestAnInterruptGivesTheBestResultSoFar(t *testing.T) {
	invoke(&interruptedLater{Context: t.Context()}, "", "solve", paperScene, "--selector", "first-order").solved(t, exitLimit, core.Cancelled)
}

func TestAnInterruptEndsAWaitForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	silent, w := io.Pipe()
	defer w.Close()
	if _, err := (console{in: silent}).read(ctx, "-", 10); err == nil || !strings.Contains(err.Error(), "interrupted") {
		t.Errorf("got %v", err)
	}
}

func TestBadInputGivesOneLineAndExitStatus2(t *testing.T) {
	huge := filepath.Join(t.TempDir(), "huge.json")
	if err := errors.Join(os.WriteFile(huge, nil, 0o600), os.Truncate(huge, scene.MaxBytes+1)); err != nil {
		t.Fatal(err)
	}
	for want, args := range map[string][]string{
		"no command":                   nil,
		`unknown command "slove"`:      {"slove"},
		"one scene file":               {"solve"},
		"unknown flag --sigma":         {"solve", paperScene, "--sigma", "1"},
		"--lambda needs a value":       {"solve", paperScene, "--lambda"},
		"above 0":                      {"solve", paperScene, "--lambda", "0"},
		"whole number":                 {"solve", paperScene, "--precision", "2.5"},
		"selector: must be":            {"solve", paperScene, "--selector", "best"},
		`no\nfile.json: `:              {"solve", "no\nfile.json"},
		"standard input: kernel.sigma": {"solve", "-"},
		"512 MiB":                      {"solve", huge},
		`no preset "x"`:                {"preset", "x"},
	} {
		tr := invoke(t.Context(), `{"samples":[4],"kernel":{"sigma":0}}`, args...)
		if tr.status != exitBadInput || tr.out != "" || !strings.Contains(tr.err, want) || strings.Count(tr.err, "\n") != 1 {
			t.Errorf("%q: got %+v, want %q", args, tr, want)
		}
	}
}

func TestHelpAndVersionGoToStandardOutput(t *testing.T) {
	for want, args := range map[string][]string{
		"solve SCENE":                         {"--help"},
		"--time-limit SECONDS":                {"solve", paperScene, "-h"},
		"--method NAME":                       {"help", "solve"},
		"spikegrid " + release.Version + "\n": {"--version"},
		"few-photons":                         {"preset"},
	} {
		if tr := invoke(t.Context(), "", args...); tr.status != exitOK || !strings.Contains(tr.out, want) || tr.err != "" {
			t.Errorf("%q: got %+v, want %q", args, tr, want)
		}
	}
}

func TestASwitchTakesNoValueAndTwoDashesEndTheFlags(t *testing.T) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	on, shift := flags.Bool("on", false, ""), flags.Int("shift", 0, "")
	operands, err := parseFlags(flags, []string{"--on", "a", "-shift", "-2", "--", "--help"})
	if err != nil || !*on || *shift != -2 || !slices.Equal(operands, []string{"a", "--help"}) {
		t.Errorf("got %v, %v, %q, %v", *on, *shift, operands, err)
	}
}

func TestAWideGapIsPutIntoWords(t *testing.T) {
	const narrow = `{"samples":[3],"kernel":{"sigma":1e-5,"amplitude":1},"measurements":[0,5,0]}`
	if tr := invoke(t.Context(), narrow, "solve", "-", "--precision", "13"); tr.status != exitOK || !strings.Contains(tr.err, "gap is still wide") || !strings.Contains(tr.err, "--precision") {
		t.Errorf("exit %d: %s", tr.status, tr.err)
	}
	if tr := invoke(t.Context(), narrow, "solve", "-"); tr.status != exitOK || tr.err != "" {
		t.Errorf("at the default precision, exit %d: %s", tr.status, tr.err)
	}
}

func TestDataOutsideEveryBallEndWithAStatusAndValidJSON(t *testing.T) {
	tr := invoke(t.Context(), `{"samples":[2],"kernel":{"sigma":0.3},"measurements":[1,-1],"constraint":"nonnegative","loss":{"type":"ball"}}`, "solve", "-")
	var r scene.Result
	if err := json.Unmarshal([]byte(tr.out), &r); err != nil || tr.status != exitLimit || r.Status != core.Infeasible || r.Gap != math.MaxFloat64 || !strings.Contains(tr.err, "loss.radius") {
		t.Errorf("exit %d with %s and the gap %v: %v %s", tr.status, r.Status, r.Gap, err, tr.err)
	}
}

func TestTheMemoryFlagSetsTheBudget(t *testing.T) {
	tr := invoke(t.Context(), "", "solve", paperScene, "--method", "uniform", "--memory", "1")
	if tr.solved(t, exitLimit, core.MemoryLimit); !strings.Contains(tr.err, "--memory") {
		t.Errorf("got %s", tr.err)
	}
}

func TestReportsGiveThePapersDistancesAndTheDegeneracy(t *testing.T) {
	var output solveOutput
	tr := invoke(t.Context(), "", "solve", paperScene, "--selector", "second-order", "--precision", "5", "--distances", "--degeneracy")
	if err := json.Unmarshal([]byte(tr.out), &output); err != nil || output.Distances == nil || output.Degeneracy == nil {
		t.Fatalf("%v %s", err, tr.err)
	}
	for i, printed := range []float64{4.7e-1, 2.4e-1, 1.2e-1, 6.0e-2, 3.0e-2} {
		if got := output.Distances.Rows[i].Distance; math.Abs(got/printed-1) > 0.02 {
			t.Errorf("iteration %d: %v, and the paper has %v", i, got, printed)
		}
	}
	if d := output.Degeneracy; !d.Holds || !d.Heuristic || len(d.Sources) != 3 {
		t.Errorf("got %+v", d)
	}
}
