package bottleneck

import (
	"math"
	"math/bits"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// countedCells is the most cells between the basic and final levels whose distinct costs are counted.
const countedCells = 1_000_000

// fillStatistics fills in the levels' statistics. The covering must be at the final level.
func (s *Search) fillStatistics(basic float64, uncovered int64) {
	l, stats := &s.levelMover, &s.circle.Stats
	stats.BasicLevel, stats.FinalLevel = problem.Some(s.view.CallersCost(basic)), problem.Some(s.view.CallersCost(s.high))
	stats.UncoveredBasic, stats.UncoveredFinal = problem.Some(uncovered), problem.Some(l.uncovered)
	switch between := l.uncovered - uncovered; {
	case between == 0:
		stats.Levels = problem.Some[int64](1)
	case between <= countedCells:
		if l.floor != basic {
			s.circle.collect(&l.band, basic, s.high, int(between))
		}
		stats.Levels = problem.Some(1 + s.distinctUpTo(l.band, s.high))
	}
}

// distinctUpTo counts distinct costs in a hash table with linear probing. Sorting them instead makes some searches
// five times as long.
func (s *Search) distinctUpTo(cells []cell, level float64) (distinct int64) {
	held := 0
	for _, c := range cells {
		held += oneIf(c.cost <= level)
	}
	width := bits.Len(uint(held + held/2))
	table := work.Resize(&s.hashTable, 1<<width)
	clear(table)
	for _, c := range cells {
		if c.cost > level {
			continue
		}
		// Adding zero merges -0 with 0. Only a NaN's key would be 0, which marks an empty slot.
		key := ^math.Float64bits(c.cost + 0)
		slot := (key ^ key>>32) * work.GoldenRatio >> (64 - width)
		for table[slot] != 0 && table[slot] != key {
			slot = (slot + 1) & (1<<width - 1)
		}
		distinct += int64(oneIf(table[slot] == 0))
		table[slot] = key
		s.circle.meter.Spend(16)
	}
	return distinct
}
