package draft

import (
	"math"
	"slices"
	"sort"

	"assignq/internal/problem"
	"assignq/internal/scratch"
)

// Entries are the cells of a matrix in any order.
type Entries struct {
	Rows, Columns []int32
	Costs         []float64
}

// PairNamer describes a cell in the source's own terms, for when one is given twice.
type PairNamer func(row, column int) string

type entryPiles struct {
	rows, columns scratch.Pile[int32]
	costs, dense  scratch.Pile[float64]
	rowStart      []int32
}

func (p *entryPiles) reset() {
	p.rows.Reset()
	p.columns.Reset()
	p.costs.Reset()
}

// AddEntry adds one entry, within the limit on their number.
func (d *Draft) AddEntry(row, column int32, cost float64) {
	d.CheckEntries(int64(d.entries.rows.Len()) + 1)
	if !d.Failed() {
		d.entries.rows.Add(row)
		d.entries.columns.Add(column)
		d.entries.costs.Add(cost)
	}
}

// TakeEntries returns the entries added.
func (d *Draft) TakeEntries() Entries {
	return Entries{Take(d, &d.entries.rows), Take(d, &d.entries.columns), Take(d, &d.entries.costs)}
}

// MakeEntries returns room for a known number of entries.
func (d *Draft) MakeEntries(n int) Entries {
	return Entries{d.entries.rows.Make(n), d.entries.columns.Make(n), d.entries.costs.Make(n)}
}

// TakeSparse makes the job's matrix of the entries added, which must all lie within it.
func (d *Draft) TakeSparse(rows, columns int, pair PairNamer) {
	d.CheckLines(int64(rows), int64(columns))
	d.SetSparse(d.TakeEntries(), rows, columns, pair)
}

// SetEntries makes a matrix for the job's names: dense if half its pairs are allowed, and otherwise sparse.
func (d *Draft) SetEntries(e Entries, pair PairNamer) {
	rows, columns := len(d.Job.RowNames), len(d.Job.ColumnNames)
	d.CheckLines(int64(rows), int64(columns))
	var allowed int64
	for _, cost := range e.Costs {
		if cost != problem.Forbidden {
			allowed++
		}
	}
	switch cells := int64(rows) * int64(columns); {
	case d.Failed():
	case 2*allowed >= cells && cells <= d.Options.Limits.MaxCells:
		d.setDense(e, rows, columns, pair)
	default:
		d.SetSparse(e, rows, columns, pair)
	}
}

func (d *Draft) setDense(e Entries, rows, columns int, pair PairNamer) {
	cells := d.entries.dense.Make(rows * columns)
	for k := range cells {
		cells[k] = math.NaN()
	}
	for k, cost := range e.Costs {
		row, column := int(e.Rows[k]), int(e.Columns[k])
		if !math.IsNaN(cells[row*columns+column]) {
			d.Fail("%s is given twice", pair(row, column))
			return
		}
		cells[row*columns+column] = cost
	}
	for k, cost := range cells {
		if math.IsNaN(cost) {
			cells[k] = problem.Forbidden
		}
	}
	d.Job.Matrix = problem.Matrix{Rows: rows, Columns: columns, Cells: cells}
}

// SetSparse makes the job's matrix in the entries' own memory.
func (d *Draft) SetSparse(e Entries, rows, columns int, pair PairNamer) {
	if d.Failed() {
		return
	}
	start := slices.Grow(d.entries.rowStart[:0], rows+1)[:rows+1]
	clear(start)
	d.entries.rowStart = start
	for _, row := range e.Rows {
		start[row+1]++
	}
	for row := range rows {
		start[row+1] += start[row]
	}
	if !slices.IsSorted(e.Rows) {
		(*byColumn)(&e).groupByRow(start)
	}

	kept := int32(0)
	for row := range rows {
		from, to := start[row], start[row+1]
		if !slices.IsSorted(e.Columns[from:to]) {
			sort.Sort(&byColumn{e.Rows[from:to], e.Columns[from:to], e.Costs[from:to]})
		}
		start[row] = kept
		previous := int32(-1)
		for k := from; k < to; k++ {
			if e.Columns[k] == previous {
				d.Fail("%s is given twice", pair(row, int(previous)))
				return
			}
			previous = e.Columns[k]
			if e.Costs[k] != problem.Forbidden {
				e.Columns[kept], e.Costs[kept] = previous, e.Costs[k]
				kept++
			}
		}
	}
	start[rows] = kept
	d.Job.Matrix = problem.Matrix{Rows: rows, Columns: columns, Cells: e.Costs[:kept], RowStart: start,
		ColumnIndex: e.Columns[:kept]}
}

// byColumn sorts entries.
type byColumn Entries

func (e *byColumn) Len() int           { return len(e.Rows) }
func (e *byColumn) Less(a, b int) bool { return e.Columns[a] < e.Columns[b] }

func (e *byColumn) Swap(a, b int) {
	e.Rows[a], e.Rows[b] = e.Rows[b], e.Rows[a]
	e.Columns[a], e.Columns[b] = e.Columns[b], e.Columns[a]
	e.Costs[a], e.Costs[b] = e.Costs[b], e.Costs[a]
}

// groupByRow is a stable counting sort in place. It overwrites each row with its entry's destination.
func (e *byColumn) groupByRow(start []int32) {
	next := slices.Clone(start)
	for k, row := range e.Rows {
		e.Rows[k] = next[row]
		next[row]++
	}
	for k := range e.Rows {
		for int(e.Rows[k]) != k {
			e.Swap(k, int(e.Rows[k]))
		}
	}
}
