package roster

import (
	"cmp"
	"fmt"
	"strings"

	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// NoIndex is the Index of a line that goes by its name alone.
const NoIndex = -1

// Line is a row or column by name, by index, or by both, as an earlier result has it.
// The name then counts, if the problem names that side.
type Line struct {
	Name  string
	Index int32
}

// Pair is a row and a column, indexed by side.
type Pair [2]Line

func (l *Lines) goesByName(line Line) bool {
	return line.Index == NoIndex || line.Name != "" && l.names != nil
}

// Find returns a pair's cell in a problem.
func (p Pair) Find(sides [2]*Lines) (cell problem.Cell, err error) {
	for side, line := range p {
		if sides[side].goesByName(line) && err == nil {
			p[side].Index, err = sides[side].Find(line.Name)
		}
	}
	return problem.Cell{Row: p[problem.RowSide].Index, Column: p[problem.ColumnSide].Index}, err
}

// Survives reports whether the problem still has the names that a pair goes by.
func (p Pair) Survives(sides [2]*Lines) bool {
	for side, line := range p {
		if !sides[side].goesByName(line) {
			continue
		}
		if _, found := sides[side].findExactly(line.Name); !found {
			return false
		}
	}
	return true
}

// ParseCell finds a pair written as ROW=COLUMN, where either name may itself hold an equals sign.
func ParseCell(text string, sides [2]*Lines) (problem.Cell, error) {
	var first error
	for at, c := range text {
		if c != '=' {
			continue
		}
		cell, err := Pair{{strings.TrimSpace(text[:at]), NoIndex}, {strings.TrimSpace(text[at+1:]), NoIndex}}.Find(sides)
		if err == nil {
			return cell, nil
		}
		first = cmp.Or(first, err)
	}
	return problem.Cell{}, cmp.Or(first, fmt.Errorf("write ROW=COLUMN, not %s", phrase.Quote(text)))
}
