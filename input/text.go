package input

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// maxLines leaves room for a preamble above the longest table.
const maxLines = MaxSamples + 1<<16

func openText(content *io.SectionReader, options Options) (*File, error) {
	// A large file of another type is refused by its start, before it is read whole.
	head := make([]byte, min(content.Size(), 4096))
	if err := readAt(content, head, 0); err != nil {
		return nil, err
	}
	if _, err := decodeText(head); err != nil {
		return nil, err
	}
	if content.Size() > MaxTextBytes {
		return nil, errorf("the text is %d MiB, above the limit of %d MiB", (content.Size()+1<<20-1)>>20, MaxTextBytes>>20)
	}
	data := make([]byte, content.Size())
	if err := readAt(content, data, 0); err != nil {
		return nil, err
	}
	text, err := decodeText(data)
	if err != nil {
		return nil, err
	}
	lines, err := splitLines(text, options.Lines)
	if err != nil {
		return nil, err
	}
	d, err := sniffDialect(lines, options)
	if err != nil {
		return nil, err
	}
	b, err := findBlock(lines, d)
	if err != nil {
		return nil, err
	}
	if b.isMatrix(options) {
		return b.matrix(options)
	}
	return b.table(options)
}

// decodeText converts to UTF-8. Mistaking another code page for Windows-1252
// can garble a column's name, but no number.
func decodeText(data []byte) (string, error) {
	var err error
	switch order, isWide := utf16Order(data); {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return "", errorf("the text is in UTF-32: save it as UTF-8")
	case isWide:
		data, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
	case !utf8.Valid(data):
		data, err = charmap.Windows1252.NewDecoder().Bytes(bytes.TrimPrefix(data, []byte("\ufeff")))
	}
	if err != nil {
		return "", errorf("the text cannot be decoded: %v", err)
	}
	// DOS programs end a file with Ctrl-Z, and loggers pad theirs with NULs.
	text := strings.TrimRight(strings.ReplaceAll(string(data), "\ufeff", ""), "\x1a\x00")
	if isBinary(text) || text == "" && len(data) > 3 {
		return "", errorf("the file is neither text, PNG nor TIFF")
	}
	if start := strings.TrimLeft(text, " \t\r\n"); strings.HasPrefix(start, "{") &&
		strings.HasPrefix(strings.TrimLeft(start[1:], " \t\r\n"), `"`) {
		return "", errorf("this is JSON, not a table: if it is a scene, open or solve it as one")
	}
	return strings.Map(narrow, text), nil
}

// isBinary allows text a stray control character, but not one in every fifty.
func isBinary(text string) bool {
	controls := 0
	for _, b := range []byte(text[:min(len(text), 4096)]) {
		if b < '\t' || b > '\r' && b < ' ' {
			controls++
		}
	}
	return controls > 1 && controls > min(len(text), 4096)/50
}

// narrow turns the full-width digits and signs of East Asian keyboards into ASCII.
func narrow(r rune) rune {
	if '＋' <= r && r <= '９' {
		return r - '０' + '0'
	}
	return r
}

// utf16Order recognises UTF-16 by its mark or, without one, by the zero half of each digit.
func utf16Order(data []byte) (order unicode.Endianness, isWide bool) {
	head := data[:min(len(data), 512)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe")), zeros[1] > len(head)/4 && zeros[0] < zeros[1]/8+1:
		return unicode.LittleEndian, true
	case bytes.HasPrefix(head, []byte("\xfe\xff")), zeros[0] > len(head)/4 && zeros[1] < zeros[0]/8+1:
		return unicode.BigEndian, true
	}
	return order, false
}

// splitLines returns the lines, so that lines[i] is what an editor calls line
// i+1. Those outside the span that the user asked for are left empty.
func splitLines(text string, span []int) ([]string, error) {
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	if strings.Count(text, "\n") > maxLines {
		return nil, errorf("the text has more lines than the limit of %d samples", MaxSamples)
	}
	lines := strings.Split(text, "\n")
	if len(span) == 2 {
		lines = lines[:min(span[1], len(lines))]
		clear(lines[:min(span[0]-1, len(lines))])
	}
	joinQuotedLines(lines)
	return lines, nil
}

// joinQuotedLines mends a spreadsheet's cell that has a line break in it. The
// break must close within two lines, so a stray quote cannot swallow the data.
func joinQuotedLines(lines []string) {
	unbalanced := func(line string) bool { return strings.Count(line, `"`)%2 == 1 }
	for i, line := range lines {
		if !unbalanced(line) {
			continue
		}
		if before := line[:strings.LastIndex(line, `"`)]; before != "" && !strings.ContainsAny(before[len(before)-1:], ",;\t") {
			continue
		}
		following := lines[i+1 : min(i+3, len(lines))]
		if last := slices.IndexFunc(following, unbalanced); last >= 0 {
			lines[i] = strings.Join(lines[i:i+last+2], " ")
			clear(following[:last+1])
		}
	}
}
