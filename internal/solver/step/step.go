// Package step describes the steps of the method, for those who watch a solve.
package step

import "assignq/internal/problem"

// Kind names a step of the method.
type Kind uint8

// The steps.
const (
	// Covering starts a circle at Level. Its Pairs are those kept from the circle before.
	Covering Kind = iota
	// Forced records the cell at Row and Column, the only uncovered one left in a line.
	Forced
	// Choice records the cell at Row and Column, one of Choices in the line that has fewest.
	Choice
	// DeadEnd finds that Row or Column (the other is -1) has no uncovered cell left.
	DeadEnd
	// Modification covers the cell at Row and Column artificially. Deflation starts again.
	Modification
	// Repair places Row along an augmenting path that ends at Column. Other pairs may have
	// moved, and for sums the prices too.
	Repair
	// Prices replaces the prices of a sum by estimates, and drops the pairs they do not suit.
	Prices
)

// Event is one step with the state just after it, which is enough to draw the matrix. All is in
// the problem's own terms. Its slices are valid only during the call.
type Event struct {
	Kind Kind
	// Row and Column are -1 where they do not apply.
	Row, Column int32
	// Choices is the number of uncovered cells in the line of a forced or choice step.
	Choices int
	// Level covers the cells that are worse than it: above it, or below it when maximising.
	Level float64
	// RowPrices and ColumnPrices are nil unless a total is being optimised. Level then applies
	// to the relative matrix, whose cells are cost - RowPrices[row] - ColumnPrices[column].
	RowPrices, ColumnPrices []float64
	// Ceiling, while a two-stage objective optimises its total, rules out the costs that are worse than it.
	Ceiling problem.Optional[float64]
	// Pairs holds the pairs recorded so far, sorted by row.
	Pairs []problem.Pair
	// Modified holds the cells that are covered artificially.
	Modified []problem.Pair
}
