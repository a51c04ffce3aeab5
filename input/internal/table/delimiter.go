package table

import (
	"slices"
	"strconv"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// sniffDialect picks the delimiter under which rows of one width hold the most
// digits as numbers. On a tie the earlier one wins: tabs before spaces, which
// would lose empty fields.
func sniffDialect(lines []string, options format.Options) (*dialect, error) {
	sample := sampleLines(lines)
	scores := map[rune]int{}
	best := rune(undivided)
	for _, delimiter := range []rune{'\t', ';', '|', ',', spaces, undivided} {
		scores[delimiter] = (&dialect{delimiter: delimiter}).score(sample)
		if scores[delimiter] > scores[best] {
			best = delimiter
		}
	}
	// Lines such as 3,14 read nearly as well either way.
	var err error
	if (best == ',' || best == undivided) && min(scores[','], scores[undivided]) > scores[best]*3/4 {
		best, err = settleComma(lines, options)
	}
	return &dialect{delimiter: best}, err
}

// sampleLines returns some hundred lines from all over the text.
func sampleLines(lines []string) (sample []string) {
	const enoughLines, enoughBytes = 400, 1 << 20
	size := 0
	for _, line := range lines {
		size += len(line)
	}
	// An odd stride cannot fall in step with a blank line after every row.
	stride := max(len(lines)/enoughLines, size/enoughBytes) | 1
	for i := min(stride, len(lines)-1) / 2; i < len(lines); i += stride {
		sample = append(sample, lines[i])
	}
	return sample
}

func (d *dialect) score(sample []string) (best int) {
	byWidth := map[int]int{}
	for _, line := range sample {
		fields := d.split(line)
		if (len(fields) == 1) != (d.delimiter == undivided) {
			continue
		}
		digits, weight := 0, tableWeight
		for _, field := range fields {
			switch k := classify(field); {
			case k == word:
				weight = 1
			// Alone on a line, "1 234" is two columns.
			case k == number && (d.delimiter != undivided || !strings.Contains(field, " ")):
				digits += countDigits(field)
			}
		}
		byWidth[len(fields)] += weight * digits
		best = max(best, byWidth[len(fields)])
	}
	return best
}

func countDigits(s string) (n int) {
	for i := range len(s) {
		n += leadingDigits(s[i : i+1])
	}
	return n
}

// settleComma decides whether lines such as 3,14 hold two whole numbers or one fraction.
func settleComma(lines []string, options format.Options) (delimiter rune, err error) {
	d := &dialect{delimiter: ','}
	var lefts []float64
	var header []string
	var example cell
	padded, alone := false, 0
	for i, line := range lines {
		fields := d.split(line)
		switch {
		case len(fields) == 2 && classify(fields[0]) == number && leadingDigits(fields[1]) > 0:
			left, _ := strconv.ParseFloat(fields[0], 64)
			lefts = append(lefts, left)
			padded = padded || fields[1][0] == '0' && leadingDigits(fields[1]) > 1
			if example.line == 0 {
				example = cell{strings.TrimSpace(line), i + 1}
			}
		case len(fields) == 1 && classify(fields[0]) == number:
			alone++
		case len(fields) > 0 && example.line == 0:
			header = slices.Clone(fields)
		}
	}
	switch {
	case options.Decimal == "comma":
		return undivided, nil
	case isOrdered(lefts) && alone <= len(lefts)/4:
		return ',', nil
	case padded, alone > 1, len(header) == 1, example.line == 0:
		return undivided, nil
	case len(header) == 2, options.Decimal == "point":
		return ',', nil
	}
	return 0, format.Errorf("%s on line %d may be one number or two: say whether the decimal mark is a comma or a point",
		format.Quote(example.field), example.line).SettledBy("decimal")
}
