package main

import (
	"encoding/csv"
	"errors"
	"flag"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"example.org/spikegrid/input"
	"example.org/spikegrid/internal/plot"
	"example.org/spikegrid/locate"
)

type locateSettings struct {
	read    input.Options
	options locate.Options
	frames  []int // the first and the last, from 1; nil for all
	format  string
	plot    string  // a file to draw in
	proofs  string  // a folder to save each frame's scene and result in
	limit   float64 // on the whole run, in seconds
	jobs    int
	quiet   bool
}

func defineLocateFlags(flags *flag.FlagSet) *locateSettings {
	s := &locateSettings{format: "csv", jobs: runtime.GOMAXPROCS(0)}
	o := &s.options
	positiveFlag(flags, &o.Sigma, "sigma", "every source's width `S`, in pixels or in a signal's x units (default: each its own)")
	positiveFlag(flags, &o.Noise, "noise", "the standard deviation `N` of one sample (default: estimated)")
	positiveFlag(flags, &o.Lambda, "lambda", "the penalty `L` on a source's height (default: from the noise)")
	positiveFlag(flags, &o.PixelSize, "pixel-size", "the edge `P` of an image's pixel, in the units to report (default 1)")
	positiveFlag(flags, &o.Gain, "gain", "a camera's counts `G` per photon (default 1)")
	positiveFlag(flags, &o.Precision, "precision", "stop at cells with an edge below 2^-`J` (default: from sigma)")
	positiveFlag(flags, &o.Seconds, "seconds", "give each frame at most `T` seconds, and report its best answer so far")
	positiveFlag(flags, &s.limit, "time-limit", "end the whole run after `SECONDS`, as Ctrl-C does")
	positiveFlag(flags, &s.jobs, "jobs", "solve `N` frames at once (default: one per core)")
	numbersFlag(flags, "offset", "a camera's counts `C` in the dark (default 0)", []int{1}, func(v []float64) { o.Offset = v[0] })
	numbersFlag(flags, "mix", "the Lorentzian share `M` of a pseudo-voigt line (default 0.5)", []int{1}, func(v []float64) { o.Mix = &v[0] })
	numbersFlag(flags, "crop", "keep `X0,X1[,Y0,Y1]`, in the units reported", []int{2, 4}, func(v []float64) { o.Crop = v })
	flags.StringVar(&o.Shape, "shape", "", "a line's `SHAPE`: auto (default), gaussian, lorentzian or pseudo-voigt")
	flags.StringVar(&o.Loss, "loss", "", "the `LOSS`: squares (default), or poisson for photon counts")
	flags.StringVar(&o.Constraint, "constraint", "", "the sources' `SIGN`: nonnegative (default) or signed")
	flags.StringVar(&o.Background, "background", "", "its `KIND`: auto (default), none, constant, linear or smooth")

	flags.Func("columns", "a signal's `X,Y` or its Y alone, by name or by number from 1", func(text string) (err error) {
		if s.read.Columns, err = csv.NewReader(strings.NewReader(text)).Read(); err != nil {
			return errors.New(`must be X,Y or Y, with "quotes" around a name that has a comma`)
		}
		return nil
	})
	flags.StringVar(&s.read.Layout, "layout", "", "read text as this `LAYOUT`: table or matrix (default: told from it)")
	flags.StringVar(&s.read.Decimal, "decimal", "", "the decimal `MARK`: point or comma (default: told from the text)")
	flags.StringVar(&s.read.Channel, "channel", "", "one `CHANNEL` of a stack, by name or by number from 1; of a colour image, red, green, blue or sum")
	flags.StringVar(&s.read.Block, "block", "", "one `BLOCK` of a file that has several, by number from 1 or by words of its name")
	spanFlag(flags, &s.read.Lines, "lines", "read only the lines `A-B` of a text, from 1")
	spanFlag(flags, &s.frames, "frames", "solve only the frames `A-B` of a stack, from 1")

	flags.Func("format", "the output's `FORMAT`: csv (default), thunderstorm, json, or scene for the problem itself", func(text string) error {
		if s.format = text; !slices.Contains([]string{"csv", "thunderstorm", "json", "scene"}, text) {
			return errors.New("must be csv, thunderstorm, json or scene")
		}
		return nil
	})
	flags.Func("plot", "draw the answer in a `FILE` that ends in .png, .svg or .pdf", func(text string) error {
		if s.plot = text; !plot.CanWrite(text) {
			return errors.New("must name a file that ends in .png, .svg or .pdf")
		}
		return nil
	})
	flags.StringVar(&s.proofs, "proofs", "", "save each frame's scene and result in a `FOLDER`, for spikegrid verify")
	flags.BoolVar(&s.quiet, "quiet", false, "print no estimates, notes, warnings or progress on standard error")
	return s
}

// numbersFlag declares a flag that takes finite numbers between commas, as many as one of counts.
func numbersFlag(flags *flag.FlagSet, name, usage string, counts []int, set func([]float64)) {
	flags.Func(name, usage, func(text string) error {
		var values []float64
		for field := range strings.SplitSeq(text, ",") {
			v, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
			if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
				return errors.New(strconv.Quote(field) + " is not a number")
			}
			values = append(values, v)
		}
		if !slices.Contains(counts, len(values)) {
			form, _ := flag.UnquoteUsage(flags.Lookup(name))
			return errors.New("must have the form " + form)
		}
		set(values)
		return nil
	})
}

// spanFlag declares a flag that takes A-B, A- or A.
func spanFlag(flags *flag.FlagSet, dst *[]int, name, usage string) {
	flags.Func(name, usage, func(text string) error {
		from, to, isSpan := strings.Cut(text, "-")
		if !isSpan {
			to = from
		} else if to == "" {
			to = strconv.Itoa(math.MaxInt32)
		}
		first, firstErr := strconv.Atoi(from)
		last, lastErr := strconv.Atoi(to)
		if firstErr != nil || lastErr != nil || first < 1 || last < first {
			return errors.New("must be A-B, A- or A, counted from 1")
		}
		*dst = []int{first, last}
		return nil
	})
}
