package layout

import (
	"slices"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
)

// findNames settles whether the first row and the first column are names or costs.
func (g *grid) findNames() {
	if g.d.Options.GridNames != "" {
		g.followFlag()
		return
	}
	if g.header != nil {
		g.fitHeader()
	}
	if g.header == nil && len(g.body) > 1 && !g.d.Failed() {
		if g.startsWithSize() {
			g.dropSizeLine()
		} else {
			g.judgeFirstRow()
		}
	}
	if g.header != nil {
		g.addNamedColumns()
		g.dropIgnoredBeforeNames()
	}
	if g.nameColumns == nil && len(g.columns) > 1 && !g.d.Failed() {
		g.judgeFirstColumn()
	}
}

func (g *grid) followFlag() {
	namedRows := g.d.Options.GridNames == "both" || g.d.Options.GridNames == "rows"
	switch {
	case g.d.Options.GridNames == "rows" || g.d.Options.GridNames == "none":
		g.header = nil
	case g.header == nil && len(g.body) == 1:
		g.d.Fail("the table has names but no costs")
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
	g.header, g.body = &g.body[0], g.body[1:]
	g.findColumns()
}

func (g *grid) takeFirstColumn() {
	g.nameColumns, g.columns = []int{g.columns[0]}, g.columns[1:]
}

// isShort reports whether a row has just one cell fewer than the rows below, none of them blank.
func (g *grid) isShort(row *table.Row) bool {
	p := g.t.Profile(row)
	return g.t.IsText() && p.First == 0 && p.Filled() == row.Width && int(row.Width) == g.columns[len(g.columns)-1]
}

// holdsNames reports whether a column of the body is mostly text.
func (g *grid) holdsNames(column int) bool {
	p := g.profiles[column]
	if last := &g.body[len(g.body)-1]; p.Numbers > 0 && lexicon.IsTotal(g.t.TextAt(last, column)) {
		p.Texts--
	}
	return p.IsMostlyText()
}

// fitHeader lines up a header of text with the columns, or finds that it is only a title.
func (g *grid) fitHeader() {
	first := g.columns[0]
	switch {
	case !g.isShort(g.header):
		if g.t.Separator == ' ' && g.body[0].AfterGap && !g.body[len(g.body)-1].AfterGap {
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
	case line.distinct && line.whole && (g.header.Quoted || line.counting && rows != columns && line.start <= 1):
		g.shift = 1
	case line.distinct && line.whole && (line.counting || rows == columns-1):
		g.d.FailIn(g.t.CellPlace(&g.body[0], first),
			"%s has one cell fewer than the rows below, so this column could be names or costs: "+
				"say {grid_names both} or {grid_names none}", g.t.RowPlace(g.header))
	default:
		g.header = nil
	}
}

// shiftHeader takes the header to lack its corner, unless the rows are more likely too long, as
// they are when a number such as 1,200 has been split.
func (g *grid) shiftHeader() {
	long := &g.body[slices.IndexFunc(g.body, func(row table.Row) bool { return row.Width > g.header.Width })]
	hasCorner := lexicon.IsCorner(g.t.TextAt(g.header, 0))
	g.shift = 1
	asWideAsHeader := func(row table.Row) bool { return row.Width == g.header.Width }
	if hasCorner || slices.ContainsFunc(g.body, asWideAsHeader) && g.d.Options.Blank == "" {
		g.t.FailWidth(long, g.header)
	} else if g.t.Separator == ',' && !g.header.Quoted {
		g.d.Warn("%s has one cell fewer than the rows below, and was read as naming every column but the first",
			g.t.RowPlace(g.header))
	}
}

// startsWithSize reports whether the first row is a line such as "3 4" that gives the size of a bare grid.
func (g *grid) startsWithSize() bool {
	first, rows, columns := &g.body[0], float64(len(g.body)-1), float64(len(g.columns))
	return first.Width <= 2 && g.t.IsText() && len(g.body) > 2 && g.t.At(first, 0) == rows &&
		g.t.At(first, int(first.Width)-1) == columns
}

func (g *grid) dropSizeLine() {
	first := &g.body[0]
	if first.Width == g.body[1].Width {
		g.warnOfCosts(g.t.ShowRow(first), ", though it could be the matrix's size")
		return
	}
	g.d.Omit(g.t.ShowRow(first), "was taken for the matrix's size and left out")
	g.body = g.body[1:]
	g.findColumns()
}

// judgeFirstRow decides on a first row that has numbers in it.
func (g *grid) judgeFirstRow() {
	row, left := &g.body[0], g.columns[0]
	corner := g.t.At(row, left)
	rest := *g
	rest.body = g.body[1:]
	rest.profiles = slices.Clone(g.profiles[:left+1])
	rest.profiles[left] = g.t.ColumnProfile(rest.body, left)
	namedRows := rest.holdsNames(left)

	if g.isShort(row) && g.body[1].Width > row.Width {
		line := g.traitsOfRow(row, g.columns[:len(g.columns)-1])
		if line.distinct && line.whole && (namedRows || row.Quoted || line.counting && rest.traitsOfColumn(left).counting) {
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
	switch class := g.t.Class(corner); {
	case line.texts > 0:
		v = judgeMixed(line, class == lexicon.Blank || lexicon.IsCorner(g.t.Text(corner)))
	case namedRows && class == lexicon.Blank:
		v = judgeOverNames(line)
		g.namelessFirst = v == costsWithDoubt
	case namedRows:
		v = g.judgeAfterText(line, g.t.Text(corner), g.t.TextAt(&g.body[1], left), len(g.body))
	case class == lexicon.Blank || class == lexicon.Text ||
		class == lexicon.Mark && line.counting && line.length > 1 && rest.traitsOfColumn(left).counting:
		v = g.judgeBothSides(line, rest.traitsOfColumn(left), corner)
		namedRows = v >= namesWithDoubt
	default:
		v = judgeBare(g.traitsOfRow(row, g.columns), len(g.body))
		// A NumPy array with labels has to have a number in its corner.
		if corner == 0 && line.counting && line.length > 2 && len(rest.body) > 2 && rest.traitsOfColumn(left).counting {
			v, namedRows = costsWithDoubt, true
		}
	}

	asNames, asCosts := g.say(namedRows || g.t.Class(corner) != lexicon.Number, true), g.say(namedRows && corner != 0, false)
	g.announce(v, g.t.ShowRow(row), "column", asNames, asCosts)
	if v < namesWithDoubt {
		return
	}
	g.takeFirstRow()
	if namedRows {
		g.addNamedColumns()
		g.takeFirstColumn()
	}
}

// judgeFirstColumn decides on the first column, once the header is known.
func (g *grid) judgeFirstColumn() {
	column := g.columns[0]
	p, corner := g.profiles[column], g.title(column)
	var v verdict
	switch {
	case g.holdsNames(column), g.header != nil && corner == "", lexicon.IsStamp(corner):
		v = areNames
	case g.header != nil && lexicon.IsCorner(corner) && p.Texts > 0:
		v = areNames
	case g.header != nil:
		v = g.judgeUnderTitle(g.traitsOfColumn(column), corner)
	default:
		v = judgeBare(g.traitsOfColumn(column), len(g.columns))
	}
	// A running number, as pandas and R add, may stand before the real names.
	if next := g.columns[1]; !g.holdsNames(column) && len(g.columns) > 2 && g.isTextColumn(next) &&
		g.traitsOfColumn(column).distinct {
		if line := g.traitsOfColumn(column); line.whole && (v == areNames || line.ascending) {
			g.d.LeaveOut(g.showColumn(column))
			g.nameColumns, g.columns = []int{next}, g.columns[2:]
			return
		}
	}
	g.announce(v, g.showColumn(column), "row", g.say(true, g.header != nil), g.say(false, g.header != nil))
	if v >= namesWithDoubt {
		g.takeFirstColumn()
	}
}

// judgeUnderTitle decides on a first column of numbers under a title of text.
func (g *grid) judgeUnderTitle(line traits, corner string) verdict {
	v := g.judgeAfterText(line, corner, g.title(g.columns[1]), len(g.columns))
	numbered := line.whole && line.counting && line.start <= 1 && line.texts == 0
	switch {
	case v >= namesWithDoubt || !line.whole || !line.distinct || line.length < 2:
	case numbered && line.length > 2 && g.standsBeforeSeries(corner) && (line.length > 3 || line.length != len(g.columns)):
		return namesWithDoubt
	case numbered && line.length > 4 && v == unsure:
		return namesWithDoubt
	case v == areCosts && g.standsBeforeSeries(corner):
		return costsWithDoubt
	}
	return v
}

// standsBeforeSeries reports whether the other titles are of one series, and the corner is not.
func (g *grid) standsBeforeSeries(corner string) bool {
	first := g.title(g.columns[1])
	return len(g.columns) > 2 && !lexicon.Alike(corner, first) &&
		!slices.ContainsFunc(g.columns[2:], func(column int) bool { return !lexicon.Alike(first, g.title(column)) })
}

// announce says whatever a verdict calls for.
func (g *grid) announce(v verdict, line draft.Part, side string, asNames, asCosts phrase.Message) {
	switch v {
	case unsure:
		g.d.Fail("%s could be %s names or costs: say %s if names, or %s if costs", line, side, asNames, asCosts)
	case namesWithDoubt:
		g.d.Warn("%s was read as %s names; %s reads it as costs", line, side, asCosts)
	case costsWithDoubt:
		g.warnOfCosts(line, "; %s reads it as %s names", asNames, side)
	}
}
