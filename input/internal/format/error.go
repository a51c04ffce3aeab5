package format

import "fmt"

// Error is input.Error.
type Error struct {
	Reason  string
	Option  string
	Columns []string
	Blocks  []string
}

func (e *Error) Error() string { return e.Reason }

// Errorf makes a refusal, which is one line.
func Errorf(format string, args ...any) *Error {
	return &Error{Reason: fmt.Sprintf(format, args...)}
}

// SettledBy names the option that would get the user past the error.
func (e *Error) SettledBy(option string) *Error {
	e.Option = option
	return e
}

// Inapplicable refuses an option that means nothing for a kind of file.
func Inapplicable(option, kind string) *Error {
	return Errorf("the %s option does not apply to %s", option, kind).SettledBy(option)
}

// Quote makes a user's text fit on one line of a message.
func Quote(text string) string {
	const longest = 60
	if len(text) > longest {
		return fmt.Sprintf("%.*q…", longest, text)
	}
	return fmt.Sprintf("%q", text)
}

// Count writes a number with its noun.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
