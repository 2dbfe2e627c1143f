package old

import "assignq/internal/solver/step"

func (e *engine) trace(kind step.Kind, row, column int32, choices int) {
	if e.options.Trace != nil {
		e.options.Trace(e.event(kind, row, column, choices))
	}
}

func (e *engine) event(kind step.Kind, row, column int32, choices int) step.Event {
	if e.transposed {
		row, column = column, row
	}
	event := step.Event{Kind: kind, Row: row, Column: column, Choices: choices, Level: e.callersCost(e.level), Pairs: e.appendPairs(nil)}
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
