package old

import (
	"math"

	"assignq/internal/solver/step"
)

// cell is a place in the view, with its cost where that matters.
type cell struct {
	cost        float64
	row, column int32
}

// covering holds the uncovered cells: as lists if they are few or the input is sparse, else as bitsets.
type covering interface {
	// coverRows is a pass that covers by the engine's prices. It counts the uncovered cells,
	// and collects the covered ones that cost at most the harvest's ceiling.
	coverRows(l *lane, from, to int)
	// open and close go before and after that pass.
	open()
	close()
	// admit makes room for covered cells. move then goes to a level at which exactly the given
	// ones of them change sides.
	admit(band []cell)
	move(level float64, changed []cell)
	// reachedColumns counts the columns that have an uncovered cell.
	reachedColumns() int
	// indexColumns must come between a change of level and any use of the columns' side.
	indexColumns()

	// next returns a line in among that meets the given line in an uncovered cell, or none.
	// The first call passes 0 as cursor, and later ones the cursor that was last returned.
	next(side Side, line, cursor int32, among bitset) (found, after int32)

	// countLines counts each line's uncovered cells into the deflation's degrees.
	countLines()
	// fewest returns a remaining line, of a side that must be fully assigned, of least degree.
	fewest() (Side, int32)
	// strike takes a line's cells out of the degrees. The line is no longer among the remaining.
	strike(side Side, line int32)

	// hide covers one cell artificially. Hidden cells are shown again in reverse order.
	hide(c cell)
	show(c cell)
}

// coverBasic makes the basic covering, and returns its level and how many cells it leaves uncovered.
// The level is infinite, and nothing is covered, if some line has no allowed cell.
func (e *engine) coverBasic() (level float64, uncovered int64) {
	uncovered, done := e.coverRowMinima(true)
	if !done {
		e.findMinima(false)
	}
	level = e.basicLevel()
	if e.setLevel(level); !done && level < infinity {
		uncovered = e.coverByPrices()
	}
	return level, uncovered
}

// basicLevel returns the largest minimum of any line that must be assigned. By the paper's
// Proposition 1 no assignment does better, and that line is the proof.
func (e *engine) basicLevel() float64 {
	level, side, line := math.Inf(-1), RowSide, 0
	for i, least := range e.rowPrice {
		if least > level {
			level, line = least, i
		}
	}
	if e.square() {
		for j, least := range e.price {
			if least > level {
				level, side, line = least, ColumnSide, j
			}
		}
	}
	e.blocking = Blocking{Side: side, Members: append(e.blocking.Members[:0], int32(line))}
	return level
}

// circle tries the current covering, and reports whether it holds a full assignment. It deflates
// afresh if asked to, and otherwise builds on the recorded pairs, which must be uncovered.
func (e *engine) circle(afresh bool, effort repairEffort) bool {
	e.stats.Circles++
	if afresh {
		e.clearPairs()
	}
	e.trace(step.Covering, none, none, 0)
	if afresh {
		if e.deflate() {
			e.stats.ResolvedBy = ByDeflation
			return true
		}
		if e.modify() {
			e.stats.ResolvedBy = ByModification
			return true
		}
	}
	if !e.repair(effort) {
		return false
	}
	e.stats.ResolvedBy = ByRepair
	return true
}
