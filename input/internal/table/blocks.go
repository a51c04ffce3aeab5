package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"example.org/spikegrid/input/internal/format"
)

// chooseBlock returns the block that is wanted, or the only one, or one that dwarfs the rest.
func (s *sheet) chooseBlock(options format.Options) (*block, error) {
	runs := s.runs()
	longest := slices.MaxFunc(runs, func(a, b run) int { return a.rows - b.rows })
	var blocks []*block
	main, skipped, firstSkipped, hasRival := 0, 0, 0, false
	for _, r := range runs {
		isPreamble := r.last < longest.first && longest.isHeaded && !r.isHeaded
		if r != longest && (r.rows <= strayRows || isPreamble) {
			skipped, firstSkipped = skipped+r.rows, cmp.Or(firstSkipped, r.first+1)
			continue
		}
		parts := s.block(r).parts(options)
		if r == longest {
			main = len(blocks)
		}
		hasRival = hasRival || len(parts) > 1 || r != longest && r.rows*4 > longest.rows
		blocks = append(blocks, parts...)
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
	}
	var choice format.Info
	names := s.nameBlocks(blocks)
	if hasRival && options.Block == "" {
		return nil, refuseBlocks(blocks, names)
	}
	index, err := choice.ChooseBlock(names, options.Block, main)
	if err != nil {
		return nil, err
	}
	b := blocks[index]
	choice.Detail, choice.Notes = "lines "+b.span(), append(choice.Notes, b.info.Notes...)
	b.info = choice
	if skipped > 0 {
		b.info.Notef("the data are taken from lines %s, leaving out %s of numbers elsewhere, from line %d",
			b.span(), format.Count(skipped, "line"), firstSkipped)
	}
	b.noteOtherTables()
	return b, nil
}

func refuseBlocks(blocks []*block, names []string) error {
	e := format.Errorf("there are %d tables, the first two on lines %s and %s: choose a block, or say which lines to read. The blocks are %s",
		len(blocks), blocks[0].span(), blocks[1].span(), format.Choice{Names: names}.List())
	e.Blocks = names
	return e.SettledBy("lines")
}

func (b *block) span() string { return fmt.Sprintf("%d-%d", b.rows[0]+1, b.rows[len(b.rows)-1]+1) }

// noteOtherTables points to a long stretch of numbers that is no block because it has another width.
func (b *block) noteOtherTables() {
	length := 0
	for i, s := range b.shapes {
		if length++; s.numbers == 0 || s.words != 0 || s.fits(b.form) || b.rows[0] <= i && i <= b.rows[len(b.rows)-1] {
			length = 0
		}
		if length > 2*strayRows {
			b.info.Notef("left out: a table of another width, from line %d, which the lines option can pick", i-length+2)
			return
		}
	}
}

// parts cuts a block that holds several data sets with no more than comments
// or blank lines between them, or with nothing.
func (b *block) parts(options format.Options) []*block {
	var gaps []int // each is the index in rows of a row that follows one
	for i := 1; i < len(b.rows); i++ {
		if b.rows[i] > b.rows[i-1]+1 {
			gaps = append(gaps, i)
		}
	}
	if len(gaps)*strayRows > len(b.rows) {
		gaps = nil // the text is double-spaced
	}
	// The choice of columns is made again, and told, for the part that is read.
	trial := *b
	trial.info = format.Info{Columns: b.columnNames()}
	var cuts []int
	if b.isMatrix(options) {
		cuts = evenCuts(gaps, len(b.rows))
	} else if x, _, _ := trial.chooseColumns(options.Columns); x != format.NoColumn {
		cuts = b.restarts(x, gaps)
	} else {
		cuts = slices.DeleteFunc(gaps, func(i int) bool { return !b.repeatsHeading(i) })
	}
	if len(cuts) == 0 {
		return []*block{b}
	}
	var parts []*block
	start := 0
	for _, end := range append(cuts, len(b.rows)) {
		part := &block{sheet: b.sheet, rows: b.rows[start:end]}
		if part.findHeader(); part.names == nil {
			part.names = b.names
		}
		parts, start = append(parts, part), end
	}
	return parts
}

// evenCuts returns the gaps if they part images of one height.
func evenCuts(gaps []int, rows int) []int {
	for k, i := range gaps {
		if i <= strayRows || i*(len(gaps)+1) != (k+1)*rows {
			return nil
		}
	}
	return gaps
}

