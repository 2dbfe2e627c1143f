package bottleneck

import (
	"math"
	"math/bits"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// countedCells is the most cells between the basic and final levels whose distinct costs are counted.
const countedCells = 1_000_000

// describe fills in the levels' statistics. The covering must be at the final level.
func (s *Search) describe(basic float64, uncovered int64) {
	l, stats := &s.ladder, &s.circle.Stats
	stats.BasicLevel, stats.FinalLevel = problem.Some(s.view.CallersCost(basic)), problem.Some(s.view.CallersCost(s.high))
	stats.UncoveredBasic, stats.UncoveredFinal = problem.Some(uncovered), problem.Some(l.uncovered)
	switch between := l.uncovered - uncovered; {
	case between == 0:
		stats.Levels = problem.Some[int64](1)
	case between <= countedCells:
		if l.floor != basic {
			s.circle.collect(&l.band, basic, s.high, int(between))
		}
		stats.Levels = problem.Some(1 + s.census.distinctUpTo(s.circle.meter, l.band, s.high))
	}
}

// census counts distinct costs by hashing, as sorting them would cost more than the search.
type census struct {
	hashes, table []uint64
}

// hashOf gives equal costs, and only those, equal hashes. Adding zero merges -0 with 0.
// Only a NaN's hash is 0.
func hashOf(cost float64) uint64 {
	key := ^math.Float64bits(cost + 0)
	return (key ^ key>>32) * work.GoldenRatio
}

// distinctUpTo first deals the hashes into heaps by their top bits, so that each heap's table fits a cache.
func (c *census) distinctUpTo(meter *work.Meter, cells []cell, level float64) (distinct int64) {
	const maxHeapBits, cellsPerHeap = 6, 4096
	heapBits := min(maxHeapBits, bits.Len(uint(len(cells)/cellsPerHeap)))
	var room [1<<maxHeapBits + 1]int32
	next := room[:1<<heapBits+1]
	for _, at := range cells {
		next[1+hashOf(at.cost)>>(64-heapBits)] += int32(count(at.cost <= level))
	}
	for k := 1; k < len(next); k++ {
		next[k] += next[k-1]
	}
	hashes := work.Resize(&c.hashes, int(next[len(next)-1]))
	for _, at := range cells {
		if hash := hashOf(at.cost); at.cost <= level {
			place := &next[hash>>(64-heapBits)]
			hashes[*place] = hash
			*place++
		}
	}
	from := int32(0)
	for _, to := range next[:len(next)-1] {
		distinct += c.distinct(hashes[from:to], heapBits)
		meter.Spend(16 * int(to-from))
		from = to
	}
	return distinct
}

// distinct counts with an open table, whose slots ignore the hashes' shared top bits.
func (c *census) distinct(hashes []uint64, shared int) (distinct int64) {
	// A heap far over its share is mostly repeats, so the table starts no larger than a share needs.
	const startWidth = 16
	for width := min(bits.Len(uint(2*len(hashes))), startWidth); ; width++ {
		table := work.Resize(&c.table, 1<<width)
		clear(table)
		distinct = 0
		for k := 0; k < len(hashes) && distinct <= 1<<width/2; k++ {
			slot := hashes[k] << shared >> (64 - width)
			for table[slot] != 0 && table[slot] != hashes[k] {
				slot = (slot + 1) & (1<<width - 1)
			}
			distinct += int64(count(table[slot] == 0))
			table[slot] = hashes[k]
		}
		if distinct <= 1<<width/2 {
			return distinct
		}
	}
}
