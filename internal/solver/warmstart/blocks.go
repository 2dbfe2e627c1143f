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

// Forbidden cells or big-M costs can cut a square matrix into blocks that no full assignment crosses (Dulmage and
// Mendelsohn, 1958), as when each task must follow its worker's arrival. Bids and paths then waste time on the
// allowed cells between blocks, and solving each block alone is 3 to 7 times as fast.
//
// Given any full assignment, draw an arc from each row to the holder of each of its allowed columns. The blocks are
// the strongly connected components of that graph. Kosaraju's algorithm finds them in O(n²/64).

// A block may have at most rows / blockShare rows, which bounds the memory of its copy.
const blockShare = 4

// smallBlocks returns the blocks' rows, ordered so that no row has an arc to an earlier block, and leaves a full
// assignment. It returns nil if too few cells are forbidden or big-M for small blocks to be likely, or if a block
// is large.
func smallBlocks(m *relative.Matrix, circle *bottleneck.Circle) (blocks [][]int32) {
	ceiling, forbiddenShare := ordinaryCeiling(m)
	if !m.Square() || forbiddenShare < 0.25 || !circle.AssignableUpTo(ceiling) {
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

// rowsByFinish lists the rows in the postorder of a depth-first search of that graph.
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

// solveBlocks solves each block and records its pairs. It shifts each block's prices, columns down and rows up,
// until no cell from an earlier block's row has a negative reduced cost. It returns false if prices overflowed.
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
