package format

import (
	"slices"

	"assignq/internal/format/spelling"
)

// findNames settles whether the first row and the first column are names or costs.
func (g *grid) findNames() {
	if g.GridNames != "" {
		g.followFlag()
		return
	}
	if g.header != nil {
		g.fitHeader()
	}
	if g.header == nil && len(g.body) > 1 && !g.failed() && !g.dropSizeLine() {
		g.judgeFirstRow()
	}
	if g.header != nil {
		g.addNamedColumns()
		g.dropIgnoredBeforeNames()
	}
	if g.nameColumns == nil && len(g.columns) > 1 && !g.failed() {
		g.judgeFirstColumn()
	}
}

func (g *grid) followFlag() {
	namedRows := g.GridNames == "both" || g.GridNames == "rows"
	switch {
	case g.GridNames == "rows" || g.GridNames == "none":
		g.header = nil
	case g.header == nil && len(g.body) == 1:
		g.fail("the table has names but no costs")
		return
	case g.header == nil:
		g.takeFirstRow()
	}
	if g.header != nil {
		if namedRows && g.isShort(g.header) {
			g.shift = 1
		}
		g.addNamedColumns()
	}
	if namedRows {
		g.takeFirstColumn()
	}
}

func (g *grid) takeFirstRow() {
	g.header, g.body, g.columns = &g.body[0], g.body[1:], nil
	g.findColumns()
}

func (g *grid) takeFirstColumn() {
	g.nameColumns, g.columns = []int{g.columns[0]}, g.columns[1:]
}

// isShort reports whether a row has just one cell fewer than the rows below, none of them blank.
func (g *grid) isShort(row *tableRow) bool {
	p := g.profile(row)
	return !g.isSheet() && p.first == 0 && p.filled() == row.width && int(row.width) == g.columns[len(g.columns)-1]
}

// holdsNames reports whether a column of the body is mostly text.
func (g *grid) holdsNames(column int) bool {
	p := g.profiles[column]
	if last := &g.body[len(g.body)-1]; p.numbers > 0 && isTotal(g.text(g.at(last, column))) {
		p.texts--
	}
	return p.texts > p.numbers+p.broken
}

// fitHeader lines up a header of text with the columns, or finds that it is only a title.
func (g *grid) fitHeader() {
	first := g.columns[0]
	switch {
	case !g.isShort(g.header):
		if g.separator == ' ' && g.body[0].afterGap && !g.body[len(g.body)-1].afterGap {
			g.header = nil
		}
		return
	case g.holdsNames(first):
		g.shiftHeader()
		return
	}
	line := g.traitsOfColumn(first)
	rows, columns := len(g.body), len(g.columns)
	switch {
	case line.distinct && line.whole && (g.header.quoted || line.counting && rows != columns && line.start <= 1):
		g.shift = 1
	case line.distinct && line.whole && (line.counting || rows == columns-1):
		g.failIn(g.cellPlace(&g.body[0], first), "%s has one cell fewer than the rows below, so this column could be names or costs: say --grid-names both or --grid-names none", g.rowPlace(g.header))
	default:
		g.header = nil
	}
}

// shiftHeader takes the header to lack its corner, unless the rows are more likely too long, as
// they are when a number such as 1,200 has been split.
func (g *grid) shiftHeader() {
	long := &g.body[slices.IndexFunc(g.body, func(row tableRow) bool { return row.width > g.header.width })]
	hasCorner := isCorner(g.text(g.at(g.header, 0)))
	if g.shift = 1; hasCorner || slices.ContainsFunc(g.body, func(row tableRow) bool { return row.width == g.header.width }) && g.Blank == "" {
		g.failWidth(long, g.header)
	} else if g.separator == ',' && !g.header.quoted {
		g.warn("%s has one cell fewer than the rows below, and was read as naming every column but the first", g.rowPlace(g.header))
	}
}

// dropSizeLine removes a first line such as "3 4" that gives the size of a bare grid.
func (g *grid) dropSizeLine() bool {
	first, rows, columns := &g.body[0], float64(len(g.body)-1), float64(len(g.columns))
	if first.width > 2 || g.isSheet() || g.at(first, 0) != rows || g.at(first, int(first.width)-1) != columns || len(g.body) < 3 {
		return false
	}
	if first.width == g.body[1].width {
		g.warn("%s, %s, was read as costs, though it could be the matrix's size", g.rowPlace(first), g.excerpt(first))
		return false
	}
	g.warn("%s, %s, was taken for the matrix's size and left out", g.rowPlace(first), g.excerpt(first))
	g.body, g.columns = g.body[1:], nil
	g.findColumns()
	return true
}

