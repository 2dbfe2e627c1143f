package warmstart

import (
	"assignq/internal/problem"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// A large sparse matrix that needs global updates is usually geographic: rows reach their neighbours, and price
// changes must travel far. Its lines come in no useful order, so nearly every step misses the cache. The auction
// then goes on in a copy whose neighbours have nearby numbers, in the manner of Cuthill and McKee (1969). Near
// neighbours take 1.6 times as long without it at 100,000 rows, and twice as long at 200,000.

const (
	// renumberedRows is the size from which the prices no longer fit in a fast cache.
	renumberedRows = 1 << 15
	// patchRows is how many neighbouring rows are numbered together.
	patchRows = 256
)

// renumbered is such a copy. Its rows' cells are not in the order of their columns.
type renumbered struct {
	relative.Matrix
	original *relative.Matrix
	// rows and columns give each line's original number.
	rows, columns []int32
}

// renumber copies a matrix of short rows, with its prices and its pairs other than the dummy row's.
func renumber(m *relative.Matrix) *renumbered {
	r := &renumbered{original: m, rows: rowsByPatches(m)}
	source := m.ShortRows()
	cells := &problem.Matrix{Rows: m.Rows, Columns: m.Columns, RowStart: make([]int32, 1, m.Rows+1)}
	work.Resize(&cells.Cells, len(source.Cells))
	work.Resize(&cells.ColumnIndex, len(source.Cells))
	newColumn := make([]int32, m.Columns)
	work.Fill(newColumn, none)
	number := func(column int32) {
		if newColumn[column] == none {
			newColumn[column], r.columns = int32(len(r.columns)), append(r.columns, column)
		}
	}
	for _, row := range r.rows {
		if column := m.ColumnOf[row]; column != none {
			number(column)
		}
	}
	for column := range int32(m.Columns) {
		number(column)
	}

	pairs, at := new(matching.Matching), 0
	pairs.Reset(m.Rows, m.Columns)
	for newRow, row := range r.rows {
		listed := source.Row(int(row), nil)
		for k, column := range listed.Columns {
			cells.ColumnIndex[at], cells.Cells[at] = newColumn[column], listed.Cells[k]
			at++
		}
		cells.RowStart = append(cells.RowStart, int32(at))
		if column := m.ColumnOf[row]; column != none {
			pairs.Pair(int32(newRow), newColumn[column])
		}
		m.Meter.Spend(256)
	}
	v := new(view.View)
	v.Open(m.Meter, cells, 1)
	r.Open(m.Meter, v, pairs)
	r.MakeShortlists()
	for k, column := range r.columns {
		r.ColumnPrices[k] = m.ColumnPrices[column]
	}
	return r
}

// rowsByPatches lists the rows one patch after another. A patch is a breadth-first search from a row to the holders
// of its nearly best columns, and starts where an earlier one stopped.
func rowsByPatches(m *relative.Matrix) []int32 {
	rows, reach := make([]int32, 0, m.Rows), 8*typicalGap(m)
	var unlisted work.Bitset
	var seeds []int32
	unlisted.ResetFull(m.Rows)
	grow := func(seed int32) {
		first := len(rows)
		rows = append(rows, seed)
		unlisted.Remove(seed)
		for k := first; k < len(rows); k++ {
			_, best, _ := m.Cheapest(rows[k], 0)
			columns, costs, _ := m.Shortlist(rows[k])
			for place, column := range columns {
				holder := m.RowOf[column]
				switch {
				case holder == none || holder == m.SpareRow() || !unlisted.Has(holder) ||
					costs[place]-m.ColumnPrices[column] > best+reach:
				case len(rows)-first < patchRows:
					rows = append(rows, holder)
					unlisted.Remove(holder)
				default:
					seeds = append(seeds, holder)
				}
			}
		}
	}
	for root := range int32(m.Rows) {
		seeds = append(seeds[:0], root)
		for k := 0; k < len(seeds); k++ {
			if unlisted.Has(seeds[k]) {
				grow(seeds[k])
			}
		}
	}
	return rows
}

// restore gives the original the copy's prices and pairs.
func (r *renumbered) restore() {
	m := r.original
	m.Clear()
	for k, column := range r.columns {
		m.ColumnPrices[column] = r.ColumnPrices[k]
	}
	for k, column := range r.ColumnOf {
		if column != none {
			m.Pair(r.rows[k], r.columns[column])
		}
	}
}
