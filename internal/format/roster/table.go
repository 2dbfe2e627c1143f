package roster

import (
	"fmt"
	"slices"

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

// Supply sets the bounds that the table has. Where one is already set to a single number, that number
// serves the table's blank cells and the lines that it does not name.
func (t *Table) Supply(loads *[4]*Load, side problem.Side) error {
	least, most := BoundsOf(side)
	for k, bound := range []Bound{least, most} {
		numbers := [][]int32{t.Least, t.Most}[k]
		if numbers == nil {
			continue
		}
		load, blank := &Load{Source: t.Source}, bound.Open()
		if earlier := loads[bound]; earlier != nil {
			if !slices.Equal(earlier.Names, []string{Others}) || slices.Contains(t.Names, Others) {
				return fmt.Errorf("both %s and %s give %s: keep one", earlier.Source, t.Source, bound)
			}
			blank = earlier.Numbers[0]
			load.Set(Others, blank)
		}
		for line, number := range numbers {
			if number == Unstated {
				number = blank
			}
			load.Set(t.Names[line], number)
		}
		loads[bound] = load
	}
	return nil
}

// Named returns a load's names without Others, and whether they claim to be all the lines.
func Named(names []string) (lines []string, complete bool) {
	lines = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == Others })
	return lines, len(lines) > 0 && len(lines) == len(names)
}
