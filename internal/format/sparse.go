package format

import (
	"slices"
	"sort"

	"assignq/internal/problem"
)

// addEntry adds one entry of a sparse matrix, within the limit on their number.
func (d *draft) addEntry(row, column int32, cost float64) {
	if int64(d.entryRows.Len()) >= d.Limits.MaxEntries {
		d.fitsSparse(0, 0, d.Limits.MaxEntries+1)
	}
	if !d.failed() {
		d.entryRows.Add(row)
		d.entryColumns.Add(column)
		d.costs.Add(cost)
	}
}

// takeSparse makes the job's matrix of the entries added, which must all lie within it.
// pair describes a cell in the source's own terms, for when one is given twice.
func (d *draft) takeSparse(rows, columns int, pair func(row, column int) string) {
	if !d.fitsSparse(int64(rows), int64(columns), 0) {
		return
	}
	if e := (entries{take(d, &d.entryRows), take(d, &d.entryColumns), take(d, &d.costs)}); !d.failed() {
		d.setSparse(e, rows, columns, pair)
	}
}

// setSparse makes the job's matrix in the entries' own memory.
func (d *draft) setSparse(e entries, rows, columns int, pair func(row, column int) string) {
	start := slices.Grow(d.rowStart[:0], rows+1)[:rows+1]
	clear(start)
	d.rowStart = start
	for _, row := range e.rows {
		start[row+1]++
	}
	for row := range rows {
		start[row+1] += start[row]
	}
	if !slices.IsSorted(e.rows) {
		e.groupByRow(start)
	}

	kept := int32(0)
	for row := range rows {
		from, to := start[row], start[row+1]
		if !slices.IsSorted(e.columns[from:to]) {
			sort.Sort(&entries{e.rows[from:to], e.columns[from:to], e.costs[from:to]})
		}
		start[row] = kept
		previous := int32(-1)
		for k := from; k < to; k++ {
			if e.columns[k] == previous {
				d.fail("%s is given twice", pair(row, int(previous)))
				return
			}
			previous = e.columns[k]
			if e.costs[k] != problem.Forbidden {
				e.columns[kept], e.costs[kept] = previous, e.costs[k]
				kept++
			}
		}
	}
	start[rows] = kept
	d.job.Matrix = problem.Matrix{Rows: rows, Columns: columns, Cells: e.costs[:kept], RowStart: start, ColumnIndex: e.columns[:kept]}
}

// entries sorts by column.
type entries struct {
	rows, columns []int32
	costs         []float64
}

func (e *entries) Len() int           { return len(e.rows) }
func (e *entries) Less(a, b int) bool { return e.columns[a] < e.columns[b] }

func (e *entries) Swap(a, b int) {
	e.rows[a], e.rows[b] = e.rows[b], e.rows[a]
	e.columns[a], e.columns[b] = e.columns[b], e.columns[a]
	e.costs[a], e.costs[b] = e.costs[b], e.costs[a]
}

// groupByRow is a stable counting sort in place. It overwrites each row with its entry's destination.
func (e *entries) groupByRow(start []int32) {
	next := slices.Clone(start)
	for k, row := range e.rows {
		e.rows[k] = next[row]
		next[row]++
	}
	for k := range e.rows {
		for int(e.rows[k]) != k {
			e.Swap(k, int(e.rows[k]))
		}
	}
}
