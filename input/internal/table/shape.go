package table

// tableWeight is how much more a line of numbers alone counts than one with
// words too, which is more likely to be part of a preamble.
const tableWeight = 8

// shape sums up a line.
type shape struct {
	width   int32  // fields; 0 for a blank line or a comment
	used    int32  // fields up to the last that is not empty
	numbers int32  // fields that are numbers
	words   uint32 // which of the first 31 fields are words; the last bit stands for the rest
}

func shapeOf(fields []string) shape {
	s := shape{width: int32(len(fields))}
	for i, field := range fields {
		switch classify(field) {
		case number:
			s.numbers++
		case word:
			s.words |= 1 << min(i, 31)
		}
		if field != "" {
			s.used = int32(i + 1)
		}
	}
	return s
}

// isVoid reports a line with neither numbers nor words.
func (s shape) isVoid() bool { return s.numbers == 0 && s.words == 0 }

// fits reports a line with numbers that has the form's width, and words only where the form may have them.
func (s shape) fits(form shape) bool {
	trailing := ^uint32(0) << form.used
	remark := s.words>>form.used&1 == 1 && s.numbers >= form.numbers && form.used > 1
	return s.numbers > 0 && s.words&^(form.words|trailing) == 0 && (s.width == form.width || s.used == form.used || remark)
}

// beginsLike reports a line that is a row of the form, though perhaps a damaged one.
func (s shape) beginsLike(form shape) bool {
	return s.numbers > 0 && s.words&1 == form.words&1 && (s.words == 0 || s.width == form.width)
}

// typicalShape groups lines by their width and their words, and returns the
// fullest line of the group with the most numbers.
func typicalShape(shapes []shape) shape {
	type group struct {
		weight  int64
		fullest shape
	}
	groups := map[shape]group{}
	var best group
	for _, s := range shapes {
		if s.numbers == 0 {
			continue
		}
		key := shape{width: s.width, words: s.words}
		g := groups[key]
		weight := int64(s.numbers) * int64(min(s.numbers, 4))
		if s.words == 0 {
			weight *= tableWeight
		}
		if g.weight += weight; s.used > g.fullest.used {
			g.fullest = s
		}
		if groups[key] = g; g.weight >= best.weight {
			best = g
		}
	}
	return best.fullest
}

// couldHead reports a line of words with one for each column.
func (s shape) couldHead(form shape) bool {
	return s.numbers == 0 && s.words != 0 && s.used == form.used && s.used > 1
}
