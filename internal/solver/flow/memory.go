package flow

import "assignq/internal/problem"

// mostListed is the most cells that a lexicographic objective lists at once.
func mostListed(p *problem.Problem) int { return 4<<20 + 16*(p.Rows+p.Columns) }

// MemoryNeeded estimates the most bytes that Solve holds at once. It goes by the problem's shape and loads,
// and for a large one by a sample of its costs.
func MemoryNeeded(p *problem.Problem) int64 {
	const (
		// A listed cell has two arcs, and as many again while they move to more room.
		cellBytes = 128
		// A line has its arcs, its place in the searches and, in the auction, its shortlist.
		lineBytes = 640
		// A pair has its seat in the auction, and its place in the answer.
		pairBytes = 96
		// So many cells get listed for each line and each pair, with much to spare.
		cellsPerLine, cellsPerPair = 16, 6
		// unsampledCells take so little memory that a census would not pay.
		unsampledCells = 1 << 16
	)
	lines, cells := int64(p.Rows+p.Columns), p.CellCount()
	census := problem.Census{Allowed: cells, Gainful: cells, Tied: cells}
	if cells > unsampledCells {
		census = p.TakeCensus()
	}
	pairs := p.LikelyPairs(census)
	listed := cellsPerLine*lines + cellsPerPair*pairs + int64(len(p.Previous)+len(p.Pinned))
	if p.Objective.Lexicographic() {
		// The cells of one level are listed however many they are.
		listed += int64(mostListed(p)) + census.Tied
	}
	return lineBytes*lines + pairBytes*pairs + cellBytes*min(listed, census.Allowed)
}
