package old

import "slices"

// Forbidden cells can cut a square matrix into blocks that no full assignment crosses, as in a
// triangle, or under the limit of minimax_sum (Dulmage and Mendelsohn, 1958). The allowed cells
// between blocks then lure every bid and path in vain, so each block is solved alone.

// blockShare bounds a block's height, as one in so many rows, and so the memory of its copy.
const blockShare = 4

// mayHaveBlocks reports whether the matrix is dense, square and closed enough, by forbidden cells or
// stand-ins, to have small blocks.
func (e *engine) mayHaveBlocks() bool {
	return !e.sparse() && e.square() && e.paths.neverShare >= 0.25
}

// smallBlocks returns the blocks' rows, or nil if a block is large. No row reaches an earlier block.
// It needs the covering and the pairs that assignable leaves, and is Kosaraju's search.
func (e *engine) smallBlocks() (blocks [][]int32) {
	finished := e.rowsByFinish()
	unvisited, rows := e.repairer.unvisited.resetFull(e.rows), make([]int32, 0, e.rows)
	for _, root := range slices.Backward(finished) {
		if !unvisited.has(root) {
			continue
		}
		first := len(rows)
		unvisited.remove(root)
		rows = append(rows, root)
		for k := first; k < len(rows); k++ {
			column := e.mate[RowSide][rows[k]]
			for row, cursor := e.covering.next(ColumnSide, column, 0, unvisited); row != none; {
				unvisited.remove(row)
				rows = append(rows, row)
				row, cursor = e.covering.next(ColumnSide, column, cursor, unvisited)
			}
			if e.spend(16 + len(unvisited)); len(rows)-first > e.rows/blockShare {
				return nil
			}
		}
		blocks = append(blocks, rows[first:])
	}
	return blocks
}

// rowsByFinish lists the rows as a depth-first search along alternating paths is done with them.
func (e *engine) rowsByFinish() []int32 {
	finished, path := make([]int32, 0, e.rows), e.repairer.path[:0]
	unvisited := e.repairer.unvisited.resetFull(e.columns)
	enter := func(column int32) {
		unvisited.remove(column)
		path = append(path, pathStep{row: e.mate[ColumnSide][column]})
	}
	for root := range int32(e.columns) {
		if unvisited.has(root) {
			enter(root)
		}
		for len(path) > 0 {
			top, column := &path[len(path)-1], int32(0)
			if column, top.cursor = e.covering.next(RowSide, top.row, top.cursor, unvisited); column != none {
				enter(column)
			} else {
				finished, path = append(finished, top.row), path[:len(path)-1]
			}
			e.spend(16 + len(unvisited))
		}
	}
	return finished
}

// solveBlocks records each block's best pairs, and its prices, lowered until no row of an earlier
// block wants one of its columns. It returns false if prices overflowed.
func (e *engine) solveBlocks(blocks [][]int32) bool {
	small, part := new(engine), &Problem{Objective: MinSum}
	var columns []int32
	// ceiling is the highest price that the rows so far allow each column.
	ceiling := resize(&e.paths.openPrice, e.columns)
	fill(ceiling, infinity)
	for _, rows := range blocks {
		for k, row := range rows {
			columns = append(columns[:k], e.mate[RowSide][row])
		}
		e.copyCells(&part.Matrix, rows, columns)
		if small.begin(e.ctx, part, Options{}); !small.minimiseSum(true) {
			return false
		}
		drop := 0.0
		for k, column := range columns {
			drop = max(drop, small.price[k]-ceiling[column])
		}
		for k, row := range rows {
			e.pair(row, columns[small.mate[RowSide][k]])
			e.price[columns[k]], e.rowPrice[row] = small.price[k]-drop, small.rowPrice[k]+drop
			foldLeast(ceiling, e.denseRow(int(row), &e.lanes[0].row), e.rowPrice[row])
			e.spend(e.columns)
		}
	}
	return true
}

// copyCells makes m the dense matrix of some rows and columns.
func (e *engine) copyCells(m *Matrix, rows, columns []int32) {
	m.Rows, m.Columns = len(rows), len(columns)
	resize(&m.Cells, len(rows)*len(columns))
	for k, row := range rows {
		costs, copied := e.costs[int(row)*e.columns:], m.Cells[k*len(columns):][:len(columns)]
		for k, j := range columns {
			copied[k] = costs[j]
		}
		convert(copied, copied, e.factor, e.limit)
		e.spend(8 * len(columns))
	}
}
