// Package table reads plain text: a table of columns, a matrix of pixels, or a
// series of values under a header that gives their axis.
package table

import (
	"context"

	"example.org/spikegrid/input/internal/format"
)

// Open reads lines, which it may change.
func Open(ctx context.Context, lines []string, options format.Options) (*format.File, error) {
	top := 0
	if span := options.Lines; len(span) == 2 {
		lines = lines[:min(span[1], len(lines))]
		top = min(span[0]-1, len(lines))
		clear(lines[:top]) // so that the others keep their numbers
	}
	joinQuotedLines(lines)
	d, err := sniffDialect(lines, options)
	if err != nil {
		return nil, err
	}
	s, err := survey(ctx, lines, d, top)
	if err != nil {
		return nil, err
	}
	if options.Layout == "" {
		if file, err := s.series(options); file != nil || err != nil {
			return file, err
		}
	}
	b, err := s.chooseBlock(options)
	if err != nil {
		return nil, err
	}
	if b.isMatrix(options) {
		return b.matrix(options)
	}
	return b.table(options)
}