// judgeFirstRow decides on a first row that has numbers in it.
func (g *grid) judgeFirstRow() {
	row, left := &g.body[0], g.columns[0]
	corner := g.at(row, left)
	rest := *g
	rest.body = g.body[1:]
	rest.profiles = slices.Clone(g.profiles[:left+1])
	rest.profiles[left] = tally{}
	for k := range rest.body {
		rest.profiles[left].add(g.class(g.at(&rest.body[k], left)), k)
	}
	namedRows := rest.holdsNames(left)

	if g.isShort(row) && g.body[1].width > row.width {
		line := g.traitsOfRow(row, g.columns[:len(g.columns)-1])
		if line.distinct && line.whole && (namedRows || row.quoted || line.counting && rest.traitsOfColumn(left).counting) {
			g.takeFirstRow()
			g.shift = 1
		}
		return
	}
	if len(g.columns) == 1 {
		return
	}

	line := g.traitsOfRow(row, g.columns[1:])
	var v verdict
	switch class := g.class(corner); {
	case line.texts > 0:
		v = judgeMixed(line, class == spelling.Blank || isCorner(g.text(corner)))
	case namedRows && class == spelling.Blank:
		v = judgeOverNames(line)
		g.namelessFirst = v == costsWithDoubt
	case namedRows:
		v = g.judgeAfterText(line, g.text(corner), g.text(g.at(&g.body[1], left)), len(g.body))
	case class == spelling.Blank || class == spelling.Text || class == spelling.Mark && line.counting && line.length > 1 && rest.traitsOfColumn(left).counting:
		v = g.judgeBothSides(line, rest.traitsOfColumn(left), corner)
		namedRows = v == areNames || v == namesWithDoubt
	default:
		v = judgeBare(g.traitsOfRow(row, g.columns), len(g.body))
		// A NumPy array with labels has to have a number in its corner.
		if corner == 0 && line.counting && line.length > 2 && len(rest.body) > 2 && rest.traitsOfColumn(left).counting {
			v, namedRows = costsWithDoubt, true
		}
	}

	asNames, asCosts := sides(namedRows || g.class(corner) != spelling.Number, true), sides(namedRows && corner != 0, false)
	if g.act(v, g.rowPlace(row)+", "+g.excerpt(row)+",", "column", asNames, asCosts) {
		if g.takeFirstRow(); namedRows {
			g.addNamedColumns()
			g.takeFirstColumn()
		}
	}
}

// judgeFirstColumn decides on the first column, once the header is known.
func (g *grid) judgeFirstColumn() {
	column := g.columns[0]
	p, corner := g.profiles[column], g.text(g.title(column))
	var v verdict
	switch {
	case g.holdsNames(column), g.header != nil && corner == "":
		v = areNames
	case g.header != nil && isCorner(corner) && p.texts > 0:
		v = areNames
	case g.header != nil:
		v = g.judgeAfterText(g.traitsOfColumn(column), corner, g.text(g.title(g.columns[1])), len(g.columns))
		if line := g.traitsOfColumn(column); v == areCosts && line.whole && line.distinct && line.length > 1 && g.standsBeforeSeries(corner) {
			v = costsWithDoubt
		}
	default:
		v = judgeBare(g.traitsOfColumn(column), len(g.columns))
	}
	// A running number, as pandas and R add, may stand before the real names.
	if next := g.columns[1]; !g.holdsNames(column) && len(g.columns) > 2 && g.isTextColumn(next) && g.traitsOfColumn(column).distinct {
		if line := g.traitsOfColumn(column); line.whole && (v == areNames || line.ascending) {
			g.note("%s numbers the rows", g.columnPlace(column))
			g.nameColumns, g.columns = []int{next}, g.columns[2:]
			return
		}
	}
	if g.act(v, g.describeColumn(column), "row", sides(true, g.header != nil), sides(false, g.header != nil)) {
		g.takeFirstColumn()
	}
}

// standsBeforeSeries reports whether the other titles are of one series, and the corner is not.
func (g *grid) standsBeforeSeries(corner string) bool {
	first := g.text(g.title(g.columns[1]))
	return len(g.columns) > 2 && !alike(corner, first) &&
		!slices.ContainsFunc(g.columns[2:], func(column int) bool { return !alike(first, g.text(g.title(column))) })
}

// act says whatever a verdict calls for, and reports whether the line is names.
func (g *grid) act(v verdict, line, side, asNames, asCosts string) bool {
	switch v {
	case unsure:
		g.fail("%s could be %s names or costs: say --grid-names %s if names, or --grid-names %s if costs", line, side, asNames, asCosts)
	case namesWithDoubt:
		g.warn("%s was read as %s names; --grid-names %s reads it as costs", line, side, asCosts)
	case costsWithDoubt:
		g.warn("%s was read as costs; --grid-names %s reads it as %s names", line, asNames, side)
	}
	return v == areNames || v == namesWithDoubt
}
