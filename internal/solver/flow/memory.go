package flow

import "assignq/internal/problem"

// mostListed is the most cells that a lexicographic objective lists at once.
func mostListed(p *problem.Problem) int { return 4<<20 + 16*(p.Rows+p.Columns) }

// MemoryNeeded estimates the most bytes that Solve holds at once. It goes by the problem's shape and
// loads, and reads no cost.
func MemoryNeeded(p *problem.Problem) int64 {
	const (
		// A listed cell has two arcs, and as many again while they move to more room.
		cellBytes = 128
		// A line has its arcs, its place in the searches and, in the auction, its shortlist.
		lineBytes = 640
		// cellsPerPair is how many cells get listed for each pair and each line, with much to spare.
		cellsPerPair = 12
	)
	lines, cells := int64(p.Rows+p.Columns), int64(p.Rows)*int64(p.Columns)
	if p.Sparse() {
		cells = int64(len(p.ColumnIndex))
	}
	pairs := int64(MostPairs(p))
	if !p.Partial && (p.Objective.Bottleneck() || p.Points != nil && p.Objective == problem.MinSum && p.UnassignedCost == nil) {
		// No pair is worth making for its own sake.
		var least int64
		for _, mins := range [...][]int32{p.RowMin, p.ColumnMin} {
			for _, minimum := range mins {
				least += int64(minimum)
			}
		}
		pairs = min(pairs, least+lines)
	}
	listed := cellsPerPair*(pairs+lines) + int64(len(p.Previous)+len(p.Pinned))
	if p.Objective.Lexicographic() {
		listed += int64(mostListed(p))
	}
	return lineBytes*lines + cellBytes*min(listed, cells)
}

// MostPairs is the most pairs that the maximums and the matrix's shape allow.
func MostPairs(p *problem.Problem) int {
	pairs := int64(p.Rows) * int64(p.Columns)
	for _, side := range problem.Sides {
		bounds, places := p.Bounds(side), int64(0)
		if bounds.Maxes == nil {
			places = int64(bounds.EachMax) * int64(p.Lines(side))
		}
		for _, most := range bounds.Maxes {
			places += int64(most)
		}
		pairs = min(pairs, places)
	}
	return int(pairs)
}
