package old

// MemoryNeeded returns an upper estimate of the most bytes that Solve holds at once, beyond the
// matrix itself, at any number of threads. It allows for slices that grow by doubling.
func MemoryNeeded(p *Problem) int64 {
	const fixed = 64 << 10
	cells := int64(len(p.Cells))
	rows, columns := int64(min(p.Rows, p.Columns)), int64(max(p.Rows, p.Columns))
	lanes := int64(lanesFor(maxLanes, int(rows), int(cells)))

	if !p.Plain() {
		// The constrained search's own state, and a restated matrix, perhaps tall, solved as a plain one.
		plain := Problem{Matrix: p.Matrix, Objective: MinimaxSum}
		if p.Sparse() || p.Rows > p.Columns {
			return MemoryNeeded(&plain) + 512*(rows+columns) + 12*cells
		}
		return MemoryNeeded(&plain) + 512*(rows+columns) + 20*cells
	}

	// Pairs, prices, deflation, repair, the checker, and each lane's row.
	need := fixed + 224*rows + (64+16*lanes)*columns
	if p.Objective.Bottleneck() {
		// The costs between the basic and final levels, and their hash table.
		need += 24*min(cells, lanes*countedCells) + min(32*cells, 1<<20)
	}
	if p.Objective != Minimax && p.Objective != Maximin {
		// The path search, the auction, the duals and exact prices, and then the candidate lists.
		need += 128*rows + 384*columns + min(16*candidateRoom*rows, 8*cells)
		if p.Sparse() && rows >= auctionRows {
			// The auction's search for distances, with its transposed copy.
			need += 96*rows + 12*cells
		} else if rows >= auctionRows {
			// A second engine, for the cells around a filler.
			need += 512*rows + 2*cells
		}
	}
	switch {
	case p.Sparse():
		// A converted copy, the covering's lists for both sides, and deflation's stacks.
		need += 48 * cells
	case p.Rows > p.Columns:
		// The shortlist, and the transposed copy if that fails.
		need += 15 * cells
	case cells <= copiedCells:
		need += 10 * cells
	default:
		// Both forms of the covering, the band and the sample.
		need += 2 * cells
	}
	return need
}
