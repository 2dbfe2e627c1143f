package web

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// address is a job page's own URL. Its query is all of the page's state: how the plan is listed, the
// chosen row, and the changes that have not been solved yet. So every control is a link or a plain form.
type address struct {
	path  string
	query url.Values
}

var (
	listingState = []string{"view", "find", "sort", "from", "row", "level"}
	changeState  = []string{"pin", "forbid", "drop_row", "drop_column", "unpin", "allow"}
)

func addressOf(path string, query url.Values) address {
	maps.DeleteFunc(query, func(name string, values []string) bool {
		return values[0] == "" || !slices.Contains(listingState, name) && !slices.Contains(changeState, name)
	})
	return address{path, query}
}

func (a address) String() string { return strings.TrimSuffix(a.path+"?"+a.query.Encode(), "?") }

// Get returns a parameter's first value.
func (a address) Get(name string) string { return a.query.Get(name) }

// Has reports whether a parameter has a value among others.
func (a address) Has(name, value string) bool { return slices.Contains(a.query[name], value) }

// With replaces a parameter's values. With none, it removes the parameter.
func (a address) With(name string, values ...string) address {
	a.query = maps.Clone(a.query)
	a.query[name] = values
	return a
}

// At sets a parameter to a number.
func (a address) At(name string, number int) address { return a.With(name, strconv.Itoa(number)) }

// Toggle takes a value out of a parameter that has it, and otherwise adds it.
func (a address) Toggle(name, value string) address {
	if a.Has(name, value) {
		return a.without(name, func(other string) bool { return other == value })
	}
	return a.With(name, append(slices.Clip(a.query[name]), value)...)
}

func (a address) without(name string, unwanted func(string) bool) address {
	return a.With(name, slices.DeleteFunc(slices.Clone(a.query[name]), unwanted)...)
}

// Hidden lists the fields that a form needs to keep the state, but for those that it sets itself.
func (a address) Hidden(own ...string) (fields []fact) {
	for _, name := range slices.Sorted(maps.Keys(a.query)) {
		for _, value := range a.query[name] {
			if !slices.Contains(own, name) {
				fields = append(fields, fact{name, value})
			}
		}
	}
	return fields
}
