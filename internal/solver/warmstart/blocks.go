package warmstart

import (
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/bottleneck"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/work"
)

// Forbidden cells or stand-ins can cut a square matrix into blocks that no full assignment crosses (Dulmage and
// Mendelsohn, 1958), as when each task must follow its worker's arrival. The allowed cells between blocks then
// lure every bid and path in vain, and solving each block alone is 3 to 7 times as fast.
//
// The blocks are the strong components of the alternating graph. Kosaraju's search finds them in O(n²/64).

// blockShare bounds a block's height, as one in so many rows, and so the memory of its copy.
const blockShare = 4

// smallBlocks returns the blocks' rows, such that no row reaches an earlier block, and leaves a full assignment.
// It returns nil if a dense matrix seems too open to have small blocks, or has a large one.
func smallBlocks(m *relative.Matrix, circle *bottleneck.Circle) (blocks [][]int32) {
	ceiling, closedShare := ordinaryCeiling(m)
	if !m.Square() || closedShare < 0.25 || !circle.AssignableUpTo(ceiling) {
		return nil
	}
	graph, dense := circle.Graph.(*matching.Bits)
	if !dense {
		return nil
	}
	graph.Index(problem.ColumnSide)
	var unvisited work.Bitset
	unvisited.ResetFull(m.Rows)
	for _, root := range slices.Backward(rowsByFinish(m, graph)) {
		if !unvisited.Has(root) {
			continue
		}
		unvisited.Remove(root)
		rows := []int32{root}
		for k := 0; k < len(rows); k++ {
			rows = graph.AppendAmong(rows, problem.ColumnSide, []int32{m.ColumnOf[rows[k]]}, unvisited)
			if len(rows) > m.Rows/blockShare {
				return nil
			}
		}
		blocks = append(blocks, rows)
	}
	return blocks
}

// rowsByFinish lists the rows as a depth-first search along alternating paths is done with them.
func rowsByFinish(m *relative.Matrix, graph *matching.Bits) (finished []int32) {
	type visit struct{ row, cursor int32 }
	var path []visit
	var unvisited work.Bitset
	unvisited.ResetFull(m.Columns)
	enter := func(column int32) {
		unvisited.Remove(column)
		path = append(path, visit{row: m.RowOf[column]})
	}
	for root := range int32(m.Columns) {
		if unvisited.Has(root) {
			enter(root)
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			top.cursor = graph.Next(problem.RowSide, top.row, top.cursor, unvisited)
			if top.cursor != none {
				enter(top.cursor)
			} else {
				finished, path = append(finished, top.row), path[:len(path)-1]
			}
			m.Meter.Spend(16 + len(unvisited))
		}
	}
	return finished
}

// solveBlocks records each block's best pairs, and its prices, lowered until no row of an earlier block wants one
// of its columns. It returns false if prices overflowed.
func solveBlocks(m *relative.Matrix, blocks [][]int32, solve PartSolver) bool {
	// ceiling is the highest price that the rows so far allow each column.
	ceiling := slices.Repeat([]float64{infinity}, m.Columns)
	var columns []int32
	for _, rows := range blocks {
		for k, row := range rows {
			columns = append(columns[:k], m.ColumnOf[row])
		}
		block, solved := solve(m.Meter, copyPart(m.Meter, m.View, rows, columns))
		if !solved {
			return false
		}
		drop := 0.0
		for k, column := range columns {
			drop = max(drop, block.ColumnPrices[k]-ceiling[column])
		}
		for k, row := range rows {
			m.Link(row, columns[block.ColumnOf[k]])
			m.ColumnPrices[columns[k]], m.RowPrices[row] = block.ColumnPrices[k]-drop, block.RowPrices[k]+drop
			kernel.FoldLeast(ceiling, m.Costs(row), m.RowPrices[row])
			m.Meter.Spend(m.Columns)
		}
	}
	return true
}
