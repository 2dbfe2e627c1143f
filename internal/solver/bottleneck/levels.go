package bottleneck

import (
	"math"

	"assignq/internal/problem"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// Search finds the least level whose covering holds a full assignment.
//
// The paper starts at the basic level (see coverBasic), and steps through the distinct costs one by one, deflating
// afresh at each. This search keeps its pairs, and after a failed circle jumps to the least level that the blocking
// set allows (jump.go), as Panagiotas, Pichon, Singh and Uçar (2023) do. A few jumps nearly always end it. If they
// place few rows, it gallops (an exponential search in the number of uncovered cells) and then bisects. So it runs
// O(log cells) circles, each of which costs a repair and no more than a few passes over the matrix.
//
// The zero value is ready. What its methods return lasts until the next Solve, which reuses the memory.
type Search struct {
	view   view.View
	circle Circle
	// minima holds the least cost of each line that must be assigned.
	minima [2][]float64

	// The optimum lies from low to high. blocking rules out every level below low, and best is a full assignment
	// whose worst pair costs high.
	low, high float64
	blocking  problem.Blocking
	best      assignment

	levelMover levelMover
	jump       jump
	// hashTable is the table in which distinct costs are counted.
	hashTable []uint64
}

// assignment is a full assignment: each row's column and cost.
type assignment struct {
	columns    []int32
	costs      []float64
	resolvedBy problem.Stage
}

// progress counts the jumps that placed few rows, to tell when to gallop instead.
type progress struct {
	// A jump is short if it does not bring the fewest unassigned rows so far down by a quarter.
	fewest, shortJumps int
	// stride is how many cells a gallop uncovers.
	stride int64
}

func (p *progress) failed(unassigned int) {
	p.shortJumps += oneIf(4*unassigned > 3*p.fewest)
	p.fewest = min(p.fewest, unassigned)
}

const (
	// After maxShortJumps the search gallops. It waits that long because bisecting back from an overshoot costs
	// some ten circles.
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
	s.levelMover.open(c, basic, uncovered)
	s.low, s.high, c.level = basic, basic, basic
	if !c.Run() {
		s.closeBounds()
	}
	if s.high == infinity {
		c.AssignableUpTo(math.MaxFloat64)
		c.Block(&s.blocking)
		return false
	}
	s.fillStatistics(basic, uncovered)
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
	for side := range problem.Side(1 + oneIf(v.Square())) {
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

// closeBounds runs circles, after a first has failed, until low = high. Both are infinite if every level fails.
func (s *Search) closeBounds() {
	c := &s.circle
	s.high = infinity
	s.raiseLow()
	progress := progress{fewest: c.Unassigned}
	for s.low < s.high {
		level := s.low
		if progress.shortJumps >= maxShortJumps {
			progress.stride = min(gallop*max(progress.stride, s.levelMover.gain), int64(s.view.Cells()))
			level = s.levelMover.between(s.low, s.high, progress.stride)
		}
		switch {
		case !s.try(level):
			s.raiseLow()
			progress.failed(c.Unassigned)
		case level == s.low:
			s.high = level
			return
		default:
			s.lowerHigh()
		}
	}
	if s.high < infinity {
		s.levelMover.moveTo(s.high)
		s.restore(s.high)
		c.Stats.ResolvedBy = s.best.resolvedBy
	}
}

// try runs a circle at a level.
func (s *Search) try(level float64) bool {
	c := &s.circle
	s.levelMover.moveTo(level)
	c.level = level
	if c.Unassigned == 0 {
		s.restore(level)
	}
	if c.Unassigned > max(2, s.view.Rows/freshShare) {
		return c.Run()
	}
	return c.Resume()
}

// raiseLow takes a blocking set from the circle that has just failed, and raises low to where it stops blocking.
func (s *Search) raiseLow() {
	c := &s.circle
	set, unmet := c.blocker.Widest(c.Graph, &c.Matching)
	s.jump.open(c.meter, &s.view, set, unmet)
	s.low = infinity
	if s.levelMover.hasBand() {
		s.low = s.jump.inBand(s.levelMover.band)
	}
	if s.low == infinity {
		s.low = s.jump.inMatrix(s.minima[set.Side])
	}
	s.blocking = problem.Blocking{Side: set.Side, Members: append(s.blocking.Members[:0], s.jump.set.Members...)}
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

// MemoryNeeded returns an upper estimate of the most bytes that a Search holds at once, on any number of
// threads. It goes by the matrix's shape alone, and allows for slices that grow by doubling.
func MemoryNeeded(m *problem.Matrix) int64 {
	cells, lines := int(m.CellCount()), int64(m.Rows+m.Columns)
	lanes := int64(work.MostLanes(m.Rows, cells))
	// The first lane reserves space for all that a pass may list, and the k-th for 1/k of it: at most 3 times in all.
	listCopies := min(lanes, 3)

	// Pairs, minima, deflation, repair and blocking sets, and each lane's line.
	need := 64<<10 + (128+24*lanes)*lines
	// The band with its scratch, and then the cells between the basic and final levels with their hash table.
	need += (16*listCopies+48)*int64(bandCapacity(cells, m.Sparse())) + (16*listCopies+24)*int64(min(cells, countedCells))
	if m.Sparse() {
		// Both sides' lists, and a copy of costs that are restricted.
		return need + (8+4*listCopies+24)*int64(cells)
	}
	// Both forms of the covering, and the copy of a small matrix.
	return need + int64(cells) + 16*min(int64(cells), view.CopiedCells)
}
