package layout

import (
	"slices"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
	"assignq/internal/phrase"
)

// A grid is a table with a row for each row of the matrix, and a column for each column.
//
// Nearly all of its reader tells the costs from what people put around them: names, numbers that are names,
// notes and totals. Where it cannot be sure, it warns or refuses, and names the option that settles it.

type grid struct {
	t      *table.Table
	d      *draft.Draft
	header *table.Row
	// shift is 1 if the header lacks the corner cell, as R writes it.
	shift int
	body  []table.Row
	// nameColumns hold the rows' names, and columns the costs.
	nameColumns, columns []int
	profiles             []table.Tally
	// namelessFirst is set when the first row has a blank for a name and is costs all the same.
	namelessFirst bool
	costs         *table.Costs
	// doubted holds the quoted names of the lines that warnOfCosts has warned of.
	doubted []string
}

// warnOfCosts warns that a line was read as costs, though it may not be. The rest completes the sentence.
func (g *grid) warnOfCosts(line draft.Part, rest string, args ...any) {
	g.doubted = append(g.doubted, line.Quoted)
	g.d.Warn("%s was read as costs%s", line, g.d.Sprintf(rest, args...))
}

// readGrid fills in the job of a table's draft.
func readGrid(t *table.Table, top table.Top) {
	last := t.Rows[len(t.Rows)-1]
	g := grid{t: t, d: t.Draft, header: top.Header, body: t.DropRemarks(top.Body)}
	if !slices.ContainsFunc(g.body, func(row table.Row) bool { return t.HasCosts(&row) }) {
		g.d.Fail("no costs were found: %s is %s, split at %s", t.RowPlace(&last), t.Excerpt(&last), t.SplitAt())
	}
	for _, step := range []func(){
		g.findColumns, g.dropFormColumns, g.findNames, g.dropIgnored, g.checkWidths, g.dropTextColumns, g.dropIgnored,
		g.dropIgnoredUnnamed,
		g.dropTotals, g.checkSize, g.setNames, g.warnOfGaps, g.warnOfStrays, func() { g.report(top.Above) },
	} {
		if !g.d.Failed() {
			step()
		}
	}
	if !g.d.Failed() {
		g.costs.Advice = g.d.Sprintf("; if it is a name, say which sides have names with {grid_names}")
		g.costs.Matrix(g.body, g.columns)
	}
}

func (g *grid) titleCell(column int) table.Cell {
	if g.header == nil {
		return table.Blank
	}
	return g.t.At(g.header, column-g.shift)
}

func (g *grid) title(column int) string { return g.t.Text(g.titleCell(column)) }

func (g *grid) showColumn(column int) draft.Part { return g.t.ShowColumn(column, g.title(column)) }

func (g *grid) rowName(row *table.Row) string {
	name := ""
	for _, column := range g.nameColumns {
		if part := g.t.TextAt(row, column); name == "" || part == "" {
			name += part
		} else {
			name += " " + part
		}
	}
	return name
}

// findColumns lists the columns that have anything in them.
func (g *grid) findColumns() {
	g.profiles, g.columns = g.t.ColumnProfiles(g.body), nil
	for column, p := range g.profiles {
		if p.Filled() > 0 {
			g.columns = append(g.columns, column)
		}
	}
}

// addNamedColumns adds the columns that have a name and nothing else.
func (g *grid) addNamedColumns() {
	for column, p := range g.profiles {
		if name := g.title(column); p.Filled() == 0 && name != "" && !lexicon.IsRemark(name) &&
			(column > g.columns[0] || !lexicon.IsCorner(name)) {
			g.columns = append(g.columns, column)
		}
	}
	slices.Sort(g.columns)
	g.columns = slices.Compact(g.columns)
}

// checkWidths refuses rows that stop short, since nothing says which of their cells is missing.
func (g *grid) checkWidths() {
	if len(g.columns) == 0 {
		g.d.Fail("the table has names but no costs; {grid_names none} reads every cell as a cost")
		return
	}
	need := int32(g.columns[len(g.columns)-1] + 1)
	short := slices.IndexFunc(g.body, func(row table.Row) bool { return row.Width < need })
	if short < 0 || !g.t.IsText() || g.d.Options.Blank != "" && !g.t.Spaced() {
		return
	}
	odd, other := &g.body[short], g.header
	if full := slices.IndexFunc(g.body, func(row table.Row) bool { return row.Width >= need }); full >= 0 {
		other = &g.body[full]
		if short == 0 && full > 1 || g.header != nil && g.header.Width == odd.Width && g.shift == 0 {
			odd, other = other, odd
		}
	}
	g.t.FailWidth(odd, other)
}

func (g *grid) checkSize() {
	g.d.CheckLines(int64(len(g.body)), int64(len(g.columns)))
	g.d.CheckDense(int64(len(g.body)), int64(len(g.columns)))
}

// report says how the grid was read, and what above it went unused.
func (g *grid) report(above []table.Row) {
	t := g.t
	table.WarnOfUnfound(g.d)
	t.ReportTitles(above, g.header)
	if n := len(above); n > 0 && g.header == nil && g.nameColumns != nil && !g.body[0].AfterGap {
		if last := &above[n-1]; t.Profile(last).Filled() == 1 && (!t.IsText() || last.Width > 1) &&
			g.rowName(last) != "" && !t.IsSentence(last) {
			g.d.Warn("%s was taken for a title; if it is a row with no allowed pair, mark its cells with x", t.ShowRow(last))
		}
	}
	rows, columns := "unnamed rows", "unnamed columns"
	if g.nameColumns != nil {
		rows = "rows named in " + t.NameColumn(g.nameColumns[0], g.title(g.nameColumns[0])) + sample(g.d.Job.RowNames)
	}
	if g.header != nil {
		columns = "columns named in " + t.RowPlace(g.header) + sample(g.d.Job.ColumnNames)
	}
	g.d.Describe("a grid: %s, %s", rows, columns)
}

// sample shows the first name and the last, where a stray header or total would be.
func sample(names []string) string {
	first, last := phrase.Printable(phrase.Shorten(names[0], 30)), phrase.Printable(phrase.Shorten(names[len(names)-1], 30))
	if len(names) == 1 {
		return " (" + first + ")"
	}
	return " (" + first + " to " + last + ")"
}
