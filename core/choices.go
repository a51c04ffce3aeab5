package core

import (
	"fmt"
	"strings"

	"example.org/spikegrid/core/internal/loss"
	"example.org/spikegrid/core/internal/method"
	"example.org/spikegrid/core/internal/model"
)

// Choice is a value that a named setting can take. Each list has its default first.
type Choice struct {
	Name      string
	Summary   string // one line for people
	Heuristic bool   // it relies on local search and may miss a source; the lower bound still holds
}

// Methods lists the values of Settings.Method.
func Methods() []Choice {
	return choices(method.Table, func(e method.Entry) Choice { return Choice{e.Name, e.Summary, e.Heuristic} })
}

// Selectors lists the values of Settings.Selector.
func Selectors() []Choice {
	return choices(method.Selectors, func(s method.Selector) Choice { return Choice{s.Name, s.Summary, s.Heuristic} })
}

// Searches lists the values of Settings.Search.
func Searches() []Choice {
	return choices(method.Searches, func(s method.Search) Choice { return Choice{s.Name, s.Summary, s.Heuristic} })
}

// Constraints lists the values of Problem.Constraint.
func Constraints() []Choice {
	return choices(model.Constraints, func(c model.Constraint) Choice { return Choice{Name: c.Name, Summary: c.Summary} })
}

// Losses lists the values of Problem.Loss.
func Losses() []Choice {
	return choices(loss.Table, func(e loss.Entry) Choice { return Choice{Name: e.Name, Summary: e.Summary} })
}

func choices[T any](table []T, describe func(T) Choice) []Choice {
	list := make([]Choice, len(table))
	for i, entry := range table {
		list[i] = describe(entry)
	}
	return list
}

// choose returns the index of a name in a list; "" means the first.
func choose(field, name string, list []Choice) (int, error) {
	names := make([]string, len(list))
	for i, c := range list {
		if name == "" || name == c.Name {
			return i, nil
		}
		names[i] = c.Name
	}
	return 0, refuse(field, "must be one of %s, not %.40q", strings.Join(names, ", "), name)
}

func refuse(field, format string, args ...any) error {
	return &FieldError{Field: field, Reason: fmt.Sprintf(format, args...)}
}
