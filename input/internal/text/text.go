// Package text turns a file in any common encoding into lines.
package text

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.org/spikegrid/input/internal/format"
)

// maxLines leaves room for a preamble above the longest table.
const maxLines = format.MaxSamples + 1<<16

// Lines reads a file, so that lines[i] is what an editor calls line i+1.
func Lines(ctx context.Context, content *io.SectionReader) ([]string, error) {
	// A large file of another type is refused by its start, before it is read whole.
	head := make([]byte, min(content.Size(), 4096))
	if err := format.ReadAt(content, head, 0); err != nil {
		return nil, err
	}
	if _, err := decodeText(head); err != nil {
		return nil, err
	}
	if content.Size() > format.MaxTextBytes {
		return nil, format.Errorf("the text is %d MiB, above the limit of %d MiB", (content.Size()+1<<20-1)>>20, format.MaxTextBytes>>20)
	}
	data := make([]byte, content.Size())
	const piece = 1 << 22
	for at := 0; at < len(data); at += piece {
		if err := cmp.Or(ctx.Err(), format.ReadAt(content, data[at:min(at+piece, len(data))], int64(at))); err != nil {
			return nil, err
		}
	}
	text, err := decodeText(data)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	return splitLines(text)
}

// decodeText converts to UTF-8. Mistaking another code page for Windows-1252
// can garble a column's name, but no number.
func decodeText(data []byte) (string, error) {
	var err error
	switch order, isWide := utf16Order(data); {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return "", format.Errorf("the text is in UTF-32: save it as UTF-8")
	case isWide:
		data, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
	case !utf8.Valid(data):
		data, err = charmap.Windows1252.NewDecoder().Bytes(bytes.TrimPrefix(data, []byte("\ufeff")))
	}
	if err != nil {
		return "", format.Errorf("the text cannot be decoded: %v", err)
	}
	// DOS programs end a file with Ctrl-Z, and loggers pad theirs with NULs.
	text := strings.TrimRight(strings.ReplaceAll(string(data), "\ufeff", ""), "\x1a\x00")
	if isBinary(text) || text == "" && len(data) > 3 {
		return "", format.Errorf("the file is neither text, PNG, TIFF nor FITS")
	}
	if start := strings.TrimLeft(text, " \t\r\n"); strings.HasPrefix(start, "{") &&
		strings.HasPrefix(strings.TrimLeft(start[1:], " \t\r\n"), `"`) {
		return "", format.Errorf("this is JSON, not a table: if it is a scene, open or solve it as one")
	}
	if start := strings.TrimLeft(text, " \t\r\n"); strings.HasPrefix(start, "<?xml") {
		return "", format.Errorf("this is XML, not a table: export the data as CSV")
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

func splitLines(text string) ([]string, error) {
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, end, "\n")
	}
	if strings.Count(text, "\n") > maxLines {
		return nil, format.Errorf("the text has more lines than the limit of %d samples", format.MaxSamples)
	}
	return strings.Split(text, "\n"), nil
}
