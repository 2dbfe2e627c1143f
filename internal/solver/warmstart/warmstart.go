// Package warmstart estimates the prices of a one-to-one sum, so that shortest augmenting paths have little
// left to do. Nothing here decides an answer: any prices are a valid start, and any part of the package can
// be removed with no change in value. Each file says what it is worth, and on what input.
//
// The auction (auction.go) does most of the work. Dense costs with structure first get prices from a sample
// (sample.go). Some are solved block by block (blocks.go), or with their repeated lines merged (repeats.go).
package warmstart

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/bottleneck"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

const none = matching.None

var infinity = math.Inf(1)

// PartSolver solves a small dense sum, and reports whether it found an assignment.
type PartSolver func(meter *work.Meter, part *problem.Matrix) (*relative.Matrix, bool)

// Estimate replaces the prices, which must be the row and column minima, and keeps or makes pairs that are
// zeros under the new ones. circle holds the matrix's pairs. It returns false if it gave up, as it does if
// there is no assignment.
func Estimate(m *relative.Matrix, circle *bottleneck.Circle, auction *Auction, solve PartSolver) bool {
	// Costs seem to have structure if the rows compete for few columns, or a few bids outrun the shortlists.
	if m.Sparse() || m.Unassigned <= m.Rows/2 {
		m.MakeShortlists()
		auction.open(m)
		if m.Sparse() || !auction.outrunsShortlists() {
			return auction.finish(circle)
		}
	}
	if blocks := smallBlocks(m, circle); blocks != nil {
		defer circle.Trace(work.PricesStep, none, none, 0)
		return solveBlocks(m, blocks, solve)
	}
	m.Clear()
	trySample(m, solve)
	return settleTies(m, circle) || auction.Run(m, circle)
}

// settleTies runs a circle on the zeros if most rows have more of them than their shortlists hold, since bids
// only blur such ties. Distances along a line take up to 9 times as long without it. It reports whether few rows
// are left. The rows' prices must be their least values.
func settleTies(m *relative.Matrix, circle *bottleneck.Circle) bool {
	const fewRows = 128
	tied := 0
	for row, price := range m.RowPrices {
		if _, _, bound := m.Shortlist(int32(row)); price == bound {
			tied++
		}
	}
	if tied <= m.Rows/2 {
		return false
	}
	m.Clear()
	circle.Trace(work.PricesStep, none, none, 0)
	circle.CoverByPrices(m.RowPrices, m.ColumnPrices)
	circle.Run()
	m.DealSpares()
	return m.Unassigned <= fewRows
}

// copyPart returns the dense matrix of some rows and columns.
func copyPart(meter *work.Meter, v *view.View, rows, columns []int32) *problem.Matrix {
	part := &problem.Matrix{Rows: len(rows), Columns: len(columns)}
	work.Resize(&part.Cells, len(rows)*len(columns))
	for i, row := range rows {
		for j, column := range columns {
			part.Cells[i*len(columns)+j] = v.At(row, column)
		}
		meter.Spend(8 * len(columns))
	}
	return part
}