// repeatsHeading reports a row under the same words as the first row, as in "# scan 1" and "# scan 2".
func (b *block) repeatsHeading(i int) bool {
	if b.rows[0] == 0 {
		return false
	}
	heading := letters(b.lines[b.rows[0]-1])
	return heading != "" && heading == letters(b.lines[b.rows[i]-1])
}

func letters(line string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return r
		}
		return -1
	}, line)
}

// restarts finds where one sweep of x ends and another begins. Across a gap,
// that is where x turns back or leaps. Elsewhere x must go over most of the same
// ground again, which a swapped row or the overlap of two detectors does not.
func (b *block) restarts(column int, gaps []int) (cuts []int) {
	if preview := b.preview(); len(gaps) == 0 && column < len(preview) && isMonotonic(preview[column]) {
		return nil
	}
	x, at := b.axis(column)
	followsGap := func(i int) bool {
		_, found := slices.BinarySearch(gaps, at[i])
		return found
	}
	const leap = 10 // steps: more than a few dropped samples, or than an uneven axis changes by
	var sweeps [][2]int
	start, direction := 0, 0.0
	for i := 1; i < len(x); i++ {
		step := x[i] - x[i-1]
		leaps := i > 1 && i+1 < len(x) && math.Abs(step) > leap*max(math.Abs(x[i-1]-x[i-2]), math.Abs(x[i+1]-x[i]), math.Abs(direction))
		if step*direction < 0 || leaps && followsGap(i) {
			sweeps, start, direction = append(sweeps, [2]int{start, i}), i, 0
		} else {
			direction = cmp.Or(step, direction)
		}
	}
	// Rows in no order make sweeps of two or three, and a long one now and then by chance.
	if sweeps = append(sweeps, [2]int{start, len(x)}); len(sweeps)*(strayRows+1) > len(x) {
		return nil
	}
	start = 0
	for _, sweep := range sweeps[1:] {
		i, end := sweep[0], sweep[1]
		if followsGap(i) && min(i-start, len(x)-i) > strayRows || min(i-start, end-i) > 2*strayRows && retraces(x[start:i], x[i:end]) {
			cuts, start = append(cuts, at[i]), i
		}
	}
	return cuts
}

// retraces reports two sweeps that share over half of the shorter one's range.
func retraces(a, b []float64) bool {
	// The first few rows may be the end of a preamble.
	aLo, aHi := min(a[strayRows], a[len(a)-1]), max(a[strayRows], a[len(a)-1])
	bLo, bHi := min(b[0], b[len(b)-1]), max(b[0], b[len(b)-1])
	return min(aHi, bHi)-max(aLo, bLo) > min(aHi-aLo, bHi-bLo)/2
}

// axis returns a column's numbers, and the index in rows of each.
func (b *block) axis(column int) (x []float64, at []int) {
	var fields []string
	for i, row := range b.rows {
		if format.Interrupted(b.ctx, i) != nil {
			return nil, nil
		}
		if all := b.split(b.lines[row]); column < len(all) && classify(all[column]) == number {
			fields, at = append(fields, all[column]), append(at, i)
		}
	}
	if x = glance(fields); len(x) != len(at) {
		return nil, nil
	}
	return x, at
}

// nameBlocks names each block by its lines and by the first entry of its
// heading that tells it from the others, such as "Region: O1s".
func (s *sheet) nameBlocks(blocks []*block) []string {
	key := func(entry string) string {
		before, _, _ := strings.Cut(strings.ReplaceAll(entry, "=", ":"), ":")
		return letters(before)
	}
	headings := make([][]string, len(blocks))
	keys, entries := map[string]int{}, map[string]int{}
	above := 0
	for i, b := range blocks {
		for _, line := range s.lines[min(above, b.rows[0]):b.rows[0]] {
			if entry := strings.Join(strings.Fields(strings.TrimLeft(line, "#%!/; \t")), " "); len(blocks) > 1 && letters(entry) != "" {
				headings[i] = append(headings[i], entry)
				keys[key(entry)]++
				entries[entry]++
			}
		}
		above = b.rows[len(b.rows)-1] + 1
	}
	names := make([]string, len(blocks))
	for i, heading := range headings {
		names[i] = "lines " + blocks[i].span()
		at := slices.IndexFunc(heading, func(entry string) bool { return keys[key(entry)] >= len(blocks) && entries[entry] < len(blocks) })
		if at < 0 && len(heading) <= strayRows {
			at = slices.IndexFunc(heading, func(entry string) bool { return entries[entry] == 1 })
		}
		if at >= 0 {
			names[i] = fmt.Sprintf("%.60s, %s", heading[at], names[i])
		}
	}
	return names
}
