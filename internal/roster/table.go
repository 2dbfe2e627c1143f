package roster

import (
	"fmt"
	"slices"
	"strings"

	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// Unstated stands in a Table for a blank cell.
const Unstated = -1

// Table is a list of names with a minimum, a maximum or both.
type Table struct {
	// Source is what messages call the file or sheet.
	Source string
	// Side is nil if the table's names must show which side it bounds, as with a sheet beside the costs.
	Side  *problem.Side
	Names []string
	// Least and Most are nil, or run parallel to Names.
	Least, Most []int32
	// Unread names the other columns of numbers, and Doubt is a warning if one of them may be a bound.
	Unread []string
	Doubt  string
}

// SideIn returns the side that the table bounds: the one given, or else the one with more of its names.
func (t *Table) SideIn(names *problem.Names) (side problem.Side, fits bool) {
	if t.Side != nil {
		return *t.Side, true
	}
	own := index(t.Names, Fold)
	var matches [2]int
	for _, side := range problem.Sides {
		for _, name := range names.NamesOf(side) {
			if _, found := own[Fold(name)]; found {
				matches[side]++
			}
		}
	}
	if matches[problem.RowSide] > matches[problem.ColumnSide] {
		return problem.RowSide, true
	}
	return problem.ColumnSide, matches[problem.ColumnSide] > 0
}

// Tables are those of one side. They are read as one table that has all their lines and columns.
type Tables []*Table

// Source is what messages call them.
func (tables Tables) Source() string {
	sources := make([]string, len(tables))
	for k, t := range tables {
		sources[k] = t.Source
	}
	return strings.Join(sources, " with ")
}

// Names lists the names in the tables. One that an earlier table has is left out.
func (tables Tables) Names() (names []string) {
	for _, t := range tables {
		names = append(names, t.namesBeyond(names)...)
	}
	return names
}

func (t *Table) namesBeyond(known []string) []string {
	if len(known) == 0 {
		return t.Names
	}
	folded := index(known, Fold)
	return slices.DeleteFunc(slices.Clone(t.Names), func(name string) bool {
		_, found := folded[Fold(name)]
		return found
	})
}

// numbers returns the table's column for a bound, or nil.
func (t *Table) numbers(bound Bound) []int32 {
	if least, _ := BoundsOf(bound.Side()); bound == least {
		return t.Least
	}
	return t.Most
}

// Supply sets the bounds that the tables have. Where one is already set to a single number, that number
// serves their blank cells and the lines that they do not name.
func (tables Tables) Supply(loads *[4]*Load, side problem.Side) error {
	least, most := BoundsOf(side)
	for _, bound := range []Bound{least, most} {
		if !slices.ContainsFunc(tables, func(t *Table) bool { return t.numbers(bound) != nil }) {
			continue
		}
		load, err := tables.combine(bound)
		if err != nil {
			return err
		}
		blank := bound.Open()
		if earlier := loads[bound]; earlier != nil {
			if !slices.Equal(earlier.Names, []string{Others}) || slices.Contains(load.Names, Others) {
				return phrase.Compose("both %s and %s give %s: keep one", earlier.Source, load.Source, bound)
			}
			blank = earlier.Numbers[0]
			load.Set(Others, blank)
		}
		for line, number := range load.Numbers {
			if number == Unstated {
				load.Numbers[line] = blank
			}
		}
		loads[bound] = load
	}
	return nil
}

// combine gathers a bound from all the tables, with Unstated for a blank. It fails if two disagree on a name.
func (tables Tables) combine(bound Bound) (*Load, error) {
	load := &Load{Source: phrase.Message{Text: tables.Source()}}
	for _, t := range tables {
		earlier := index(load.Names, func(name string) string { return name })
		for line, number := range t.numbers(bound) {
			switch at, named := earlier[t.Names[line]]; {
			case !named || at == shared:
				load.Set(t.Names[line], number)
			case load.Numbers[at] == Unstated:
				load.Numbers[at] = number
			case number != Unstated && number != load.Numbers[at]:
				return nil, fmt.Errorf("%s gives %s another %s than an earlier table of loads does: keep one",
					t.Source, phrase.Quote(t.Names[line]), bound)
			}
		}
	}
	// A table without this bound leaves it blank for its names, unless another has a number for the others.
	for _, t := range tables {
		if t.numbers(bound) == nil && !slices.Contains(load.Names, Others) {
			for _, name := range t.namesBeyond(load.Names) {
				load.Set(name, Unstated)
			}
		}
	}
	return load, nil
}

// Named returns a load's names without Others, and whether they claim to be all the lines.
func Named(names []string) (lines []string, complete bool) {
	lines = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == Others })
	return lines, len(lines) > 0 && len(lines) == len(names)
}
