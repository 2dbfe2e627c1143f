package solver

import (
	"math"
	"math/bits"
)

// countedCells is the most cells between the basic and final levels whose distinct costs are counted.
const countedCells = 1_000_000

// describeLevels fills in the statistics of a finished level search.
func (e *engine) describeLevels(basic float64, uncovered int64) {
	s := &e.levels
	between, levels := int64(0), Some[int64](1)
	if s.high > basic {
		room := countedCells
		if s.uncoveredLow-uncovered > countedCells {
			room = 0
		}
		if _, between = e.coverAndCollect(basic, s.high, room); between > countedCells {
			levels = Optional[int64]{}
		} else {
			levels.Number += e.distinctCosts(s.band)
		}
	}
	e.stats.BasicLevel, e.stats.FinalLevel = Some(e.callersCost(basic)), Some(e.callersCost(s.high))
	e.stats.UncoveredBasic, e.stats.UncoveredFinal = Some(uncovered), Some(uncovered+between)
	e.stats.Levels = levels
}

// distinctCosts counts with an open hash table, as sorting would cost more than the search.
func (e *engine) distinctCosts(cells []cell) (count int64) {
	width := bits.Len(uint(len(cells) + len(cells)/2))
	table := resize(&e.levels.distinct, 1<<width)
	clear(table)
	for _, c := range cells {
		// Adding zero merges -0 with 0. The complement is 0, the empty slot, only for a NaN.
		key := ^math.Float64bits(c.cost + 0)
		slot := (key ^ key>>32) * goldenRatio >> (64 - width)
		for table[slot] != 0 && table[slot] != key {
			slot = (slot + 1) & (1<<width - 1)
		}
		if table[slot] == 0 {
			table[slot] = key
			count++
		}
		e.spend(4)
	}
	return count
}

// describeRelative fills in the statistics of a sum, whose relative matrix has the given zeros.
// Those of minimax_sum describe its level search.
func (e *engine) describeRelative(zeros int64, solved bool) {
	if e.problem.Objective == MinimaxSum {
		return
	}
	e.stats.BasicLevel, e.stats.UncoveredBasic = Some(0.0), Some(zeros)
	e.stats.FinalLevel, e.stats.UncoveredFinal, e.stats.Levels = Optional[float64]{}, Optional[int64]{}, Optional[int64]{}
	if solved {
		e.stats.FinalLevel, e.stats.UncoveredFinal, e.stats.Levels = Some(0.0), Some(zeros), Some[int64](1)
	}
}
