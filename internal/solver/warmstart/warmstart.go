// Package warmstart estimates the prices (the duals) of a one-to-one sum, so that shortest augmenting paths have
// little left to do. Nothing here decides an answer: any prices are a valid start, and any part of the package can
// be removed with no change in the total. Each file says what it is worth, and on what input.
//
// A cell's value to its row is cost − column's price, and less is better. A row's price is its least value. A pair
// is tight, a zero of the relative matrix, if its value equals its row's price. Package relative holds this state,
// with a shortlist of each row's cheapest cells. On a wide matrix it adds a dummy row of zero costs (SpareRow),
// which holds the unused columns.
//
//	auction.go, bids.go   the auction with ε-scaling, which does most of the work
//	stalls.go             what to do when a phase of it does not end
//	global_update.go      lowering all prices at once, with buckets.go and renumber.go
//	sample.go             first prices for dense costs with structure, from a solved sample
//	blocks.go             matrices that split into independent blocks
//	repeats.go            matrices with repeated rows or columns
//	scales.go             typical sizes of the costs, from samples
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

// Estimate replaces the prices, which must be the row and column minima, and keeps or makes pairs that are tight
// under the new ones. circle holds the matrix's pairs. It returns false if it gave up, as it does if there is no
// assignment.
func Estimate(m *relative.Matrix, circle *bottleneck.Circle, auction *Auction, solve PartSolver) bool {
	// Dense costs probably have structure if over half the rows are unassigned, or a few bids exhaust the
	// shortlists. All others go straight to the auction.
	if m.Sparse() || m.Unassigned <= m.Rows/2 {
		m.MakeShortlists()
		auction.open(m)
		if m.Sparse() || !auction.exhaustsShortlists() {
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

// settleTies runs a circle on the zeros if most rows have more of them than their shortlists hold, since bids would
// break those ties by ε and lose them. Distances along a line take up to 9 times as long without it. It reports
// whether few rows are left unassigned. The rows' prices must be their least values.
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
