package points

// Matching: give every row a column through allowed cells, or find rows that block each other.
//
// This is push-relabel with global relabelling (Kaya, Langguth, Manne and Uçar 2013) on a graph that is never
// listed. A column's label is at most the number of pairs to be moved if a row takes it. Labels are the
// tree's prices, so one search finds a row's lowest neighbour. Relabelling is a breadth-first search that takes
// each row out of its tree once found (Efrat, Itai and Katz 2001), so it makes one search a line, however many
// cells are allowed. Unlike the sources, it stops at the first blocked row, not at a largest matching.
//
// There are O(n²) pushes at worst, and some tens a row in practice.

import (
	"math"
	"slices"

	"assignq/internal/problem/space"
)

// matching is some allowed pairs, no two on one line.
type matching struct {
	columnOf, rowOf []int32
	free            []int32
}

func newMatching(in *instance, columnOf []int32) *matching {
	m := &matching{columnOf: slices.Clone(columnOf), rowOf: inverse(columnOf, in.columns)}
	for row, column := range columnOf {
		if column == none {
			m.free = append(m.free, int32(row))
		}
	}
	return m
}

// nextFree takes the row that has been free the longest off the list.
func (m *matching) nextFree() (row int32) {
	row, m.free = m.free[0], m.free[1:]
	return row
}

// oust frees a row. Its column is the caller's to give.
func (m *matching) oust(row int32) { m.columnOf[row], m.free = none, append(m.free, row) }

func unmatched(in *instance) []int32 { return slices.Repeat([]int32{none}, in.rows) }

// blockage is a set of rows that violates Hall's condition: their allowed cells all lie in the columns of their own
// pairs, and some of them have no pair.
type blockage struct {
	holds []bool
	// short is how many more columns the set needs.
	short int
}

func (b *blockage) members() (rows []int32) {
	for row, held := range b.holds {
		if held {
			rows = append(rows, int32(row))
		}
	}
	return rows
}

// relabelsPerSweep is how often the labels are set afresh for each push of every row.
const relabelsPerSweep = 4

// complete gives every row a column and returns nil, or else returns a blockage.
func (m *matching) complete(in *instance) *blockage {
	labels := make([]float64, in.columns)
	columns := in.pricer(columnSide, 0, unpriced)
	if len(m.free) == in.rows {
		// With no pair yet, every label is 0. Not searching for them is 3 times faster in 8 dimensions.
		m.push(columns)
	}
	for len(m.free) > 0 {
		if blocked := m.relabel(in, labels); blocked != nil {
			return blocked
		}
		columns.Reprice(func(column int) float64 { return -labels[column] })
		m.push(columns)
	}
	return nil
}

// push has free rows take their lowest columns, in turn, until the labels are likely to be stale.
func (m *matching) push(columns pricer) {
	in := columns.in
	for budget := len(m.free) + in.rows/relabelsPerSweep; budget > 0 && len(m.free) > 0; budget-- {
		in.meter.Spend(in.effort(1))
		row := m.nextFree()
		column, label := columns.best(row, math.Inf(1), 0)
		if column == none {
			m.oust(row)
			return
		}
		if ousted := m.rowOf[column]; ousted != none {
			m.oust(ousted)
		}
		m.columnOf[row], m.rowOf[column] = column, row
		columns.Lower(column, -(label + 1))
	}
}

// relabel searches back from the free columns until it has met every free row, and labels the columns by
// their depth. The rows that it cannot meet are a blockage.
func (m *matching) relabel(in *instance, labels []float64) *blockage {
	queue, unmet := make([]int32, 0, in.columns), len(m.free)
	for column, row := range m.rowOf {
		if labels[column] = math.Inf(1); row == none {
			labels[column], queue = 0, append(queue, int32(column))
		}
	}
	rows, depth := in.pricer(rowSide, 0, unpriced), 0.0
	meet := func(row int32, _, _ float64) float64 {
		rows.Lower(row, space.Absent)
		if column := m.columnOf[row]; column == none {
			unmet--
		} else {
			labels[column], queue = depth, append(queue, column)
		}
		return 0
	}
	for next := 0; next < len(queue) && unmet > 0; next++ {
		in.meter.Spend(in.effort(1))
		depth = labels[queue[next]] + 1
		rows.search(queue[next], 0, meet)
	}
	if unmet == 0 {
		for column, label := range labels {
			labels[column] = min(label, depth)
		}
		return nil
	}
	blocked := &blockage{holds: make([]bool, in.rows), short: unmet}
	for row, price := range rows.Prices() {
		blocked.holds[row] = price != space.Absent
	}
	return blocked
}
