package table

import (
	"math"
	"slices"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// shortestSeries keeps a header's arithmetic from matching a few values by chance.
const shortestSeries = 12

// ruler is an even axis that a header states.
type ruler struct {
	start, step float64
	n           int
}

// rulers returns what three numbers mean as start, step and end, or as start,
// end and step. The end may be rounded, but not by a tenth of a step.
func rulers(v []float64) (found []ruler) {
	for _, r := range [][3]float64{{v[0], v[1], v[2]}, {v[0], v[2], v[1]}} {
		steps := math.Abs((r[2] - r[0]) / r[1])
		if steps >= shortestSeries && steps < format.MaxSamples && math.Abs(steps-math.Round(steps)) < 0.1 {
			found = append(found, ruler{r[0], math.Copysign(r[1], r[2]-r[0]), int(math.Round(steps)) + 1})
		}
	}
	return found
}

// series reads values whose axis is in their header. It returns nil, nil for any other text.
func (s *sheet) series(options format.Options) (*format.File, error) {
	if s.form.words != 0 {
		return nil, nil
	}
	stretches := s.stretches()
	if len(stretches) == 0 {
		return nil, nil
	}
	b := slices.MaxFunc(stretches, func(a, b *block) int { return len(a.rows) - len(b.rows) })
	// Scans that each have their own start, step and end are blocks.
	scans := []*block{b}
	if b.hasRuler() {
		scans = slices.DeleteFunc(stretches, func(b *block) bool { return !b.hasRuler() })
	}
	if len(scans) > 1 {
		names := s.nameBlocks(scans)
		if options.Block == "" {
			return nil, refuseBlocks(scans, names)
		}
		var info format.Info
		index, err := info.ChooseBlock(names, options.Block, format.NoMain)
		if err != nil {
			return nil, err
		}
		b, options.Block = scans[index], ""
		b.info = info
	}
	b.info.Format, b.info.Detail = "table", "lines "+b.span()
	for _, read := range []func(format.Options) (*format.File, error){b.underRuler, b.underSettings, b.underNumbers} {
		if file, err := read(options); file != nil || err != nil {
			return file, err
		}
	}
	return nil, nil
}

// stretches returns the runs of lines that hold values alone. Each begins with a full line.
func (s *sheet) stretches() (found []*block) {
	var open *block
	for i, line := range s.shapes {
		isValues := line.words == 0 && line.used > 0 && line.used <= s.form.used
		switch {
		case line.width == 0:
		case !isValues, open != nil && s.beginsScan(i):
			open = nil
		case open != nil:
			open.rows = append(open.rows, i)
		case line.used == s.form.used && line.numbers > 0:
			open = &block{sheet: s, rows: []int{i}}
			found = append(found, open)
		}
	}
	return found
}

// beginsScan reports a line of three numbers that follows the short last line of other values.
func (s *sheet) beginsScan(i int) bool {
	return s.shapes[i].used == 3 && s.form.used > 3 && s.shapes[i-1].used < s.form.used
}

// hasRuler reports values under a line of start, step and end.
func (b *block) hasRuler() bool {
	if len(b.rows)*int(b.form.used) < shortestSeries {
		return false
	}
	_, header := b.numbersAbove()
	return len(header) >= 3 && len(rulers(header)) > 0 && (b.form.width == 1 || !slices.ContainsFunc(b.preview()[:2], isOrdered))
}

// underRuler reads rows of values under a line of start, step and end, as
// powder diffractometers write them. As many errors may follow.
func (b *block) underRuler(options format.Options) (*format.File, error) {
	if !b.hasRuler() {
		return nil, nil
	}
	line, header := b.numbersAbove()
	found := rulers(header)
	values, err := b.values(options)
	if err != nil {
		return nil, err
	}
	width := int(b.form.used)
	for _, r := range found {
		padded := (r.n + width - 1) / width * width
		var errors []float64
		switch len(values) {
		case r.n, padded:
		case 2 * r.n, 2 * padded:
			errors = values[len(values)/2:][:r.n]
			b.info.Notef("the second %d values are taken for the errors of the first", r.n)
		default:
			continue
		}
		b.info.Notef("line %d gives the axis: %d samples from %g in steps of %g", line+1, r.n, r.start, r.step)
		return b.along(r, values[:r.n], errors, options)
	}
	// An image's width, height and depth can pass for a start, end and step.
	if width == 1 || line+1 < b.rows[0] || math.Abs(found[0].step) != math.Abs(header[1]) {
		return nil, nil
	}
	return nil, format.Errorf("line %d reads as the start, step and end of %d samples, but %d values follow: if it is not that, say the layout",
		line+1, found[0].n, len(values)).SettledBy("layout")
}

// numbersAbove returns the numbers that begin one of the two lines above the rows; the other may be a title.
func (b *block) numbersAbove() (line int, header []float64) {
	tried := 0
	for line = b.rows[0] - 1; line >= 0 && tried < 2; line-- {
		text, isComment := b.cutComment(b.lines[line])
		if !isComment {
			text = b.lines[line]
		}
		fields := strings.Fields(strings.NewReplacer(", ", " ", ";", " ").Replace(text))
		if len(fields) == 0 {
			continue
		}
		if len(fields) == 1 {
			fields = b.split(text)
		}
		if end := slices.IndexFunc(fields, func(f string) bool { return classify(f) != number }); end >= 0 {
			fields = fields[:end]
		}
		if tried++; len(fields) >= 3 {
			return line, glance(fields)
		}
	}
	return 0, nil
}

// underSettings reads values under lines such as START = 10 and STEP = 0.02,
// if an end or a count agrees, or if the last of them announces counts.
func (b *block) underSettings(options format.Options) (*format.File, error) {
	settings, starts := map[string]float64{}, 0
	for i, line := range b.lines {
		if b.shapes[i].words == 0 && b.shapes[i].width > 0 {
			continue
		}
		key, text, _ := strings.Cut(strings.Replace(line, ":", "=", 1), "=")
		key = strings.ToLower(letters(key))
		key = strings.TrimSuffix(strings.TrimSuffix(strings.TrimSuffix(key, "size"), "width"), "angle")
		if v := glance(strings.Fields(text)); len(v) > 0 {
			if key == "start" {
				starts++
			}
			if i < b.rows[0] {
				settings[key] = v[0]
			}
		}
	}
	start, hasStart := settings["start"]
	step := settings["step"]
	if !hasStart || step == 0 || b.form.width > 1 && slices.ContainsFunc(b.preview(), isOrdered) {
		return nil, nil
	}
	if starts > 1 {
		return nil, format.Errorf("there are %d scans, each with its start and step: say which lines to read", starts).SettledBy("lines")
	}
	values, err := b.values(options)
	if err != nil {
		return nil, err
	}
	r := ruler{start, step, len(values)}
	end, hasEnd := settings["stop"]
	if !hasEnd {
		end, hasEnd = settings["end"]
	}
	if hasEnd {
		r.step = math.Copysign(step, end-start)
	}
	endAgrees := hasEnd && math.Abs((end-start)/r.step-float64(r.n-1)) < 1.1
	isAnnounced := !hasEnd && strings.EqualFold(letters(b.lines[b.rows[0]-1]), "counts")
	if !endAgrees && !isAnnounced && settings["count"] != float64(r.n) {
		if hasEnd && b.form.width > 1 {
			return nil, format.Errorf("the header gives a start, step and end that do not fit the %d values: if they are not the axis, say the layout", r.n).SettledBy("layout")
		}
		return nil, nil
	}
	b.info.Notef("the header gives the axis: %d samples from %g in steps of %g", r.n, r.start, r.step)
	return b.along(r, values, nil, options)
}

// underNumbers reads a lone column whose first numbers are a header. They are
// one if they give the count of the rest, and differ far more than those do.
func (b *block) underNumbers(options format.Options) (*format.File, error) {
	const longestHeader, contrast = 16, 20
	if b.form.width > 1 {
		return nil, nil
	}
	var fields []string
	for _, row := range b.rows[:min(len(b.rows), longestHeader+shortestSeries)] {
		fields = append(fields, b.split(b.lines[row])[0])
	}
	top := glance(fields) // a missing sample among them only makes it shorter
	for size := 1; size+shortestSeries <= len(top); size++ {
		header, next, n := top[:size], top[size:size+shortestSeries], len(b.rows)-size
		lo, hi := slices.Min(next), slices.Max(next)
		if max(slices.Max(header)-hi, lo-slices.Min(header)) <= contrast*(hi-lo) {
			continue
		}
		r, isStated := statedRuler(header, n)
		if !isStated && !slices.Contains(header, float64(n)) {
			continue
		}
		first, last := b.rows[0]+1, b.rows[size-1]+1
		if !isStated {
			return nil, format.Errorf("lines %d-%d look like a header that counts the %d values below it, but its axis is not understood: say which lines to read",
				first, last, n).SettledBy("lines")
		}
		b.rows = b.rows[size:]
		values, err := b.values(options)
		if err != nil {
			return nil, err
		}
		b.info.Detail = "lines " + b.span()
		b.info.Notef("lines %d-%d are taken for a header: %d samples from %.8g to %.8g", first, last, n, r.start, r.start+r.step*float64(n-1))
		return b.along(r, values, nil, options)
	}
	return nil, nil
}

// statedRuler finds the axis of n samples in a header: a start, step and end;
// or the count, then the first and the last x; or the count alone.
func statedRuler(header []float64, n int) (ruler, bool) {
	for i := 0; i+3 <= len(header); i++ {
		for _, r := range rulers(header[i:]) {
			if r.n == n {
				return r, true
			}
		}
	}
	switch {
	case header[0] != float64(n):
	case len(header) == 1:
		return ruler{0, 1, n}, true
	case len(header) >= 3 && header[1] != header[2]:
		return ruler{header[1], (header[2] - header[1]) / float64(n-1), n}, true
	}
	return ruler{}, false
}

// values reads every field of the rows, in reading order.
func (b *block) values(options format.Options) ([]float64, error) {
	return b.readCells(b.rows, 0, options, func(row int) ([]string, error) {
		return b.split(b.lines[row])[:b.shapes[row].used], format.Interrupted(b.ctx, row)
	})
}

func (b *block) along(r ruler, values, errors []float64, options format.Options) (*format.File, error) {
	if r.n > format.MaxSamples {
		return nil, format.Errorf("there are %d values, above the limit of %d", r.n, format.MaxSamples)
	}
	if _, err := b.info.ChooseBlock([]string{b.info.Detail}, options.Block, 0); err != nil {
		return nil, err
	}
	columns := []format.Column{
		format.Tabulate("x", r.n, func(i float64) float64 { return r.start + i*r.step }),
		{Name: "y", Values: values},
	}
	if errors != nil {
		columns = append(columns, format.Column{Name: "error", Values: errors})
	}
	return format.Signal(b.info, columns, 0, 1, options.Columns)
}
