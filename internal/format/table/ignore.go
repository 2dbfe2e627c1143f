package table

import (
	"slices"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/phrase"
)

// IsIgnored reports whether the option ignore has a name, in any letter case.
func IsIgnored(d *draft.Draft, name string) bool { return hasName(d.Options.Ignore, name) }

func hasName(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(name, other) })
}

// DropIgnored removes the lines that the option ignore names, and records those names as found.
func DropIgnored[T any](d *draft.Draft, lines []T, nameOf func(T) string) []T {
	if d.Options.Ignore == nil {
		return lines
	}
	kept := lines[:0]
	for _, line := range lines {
		switch name := nameOf(line); {
		case !IsIgnored(d, name):
			kept = append(kept, line)
		case !hasName(d.Remarks.Ignored, name):
			d.Remarks.Ignored = append(d.Remarks.Ignored, name)
			d.LeaveOut(draft.Part{Quoted: phrase.Quote(name)})
		}
	}
	return kept
}

// WarnOfUnfound guards against a slip in a name to be ignored, which would leave the line in.
func WarnOfUnfound(d *draft.Draft) {
	for _, name := range d.Options.Ignore {
		if !hasName(d.Remarks.Ignored, name) {
			d.Warn("no row or column is named %s, so {ignore} left nothing out for it", phrase.Quote(name))
		}
	}
}
