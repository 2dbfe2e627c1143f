package old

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
		if between = e.collectCostsBetween(basic, uncovered); between > countedCells {
			levels = Optional[int64]{}
		} else {
			levels.Number += e.distinctCosts(e.lanes[0].costs)
		}
	}
	e.stats.BasicLevel, e.stats.FinalLevel = Some(e.callersCost(basic)), Some(e.callersCost(s.high))
	e.stats.UncoveredBasic, e.stats.UncoveredFinal = Some(uncovered), Some(uncovered+between)
	e.stats.Levels = levels
}

// collectCostsBetween counts the cells above the basic level and at most the final one. If they are
// to be counted, it leaves their costs in the first lane.
func (e *engine) collectCostsBetween(basic float64, uncovered int64) int64 {
	s, l := &e.levels, &e.lanes[0]
	if s.bandFloor == basic && s.high <= s.ceiling {
		reserve(&l.costs, len(l.cells))
		for _, c := range l.cells {
			if c.cost <= s.high {
				l.costs = append(l.costs, c.cost)
			}
		}
		return int64(len(l.costs))
	}
	room := min(countedCells, len(e.costs))
	if s.uncoveredLow-uncovered > countedCells {
		room = 0
	}
	return e.coverAndCollect(basic, uncovered, harvest{ceiling: s.high, room: room, costsOnly: true})
}

// hashOf gives equal costs, and only those, equal hashes. Adding zero merges -0 with 0.
// Only a NaN's hash is 0.
func hashOf(cost float64) uint64 {
	key := ^math.Float64bits(cost + 0)
	return (key ^ key>>32) * goldenRatio
}

// distinctCosts counts by hashing, as sorting would cost more than the search. It reorders costs.
func (e *engine) distinctCosts(costs []float64) (count int64) {
	const heapBits, heaps = 6, 1 << 6
	if len(costs) < heaps*heaps {
		return e.distinctHashes(costs, 0)
	}
	// Dealing the costs into heaps by their hashes' top bits keeps the table small.
	var next, end [heaps]int
	for _, cost := range costs {
		end[hashOf(cost)>>(64-heapBits)]++
	}
	for k := 1; k < heaps; k++ {
		next[k] = end[k-1]
		end[k] += next[k]
	}
	from := 0
	for k, to := range end {
		for next[k] < to {
			// Each swap sends one cost home. Those it brings here wait for the next sweep.
			for at := next[k]; at < to; at++ {
				home := &next[hashOf(costs[at])>>(64-heapBits)]
				costs[at], costs[*home] = costs[*home], costs[at]
				*home++
			}
		}
		count += e.distinctHashes(costs[from:to], heapBits)
		from = to
	}
	return count
}

// distinctHashes counts with an open table, whose slots ignore the hashes' shared top bits.
func (e *engine) distinctHashes(costs []float64, shared int) (count int64) {
	// A heap far over its share is mostly repeats, so the table starts no larger than a share needs.
	const startWidth = 16
	for width := min(bits.Len(uint(2*len(costs))), startWidth); ; width++ {
		table := resize(&e.levels.distinct, 1<<width)
		clear(table)
		count = 0
		for k := 0; k < len(costs) && count <= 1<<width/2; k++ {
			hash := hashOf(costs[k])
			slot := hash << shared >> (64 - width)
			for table[slot] != 0 && table[slot] != hash {
				slot = (slot + 1) & (1<<width - 1)
			}
			count += int64(bit(table[slot] == 0))
			table[slot] = hash
		}
		if e.spend(8 * len(costs)); count <= 1<<width/2 {
			return count
		}
	}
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
