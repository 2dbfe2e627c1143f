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

// Cells finds the pairs in a problem. The list that it returns is never nil.
func Cells(pairs []Pair, sides [2]*Lines) ([]problem.Cell, error) {
	cells := make([]problem.Cell, len(pairs))
	for k, pair := range pairs {
		var err error
		for side, line := range pair {
			if sides[side].goesByName(line) && err == nil {
				pair[side].Index, err = sides[side].Find(line.Name)
			}
		}
		if err != nil {
			return nil, err
		}
		cells[k] = problem.Cell{Row: pair[problem.RowSide].Index, Column: pair[problem.ColumnSide].Index}
	}
	return cells, nil
}

// Surviving returns the pairs whose names the problem still has, in their own memory.
func Surviving(pairs []Pair, sides [2]*Lines) []Pair {
	kept := pairs[:0]
	for _, pair := range pairs {
		if sides[problem.RowSide].has(pair[problem.RowSide]) && sides[problem.ColumnSide].has(pair[problem.ColumnSide]) {
			kept = append(kept, pair)
		}
	}
	return kept
}

func (l *Lines) has(line Line) bool {
	if !l.goesByName(line) {
		return true
	}
	_, found := l.findExactly(line.Name)
	return found
}

// ParseCells is ParseCell for several.
func ParseCells(texts []string, sides [2]*Lines) (cells []problem.Cell, err error) {
	for _, text := range texts {
		cell, err := ParseCell(text, sides)
		if err != nil {
			return nil, err
		}
		cells = append(cells, cell)
	}
	return cells, nil
}

// ParseCell finds a pair written as ROW=COLUMN, where either name may itself hold an equals sign.
func ParseCell(text string, sides [2]*Lines) (problem.Cell, error) {
	var first error
	for at, c := range text {
		if c != '=' {
			continue
		}
		cells, err := Cells([]Pair{{{strings.TrimSpace(text[:at]), NoIndex}, {strings.TrimSpace(text[at+1:]), NoIndex}}}, sides)
		if err == nil {
			return cells[0], nil
		}
		first = cmp.Or(first, err)
	}
	return problem.Cell{}, cmp.Or(first, fmt.Errorf("write ROW=COLUMN, not %s", phrase.Quote(text)))
}
