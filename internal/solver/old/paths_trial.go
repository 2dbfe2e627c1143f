package old

import "math"

// Some problems are far quicker by paths alone, and some by estimated prices, and nothing cheap tells
// them all apart. So paths get a trial, which lasts while finishing by them looks the cheaper way.

// trialWork is about what estimates would cost, or nothing where they are sure to win.
func (e *engine) trialWork(zeros int64) int64 {
	// Under this many rows, a matrix stays in the cache, and sweeping it is cheap beside bids.
	const cachedRows = 512
	// No search reads more rows than are distinct.
	const fewDistinctRows = 64
	pass, steps := int64(len(e.costs)), listStepWork*int64(e.rows)
	listed, nearlySquare := e.sparse() || e.columns >= listedColumns, e.columns-e.rows < e.rows/32
	switch crowded := e.unassigned > e.rows/2; {
	case e.sparse() && !nearlySquare:
		return 128 * pass
	case e.sparse() && e.unassigned > e.rows/8:
		return 0
	case e.sparse():
		return 64 * pass
	case e.paths.distinctRows <= fewDistinctRows, e.unassigned <= tiedRows && zeros >= int64(e.rows)*candidateRoom:
		return unlimited
	case e.paths.ordinary < math.MaxFloat64:
		return 2*pass + 24*steps // Stand-ins cost an auction many more rounds.
	case crowded && e.columns >= 4*e.rows:
		return 2 * pass // Rows that share their best columns may still have their second best to themselves.
	case crowded && e.rows < cachedRows:
		return 16 * steps
	case crowded, e.unassigned > e.rows/8 && listed && nearlySquare:
		return 0
	case !listed:
		return 24 * pass
	default:
		return 4*pass + 16*steps
	}
}

// trial judges paths one stretch of work at a time.
type trial struct {
	budget int64
	// work and left are the engine's work and unassigned rows when the stretch began.
	work            int64
	left, stretches int
}

// goesOn reports whether the rows left, at the last stretch's cost for each, would fit the budget.
func (t *trial) goesOn(work int64, left int) bool {
	const stretchesPerBudget, maxStretches = 8, 16
	spent, placed := work-t.work, t.left-left
	if spent < t.budget/stretchesPerBudget {
		return true
	}
	t.work, t.left, t.stretches = work, left, t.stretches+1
	return placed > 0 && t.stretches < maxStretches && spent/int64(placed)*int64(left) < t.budget
}
