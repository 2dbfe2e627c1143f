package solver

// EventKind names a step of the method.
type EventKind uint8

// The steps.
const (
	// EventCovering starts a circle at Level. Its Pairs are those kept from the circle before.
	EventCovering EventKind = iota
	// EventForced records the cell at Row and Column, the only uncovered one left in a line.
	EventForced
	// EventChoice records the cell at Row and Column, one of Choices in the line that has fewest.
	EventChoice
	// EventDeadEnd finds that Row or Column (the other is -1) has no uncovered cell left.
	EventDeadEnd
	// EventModification covers the cell at Row and Column artificially. Deflation starts again.
	EventModification
	// EventRepair places Row along an augmenting path that ends at Column. Other pairs may have
	// moved, and for sums the prices too.
	EventRepair
	// EventPrices replaces the prices of a sum by estimates, and drops the pairs they do not suit.
	EventPrices
)

// Event is one step with the state just after it, which is enough to draw the matrix. All is in
// the problem's own terms. Its slices are valid only during the call.
type Event struct {
	Kind EventKind
	// Row and Column are -1 where they do not apply.
	Row, Column int32
	// Choices is the number of uncovered cells in the line of a forced or choice step.
	Choices int
	// Level covers the cells that are worse than it: above it, or below it when maximising.
	Level float64
	// RowPrices and ColumnPrices are nil unless a total is being optimised. Level then applies
	// to the relative matrix, whose cells are cost - RowPrices[row] - ColumnPrices[column].
	RowPrices, ColumnPrices []float64
	// Ceiling, while minimax_sum optimises its total, rules out the costs above it.
	Ceiling Optional[float64]
	// Pairs holds the pairs recorded so far, sorted by row.
	Pairs []Pair
	// Modified holds the cells that are covered artificially.
	Modified []Pair
}

func (e *engine) trace(kind EventKind, row, column int32, choices int) {
	if e.options.Trace != nil {
		e.options.Trace(e.event(kind, row, column, choices))
	}
}

func (e *engine) event(kind EventKind, row, column int32, choices int) Event {
	if e.transposed {
		row, column = column, row
	}
	event := Event{Kind: kind, Row: row, Column: column, Choices: choices, Level: e.callersCost(e.level), Pairs: e.appendPairs(nil)}
	for _, c := range e.deflation.modified {
		if e.transposed {
			c.row, c.column = c.column, c.row
		}
		event.Modified = append(event.Modified, Pair{Row: c.row, Column: c.column, Cost: e.problem.At(int(c.row), int(c.column))})
	}
	if unit := e.paths.unit; unit != 0 {
		event.RowPrices, event.ColumnPrices = e.callersPrices(nil, nil, e.rowPrice, e.price, unit)
		if e.problem.Objective == MinimaxSum {
			event.Ceiling = e.stats.FinalLevel
		}
	}
	return event
}
