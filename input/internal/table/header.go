package table

import (
	"slices"
	"strings"
)

// findHeader collects the lines just above the data that have a field per
// column, nearest first: names, units, or both. A comment can be one.
func (b *block) findHeader() {
	const mostLines = 3
	for i := b.rows[0] - 1; i >= 0 && len(b.names) < mostLines; i-- {
		line := b.lines[i]
		if body, isComment := b.cutComment(line); isComment {
			line = body
		}
		if strings.Trim(line, "-=_*+|,; \t") == "" {
			continue
		}
		names := b.headerFields(line)
		if names == nil {
			// A comment may stand between the header and the data.
			if line != b.lines[i] && len(b.names) == 0 {
				continue
			}
			return
		}
		b.names = append(b.names, names)
	}
}

// headerFields splits a line into one name per column, or returns nil.
func (b *block) headerFields(line string) []string {
	fields := slices.Clone(b.split(line))
	width, used := int(b.form.width), int(b.form.used)
	if b.delimiter == spaces && len(fields) != width {
		fields = regroup(line, fields, width)
	}
	for len(fields) > used && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	// R leaves the column of row names out of the header.
	if len(fields) == used-1 && used > 2 && b.form.words&1 == 1 {
		fields = slices.Insert(fields, 0, "")
	}
	if len(fields) < used || len(fields) > width || shapeOf(fields).words == 0 {
		return nil
	}
	return append(fields, make([]string, width-len(fields))...)
}

// regroup mends a header whose names have spaces, like the delimiter.
func regroup(line string, words []string, width int) (names []string) {
	for name := range strings.SplitSeq(strings.ReplaceAll(line, "\t", "  "), "  ") {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	if len(names) == width {
		return names
	}
	names = nil
	for i, w := range words {
		switch {
		case i == 0 && strings.HasSuffix(w, ":"): // a label, as in "Data: y x"
		case len(names) > 0 && isUnit(w):
			names[len(names)-1] += " " + w
		default:
			names = append(names, w)
		}
	}
	return names
}

func isUnit(s string) bool { return strings.HasPrefix(s, "(") || strings.HasPrefix(s, "[") }

// columnNames returns the nearest header line, or the names above it with its units.
func (b *block) columnNames() []string {
	names := make([]string, b.form.width)
	if len(b.names) == 0 {
		return names
	}
	copy(names, b.names[0])
	if len(b.names) > 1 && !slices.ContainsFunc(names, func(s string) bool { return s != "" && !isUnit(s) }) {
		for i, unit := range names {
			names[i] = strings.TrimSpace(b.names[1][i] + " " + unit)
		}
	}
	return names
}
