package old

import (
	"slices"

	"assignq/internal/solver/step"
)

const (
	// modificationBudget is how many deflation steps modification may cause in one solve. Each
	// modification repeats a whole deflation, which on a large matrix costs more than repair.
	modificationBudget = 256
	// modificationsPerCircle stops a hopeless level from using up that budget.
	modificationsPerCircle = 2
)

// modify is the paper's artificial modification. After a dead end that followed a choice step,
// it covers the cell of the latest such step and deflates again from the start. It reports
// whether that assigned every row, and leaves the covering as it found it.
//
// Failure proves nothing, since a cell that every assignment needs may have been covered.
func (e *engine) modify() bool {
	d := &e.deflation
	// One wrong choice costs one pair, so a deflation that is further short has other troubles.
	for e.unassigned == 1 && d.hasSuspect && d.budget >= e.rows && len(d.modified) < modificationsPerCircle {
		d.budget -= e.rows
		d.modified = append(d.modified, d.suspect)
		e.covering.hide(d.suspect)
		e.clearPairs()
		e.stats.Modifications++
		e.trace(step.Modification, d.suspect.row, d.suspect.column, 0)
		e.deflateIndexed()
	}
	for _, c := range slices.Backward(d.modified) {
		e.covering.show(c)
	}
	d.modified = d.modified[:0]
	return e.unassigned == 0
}
