package bottleneck

import (
	"assignq/internal/solver/matching"
	"assignq/internal/solver/work"
)

// listDeflation is deflation on a large covering with few uncovered cells, which is held as lists.
//
// Always taking the line of least degree would miss the cache at every step, and need the columns' lists. So a
// forced step is taken as soon as a column's degree falls to 1, but choice steps take the rows in order, each with
// its column of least degree. That is the heuristic of Karp and Sipser (1981), from one side. It takes time linear
// in the uncovered cells, and a band matrix takes twice as long by repair alone.
type listDeflation struct {
	columns []columnCells
	// forced holds columns that have come down to one cell.
	forced []int32
}

// columnCells sums up a column's uncovered cells in the remaining rows.
type columnCells struct {
	degree int32
	// rows is the exclusive or of those rows, and so the row itself when one is left.
	rows int32
}

// deflate starts with no pairs, and reports whether it assigned every row.
func (d *listDeflation) deflate(meter *work.Meter, rows *matching.Adjacency, r *Record) bool {
	d.countColumns(meter, rows, len(r.Mate[columnSide]))
	// Where columns may go unused, none forces a step.
	square := len(r.Mate[rowSide]) == len(r.Mate[columnSide])
	for row := range int32(len(r.Mate[rowSide])) {
		for square && len(d.forced) > 0 {
			column := d.forced[len(d.forced)-1]
			d.forced = d.forced[:len(d.forced)-1]
			if last := d.columns[column]; last.degree == 1 {
				d.columns[column].degree = removed
				d.removeRow(meter, rows, last.rows)
				r.take(last.rows, column, 1)
			}
		}
		if r.Mate[rowSide][row] != none {
			continue
		}
		column, choices := d.removeRow(meter, rows, row)
		if choices == 0 {
			r.Trace(work.DeadEndStep, row, none, 0)
			continue
		}
		d.columns[column].degree = removed
		r.take(row, column, choices)
	}
	return r.Unassigned == 0
}

func (d *listDeflation) countColumns(meter *work.Meter, rows *matching.Adjacency, lines int) {
	columns := work.Resize(&d.columns, lines)
	clear(columns)
	for row := range int32(len(rows.Start) - 1) {
		list := rows.Line(row)
		for _, column := range list {
			c := &columns[column]
			c.degree++
			c.rows ^= row
		}
		meter.Spend(4 + len(list))
	}
	d.forced = d.forced[:0]
	for column, c := range columns {
		if c.degree == 1 {
			d.forced = append(d.forced, int32(column))
		}
	}
}

// removeRow lowers the degrees of a row's columns. It returns the remaining one of least degree, and how many remain.
func (d *listDeflation) removeRow(meter *work.Meter, rows *matching.Adjacency, row int32) (best int32, choices int) {
	list, columns := rows.Line(row), d.columns
	least, gone := ^uint64(0), int32(0)
	for _, column := range list {
		c := &columns[column]
		c.degree--
		c.rows ^= row
		least = min(least, uint64(c.degree)<<32|uint64(column))
		// A removed column's degree starts at MaxInt32 and stays above 2^30, so this counts removed columns.
		gone += c.degree >> 30
		if c.degree == 1 {
			d.forced = append(d.forced, column)
		}
	}
	meter.Spend(8 + 2*len(list))
	return int32(least), len(list) - int(gone)
}
