package fits

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

const (
	cardSize   = 80
	recordSize = 2880 // headers and data are padded to it
	mostUnits  = 1 << 12
	mostCards  = 1 << 17
)

// unit is a header, and where its data lie.
type unit struct {
	cards  map[string]string
	axes   []int64 // the first is the fastest
	bits   int     // per sample; negative for floats
	start  int64
	length int64
}

func damaged(text string, args ...any) error {
	return format.Errorf("the FITS file is damaged: "+text, args...)
}

// number returns a card's number, or absent.
func (u *unit) number(key string, absent float64) float64 {
	v, err := strconv.ParseFloat(strings.Replace(strings.ToUpper(u.cards[key]), "D", "E", 1), 64)
	if err != nil || math.IsNaN(format.Finite(v)) {
		return absent
	}
	return v
}

// readUnits reads every header, and no data.
func readUnits(ctx context.Context, content *io.SectionReader) (units []*unit, err error) {
	for at := int64(0); at == 0 || at+recordSize <= content.Size(); {
		if len(units) == mostUnits {
			return nil, format.Errorf("the FITS file is above the limit of %d extensions", mostUnits)
		}
		// The standard lets anything follow the last extension.
		magic := make([]byte, 8)
		if err := format.ReadAt(content, magic, at); err != nil {
			return nil, err
		} else if at > 0 && string(magic) != "XTENSION" {
			break
		}
		u, err := readHeader(ctx, content, at)
		if err == nil {
			err = u.measure(content.Size())
		}
		if err != nil {
			return nil, err
		}
		units, at = append(units, u), u.start+(u.length+recordSize-1)/recordSize*recordSize
	}
	return units, nil
}

func readHeader(ctx context.Context, content *io.SectionReader, at int64) (*unit, error) {
	u := &unit{cards: map[string]string{}}
	record := make([]byte, recordSize)
	for range mostCards * cardSize / recordSize {
		if at+recordSize > content.Size() {
			break
		}
		if err := cmp.Or(ctx.Err(), format.ReadAt(content, record, at)); err != nil {
			return nil, err
		}
		at += recordSize
		for card := range slices.Chunk(record, cardSize) {
			key := strings.TrimSpace(string(card[:8]))
			if key == "END" {
				u.start = at
				return u, nil
			}
			if _, isRepeated := u.cards[key]; card[8] == '=' && !isRepeated {
				u.cards[key] = cardValue(string(card[9:]))
			}
		}
	}
	return nil, damaged("a header has no END")
}

// cardValue takes off the comment, and a string's quotes.
func cardValue(text string) string {
	if quoted, ok := strings.CutPrefix(strings.TrimSpace(text), "'"); ok {
		text, _, _ = strings.Cut(strings.ReplaceAll(quoted, "''", "’"), "'")
	} else {
		text, _, _ = strings.Cut(text, "/")
	}
	return strings.ToValidUTF8(strings.TrimSpace(text), "?")
}

// measure finds the shape and length of the data, and checks that the file holds them.
func (u *unit) measure(fileSize int64) error {
	bits, n := u.number("BITPIX", 0), u.number("NAXIS", -1)
	if !slices.Contains([]float64{8, 16, 32, 64, -32, -64}, bits) {
		return damaged("BITPIX is %s", format.Quote(u.cards["BITPIX"]))
	}
	if n < 0 || n > 999 {
		return damaged("NAXIS is %s", format.Quote(u.cards["NAXIS"]))
	}
	samples := min(n, 1)
	for i := range int(n) {
		key := fmt.Sprint("NAXIS", i+1)
		size := u.number(key, -1)
		if size < 0 || size > 1<<53 || size != math.Floor(size) {
			return damaged("%s is %s", key, format.Quote(u.cards[key]))
		}
		if u.axes = append(u.axes, int64(size)); i > 0 || u.cards["GROUPS"] != "T" {
			samples *= size
		}
	}
	length := math.Abs(bits) / 8 * max(u.number("GCOUNT", 1), 1) * (max(u.number("PCOUNT", 0), 0) + samples)
	if !(length <= float64(fileSize-u.start)) {
		return damaged("it is cut short, with %d of %.0f bytes of data", fileSize-u.start, length)
	}
	u.bits, u.length = int(bits), int64(length)
	return nil
}

func (u *unit) isImage() bool {
	kind := u.cards["XTENSION"]
	return (kind == "" || kind == "IMAGE" || kind == "IUEIMAGE") && len(u.axes) > 0 && !slices.Contains(u.axes, 0) || u.isCompressed()
}

func (u *unit) isCompressed() bool { return u.cards["ZIMAGE"] == "T" }
