package input

import (
	"slices"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// Options override what is otherwise told from the content. An option that
// does not apply to the file is an error.
type Options struct {
	// Columns picks a signal's x and y, or y alone, by name or by number from 1.
	// Without an x, the samples lie at 0, 1, 2 and so on.
	Columns []string `json:"columns,omitzero"`

	Layout  string `json:"layout,omitzero"`  // of plain text: "table" or "matrix"
	Decimal string `json:"decimal,omitzero"` // of plain text: "point" or "comma"
	Lines   []int  `json:"lines,omitzero"`   // the first and the last line of plain text to read, from 1

	// Channel is "red", "green", "blue" or "sum" for a colour image, and for a
	// stack one of [Info.Channels], by name or by number from 1.
	Channel string `json:"channel,omitzero"`

	// Block picks one of [Info.Blocks], by number from 1 or by words of its name.
	Block string `json:"block,omitzero"`
}

func (o Options) validate() error {
	for _, choice := range []struct {
		option, value string
		allowed       []string
	}{
		{"layout", o.Layout, []string{"table", "matrix"}},
		{"decimal", o.Decimal, []string{"point", "comma"}},
	} {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return format.Errorf("%s must be one of %s, not %s",
				choice.option, strings.Join(choice.allowed, ", "), format.Quote(choice.value)).SettledBy(choice.option)
		}
	}
	if len(o.Columns) > 2 {
		return format.Errorf("name x and y, or y alone, not %d columns", len(o.Columns)).SettledBy("columns")
	}
	if len(o.Lines) > 0 && (len(o.Lines) != 2 || o.Lines[0] < 1 || o.Lines[1] < o.Lines[0]) {
		return format.Errorf("lines must be the first and the last line to read, counted from 1").SettledBy("lines")
	}
	return nil
}

// allow refuses any option but those that a kind of file takes.
func (o Options) allow(takes, kind string) error {
	for _, option := range []struct {
		name  string
		isSet bool
	}{
		{"columns", len(o.Columns) > 0}, {"layout", o.Layout != ""}, {"decimal", o.Decimal != ""},
		{"lines", len(o.Lines) > 0}, {"channel", o.Channel != ""}, {"block", o.Block != ""},
	} {
		if option.isSet && !strings.Contains(takes, option.name) {
			return format.Inapplicable(option.name, kind)
		}
	}
	return nil
}
