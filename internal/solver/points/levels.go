package points

// Levels: find the least level whose uncovered cells hold a full assignment.
//
// The search starts at the basic level, as in the paper, and covers by range search instead of by listing
// cells. A level that fails leaves a blockage, and no level can succeed before that has gained the columns it
// lacks, so the lower bound jumps there (Panagiotas, Pichon, Singh and Uçar 2023). Jumps alone can be tiny, so
// the search also gallops until a level succeeds, and then bisects. Both bounds are always costs of cells.
//
// It tries O(log n) levels on evenly spread costs, each resumed from the pairs of the last that failed.

import (
	"math"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/problem/space"
	"assignq/internal/solver/work"
)

// blocking is lines of one side that reach too few opposite lines through the cells under a level.
// If that is infinite, there is no full assignment.
type blocking struct {
	side    problem.Side
	members []int32
	level   float64
}

// levelSearch is the outcome of a search for the least level.
type levelSearch struct {
	basic float64
	// proof's level is the final one.
	proof blocking
	// columnOf is nil if there is no full assignment.
	columnOf         []int32
	circles, repairs int64
}

func searchLevels(in *instance) levelSearch {
	s := levelSearch{proof: basicLevel(in)}
	s.basic = s.proof.level
	high, start := math.Inf(1), unmatched(in)
	for s.proof.level < high {
		covering, m := in.upTo(s.nextLevel(high)), newMatching(in, start)
		free := len(m.free)
		blocked := m.complete(covering)
		s.circles++
		s.repairs += int64(free - len(m.free))
		if blocked == nil {
			s.columnOf, high = m.columnOf, worstCost(in, m.columnOf)
		} else {
			start, s.proof = m.columnOf, blocked.jump(in, m, high)
		}
	}
	return s
}

// nextLevel is at least the lower bound, and under the upper.
func (s *levelSearch) nextLevel(high float64) float64 {
	low := s.proof.level
	switch {
	case s.circles == 0:
		return low
	case math.IsInf(high, 1):
		return low + float64(max(low-s.basic, math.Abs(low)/8)/2)
	}
	return min(low+float64((high-low)/2), justUnder(high))
}

// basicLevel finds the line whose best cell is worst, among those that must be assigned.
func basicLevel(in *instance) blocking {
	basic := blocking{level: math.Inf(-1)}
	for _, side := range problem.Sides {
		if in.lines(side) > in.rows {
			continue
		}
		opposite, worst := in.pricer(side.Opposite(), in.sign, unpriced), slices.Repeat([]blocking{basic}, work.MaxLanes)
		in.each(side, func(lane int, line int32) {
			if _, least := opposite.best(line, math.Inf(1), worst[lane].level); least > worst[lane].level {
				worst[lane] = blocking{side, []int32{line}, least}
			}
		})
		for _, found := range worst {
			if found.level > basic.level {
				basic = found
			}
		}
	}
	return basic
}

// jump finds the level at which the blockage first reaches enough columns. That is known to be at most high.
func (b *blockage) jump(in *instance, m *matching, high float64) blocking {
	members := in.pricer(rowSide, in.sign, func(row int) float64 {
		if b.holds[row] {
			return 0
		}
		return space.Absent
	})
	// Each lane keeps at least its b.short lowest levels, and looks only for lower ones than those.
	var levels [work.MaxLanes][]float64
	bounds := slices.Repeat([]float64{high}, work.MaxLanes)
	in.each(columnSide, func(lane int, column int32) {
		if row := m.rowOf[column]; row != none && b.holds[row] {
			return
		}
		if row, level := members.best(column, bounds[lane], math.Inf(-1)); row != none {
			levels[lane] = append(levels[lane], level)
		}
		if len(levels[lane]) == 2*b.short {
			slices.Sort(levels[lane])
			levels[lane], bounds[lane] = levels[lane][:b.short], justUnder(levels[lane][b.short-1])
		}
	})
	proof := blocking{rowSide, b.members(), math.Inf(1)}
	if all := slices.Concat(levels[:]...); len(all) >= b.short {
		proof.level = work.Ranked(all, b.short-1)
	}
	return proof
}

func worstCost(in *instance, columnOf []int32) float64 {
	worst := math.Inf(-1)
	for row, column := range columnOf {
		worst = max(worst, in.cost(int32(row), column))
	}
	return worst
}
