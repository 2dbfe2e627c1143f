package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"assignq/internal/format/decimal"
	"assignq/internal/model"
	"assignq/internal/solver"
)

// readLong emits a job for each problem of a table in the long form, in order of first mention.
func (r *reader) readLong(t *table, l longLayout, suffix string) {
	// The entries of each job go through the pile that the cells came from.
	t.costs.Top = nil
	first, _ := slices.BinarySearchFunc(t.rows, l.headerLine+1, func(row tableRow, line int32) int { return cmp.Compare(row.line, line) })
	t.job.Warnings = slices.Clone(l.jobWarnings)
	rows := t.dropLongRemarks(t.rows[first:], l)
	warnings := t.job.Warnings
	if len(rows) == 0 {
		t.fail("no costs were found")
	}
	problems := t.groupByProblem(rows, l)
	if t.failed() {
		r.emit(suffix)
		return
	}
	costs := t.newCostReader(rows, []int{l.cost})
	for _, entries := range problems {
		r.begin(0)
		r.job.Warnings, r.notes = slices.Clone(warnings), append(r.notes, l.jobNotes...)
		if id := t.text(t.at(&entries[0], l.problem)); len(id) > model.MaxIDBytes {
			t.failIn(t.cellPlace(&entries[0], l.problem), "the problem's name is longer than %d bytes", model.MaxIDBytes)
		} else {
			r.job.ID = id
		}
		t.longMatrix(entries, l, costs)
		if costs.finishJob(); !r.emit(suffix) {
			return
		}
	}
}

// dropLongRemarks removes units, footnotes, totals and repeats of the header. It reuses rows' memory.
func (t *table) dropLongRemarks(rows []tableRow, l longLayout) []tableRow {
	kept, dropped := rows[:0], 0
	for k := range rows {
		row := &rows[k]
		rowName, columnName := t.text(t.at(row, l.row)), t.text(t.at(row, l.column))
		lacksName := rowName == "" || columnName == ""
		total := t.Totals != "keep" && (isTotal(rowName) || isTotal(columnName) || lacksName && isTotal(t.firstText(row)))
		switch {
		case k == 0 && l.headerLine == 0 && rowName+columnName == "" && t.text(t.at(row, l.cost)) == "0": // pandas's header for a stacked frame
		case total && !lacksName && t.Totals == "":
			t.failIn(t.rowPlace(row), "%s looks like a total: say --totals drop to leave it out, or --totals keep to read it as a cost", t.excerpt(row))
		case !total && (t.hasCosts(row) || !lacksName && (k > 0 || !t.isUnits(row)) && (t.separator != ' ' || int(row.width) == t.widest)):
			kept = append(kept, *row)
		case total && t.Totals == "drop":
		default:
			if dropped++; dropped <= 3 {
				t.warn("%s, %s, is not an entry and was left out", t.rowPlace(row), t.excerpt(row))
			}
		}
	}
	if dropped > 3 {
		t.warn("%s that are not entries were left out in all", plural(dropped, "row"))
	}
	return kept
}

func (t *table) groupByProblem(rows []tableRow, l longLayout) [][]tableRow {
	if l.problem < 0 {
		return [][]tableRow{rows}
	}
	order := map[string]int{}
	var problems [][]tableRow
	for start, end := 0, 0; start < len(rows); start = end {
		name := t.text(t.at(&rows[start], l.problem))
		if name == "" {
			t.failIn(t.cellPlace(&rows[start], l.problem), "the entry does not say which problem it belongs to")
			return nil
		}
		for end < len(rows) && t.text(t.at(&rows[end], l.problem)) == name {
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

func (t *table) longMatrix(entries []tableRow, l longLayout, costs *costReader) {
	rowNames, rowIndex := t.longSide(entries, l.row, "row")
	columnNames, columnIndex := t.longSide(entries, l.column, "column")
	usual := entries[0].width
	for k := 0; k < len(entries) && !t.failed(); k++ {
		row := &entries[k]
		if !t.isSheet() && row.width != usual && int(t.profile(row).last) >= int(min(row.width, usual)) && l.cost == int(min(row.width, usual))-1 {
			t.failWidth(row, &entries[0])
		}
		t.addEntry(rowIndex[t.text(t.at(row, l.row))], columnIndex[t.text(t.at(row, l.column))], costs.cost(row, l.cost))
	}
	if t.failed() {
		return
	}
	t.takeSparse(len(rowNames), len(columnNames), func(row, column int) string {
		var places []string
		for k := range entries {
			if entry := &entries[k]; len(places) < 2 && t.text(t.at(entry, l.row)) == rowNames[row] && t.text(t.at(entry, l.column)) == columnNames[column] {
				places = append(places, t.rowPlace(entry))
			}
		}
		return fmt.Sprintf("the pair of %s and %s (%s)", quote(rowNames[row]), quote(columnNames[column]), strings.Join(places, " and "))
	})
	t.job.RowNames, t.job.ColumnNames = rowNames, columnNames
	if m := &t.job.Matrix; !t.failed() && 2*len(m.Costs) >= m.Rows*m.Columns && int64(m.Rows*m.Columns) <= t.Limits.MaxCells {
		*m = dense(m)
	}
}

func dense(m *solver.Matrix) solver.Matrix {
	costs := slices.Repeat([]float64{forbidden}, m.Rows*m.Columns)
	for row := range m.Rows {
		for k := m.RowStart[row]; k < m.RowStart[row+1]; k++ {
			costs[row*m.Columns+int(m.ColumnIndex[k])] = m.Costs[k]
		}
	}
	return solver.Matrix{Rows: m.Rows, Columns: m.Columns, Costs: costs}
}

// longSide lists the names of one side in order of first mention, or by size if all are numbers.
func (t *table) longSide(entries []tableRow, column int, side string) ([]string, map[string]int32) {
	var names []string
	index, folded := map[string]int32{}, map[string]string{}
	numbers, warned := map[string]float64{}, false
	for k := range entries {
		name := t.text(t.at(&entries[k], column))
		if _, seen := index[name]; seen {
			continue
		}
		if name == "" {
			t.failIn(t.cellPlace(&entries[k], column), "the entry has no %s", side)
		}
		index[name], names = 0, append(names, name)
		plain := looseName(name)
		if x, verdict := decimal.Parse([]byte(name)); verdict == decimal.Held {
			numbers[name], plain = x, Cost(x, false)
		}
		if other, seen := folded[plain]; seen && !warned {
			t.warn("%s and %s were read as two %ss", quote(other), quote(name), side)
			warned = true
		}
		folded[plain] = name
	}
	if len(numbers) == len(names) {
		slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(numbers[a], numbers[b]) })
	}
	for k, name := range names {
		index[name] = int32(k)
	}
	return names, index
}

// looseName is the same for names that differ only in case, width, spacing or a closing mark.
func looseName(name string) string {
	return strings.TrimRight(strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(name)), "")), ".,;:*!?")
}
