package lap

import (
	"math"

	"assignq/internal/solver/work"
)

// Some problems are far quicker by paths alone: wide ones, those with many ties, and those that are forced to
// use a big-M (3 to 10 times). Most others are as much quicker from estimated prices. No cheap test tells
// them all apart, so paths get a trial, which lasts while they look the cheaper way to finish.

const (
	// estimatedRows is the size from which estimating prices can pay.
	estimatedRows = 200
	// With no more than fewRows left, even the longest paths cost less than an estimate.
	fewRows = 8

	unlimited = math.MaxInt64
)

// auctionWork is about what an auction costs, in cells of a pass.
func (s *Solver) auctionWork() int64 {
	return 3*int64(s.view.Cells()) + 8*sparseStepWork*int64(s.view.Rows)
}

// trialBudget is the work that paths may take after a circle on so many zeros. It is 0 where they are sure
// to lose.
func (s *Solver) trialBudget(zeros int64) int64 {
	// Under cachedRows, a matrix stays in the cache, and sweeping its rows is cheap beside bids.
	const cachedRows, tiedZeros = 384, 32
	m := &s.relative
	nearlySquare := m.Columns-m.Rows < m.Rows/32
	switch {
	case m.Rows < cachedRows:
		return 2 * s.auctionWork()
	case zeros >= tiedZeros*int64(m.Rows):
		// Rows that are forced to use a big-M tie, and an auction takes up to 30 times as long.
		return s.auctionWork()
	case nearlySquare && m.Unassigned > m.Rows/16:
		return 0
	case m.Unassigned > m.Rows/2 && !m.Sparse():
		// Rows that share their best columns may still have their second best to themselves.
		return int64(m.Cells())
	default:
		return s.auctionWork()
	}
}

// tryPaths places rows while those left look like fitting a budget of work. It returns false if it meets
// one that has no path.
func (s *Solver) tryPaths(budget int64) bool {
	m := &s.relative
	pace := trial{budget: budget, work: m.Meter.Spent(), left: m.Unassigned}
	s.paths.open(m)
	for row := int32(0); m.Unassigned > 0 && pace.goesOn(m.Meter.Spent(), m.Unassigned); row++ {
		if m.ColumnOf[row] != none {
			continue
		}
		end := s.paths.place(row)
		if end == none {
			return false
		}
		s.circle.Stats.Repairs++
		s.circle.Trace(work.RepairStep, row, end, 0)
	}
	return true
}

// trial judges paths one stretch of work at a time.
type trial struct {
	budget int64
	// work and left are the work spent and the rows unassigned when the stretch began.
	work            int64
	left, stretches int
}

// goesOn reports whether the rows left, at the last stretch's cost for each, would fit the budget.
func (t *trial) goesOn(work int64, left int) bool {
	const stretchesPerBudget, mostStretches = 8, 16
	spent, placed := work-t.work, t.left-left
	if spent < t.budget/stretchesPerBudget {
		return true
	}
	t.work, t.left, t.stretches = work, left, t.stretches+1
	return placed > 0 && t.stretches < mostStretches && spent/int64(placed)*int64(left) < t.budget
}
