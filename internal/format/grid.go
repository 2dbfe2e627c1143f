package format

import (
	"math"
	"slices"
	"strings"

	"assignq/internal/format/spelling"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// grid is a table with a row for each row of the matrix, and a column for each column.
type grid struct {
	*table
	header *tableRow
	// shift is 1 if the header lacks the corner cell, as R writes it.
	shift int
	body  []tableRow
	// nameColumns hold the rows' names, and columns the costs.
	nameColumns, columns []int
	profiles             []tally
	// namelessFirst is set when the first row has a blank for a name and is costs all the same.
	namelessFirst bool
}

func (t *table) readGrid(top top) {
	g := grid{table: t, header: top.header, body: t.dropRemarks(top.body)}
	if !slices.ContainsFunc(g.body, func(row tableRow) bool { return t.hasCosts(&row) }) {
		t.fail("no costs were found: %s is %s, split at %s", t.rowPlace(&t.rows[len(t.rows)-1]), t.excerpt(&t.rows[len(t.rows)-1]), t.splitAt())
		return
	}
	steps := []func(){g.findColumns, g.findNames, g.dropIgnored, g.checkWidths, g.dropTextColumns, g.dropIgnored, g.dropIgnoredUnnamed, g.convert}
	for _, step := range steps {
		if step(); t.failed() {
			return
		}
	}
	t.warnOfUnfound()
	t.reportTitles(top.above, g.header)
	if n := len(top.above); n > 0 && g.header == nil && g.nameColumns != nil && !g.body[0].afterGap {
		if last := &top.above[n-1]; t.profile(last).filled() == 1 && (t.isSheet() || last.width > 1) && g.rowName(last) != "" && !t.isSentence(last) {
			t.warn("%s, %s, was taken for a title; if it is a row with no allowed pair, mark its cells with x", t.rowPlace(last), t.excerpt(last))
		}
	}
}

func (t *table) splitAt() string {
	if t.isSheet() {
		return "its cells"
	}
	return separatorName(t.separator) + " (--separator)"
}

func (g *grid) title(column int) float64 {
	if g.header == nil {
		return blankCell
	}
	return g.at(g.header, column-g.shift)
}

// findColumns lists the columns that have anything in them.
func (g *grid) findColumns() {
	g.profiles = g.columnProfiles(g.body)
	for column := range g.profiles {
		if g.profiles[column].filled() > 0 {
			g.columns = append(g.columns, column)
		}
	}
}

// addNamedColumns adds the columns that have a name and nothing else.
func (g *grid) addNamedColumns() {
	for column := range g.profiles {
		if g.profiles[column].filled() == 0 && !isBlank(g.title(column)) && !remarkWords[plainWord(g.text(g.title(column)))] &&
			(column > g.columns[0] || !isCorner(g.text(g.title(column)))) {
			g.columns = append(g.columns, column)
		}
	}
	slices.Sort(g.columns)
	g.columns = slices.Compact(g.columns)
}

// checkWidths refuses rows that stop short, since nothing says which of their cells is missing.
func (g *grid) checkWidths() {
	if len(g.columns) == 0 {
		g.fail("the table has names but no costs; --grid-names none reads every cell as a cost")
		return
	}
	if g.isSheet() || g.Blank != "" && !g.spaced() {
		return
	}
	need := int32(g.columns[len(g.columns)-1] + 1)
	short := slices.IndexFunc(g.body, func(row tableRow) bool { return row.width < need })
	if short < 0 {
		return
	}
	odd, other := &g.body[short], g.header
	if full := slices.IndexFunc(g.body, func(row tableRow) bool { return row.width >= need }); full >= 0 {
		if other = &g.body[full]; short == 0 && full > 1 || g.header != nil && g.header.width == odd.width && g.shift == 0 {
			odd, other = other, odd
		}
	}
	g.failWidth(odd, other)
}

func (t *table) failWidth(odd, other *tableRow) {
	advice := "mark each forbidden pair, or say with --blank what cells missing from the end mean"
	if t.spaced() {
		advice = "mark each forbidden pair with x, and quote names that have spaces"
	} else if odd.width > other.width {
		advice = "quote any name or number that has the separator in it"
	}
	t.failIn(t.rowPlace(odd), "the row has %s, but %s has %d, split at %s: %s", phrase.Plural(int(odd.width), "cell"), t.rowPlace(other), other.width, t.splitAt(), advice)
}

// isTextColumn reports whether a column has words and nothing that could be meant as a number.
func (g *grid) isTextColumn(column int) bool {
	p := g.profiles[column]
	return p.texts > p.marks && p.numbers+p.broken == 0 && !g.startsWithDigits(g.body, column)
}

func (t *table) startsWithDigits(rows []tableRow, column int) bool {
	return slices.ContainsFunc(rows, func(row tableRow) bool {
		text := strings.TrimLeft(t.text(t.at(&row, column)), "-+~≈<>$€£ ")
		return text != "" && text[0]-'0' <= 9
	})
}

// isIDColumn reports whether a column after the names is titled "ID", or has labels under a title such as "Staff number".
func (g *grid) isIDColumn(column int) bool {
	title := g.text(g.title(column))
	if idWords[plainWord(title)] {
		return true
	}
	line := g.traitsOfColumn(column)
	if labels := line.whole && line.distinct; !labels || endsInID(title) {
		return labels
	}
	// After the running number that pandas and R add, the real names may be numbers too. R titles
	// the running number X when it reads such a file back.
	index := g.traitsOfColumn(g.nameColumns[0])
	if g.GridNames != "" || !index.counting || index.start > 1 || !isBlank(g.title(g.nameColumns[0])) {
		return false
	}
	if isCorner(title) && len(g.body) == len(g.columns) {
		g.warn("%s was read as costs; if it names the rows, remove the running number before it", g.describeColumn(column))
		return false
	}
	return isCorner(title) || title == "X" && line.counting && line.start == index.start && line.length > 2
}

// dropTextColumns takes further columns of text at either edge for names or notes.
func (g *grid) dropTextColumns() {
	for len(g.nameColumns) > 0 && len(g.columns) > 1 {
		column := g.columns[0]
		if !g.isTextColumn(column) && !g.isIDColumn(column) {
			break
		}
		g.warn("%s was read as part of the rows' names, not as costs", g.describeColumn(column))
		g.nameColumns, g.columns = append(g.nameColumns, column), g.columns[1:]
	}
	for last := len(g.columns) - 1; last > 0; last-- {
		column := g.columns[last]
		named := remarkWords[plainWord(g.text(g.title(column)))]
		if !g.isTextColumn(column) && (!named || g.profiles[column].texts == 0) || !named && g.profiles[column].texts < 2 && !isBlank(g.title(column)) {
			break
		}
		if g.columns = g.columns[:last]; g.nameColumns == nil && g.GridNames == "" && !named && int(g.profiles[column].filled()) == len(g.body) {
			g.nameColumns = []int{column}
		} else {
			g.warn("%s has no costs and was left out", g.describeColumn(column))
		}
	}
}

func (g *grid) describeColumn(column int) string {
	if isBlank(g.title(column)) {
		return g.columnPlace(column)
	}
	return g.columnPlace(column) + ", " + phrase.Quote(g.text(g.title(column))) + ","
}

func (g *grid) rowName(row *tableRow) string {
	name := ""
	for _, column := range g.nameColumns {
		if part := g.text(g.at(row, column)); name == "" || part == "" {
			name += part
		} else {
			name += " " + part
		}
	}
	return name
}

// convert makes the matrix, in the cells' own memory where it can.
func (g *grid) convert() {
	costs := g.newCostReader(g.body, g.columns)
	g.dropTotals(costs)
	rows, columns := len(g.body), len(g.columns)
	if g.failed() || !g.fitsSparse(int64(rows), int64(columns), 0) || !g.fitsDense(int64(rows), int64(columns)) {
		return
	}
	if g.setNames(); g.failed() {
		return
	}
	g.warnOfGaps()
	rowSide, columnSide := g.bothSides()
	g.warnOfStrays(rowSide, costs)
	g.warnOfStrays(columnSide, costs)

	// Messages quote cells, so every cell is checked before any is overwritten.
	inPlace, plain := true, make([]bool, rows)
	for k := range g.body {
		row := &g.body[k]
		inPlace = inPlace && (k+1)*columns <= row.start+int(row.width) && k*columns <= row.start
		if plain[k] = g.isPlain(row, g.columns); plain[k] && costs.bare.found() {
			continue
		}
		for _, column := range g.columns {
			if costs.isRoutine(g.at(row, column)) {
				continue
			}
			if costs.cost(row, column); g.failed() {
				return
			}
		}
	}
	costs.finishJob()
	matrix := g.cells[:0]
	if !inPlace {
		matrix = make([]float64, 0, rows*columns)
	}
	blank := forbidden
	if g.Blank == "zero" {
		blank = 0
	}
	// The titles are quoted last of all, so the top of the table is kept.
	titles := slices.Clone(g.cells[:g.body[0].start])
	for k := range g.body {
		if plain[k] {
			matrix = append(matrix, g.cellsOf(&g.body[k])[g.columns[0]:][:columns]...)
			continue
		}
		for _, column := range g.columns {
			x := g.at(&g.body[k], column)
			switch {
			case !math.IsNaN(x):
			case isBlank(x):
				x = blank
			case g.class(x) == spelling.Mark:
				x = forbidden
			default:
				x, _ = costs.number(x)
			}
			matrix = append(matrix, x)
		}
	}
	g.cells = titles
	g.job.Matrix = problem.Matrix{Rows: rows, Columns: columns, Cells: matrix}
}
