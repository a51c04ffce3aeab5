// Package spe reads the text spectra of ORTEC's MAESTRO and GammaVision, and
// the IAEA's format that they follow: sections that each begin with $NAME:.
package spe

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// Matches reports text that begins with a section and has one of counts.
func Matches(lines []string) bool {
	first := slices.IndexFunc(lines, func(line string) bool { return strings.TrimSpace(line) != "" })
	return first >= 0 && strings.HasPrefix(strings.TrimSpace(lines[first]), "$") && find(lines, "$DATA:") >= 0
}

func find(lines []string, name string) int {
	return slices.IndexFunc(lines, func(line string) bool { return strings.TrimSpace(line) == name })
}

// section returns the numbers of a section, and the word that ends them, if one does.
func section(ctx context.Context, lines []string, name string) (numbers []float64, word string, line int) {
	at := find(lines, name)
	for line = at + 1; at >= 0 && line < len(lines) && format.Interrupted(ctx, line) == nil; line++ {
		for field := range strings.FieldsSeq(lines[line]) {
			if field[0] == '$' || len(numbers) > format.MaxSamples+2 {
				return numbers, "", line + 1
			}
			// The programs write the computer's decimal mark, and never group thousands.
			v, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
			if err != nil {
				return numbers, field, line + 1
			}
			numbers = append(numbers, v)
		}
	}
	return numbers, "", line
}

// Open reads the counts against the channel's number. A calibration is offered as a column of energies.
func Open(ctx context.Context, lines []string, options format.Options) (*format.File, error) {
	data, word, line := section(ctx, lines, "$DATA:")
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case word != "":
		return nil, format.Errorf("the ORTEC spectrum is damaged: %s on line %d is not a count", format.Quote(word), line)
	case len(data) < 3:
		return nil, format.Errorf("the ORTEC spectrum has no counts")
	case len(data)-2 > format.MaxSamples:
		return nil, format.Errorf("the spectrum is above the limit of %d samples", format.MaxSamples)
	case find(lines[find(lines, "$DATA:")+1:], "$DATA:") >= 0:
		return nil, format.Errorf("the ORTEC file holds several spectra: save each in a file of its own")
	}
	first, last, counts := data[0], data[1], data[2:]
	// Some programs write the number of channels in place of the last one.
	if n := float64(len(counts)); n != last-first+1 && (first != 0 || n != last || len(counts)&(len(counts)-1) != 0) {
		return nil, format.Errorf("the ORTEC spectrum is damaged: it promises channels %g to %g, and has %d counts", first, last, len(counts))
	}
	info := format.Info{Format: "spe", Detail: "counts by channel"}
	columns := []format.Column{
		format.Tabulate("channel", len(counts), func(i float64) float64 { return first + i }),
		{Name: "counts", Values: counts},
	}
	if terms, unit := calibration(ctx, lines); terms != nil {
		columns = append(columns, format.Tabulate("energy ("+unit+")", len(counts), func(i float64) (energy float64) {
			for _, term := range slices.Backward(terms) {
				energy = energy*(first+i) + term
			}
			return energy
		}))
		if len(options.Columns) == 0 {
			info.Notef("x is the channel; for %s by the file's calibration, choose the columns energy,counts", unit)
		}
	}
	return format.Signal(info, columns, 0, 1, options.Columns)
}

// calibration returns the polynomial from channel to energy, or nil. A detector that has none writes zeros.
func calibration(ctx context.Context, lines []string) (terms []float64, unit string) {
	const mostTerms = 8
	varies := func(terms []float64) bool {
		return len(terms) >= 2 && len(terms) <= mostTerms && slices.ContainsFunc(terms[1:], func(t float64) bool { return t != 0 })
	}
	terms, unit, _ = section(ctx, lines, "$MCA_CAL:")
	if len(terms) > 0 && terms[0] == float64(len(terms)-1) && varies(terms[1:]) {
		terms = terms[1:]
	} else if terms, unit, _ = section(ctx, lines, "$ENER_FIT:"); !varies(terms) {
		return nil, ""
	}
	if !strings.HasSuffix(unit, "eV") || len(unit) > 3 {
		unit = "keV"
	}
	return terms, unit
}
