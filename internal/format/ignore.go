package format

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/phrase"
)

// This file leaves out the rows and columns that --ignore names.

// ignores reports whether --ignore has a name, in any letter case, and records that it was found.
func (t *table) ignores(name string) bool {
	found := false
	for k, unwanted := range t.Ignore {
		if strings.EqualFold(name, unwanted) {
			if t.ignoreFound == nil {
				t.ignoreFound = make([]bool, len(t.Ignore))
			}
			t.ignoreFound[k], found = true, true
		}
	}
	return found
}

// warnOfUnfound guards against a slip in a name, which would leave the line in.
func (t *table) warnOfUnfound() {
	for k, name := range t.Ignore {
		if t.ignoreFound == nil || !t.ignoreFound[k] {
			t.warn("no row or column is named %s, so --ignore left nothing out for it", phrase.Quote(name))
		}
	}
}

func (g *grid) ignoresColumn(column int) bool { return g.ignores(g.text(g.title(column))) }

// dropIgnoredBeforeNames keeps a first column that is to be left out from being judged as the names.
func (g *grid) dropIgnoredBeforeNames() {
	for len(g.columns) > 2 && g.ignoresColumn(g.columns[0]) {
		g.columns = g.columns[1:]
	}
}

// dropIgnored leaves out lines that have names. It is called again once a row's name is known in full.
func (g *grid) dropIgnored() {
	if g.Ignore != nil {
		g.columns = slices.DeleteFunc(g.columns, g.ignoresColumn)
		g.body = slices.DeleteFunc(g.body, func(row tableRow) bool { return g.ignores(g.rowName(&row)) })
		g.profiles = g.columnProfiles(g.body)
		g.columns = slices.DeleteFunc(g.columns, func(column int) bool { return g.profiles[column].filled() == 0 && isBlank(g.title(column)) })
		g.checkSomethingIsLeft()
	}
}

// dropIgnoredUnnamed leaves out lines by the names that results give them, such as R1 and C4.
// The others keep those names.
func (g *grid) dropIgnoredUnnamed() {
	if g.Ignore != nil && g.nameColumns == nil {
		g.body, g.job.RowNames = dropByPlace(g.table, "R", g.body)
	}
	if g.Ignore != nil && g.header == nil {
		g.columns, g.job.ColumnNames = dropByPlace(g.table, "C", g.columns)
	}
	g.checkSomethingIsLeft()
}

func dropByPlace[T any](t *table, letter string, lines []T) (kept []T, names []string) {
	kept = lines[:0]
	for k, line := range lines {
		if name := letter + strconv.Itoa(k+1); !t.ignores(name) {
			kept, names = append(kept, line), append(names, name)
		}
	}
	if len(kept) == len(lines) {
		names = nil
	}
	return kept, names
}

func (g *grid) checkSomethingIsLeft() {
	if g.ignoreFound != nil && (len(g.body) == 0 || len(g.columns) == 0) {
		g.fail("--ignore leaves no costs")
	}
}

// dropIgnoredEntries removes the entries of the long form whose row or column is named.
func (t *table) dropIgnoredEntries(rows []tableRow, l longLayout) []tableRow {
	if t.Ignore == nil {
		return rows
	}
	verdicts := map[uint64]bool{}
	ignored := func(cell float64) bool {
		verdict, known := verdicts[math.Float64bits(cell)]
		if !known {
			verdict = t.ignores(t.text(cell))
			verdicts[math.Float64bits(cell)] = verdict
		}
		return verdict
	}
	rows = slices.DeleteFunc(rows, func(row tableRow) bool {
		byRow, byColumn := ignored(t.at(&row, l.row)), ignored(t.at(&row, l.column))
		return byRow || byColumn
	})
	if l.problem < 0 { // among many problems, most may lack the name
		t.warnOfUnfound()
	}
	return rows
}
