package verify

import (
	"math"
	"os"
	"regexp"
	"strconv"
	"testing"
)

// The scenes in testdata once drew false claims from the solver. Their true
// values were worked out apart from this package.

func TestHardScenesAreSolvedAndProven(t *testing.T) {
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		least, most float64 // the optimum lies between them
		gap         float64 // the widest that will do
	}{
		"clustered-spline": {0, 7.95e-8, inf},
		"inexact-basis":    {0.703463195, 0.703463205, inf},
		"huge-level":       {40.5, 40.5, 1e-6},
		"far-tail":         {0, 0.0797, inf},
		"offset-rounding":  {0, 0.571, inf},
		"offset-wide-gap":  {0, 4.272, 1e-4},
		"narrow-wide-gap":  {4.5, 4.5, 1e-6},
		"denormal-count":   {0, inf, 1e-6},
		"unsettled-fit":    {0, inf, inf},
	} {
		setup, r := solved(t, load(t, "testdata/"+name+".json"))
		if err := Scene(t.Context(), setup, r); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if !(r.LowerBound <= c.most && r.Objective >= c.least && r.Gap <= c.gap) {
			t.Errorf("%s: got [%v, %v], for an optimum in [%v, %v]", name, r.LowerBound, r.Objective, c.least, c.most)
		}
	}
}

func TestFalseObjectivesAreRefutedWithTheTrueOnes(t *testing.T) {
	rounded, err := os.ReadFile("testdata/offset-rounding.result.json")
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		result      string
		j, accuracy float64
	}{
		"clustered-spline": {`{"background":[666244065717.6016,1999032082125.952,1999332000429.0447,666543984020.6946]}`, 7.9e-8, 5e-10},
		"huge-level":       {`{"objective":40}`, 40.5, 0},
		"far-tail":         {`{"spikes":[{"position":[1],"weight":2094097972216762.5}],"objective":0.0021}`, 0.0796, 5e-5},
		"offset-rounding":  {string(rounded), 0.570, 5e-4},
	} {
		err := check(t, "testdata/"+name+".json", c.result)
		if claimOf(err) != "objective" {
			t.Errorf("%s: got %v", name, err)
			continue
		}
		j, _ := strconv.ParseFloat(regexp.MustCompile(`\S+$`).FindString(err.Error()), 64)
		if !(math.Abs(j-c.j) <= c.accuracy) {
			t.Errorf("%s: %v; want %v", name, err, c.j)
		}
	}
}

// The dual is y itself, less its part along the first three terms: what a solver
// sends that has dropped the fourth.
func TestABoundThatDropsABackgroundTermIsRejected(t *testing.T) {
	err := check(t, "testdata/clustered-spline.json", `{"background":[0.5,0,0,0],"objective":0.5,"lowerBound":0.4,"dual":[-0.2,0.6,-0.6,0.2]}`)
	if claimOf(err) != "dual" {
		t.Errorf("got %v", err)
	}
}
