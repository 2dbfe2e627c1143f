package layout

import (
	"cmp"
	"slices"
	"strings"

	"assignq/internal/format/table"
	"assignq/internal/phrase"
)

// setNames names the lines. One without a name among named ones is usually not a line at all.
func (g *grid) setNames() {
	j := &g.d.Job
	if g.nameColumns != nil {
		j.RowNames = make([]string, len(g.body))
		for k := range g.body {
			j.RowNames[k] = g.rowName(&g.body[k])
			if j.RowNames[k] == "" && g.d.Options.GridNames == "" && (k > 0 || !g.namelessFirst) {
				g.d.FailIn(g.t.CellPlace(&g.body[k], g.nameColumns[0]),
					"this row has no name, though others do: name it, remove it, or keep it with %s",
					g.say(true, g.header != nil))
			}
			if !g.t.HasCosts(&g.body[k]) && len(g.d.Remarks.Warnings) < 10 {
				g.d.Warn("%s, %s, has a name but no costs", g.t.RowPlace(&g.body[k]), phrase.Quote(j.RowNames[k]))
			}
		}
		g.checkNames("row", j.RowNames)
	}
	if g.header != nil {
		j.ColumnNames = make([]string, len(g.columns))
		for k, column := range g.columns {
			j.ColumnNames[k] = g.title(column)
			if j.ColumnNames[k] == "" && g.d.Options.GridNames == "" {
				g.d.FailIn(g.t.CellPlace(g.header, column),
					"this column has no name, though others do: name it, remove it, or keep it with %s",
					g.say(g.nameColumns != nil, true))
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
		seen[name] = true
		if strings.HasPrefix(name, "#") {
			commented++
		}
	}
	if side == "row" && repeated != "" && len(seen) == 1 && g.t.Separator == ' ' && g.d.Options.GridNames == "" {
		g.d.Fail("every row is named %s, so the number after it may be part of the name: "+
			"quote names that have spaces, or say %s", phrase.Quote(repeated), g.say(true, g.header != nil))
	} else if repeated != "" {
		g.d.Warn("more than one %s is named %s", side, phrase.Quote(repeated))
	}
	if side == "row" && commented > 0 && commented < len(names) {
		g.d.Warn("a row whose name starts with # was read as costs; a comment needs a space after the #")
	}
}

// warnOfGaps speaks up where an empty row or column has no name to show that it is not a line.
func (g *grid) warnOfGaps() {
	gap := func(row table.Row) bool { return row.AfterGap }
	rest := g.body[1:]
	if k := slices.IndexFunc(rest, gap); k >= 0 && g.nameColumns == nil &&
		(rest[k].AfterEmptyCells || slices.ContainsFunc(rest, func(row table.Row) bool { return !gap(row) })) {
		g.d.Warn("the empty row above %s was left out, and the rows around it read as one matrix", g.t.RowPlace(&rest[k]))
	}
	// Settings below a grid, such as "Budget, 400", have a name and one value each.
	apart := len(rest) - 1
	for apart > 0 && !rest[apart].AfterGap && len(g.columns) > 1 && g.t.Profile(&rest[apart]).Filled() <= 2 {
		apart--
	}
	if apart > 0 && g.nameColumns != nil && rest[apart].AfterGap && !rest[apart-1].AfterGap {
		g.d.Warn("%s stands apart from the other rows, but was read as one of them", g.t.ShowRow(&rest[apart]))
	}
	for k := 1; k < len(g.columns) && g.header == nil; k++ {
		if g.columns[k] > g.columns[k-1]+1 && g.profiles[g.columns[k]-1].Filled() == 0 {
			g.d.Warn("%s is empty and was left out", g.t.ColumnPlace(g.columns[k]-1))
			return
		}
	}
}

// gridNames holds the values of that option, by whether rows and then columns have names.
var gridNames = map[[2]bool]string{{true, true}: "both", {true, false}: "rows", {false, true}: "columns",
	{false, false}: "none"}

// say gives the option that says which sides have names.
func (g *grid) say(rows, columns bool) phrase.Message {
	return g.d.Options.Say("grid_names", gridNames[[2]bool{rows, columns}])
}
