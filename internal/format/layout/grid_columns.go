package layout

import (
	"slices"
	"strconv"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
)

// This file leaves out the columns that are not costs, and the lines that the option ignore names.

// dropFormColumns leaves out when a form was sent and from which address, unless nothing else names the rows.
func (g *grid) dropFormColumns() {
	if g.header == nil || g.isShort(g.header) {
		return
	}
	var stamps, addresses []int
	named := false
	for _, column := range g.columns {
		switch isText := g.profiles[column].IsMostlyText(); {
		case lexicon.IsStamp(g.title(column)), isText && g.t.IsStamp(g.body, column, ""):
			stamps = append(stamps, column)
		case isText && g.t.IsEmail(g.body, column):
			addresses = append(addresses, column)
		default:
			named = named || isText && !g.t.Repeats(g.body, column)
		}
	}
	unwanted := slices.Concat(addresses, stamps)
	if !named && len(unwanted) > 0 && (addresses != nil || unwanted[0] == g.columns[0]) {
		unwanted = unwanted[1:]
	}
	if len(unwanted) == len(g.columns) {
		return
	}
	slices.Sort(unwanted)
	for _, column := range unwanted {
		g.d.LeaveOut(g.showColumn(column))
	}
	g.columns = slices.DeleteFunc(g.columns, func(column int) bool { return slices.Contains(unwanted, column) })
}

// isTextColumn reports whether a column has words and nothing that could be meant as a number.
// Where some words have scores, a few others that repeat are ratings that lack theirs.
func (g *grid) isTextColumn(column int) bool {
	p := g.profiles[column]
	if g.d.Options.Scores != nil && 2*g.t.Distinct(g.body, column) <= len(g.body) && !lexicon.IsRemark(g.title(column)) {
		return false
	}
	return p.Texts > p.Marks && p.Numbers+p.Broken == 0 && !g.t.StartsWithDigits(g.body, column)
}

// isIDColumn reports whether a column after the names is titled "ID", or has labels under a title such as "Staff number".
func (g *grid) isIDColumn(column int) bool {
	name, line := g.title(column), g.traitsOfColumn(column)
	switch {
	case lexicon.IsID(name):
		return true
	case !line.whole || !line.distinct:
		return false
	case lexicon.EndsInID(name):
		return true
	case !g.followsRunningNumber() || g.mayNameRows(column):
		return false
	}
	// R titles the running number X when it reads such a file back.
	return lexicon.IsCorner(name) ||
		name == "X" && line.counting && line.start == g.traitsOfColumn(g.nameColumns[0]).start && line.length > 2
}

// followsRunningNumber reports whether the names are only the running number that pandas and R add.
// After it, the real names may be numbers too.
func (g *grid) followsRunningNumber() bool {
	index := g.traitsOfColumn(g.nameColumns[0])
	return g.d.Options.GridNames == "" && index.counting && index.start <= 1 && g.title(g.nameColumns[0]) == ""
}

// mayNameRows reports whether a column could be such names, though the grid is square with it.
func (g *grid) mayNameRows(column int) bool {
	if !lexicon.IsCorner(g.title(column)) || len(g.body) != len(g.columns) {
		return false
	}
	line := g.traitsOfColumn(column)
	return line.whole && line.distinct && g.followsRunningNumber()
}

// dropTextColumns takes further columns of text at either edge for names or notes.
func (g *grid) dropTextColumns() {
	for len(g.nameColumns) > 0 && len(g.columns) > 1 && (g.isTextColumn(g.columns[0]) || g.isIDColumn(g.columns[0])) {
		g.d.Warn("%s was read as part of the rows' names, not as costs", g.showColumn(g.columns[0]))
		g.nameColumns, g.columns = append(g.nameColumns, g.columns[0]), g.columns[1:]
	}
	if len(g.nameColumns) > 0 && len(g.columns) > 1 && g.mayNameRows(g.columns[0]) {
		g.warnOfCosts(g.showColumn(g.columns[0]), "; if it names the rows, remove the running number before it")
	}
	for len(g.columns) > 1 && g.isRemarkColumn(g.columns[len(g.columns)-1]) {
		column := g.columns[len(g.columns)-1]
		g.columns = g.columns[:len(g.columns)-1]
		if g.nameColumns == nil && g.d.Options.GridNames == "" && !lexicon.IsRemark(g.title(column)) &&
			int(g.profiles[column].Filled()) == len(g.body) {
			g.nameColumns = []int{column}
		} else {
			g.d.Omit(g.showColumn(column), "has no costs and was left out")
		}
	}
}

func (g *grid) isRemarkColumn(column int) bool {
	name, texts := g.title(column), g.profiles[column].Texts
	if lexicon.IsRemark(name) {
		return texts > 0
	}
	return g.isTextColumn(column) && (texts > 1 || name == "")
}

// dropIgnoredBeforeNames keeps a first column that is to be left out from being judged as the names.
func (g *grid) dropIgnoredBeforeNames() {
	for len(g.columns) > 2 && table.IsIgnored(g.d, g.title(g.columns[0])) {
		g.columns = append(table.DropIgnored(g.d, g.columns[:1:1], g.title), g.columns[1:]...)
	}
}

// dropIgnored leaves out lines that have names. It is called again once a row's name is known in full.
func (g *grid) dropIgnored() {
	if g.d.Options.Ignore == nil {
		return
	}
	g.columns = table.DropIgnored(g.d, g.columns, g.title)
	g.body = table.DropIgnored(g.d, g.body, func(row table.Row) string { return g.rowName(&row) })
	g.profiles = g.t.ColumnProfiles(g.body)
	g.columns = slices.DeleteFunc(g.columns, func(column int) bool {
		return g.profiles[column].Filled() == 0 && g.title(column) == ""
	})
	g.checkSomethingIsLeft()
}

// dropIgnoredUnnamed leaves out lines by the names that results give them, such as R1 and C4.
// The others keep those names.
func (g *grid) dropIgnoredUnnamed() {
	if g.d.Options.Ignore != nil && g.nameColumns == nil {
		g.body, g.d.Job.RowNames = dropByPlace(g.d, "R", g.body)
	}
	if g.d.Options.Ignore != nil && g.header == nil {
		g.columns, g.d.Job.ColumnNames = dropByPlace(g.d, "C", g.columns)
	}
	g.checkSomethingIsLeft()
}

func dropByPlace[T any](d *draft.Draft, letter string, lines []T) (kept []T, names []string) {
	kept = table.DropIgnored(d, lines, func(T) string {
		names = append(names, letter+strconv.Itoa(len(names)+1))
		return names[len(names)-1]
	})
	if len(kept) == len(lines) {
		return kept, nil
	}
	return kept, slices.DeleteFunc(names, func(name string) bool { return table.IsIgnored(d, name) })
}

func (g *grid) checkSomethingIsLeft() {
	if g.d.Remarks.Ignored != nil && (len(g.body) == 0 || len(g.columns) == 0) {
		g.d.Fail("{ignore} leaves no costs")
	}
}
