// Package roster holds loads and pairs as users write them, by name or by index, until the
// problem's lines are known.
package roster

import (
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// shared stands in an index for a name that several lines have.
const shared = -1

// Lines finds the lines of one side by name.
type Lines struct {
	side          problem.Side
	count         int
	names         []string
	exact, folded map[string]int32
}

// LinesOf returns the lines of a problem's side. They are indexed when first looked up.
func LinesOf(p *problem.Problem, side problem.Side) *Lines {
	names := p.NamesOf(side)
	return &Lines{side: side, count: p.Lines(side), names: names[:min(len(names), p.Lines(side))]}
}

// SidesOf returns the lines of both sides.
func SidesOf(p *problem.Problem) [2]*Lines {
	return [2]*Lines{LinesOf(p, problem.RowSide), LinesOf(p, problem.ColumnSide)}
}

// Fold gives one form to names that differ only in letter case, width, spacing or a closing full stop.
func Fold(name string) string {
	name = strings.Join(strings.Fields(name), " ")
	if len(name) > 1 {
		name = strings.TrimSuffix(name, ".")
	}
	if !strings.ContainsFunc(name, func(c rune) bool { return c > '~' }) {
		return strings.ToLower(name)
	}
	return norm.NFKC.String(cases.Fold().String(name))
}

// Find returns the line that a name stands for: the one so named, an unnamed one by its label
// such as R2, or the only one that differs from it in letter case and spacing.
func (l *Lines) Find(name string) (int32, error) {
	line, found := l.findExactly(name)
	if !found {
		if l.folded == nil {
			l.folded = index(l.names, Fold)
		}
		line, found = l.folded[Fold(name)]
	}
	switch {
	case !found:
		return 0, l.unknown(name)
	case line == shared:
		return 0, fmt.Errorf("more than one %s is named %s", l.side.Noun(), phrase.Quote(name))
	}
	return line, nil
}

func (l *Lines) findExactly(name string) (line int32, found bool) {
	if l.exact == nil {
		l.exact = index(l.names, func(name string) string { return name })
	}
	if line, found := l.exact[name]; found {
		return line, true
	}
	number, err := strconv.Atoi(strings.TrimLeft(name, "RC"))
	if err != nil || number < 1 || number > l.count {
		return 0, false
	}
	return int32(number - 1), l.label(int32(number-1)) == name
}

func (l *Lines) label(line int32) string {
	if int(line) >= len(l.names) {
		return new(problem.Names).Label(l.side, line)
	}
	return (&problem.Names{RowNames: l.names, ColumnNames: l.names}).Label(l.side, line)
}

func index(names []string, key func(string) string) map[string]int32 {
	lines := make(map[string]int32, len(names))
	for line, name := range names {
		name = key(name)
		if _, taken := lines[name]; taken {
			line = shared
		}
		lines[name] = int32(line)
	}
	delete(lines, "")
	return lines
}

func (l *Lines) unknown(name string) error {
	advice := ""
	if near := Nearest(name, l.names); near != "" {
		advice = "; did you mean " + phrase.Quote(near) + "?"
	} else if l.names == nil && l.count > 0 {
		advice = fmt.Sprintf("; the %s have no names, and go by %s to %s", l.side, l.label(0), l.label(int32(l.count-1)))
	}
	return fmt.Errorf("no %s is named %s%s", l.side.Noun(), phrase.Quote(name), advice)
}

// Nearest returns the name that a word is likely a slip for, if any.
func Nearest(word string, names []string) string {
	folded := make([]string, len(names))
	for k, name := range names {
		folded[k] = Fold(phrase.Shorten(name, 60))
	}
	word = Fold(word)
	near := phrase.Nearest(word, folded)
	for k, name := range folded {
		isPart := min(len(name), len(word)) >= 3 && (strings.HasPrefix(name, word) || strings.HasPrefix(word, name))
		if name == near && near != "" || isPart && near == "" {
			return names[k]
		}
	}
	return ""
}
