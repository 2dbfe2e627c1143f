package solver

// MemoryNeeded returns an upper estimate of the most bytes that Solve holds at once, beyond the
// matrix itself, at any number of threads.
func MemoryNeeded(p *Problem) int64 {
	const (
		fixed = 64 << 10
		// Prices, pairs, search state and candidate lists, for a row and for a column of the view.
		perRow, perColumn = 1024, 384
		// A lane's band and the hash table of its costs, with room for slices that grow.
		perBandCell = 64
	)
	cells := int64(len(p.Costs))
	rows, columns := int64(min(p.Rows, p.Columns)), int64(max(p.Rows, p.Columns))
	band := min(cells, max(countedCells, int64(bandRoom(len(p.Costs)))))
	need := fixed + perRow*rows + perColumn*columns + perBandCell*band
	switch {
	case p.Sparse():
		return need + 24*cells
	case p.Rows > p.Columns || cells <= copiedCells:
		need += 8 * cells
	}
	return need + cells/4
}
