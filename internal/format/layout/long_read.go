package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/table"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// Forecast is the table.Forecaster for a table in this form.
func (f *LongForm) Forecast(top *table.Table) (table.Forecast, bool) {
	return table.Forecast{TopRows: f.firstEntry(top), Keys: [3]int{f.Row, f.Column, f.Problem}}, true
}

func (f *LongForm) firstEntry(t *table.Table) int {
	first, _ := slices.BinarySearchFunc(t.Rows, f.headerLine, func(row table.Row, line int32) int {
		return cmp.Or(cmp.Compare(row.Line, line), -1)
	})
	return first
}

// Read fills in a job for each problem, in order of first mention, and emits all but the last.
func (f *LongForm) Read(t *table.Table) {
	if rows, problems := f.problems(t); !t.Draft.Failed() {
		f.readProblems(t, rows, problems)
	}
}

// problems returns the rows that are entries, and the same parted by problem.
func (f *LongForm) problems(t *table.Table) (rows []table.Row, problems [][]table.Row) {
	d := t.Draft
	rows = t.Rows[f.firstEntry(t):]
	for _, column := range []int{f.Row, f.Column} {
		rows = table.DropIgnored(d, rows, func(row table.Row) string { return t.TextAt(&row, column) })
	}
	rows = f.dropRemarks(t, rows)
	if len(rows) == 0 {
		d.Fail("no costs were found")
	}
	if f.Problem >= 0 { // among many problems, most may lack a name to be ignored
		return rows, f.groupByProblem(t, rows)
	}
	table.WarnOfUnfound(d)
	return rows, [][]table.Row{rows}
}

// dropRemarks removes units, footnotes, totals and repeats of the header. It reuses rows' memory.
func (f *LongForm) dropRemarks(t *table.Table, rows []table.Row) []table.Row {
	d, totals := t.Draft, totalWords(t)
	namesTotal := func(cell table.Cell) bool {
		index, isWord := table.WordIndex(cell)
		return isWord && totals[index]
	}
	var dropped []table.Row
	kept := 0
	for k := range rows {
		row := &rows[k]
		rowName, columnName := t.At(row, f.Row), t.At(row, f.Column)
		lacksName := table.IsBlank(rowName) || table.IsBlank(columnName)
		total := d.Options.Totals != "keep" &&
			(namesTotal(rowName) || namesTotal(columnName) || lacksName && lexicon.IsTotal(t.FirstText(row)))
		switch {
		case k == 0 && f.headerLine == 0 && table.IsBlank(rowName) && table.IsBlank(columnName) &&
			t.At(row, f.Cost) == 0: // pandas's header for a stacked frame
		case total && !lacksName && d.Options.Totals == "":
			d.FailIn(t.RowPlace(row),
				"%s looks like a total: say {totals drop} to leave it out, or {totals keep} to read it as a cost",
				t.Excerpt(row))
		case !total && (table.IsPlain(t.At(row, f.Cost)) || t.HasCosts(row) ||
			!lacksName && (k > 0 || !t.IsUnits(row)) && (t.Separator != ' ' || int(row.Width) == t.Widest)):
			if kept < k { // in most tables no row moves
				rows[kept] = *row
			}
			kept++
		case !total || d.Options.Totals != "drop":
			dropped = append(dropped, *row)
		}
	}
	t.OmitRows(dropped, "is not an entry", "that are not entries")
	return rows[:kept]
}

// totalWords says which of a table's words name totals. "Total (Ring Road)" is a place.
func totalWords(t *table.Table) []bool {
	totals := make([]bool, t.Words())
	for index := range totals {
		name := t.Text(table.Word(index))
		totals[index] = lexicon.IsTotal(name) && (!strings.HasSuffix(name, ")") || !lexicon.IsQualifiedTotal(name))
	}
	return totals
}

