package format

import (
	"cmp"
	"fmt"
	"math"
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
		t.warn("%s that are not entries were left out in all", Plural(dropped, "row"))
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
		t.addEntry(rowIndex[k], columnIndex[k], costs.cost(row, l.cost))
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

// longSide lists the names of one side in order of first mention, or by size if all are numbers,
// and gives each entry's index among them.
func (t *table) longSide(entries []tableRow, column int, side string) (names []string, indices []int32) {
	byCell, byName := map[uint64]int32{}, map[string]int32{}
	indices = make([]int32, len(entries))
	for k := range entries {
		cell := t.at(&entries[k], column)
		index, seen := byCell[math.Float64bits(cell)]
		if !seen {
			name := t.text(cell)
			if name == "" {
				t.failIn(t.cellPlace(&entries[k], column), "the entry has no %s", side)
			}
			if index, seen = byName[name]; !seen {
				index, names = int32(len(names)), append(names, name)
				byName[name] = index
			}
			byCell[math.Float64bits(cell)] = index
		}
		indices[k] = index
	}

	similar, warned := map[string]string{}, false
	var numbers []float64
	for _, name := range names {
		loose := looseName(name)
		if x, verdict := decimal.Parse([]byte(name)); verdict == decimal.Held {
			numbers, loose = append(numbers, x), Cost(x, false)
		}
		if other, seen := similar[loose]; seen && !warned {
			t.warn("%s and %s were read as two %ss", quote(other), quote(name), side)
			warned = true
		}
		similar[loose] = name
	}
	if len(numbers) == len(names) && !slices.IsSorted(numbers) {
		slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(numbers[byName[a]], numbers[byName[b]]) })
		rank := make([]int32, len(names))
		for k, name := range names {
			rank[byName[name]] = int32(k)
		}
		for k, index := range indices {
			indices[k] = rank[index]
		}
	}
	return names, indices
}

// looseName is the same for names that differ only in case, width, spacing or a closing mark.
func looseName(name string) string {
	return strings.TrimRight(strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(name)), "")), ".,;:*!?")
}
