package bottleneck

import (
	"assignq/internal/problem"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// MemoryNeeded returns an upper estimate of the most bytes that a Search holds at once, on any number of
// threads. It goes by the matrix's shape alone, and allows for slices that grow by doubling.
func MemoryNeeded(m *problem.Matrix) int64 {
	cells, lines := int(m.CellCount()), int64(m.Rows+m.Columns)
	lanes := int64(work.MostLanes(m.Rows, cells))
	// The first lane has room for all that a pass may list, and the k-th for a k-th of it.
	rooms := min(lanes, 3)

	// Pairs, minima, deflation, repair and blocking sets, and each lane's line.
	need := 64<<10 + (128+24*lanes)*lines
	// The band with its scratch, and then the cells between the basic and final levels with their hash table.
	need += (16*rooms+48)*int64(bandRoom(cells, m.Sparse())) + (16*rooms+24)*int64(min(cells, countedCells))
	if m.Sparse() {
		// Both sides' lists, and a copy of costs that are restricted.
		return need + (8+4*rooms+24)*int64(cells)
	}
	// Both forms of the covering, and the copy of a small matrix.
	return need + int64(cells) + 16*min(int64(cells), view.CopiedCells)
}
