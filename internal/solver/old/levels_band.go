package old

import (
	"math"
	"slices"
)

const (
	// pivotSample is how many of the band's costs are sorted to choose a level.
	pivotSample = 15
	// steppedCircles is how many circles may go to the very next level that might do, while as few
	// rows are unassigned, before the search starts to jump. Most small matrices need no more.
	steppedCircles = 3
)

// searchBand closes the bounds until no cell of the band could change the answer. The band must
// hold every cell from the low bound to its ceiling, and the covering be at that bound.
func (e *engine) searchBand(band []cell) {
	s := &e.levels
	// The first raised cells of the band are uncovered.
	raised := 0
	e.covering.admit(band)
	for tried := 0; ; tried++ {
		floor := e.leastEscape(band)
		if floor >= s.high {
			return
		}
		level := floor
		if tried >= steppedCircles || s.lowUnassigned > steppedCircles {
			level = max(floor, e.pivot(band))
		}
		if level >= s.high {
			level = floor
		}
		if raised > 0 {
			kept := partition(band[:raised], level)
			e.covering.move(level, band[kept:raised])
			band, raised = band[:kept+partition(band[kept:], math.Nextafter(s.high, math.Inf(-1)))], kept
		} else {
			raised = partition(band, level)
			e.covering.move(level, band[:raised])
		}
		e.spend(8 * len(band))
		if e.tryLevel() {
			band = band[:raised]
		} else {
			band, s.uncoveredLow, raised = band[raised:], s.uncoveredLow+int64(raised), 0
		}
	}
}

// leastEscape returns the least cost by which the blocking set reaches a new column. That set
// rules out every lower level too.
func (e *engine) leastEscape(band []cell) float64 {
	s := &e.levels
	least := infinity
	for _, c := range band {
		if c.cost < least && s.blockingRows.has(c.row) && !s.reachedColumns.has(c.column) {
			least = c.cost
		}
	}
	return least
}

// pivot returns about the median cost of the band below the high bound, or a lower one while no
// assignment is known and the covering is still thin.
func (e *engine) pivot(band []cell) float64 {
	s := &e.levels
	var costs [pivotSample]float64
	size := 0
	for k := range costs {
		if cost := band[scatter(k, len(band))].cost; cost < s.high {
			costs[size] = cost
			size++
		}
	}
	slices.Sort(costs[:size])
	rank := size / 2
	if size == 0 {
		return infinity
	}
	if math.IsInf(s.high, 1) {
		rank = min(rank, size*int(s.uncoveredLow)/len(band))
	}
	return costs[rank]
}

// partition moves the cells that cost at most level to the front, and returns their number.
func partition(cells []cell, level float64) int {
	front := 0
	for k, c := range cells {
		cells[k], cells[front] = cells[front], c
		if c.cost <= level {
			front++
		}
	}
	return front
}
