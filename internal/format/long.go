package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"assignq/internal/format/pile"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// longReader makes the matrices of a table in the long form.
type longReader struct {
	*table
	longLayout
	reader *costReader
	sides  *sideLister
	// The draft's own pile of costs may hold the table's cells.
	entryCosts, denseCosts pile.Pile[float64]
}

// readLong emits a job for each problem of a table in the long form, in order of first mention.
// If the table cannot be parted into problems, it returns false and leaves the failed job to the caller.
func (r *reader) readLong(t *table, l longLayout, suffix string) bool {
	t.job.Warnings = slices.Clone(l.jobWarnings)
	rows := t.dropLongRemarks(t.dropIgnoredEntries(t.rows[t.firstEntry(l):], l), l)
	warnings := t.job.Warnings
	if len(rows) == 0 {
		t.fail("no costs were found")
	}
	problems := t.groupByProblem(rows, l)
	if t.failed() {
		return false
	}
	long := longReader{table: t, longLayout: l, reader: t.newCostReader(rows, []int{l.cost}), sides: t.newSideLister()}
	for _, entries := range problems {
		r.begin(0)
		r.job.Warnings, r.notes = slices.Clone(warnings), append(r.notes, l.jobNotes...)
		if id := t.text(t.at(&entries[0], l.problem)); len(id) > model.MaxIDBytes {
			t.failIn(t.cellPlace(&entries[0], l.problem), "the problem's name is longer than %d bytes", model.MaxIDBytes)
		} else {
			r.job.ID = id
		}
		long.matrix(entries)
		if long.reader.finishJob(); !r.emit(suffix) {
			break
		}
	}
	return true
}

func (t *table) firstEntry(l longLayout) int {
	first, _ := slices.BinarySearchFunc(t.rows, l.headerLine, func(row tableRow, line int32) int { return cmp.Or(cmp.Compare(row.line, line), -1) })
	return first
}

// dropLongRemarks removes units, footnotes, totals and repeats of the header. It reuses rows' memory.
func (t *table) dropLongRemarks(rows []tableRow, l longLayout) []tableRow {
	totals := make([]bool, len(t.words))
	for k := range t.words {
		totals[k] = isTotal(t.words[k].text)
	}
	namesTotal := func(cell float64) bool {
		bits := math.Float64bits(cell)
		return bits&^payloadMask == wordBits && totals[bits&payloadMask]
	}
	kept, dropped := rows[:0], 0
	for k := range rows {
		row := &rows[k]
		rowName, columnName := t.at(row, l.row), t.at(row, l.column)
		lacksName := isBlank(rowName) || isBlank(columnName)
		total := t.Totals != "keep" && (namesTotal(rowName) || namesTotal(columnName) || lacksName && isTotal(t.firstText(row)))
		switch {
		case k == 0 && l.headerLine == 0 && isBlank(rowName) && isBlank(columnName) && t.text(t.at(row, l.cost)) == "0": // pandas's header for a stacked frame
		case total && !lacksName && t.Totals == "":
			t.failIn(t.rowPlace(row), "%s looks like a total: say --totals drop to leave it out, or --totals keep to read it as a cost", t.excerpt(row))
		case !total && (!math.IsNaN(t.at(row, l.cost)) || t.hasCosts(row) || !lacksName && (k > 0 || !t.isUnits(row)) && (t.separator != ' ' || int(row.width) == t.widest)):
			kept = append(kept, *row)
		case total && t.Totals == "drop":
		default:
			if dropped++; dropped <= 3 {
				t.warn("%s, %s, is not an entry and was left out", t.rowPlace(row), t.excerpt(row))
			}
		}
	}
	if dropped > 3 {
		t.warn("%s that are not entries were left out in all", phrase.Plural(dropped, "row"))
	}
	return kept
}

func (t *table) groupByProblem(rows []tableRow, l longLayout) [][]tableRow {
	if l.problem < 0 {
		return [][]tableRow{rows}
	}
	order := make(map[string]int, min(len(t.words), len(rows)))
	var problems [][]tableRow
	for start, end := 0, 0; start < len(rows); start = end {
		cell := t.at(&rows[start], l.problem)
		name := t.text(cell)
		if name == "" {
			t.failIn(t.cellPlace(&rows[start], l.problem), "the entry does not say which problem it belongs to")
			return nil
		}
		for end < len(rows) && math.Float64bits(t.at(&rows[end], l.problem)) == math.Float64bits(cell) {
			end++
		}
		if k, seen := order[name]; seen {
			problems[k] = append(problems[k], rows[start:end]...)
		} else {
			order[name] = len(problems)
			problems = append(problems, rows[start:end:end])
		}
	}
	return problems
}

func (l *longReader) matrix(rows []tableRow) {
	n := len(rows)
	if !l.fitsSparse(0, 0, int64(n)) {
		return
	}
	e := entries{l.entryRows.Make(n), l.entryColumns.Make(n), l.entryCosts.Make(n)}
	rowNames, columnNames := l.sides.list(rows, l.row, "row", e.rows), l.sides.list(rows, l.column, "column", e.columns)
	usual, allowed := rows[0].width, int64(0)
	for k := 0; k < n && !l.failed(); k++ {
		row := &rows[k]
		if row.width != usual && !l.isSheet() && int(l.profile(row).last) >= int(min(row.width, usual)) && l.cost == int(min(row.width, usual))-1 {
			l.failWidth(row, &rows[0])
		}
		x := l.at(row, l.cost)
		if !l.reader.isRoutine(x) {
			x = l.reader.cost(row, l.cost)
		}
		if e.costs[k] = x; x != forbidden {
			allowed++
		}
	}
	if !l.fitsSparse(int64(len(rowNames)), int64(len(columnNames)), 0) {
		return
	}
	l.job.RowNames, l.job.ColumnNames = rowNames, columnNames
	pair := func(row, column int) string { return l.describePair(rows, rowNames[row], columnNames[column]) }
	if cells := int64(len(rowNames)) * int64(len(columnNames)); 2*allowed >= cells && cells <= l.Limits.MaxCells {
		l.setDense(e, len(rowNames), len(columnNames), pair)
	} else {
		l.setSparse(e, len(rowNames), len(columnNames), pair)
	}
}

func (l *longReader) describePair(rows []tableRow, rowName, columnName string) string {
	var places []string
	for k := 0; k < len(rows) && len(places) < 2; k++ {
		if entry := &rows[k]; l.text(l.at(entry, l.row)) == rowName && l.text(l.at(entry, l.column)) == columnName {
			places = append(places, l.rowPlace(entry))
		}
	}
	return fmt.Sprintf("the pair of %s and %s (%s)", phrase.Quote(rowName), phrase.Quote(columnName), strings.Join(places, " and "))
}

func (l *longReader) setDense(e entries, rows, columns int, pair func(row, column int) string) {
	costs := l.denseCosts.Make(rows * columns)
	for k := range costs {
		costs[k] = blankCell
	}
	for k, x := range e.costs {
		row, column := int(e.rows[k]), int(e.columns[k])
		if !isBlank(costs[row*columns+column]) {
			l.fail("%s is given twice", pair(row, column))
			return
		}
		costs[row*columns+column] = x
	}
	for k := 0; k < len(costs) && len(e.costs) < len(costs); k++ {
		if isBlank(costs[k]) {
			costs[k] = forbidden
		}
	}
	l.job.Matrix = problem.Matrix{Rows: rows, Columns: columns, Cells: costs}
}
