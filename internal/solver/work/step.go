package work

import "assignq/internal/problem"

// StepKind names a step of the method.
type StepKind uint8

// The steps.
const (
	// CoveringStep starts a circle at Level. Its Pairs are those kept from the circle before.
	CoveringStep StepKind = iota
	// ForcedStep records the cell at Row and Column, the only uncovered one left in a line.
	ForcedStep
	// ChoiceStep records the cell at Row and Column, one of Choices in the line that has fewest.
	ChoiceStep
	// DeadEndStep finds that Row or Column (the other is -1) has no uncovered cell left.
	DeadEndStep
	// ModificationStep covers the cell at Row and Column artificially. Deflation starts again.
	ModificationStep
	// RepairStep places Row along an augmenting path that ends at Column. Other pairs may have
	// moved, and for sums the prices too.
	RepairStep
	// PricesStep replaces the prices of a sum by estimates, and drops the pairs they do not suit.
	PricesStep
)

// Step is one step with the state just after it, which is enough to draw the matrix. All is in
// the problem's own terms. Its slices are valid only during the call.
type Step struct {
	Kind StepKind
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
