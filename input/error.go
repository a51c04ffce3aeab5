package input

import "fmt"

// Error says why a file cannot be read.
type Error struct {
	Reason  string   `json:"reason"`
	Option  string   `json:"option,omitzero"`  // the JSON name of the option that would help, if any
	Columns []string `json:"columns,omitzero"` // the table's columns, if reading got that far
}

func (e *Error) Error() string { return e.Reason }

func errorf(format string, args ...any) *Error {
	return &Error{Reason: fmt.Sprintf(format, args...)}
}

// settledBy names the option that would get the user past the error.
func (e *Error) settledBy(option string) *Error {
	e.Option = option
	return e
}

// quote makes a user's text fit on one line of a message.
func quote(text string) string {
	const longest = 40
	if len(text) > longest {
		return fmt.Sprintf("%.*q…", longest, text)
	}
	return fmt.Sprintf("%q", text)
}

// count writes a number with its noun.
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
