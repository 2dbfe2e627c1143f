package web

import (
	"cmp"
	"maps"
	"slices"
)

// mostLevels is how many stops the level control has beyond the basic level.
const mostLevels = 100

// level is a signed cost, and a number of cells.
type level struct {
	cost  float64
	cells int
}

// levelCensus counts the cells up to the final level. It counts each distinct cost while those are few,
// and also equal ranges of costs, in case they turn out to be many.
type levelCensus struct {
	basic, final float64
	atBasic      int
	distinct     map[float64]int
	// ranges holds the worst cost in each range, so that every level is a real cost with an exact count.
	ranges [mostLevels]level
}

func newLevelCensus(basic, final float64) *levelCensus {
	return &levelCensus{basic: basic, final: final, distinct: map[float64]int{}}
}

func (c *levelCensus) add(cost float64) {
	if cost <= c.basic {
		c.atBasic++
		return
	}
	if len(c.distinct) <= mostLevels {
		c.distinct[cost]++
	}
	r := &c.ranges[partOf(cost, c.basic, c.final, mostLevels)]
	if r.cells++; r.cells == 1 || cost > r.cost {
		r.cost = cost
	}
}

// levels lists the stops from basic to final, each with the cells that it leaves uncovered.
func (c *levelCensus) levels() []level {
	levels := []level{{c.basic, c.atBasic}}
	if len(c.distinct) <= mostLevels {
		for _, cost := range slices.Sorted(maps.Keys(c.distinct)) {
			levels = append(levels, level{cost, c.distinct[cost]})
		}
	} else {
		levels = append(levels, slices.DeleteFunc(slices.Clone(c.ranges[:]), func(r level) bool { return r.cells == 0 })...)
	}
	for k := 1; k < len(levels); k++ {
		levels[k].cells += levels[k-1].cells
	}
	return levels
}

// stopOf numbers, from 1, the first level that uncovers a cost. If none does, it is one past the last.
func stopOf(levels []level, cost float64) int {
	k, _ := slices.BinarySearchFunc(levels, cost, func(l level, cost float64) int { return cmp.Compare(l.cost, cost) })
	return k + 1
}
