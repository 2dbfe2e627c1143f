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
	lines, pairs := int64(p.Rows+p.Columns), p.MostPairs()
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
	return lineBytes*lines + cellBytes*min(listed, p.CellCount())
}
