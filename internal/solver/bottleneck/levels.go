package bottleneck

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// Search finds the least level whose covering holds a full assignment.
//
// The paper starts at the basic level, and steps through the distinct costs one by one, deflating afresh
// at each. This search keeps its pairs, and after a failed circle jumps to the least level that the
// blocking set allows (escape.go), as Panagiotas, Pichon, Singh and Uçar (2023) do. A few jumps nearly always
// end it. If they make little headway, it gallops and bisects. So it runs O(log cells) circles, each of which
// costs a repair and no more than a few passes over the matrix.
//
// The zero value is ready. What its methods return lasts until the next Solve, which reuses the memory.
type Search struct {
	view   view.View
	circle Circle
	// minima holds the least cost of each line that must be assigned.
	minima [2][]float64

	// blocking rules out every level below low. The worst pair of best costs high.
	low, high float64
	blocking  problem.Blocking
	best      assignment

	ladder ladder
	escape escape
	// census is the table in which distinct costs are counted.
	census []uint64
}

// assignment is a full one, with each row's cost.
type assignment struct {
	columns    []int32
	costs      []float64
	resolvedBy problem.Stage
}

// pace tells when jumping has become too slow.
type pace struct {
	// A jump is short if it does not bring the fewest unassigned rows so far down by a quarter.
	fewest, shortJumps int
	// stride is how many cells a gallop uncovers.
	stride int64
}

func (p *pace) failed(unassigned int) {
	p.shortJumps += count(4*unassigned > 3*p.fewest)
	p.fewest = min(p.fewest, unassigned)
}

const (
	// After maxShortJumps the search gallops. Overshooting costs some ten circles more, to come back.
	maxShortJumps = 8
	// gallop is how many times more cells each further circle uncovers, until one succeeds.
	gallop = 4
	// While over one row in freshShare is unassigned, deflating afresh beats repair.
	freshShare = 4
)

// Solve reports whether costs, which must have cells, hold a full assignment of their smaller side. If so
// it finds one whose worst pair, times sign, is least. trace may be nil.
func (s *Search) Solve(meter *work.Meter, costs problem.Costs, sign float64, trace func(work.Step)) bool {
	c := &s.circle
	s.view.OpenInPlace(meter, costs, sign)
	c.Open(meter, &s.view, trace)
	basic, uncovered := s.coverBasic()
	if basic == infinity {
		return false
	}
	s.ladder.open(c, basic, uncovered)
	s.low, s.high, c.level = basic, basic, basic
	if !c.Run() {
		s.closeBounds()
	}
	if s.high == infinity {
		c.AssignableUpTo(math.MaxFloat64)
		c.Block(&s.blocking)
		return false
	}
	s.describe(basic, uncovered)
	return true
}

// AppendPairs appends the assignment, in the order of the caller's rows.
func (s *Search) AppendPairs(pairs []problem.Pair) []problem.Pair {
	return s.view.AppendPairs(pairs, s.circle.Mate)
}

// Blocking shows that cells better than the worst pair hold no full assignment or, if Solve failed, that none do.
func (s *Search) Blocking() problem.Blocking { return s.view.CallersBlocking(s.blocking) }

// Statistics describes a search that succeeded.
func (s *Search) Statistics() problem.Covering { return s.circle.Stats }

// Close drops every reference to the caller's memory.
func (s *Search) Close() {
	s.view.Close()
	s.circle.trace = nil
}

// coverBasic makes the basic covering, and returns its level and how many cells it leaves uncovered.
// The level is the largest minimum of any line that must be assigned. By the paper's Proposition 1 no
// assignment does better, and that line is the proof.
func (s *Search) coverBasic() (level float64, uncovered int64) {
	c, v := &s.circle, &s.view
	rows, columns := work.Resize(&s.minima[rowSide], v.Rows), work.Resize(&s.minima[columnSide], v.Columns)
	uncovered, covered := c.coverRowMinima(rows, columns, true)
	if covered {
		work.Fill(columns, rows[0])
	} else {
		c.findMinima(s.minima, false)
	}
	level = -infinity
	for side := range problem.Side(1 + count(v.Square())) {
		for line, least := range s.minima[side] {
			if least > level {
				level = least
				s.blocking = problem.Blocking{Side: side, Members: append(s.blocking.Members[:0], int32(line))}
			}
		}
	}
	if !covered && level < infinity {
		uncovered = c.CoverAbove(level)
	}
	return level, uncovered
}

// closeBounds follows a failed circle. It ends when the bounds meet, at infinity if every level fails.
func (s *Search) closeBounds() {
	c := &s.circle
	s.high = infinity
	s.raiseLow()
	pace := pace{fewest: c.Unassigned}
	for s.low < s.high {
		level := s.low
		if pace.shortJumps >= maxShortJumps {
			pace.stride = min(gallop*max(pace.stride, s.ladder.gain), int64(s.view.Cells()))
			level = s.ladder.between(s.low, s.high, pace.stride)
		}
		switch {
		case !s.try(level):
			s.raiseLow()
			pace.failed(c.Unassigned)
		case level == s.low:
			s.high = level
			return
		default:
			s.lowerHigh()
		}
	}
	if s.high < infinity {
		s.ladder.moveTo(s.high)
		s.restore(s.high)
		c.Stats.ResolvedBy = s.best.resolvedBy
	}
}

// try runs a circle at a level.
func (s *Search) try(level float64) bool {
	c := &s.circle
	s.ladder.moveTo(level)
	c.level = level
	if c.Unassigned == 0 {
		s.restore(level)
	}
	if c.Unassigned > max(2, s.view.Rows/freshShare) {
		return c.Run()
	}
	return c.Resume()
}

// raiseLow follows a failed circle.
func (s *Search) raiseLow() {
	c := &s.circle
	set, unmet := c.blocker.Widest(c.Graph, &c.Matching)
	s.escape.open(c.meter, &s.view, set, unmet)
	s.low = infinity
	if s.ladder.hasBand() {
		s.low = s.escape.inBand(s.ladder.band)
	}
	if s.low == infinity {
		s.low = s.escape.inMatrix(s.minima[set.Side])
	}
	s.blocking = problem.Blocking{Side: set.Side, Members: append(s.blocking.Members[:0], s.escape.set.Members...)}
}

// lowerHigh keeps the assignment of a circle that succeeded.
func (s *Search) lowerHigh() {
	c, best := &s.circle, &s.best
	best.columns, best.resolvedBy = append(best.columns[:0], c.Mate[rowSide]...), c.Stats.ResolvedBy
	work.Resize(&best.costs, s.view.Rows)
	s.high = -infinity
	for row, column := range best.columns {
		best.costs[row] = s.view.At(int32(row), column)
		s.high = max(s.high, best.costs[row])
		c.meter.Spend(16)
	}
}

// restore records the pairs of the best assignment that a level leaves uncovered.
func (s *Search) restore(level float64) {
	s.circle.Clear()
	for row, column := range s.best.columns {
		if s.best.costs[row] <= level {
			s.circle.Pair(int32(row), column)
		}
	}
}