func (f *LongForm) groupByProblem(t *table.Table, rows []table.Row) (problems [][]table.Row) {
	order := map[uint64]int{}
	for start, end := 0, 0; start < len(rows); start = end {
		name := t.At(&rows[start], f.Problem)
		if table.IsBlank(name) {
			t.Draft.FailIn(t.CellPlace(&rows[start], f.Problem), "the entry does not say which problem it belongs to")
			return nil
		}
		for end < len(rows) && table.Key(t.At(&rows[end], f.Problem)) == table.Key(name) {
			end++
		}
		if k, seen := order[table.Key(name)]; seen {
			problems[k] = append(problems[k], rows[start:end]...)
		} else {
			order[table.Key(name)], problems = len(problems), append(problems, rows[start:end:end])
		}
	}
	return problems
}

func (f *LongForm) readProblems(t *table.Table, rows []table.Row, problems [][]table.Row) {
	d := t.Draft
	remarks, costs, names := d.Remarks.Shared(), t.Costs(rows, []int{f.Cost}), newLister(t)
	for k := 0; k < len(problems) && !d.Stopped(); k++ {
		if k > 0 {
			d.Emit(t.Suffix)
		}
		d.Begin(0)
		d.Remarks = remarks
		if id := t.TextAt(&problems[k][0], f.Problem); len(id) <= model.MaxIDBytes {
			d.Job.ID = strings.Clone(id)
		} else {
			d.FailIn(t.CellPlace(&problems[k][0], f.Problem), "the problem's name is longer than %d bytes", model.MaxIDBytes)
		}
		d.CheckEntries(int64(len(problems[k])))
		if !d.Failed() {
			f.readMatrix(t, problems[k], costs, names)
		}
		costs.FinishJob()
	}
}

func (f *LongForm) readMatrix(t *table.Table, rows []table.Row, costs *table.Costs, names *lister) {
	d, j := t.Draft, &t.Draft.Job
	e := d.MakeEntries(len(rows))
	j.RowNames, j.ColumnNames = names.list(rows, f.Row, "row", e.Rows), names.list(rows, f.Column, "column", e.Columns)
	usual := rows[0].Width
	for k := 0; k < len(rows) && !d.Failed(); k++ {
		row := &rows[k]
		if shorter := int(min(row.Width, usual)); row.Width != usual && t.IsText() &&
			int(t.Profile(row).Last) >= shorter && f.Cost < shorter {
			if f.Cost == shorter-1 || d.Options.Fields != nil {
				t.FailWidth(row, &rows[0])
			}
		}
		e.Costs[k] = costs.Cost(row, f.Cost)
	}
	if f.Problem < 0 && d.Loads != nil {
		j.RowNames, j.ColumnNames = withListed(d, problem.RowSide), withListed(d, problem.ColumnSide)
	}
	d.SetEntries(e, func(row, column int) string { return f.describePair(t, rows, j.RowNames[row], j.ColumnNames[column]) })
}

// withListed returns a side's names, and after them those that only a table of loads has.
func withListed(d *draft.Draft, side problem.Side) []string {
	names := d.Job.NamesOf(side)
	listed, source, _ := d.Listed(side, &d.Job.Names)
	met := make(map[string]bool, len(names))
	for _, name := range names {
		met[roster.Fold(name)] = true
	}
	listed = slices.DeleteFunc(listed, func(name string) bool { return met[roster.Fold(name)] })
	if len(listed) > 0 {
		d.Warn("%s lists %s that no entry has: %s", source, side, draft.QuotedList(listed, 5))
	}
	return append(names, listed...)
}

func (f *LongForm) describePair(t *table.Table, rows []table.Row, rowName, columnName string) string {
	var places []string
	for k := 0; k < len(rows) && len(places) < 2; k++ {
		if entry := &rows[k]; t.TextAt(entry, f.Row) == rowName && t.TextAt(entry, f.Column) == columnName {
			places = append(places, t.RowPlace(entry))
		}
	}
	return fmt.Sprintf("the pair of %s and %s (%s)",
		phrase.Quote(rowName), phrase.Quote(columnName), strings.Join(places, " and "))
}
