package format

import (
	"cmp"
	"slices"
	"strings"

	"assignq/internal/phrase"
)

// setNames names the lines. One without a name among named ones is usually not a line at all.
func (g *grid) setNames() {
	j := &g.job
	if g.nameColumns != nil {
		j.RowNames = make([]string, len(g.body))
		for k := range g.body {
			j.RowNames[k] = g.rowName(&g.body[k])
			if j.RowNames[k] == "" && g.GridNames == "" && (k > 0 || !g.namelessFirst) {
				g.failIn(g.cellPlace(&g.body[k], g.nameColumns[0]), "this row has no name, though others do: name it, remove it, or keep it with --grid-names %s", sides(true, g.header != nil))
			}
			if p := g.body[k]; !g.hasCosts(&p) && len(j.Warnings) < 10 {
				g.warn("%s, %s, has a name but no costs", g.rowPlace(&p), phrase.Quote(j.RowNames[k]))
			}
		}
		g.checkNames("row", j.RowNames)
	}
	if g.header != nil {
		j.ColumnNames = make([]string, len(g.columns))
		for k, column := range g.columns {
			if j.ColumnNames[k] = g.text(g.title(column)); j.ColumnNames[k] == "" && g.GridNames == "" {
				g.failIn(g.cellPlace(g.header, column), "this column has no name, though others do: name it, remove it, or keep it with --grid-names %s", sides(g.nameColumns != nil, true))
			}
		}
		g.checkNames("column", j.ColumnNames)
	}
}

func (g *grid) checkNames(side string, names []string) {
	seen, repeated, commented := make(map[string]bool, len(names)), "", 0
	for _, name := range names {
		if seen[name] {
			repeated = cmp.Or(repeated, name)
		}
		if seen[name] = true; strings.HasPrefix(name, "#") {
			commented++
		}
	}
	if side == "row" && repeated != "" && len(seen) == 1 && g.separator == ' ' && g.GridNames == "" {
		g.fail("every row is named %s, so the number after it may be part of the name: quote names that have spaces, or say --grid-names %s", phrase.Quote(repeated), sides(true, g.header != nil))
	} else if repeated != "" {
		g.warn("more than one %s is named %s", side, phrase.Quote(repeated))
	}
	if side == "row" && commented > 0 && commented < len(names) {
		g.warn("a row whose name starts with # was read as costs; a comment needs a space after the #")
	}
}

// warnOfGaps speaks up where an empty row or column has no name to show that it is not a line.
func (g *grid) warnOfGaps() {
	gap := func(row tableRow) bool { return row.afterGap }
	rest := g.body[1:]
	if k := slices.IndexFunc(rest, gap); k >= 0 && g.nameColumns == nil && (rest[k].afterEmptyCells || slices.ContainsFunc(rest, func(row tableRow) bool { return !gap(row) })) {
		g.warn("the empty row above %s was left out, and the rows around it read as one matrix", g.rowPlace(&rest[k]))
	}
	// Settings below a grid, such as "Budget, 400", have a name and one value each.
	apart := len(rest) - 1
	for apart > 0 && !rest[apart].afterGap && len(g.columns) > 1 && g.profile(&rest[apart]).filled() <= 2 {
		apart--
	}
	if apart > 0 && g.nameColumns != nil && rest[apart].afterGap && !rest[apart-1].afterGap {
		g.warn("%s, %s, stands apart from the other rows, but was read as one of them", g.rowPlace(&rest[apart]), g.excerpt(&rest[apart]))
	}
	for k := 1; k < len(g.columns) && g.header == nil; k++ {
		if g.columns[k] > g.columns[k-1]+1 && g.profiles[g.columns[k]-1].filled() == 0 {
			g.warn("%s is empty and was left out", g.columnPlace(g.columns[k]-1))
			return
		}
	}
}

func sides(rows, columns bool) string {
	switch {
	case rows && columns:
		return "both"
	case rows:
		return "rows"
	case columns:
		return "columns"
	}
	return "none"
}
