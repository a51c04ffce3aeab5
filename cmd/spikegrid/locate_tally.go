package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/spikegrid/core"
	"example.org/spikegrid/locate"
)

// How much of a stack is told on standard error; --format json has it all.
const (
	mostNotes    = 10
	mostWarnings = 5
	mostOutliers = 20
)

// mostPlaces bounds the places of outliers that are remembered, as cosmic rays fall on new ones for ever.
const mostPlaces = 10_000

// tally puts the frames of one channel of one file into words.
type tally struct {
	label           string
	frames, sources int
	squares         float64 // of the frames' residuals
	warned          int     // frames
	noted           map[string]bool
	outliers        int
	places          map[[2]float64]*outlierPlace
}

type outlierPlace struct {
	locate.Outlier
	frames int
}

// add counts a frame, and returns what is to be said of it at once.
func (t *tally) add(o outcome) (lines []string) {
	if t.frames++; t.frames == 1 {
		t.label, t.noted, t.places = o.channelLabel(), map[string]bool{}, map[[2]float64]*outlierPlace{}
	}
	e, r := o.plan.Estimates, o.report
	for _, note := range e.Notes {
		if !t.noted[note] && len(t.noted) < mostNotes {
			t.noted[note] = true
			lines = append(lines, note)
		}
	}
	if r == nil {
		return lines
	}
	t.sources += len(r.Sources)
	t.squares += r.Fit.Residual * r.Fit.Residual
	t.addOutliers(r.Outliers)
	warnings := warningsOf(r)
	if len(warnings) > 0 {
		if t.warned++; t.warned > mostWarnings {
			warnings = nil
		}
	}
	if t.frames == 1 || len(warnings) > 0 {
		lines = append(lines, fmt.Sprintf("sigma %.4g, noise %.4g, lambda %.4g, background %s; sources %d; %s, gap %.3g of %.6g; residual %.3g times the noise",
			e.Sigma, e.Noise, e.Lambda, e.Background, len(r.Sources), r.Status, r.Gap, r.Objective, r.Fit.Residual))
	}
	return append(lines, warnings...)
}

func warningsOf(r *locate.Report) (warnings []string) {
	gap := fmt.Sprintf("the gap is still wide, %.3g%% of the objective, so sources may be missing or out of place", 100*r.Gap/r.Objective)
	switch isWide := r.Gap > wideGap*r.Objective; {
	case r.Status != core.Converged && isWide:
		warnings = append(warnings, fmt.Sprintf("warning: stopped early (%s), and %s", r.Status, gap))
	case r.Status != core.Converged:
		warnings = append(warnings, fmt.Sprintf("warning: stopped early (%s), so these are the best sources so far", r.Status))
	case isWide:
		warnings = append(warnings, "warning: the solver met its own stopping rule, but "+gap+"; try a higher --precision")
	}
	if r.Fit.Warning != "" {
		warnings = append(warnings, "warning: "+r.Fit.Warning)
	}
	return warnings
}

func (t *tally) addOutliers(outliers []locate.Outlier) {
	t.outliers += len(outliers)
	for _, outlier := range outliers {
		var at [2]float64
		copy(at[:], outlier.Position)
		if place := t.places[at]; place != nil {
			place.frames++
		} else if len(t.places) < mostPlaces {
			t.places[at] = &outlierPlace{outlier, 1}
		}
	}
}

// summary lists the outliers, those that recur first, and sums up a stack.
func (t *tally) summary() (lines []string) {
	places := slices.SortedFunc(maps.Values(t.places), func(a, b *outlierPlace) int {
		return cmp.Or(b.frames-a.frames, slices.Compare(a.Position, b.Position))
	})
	unlisted := t.outliers
	for _, place := range places[:min(len(places), mostOutliers)] {
		var at []string
		for d, x := range place.Position {
			at = append(at, "xy"[d:d+1]+" = "+strconv.FormatFloat(x, 'g', 8, 64))
		}
		detail := fmt.Sprintf("of value %.6g", place.Value)
		if t.frames > 1 {
			detail = fmt.Sprintf("in %d of %d frames", place.frames, t.frames)
		}
		lines = append(lines, fmt.Sprintf("outlier at %s, %s", strings.Join(at, ", "), detail))
		unlisted -= place.frames
	}
	if unlisted > 0 {
		lines = append(lines, fmt.Sprintf("further outliers: %d, which --format json lists", unlisted))
	}
	if t.frames > 1 {
		lines = append(lines, fmt.Sprintf("in %d frames, sources %d; residual %.3g times the noise", t.frames, t.sources, math.Sqrt(t.squares/float64(t.frames))))
	}
	if t.warned > mostWarnings {
		lines = append(lines, fmt.Sprintf("warning: %d of %d frames had a warning, and only the first %d are shown; --format json has each frame's fit and status", t.warned, t.frames, mostWarnings))
	}
	return lines
}
