package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// NoColumn is the x of a signal whose samples are counted.
const NoColumn = -1

// Choice is a list that the user picks from: columns, blocks or channels.
type Choice struct {
	Noun, Option string
	Names        []string
	Aliases      [][]string // other lists of names for the same things
}

// Columns offers a table's columns.
func Columns(names []string, aliases ...[]string) Choice {
	return Choice{"column", "columns", names, aliases}
}

// Find returns the entry, from 0, that is wanted by its number from 1 or by
// its name. A name may lack its unit, or be any words that only one entry has.
func (c Choice) Find(wanted string) (int, error) {
	wanted = strings.TrimSpace(wanted)
	n, err := strconv.Atoi(wanted)
	isNumber := err == nil
	if isNumber && n >= 1 && n <= len(c.Names) {
		return n - 1, nil
	}
	for _, matches := range []func(string) bool{
		func(name string) bool { return name == wanted },
		func(name string) bool { return strings.EqualFold(name, wanted) },
		func(name string) bool {
			name, _, _ = strings.Cut(strings.ReplaceAll(name, "[", "("), "(")
			return strings.EqualFold(strings.TrimSpace(name), wanted)
		},
		func(name string) bool { return !isNumber && strings.Contains(words(name), words(wanted)) },
	} {
		for _, names := range append([][]string{c.Names}, c.Aliases...) {
			i := slices.IndexFunc(names, matches)
			if i < 0 || wanted == "" {
				continue
			}
			if slices.ContainsFunc(names[i+1:], matches) {
				return 0, Errorf("several %ss are named %s: give its number, of %s", c.Noun, Quote(wanted), c.List()).SettledBy(c.Option)
			}
			return i, nil
		}
	}
	return 0, Errorf("there is no %s %s: the %ss are %s", c.Noun, Quote(wanted), c.Noun, c.List()).SettledBy(c.Option)
}

// words writes a name's words in lower case, with a space on both sides of each.
func words(name string) string {
	isBreak := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(":,()[]", r) }
	return " " + strings.Join(strings.FieldsFunc(strings.ToLower(name), isBreak), " ") + " "
}

// Describe writes an entry's number and name.
func (c Choice) Describe(i int) string {
	if name := c.Names[i]; name != "" {
		return fmt.Sprintf("%d (%s)", i+1, Quote(name))
	}
	return strconv.Itoa(i + 1)
}

// List describes as many entries as suit a message.
func (c Choice) List() string {
	var known []string
	for i := range min(len(c.Names), 12) {
		known = append(known, c.Describe(i))
	}
	if len(known) < len(c.Names) {
		known = append(known, fmt.Sprintf("and so on to %d", len(c.Names)))
	}
	return strings.Join(known, ", ")
}

// FindAxes returns the columns wanted as x and y, or as y alone.
func (c Choice) FindAxes(wanted []string) (x, y int, err error) {
	x = NoColumn
	if len(wanted) == 2 {
		if x, err = c.Find(wanted[0]); err != nil {
			return 0, 0, err
		}
	}
	if y, err = c.Find(wanted[len(wanted)-1]); err == nil && x == y {
		err = Errorf("x and y are both column %d", x+1).SettledBy("columns")
	}
	return x, y, err
}

// NoMain says that none of a file's blocks is plainly the data.
const NoMain = -1

// ChooseBlock returns the block that is wanted or else the main one, and lists the others.
func (i *Info) ChooseBlock(names []string, wanted string, main int) (index int, err error) {
	c := Choice{Noun: "block", Option: "block", Names: names}
	switch {
	case wanted != "":
		index, err = c.Find(wanted)
	case len(names) == 1:
	case main == NoMain:
		err = Errorf("the file has %d blocks, so choose one: %s", len(names), c.List()).SettledBy("block")
	default:
		index = main
		i.Notef("block %s is read, of %d: %s", strconv.Itoa(main+1), len(names), c.List())
	}
	if len(names) > 1 {
		i.Blocks, i.Block = names, index+1
	}
	return index, i.Explain(err)
}

// Explain adds the choices known so far to a refusal.
func (i *Info) Explain(err error) error {
	if e, ok := err.(*Error); ok {
		e.Columns, e.Blocks = i.Columns, i.Blocks
	}
	return err
}
