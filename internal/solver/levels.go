package solver

import (
	"math"
	"slices"
)

// levelSearch looks for the least level whose covering holds a full assignment.
//
// The paper steps through the distinct costs one by one. This search gallops and bisects: first
// over a sample of the costs, with a pass over the matrix for each circle, and then, once few
// cells lie between its bounds, over a list of them that makes circles cheap.
type levelSearch struct {
	// The engine's blocking set rules out low and all below it. The worst pair of best costs high.
	low, high float64
	best      []cell
	// uncoveredLow is the number of cells at or below some level that is at most low.
	uncoveredLow int64

	// sample holds sorted costs, each of which stands for about weight cells.
	sample []float64
	weight int

	harvest

	blockingRows, reachedColumns bitset
	distinct                     []uint64
}

const (
	// A band may hold one cell in bandShare, at which listing it costs about one pass.
	bandShare   = 128
	minBandRoom = 256
	// The sample takes one cost in sampleShare.
	sampleShare          = 256
	minSample, maxSample = 32, 2048
	// gallop multiplies the number of uncovered cells while no assignment is known, but most rows
	// are placed.
	gallop = 4
	// While over one row in freshShare is unassigned, deflating afresh beats repair.
	freshShare = 8
	// steppedCircles is how many circles go to the very next level that might do before the
	// search starts to jump. Most small matrices need no more.
	steppedCircles = 3
)

func bandRoom(cells int) int { return max(minBandRoom, cells/bandShare) }

// searchLevels records an assignment whose worst pair is least, with the blocking set that proves
// it and the statistics. If there is no assignment it returns false, with a blocking set for that.
func (e *engine) searchLevels() bool {
	s := &e.levels
	e.paths.unit = 0
	basic, uncovered := e.coverBasic()
	if math.IsInf(basic, 1) {
		return false
	}
	s.low, s.high, s.uncoveredLow = basic, infinity, uncovered
	if e.circle(true, stopWhenStuck) {
		s.high = basic
	} else {
		e.blockStuckRow()
		fill(resize(&s.best, e.rows), cell{column: none})
		e.searchBand(e.narrowToBand())
		if math.IsInf(s.high, 1) {
			return e.assignable()
		}
		e.clearPairs()
		for _, c := range s.best {
			e.pair(c.row, c.column)
		}
		e.unassigned = 0
	}
	e.describeLevels(basic, uncovered)
	return true
}

// tryLevel runs a circle on the current covering, and moves one of the bounds to it.
func (e *engine) tryLevel() bool {
	s := &e.levels
	if e.unassigned == 0 {
		for _, c := range s.best {
			if c.cost > e.level {
				e.unpair(c.row)
			}
		}
	}
	if !e.circle(e.unassigned > max(2, e.rows/freshShare), stopWhenStuck) {
		s.low = e.level
		e.blockStuckRow()
		return false
	}
	s.high = -infinity
	for row, column := range e.mate[RowSide] {
		if s.best[row].column != column {
			s.best[row] = cell{e.at(int32(row), column), int32(row), column}
			e.spend(16)
		}
		s.high = max(s.high, s.best[row].cost)
	}
	return true
}

// narrowToBand closes the bounds until the cells between them are few, and returns that band of
// cells. It leaves the covering at the low bound.
func (e *engine) narrowToBand() []cell {
	s, room := &e.levels, bandRoom(len(e.costs))
	if s.sample = s.sample[:0]; len(e.costs) > room {
		e.sampleMatrix()
	}
	for {
		for first := true; ; first = false {
			from, _ := slices.BinarySearch(s.sample, math.Nextafter(s.low, infinity))
			to, _ := slices.BinarySearch(s.sample, s.high)
			if from >= to || !first && (to-from)*s.weight <= room/2 {
				break
			}
			step := (to - from) / 2
			if math.IsInf(s.high, 1) && e.unassigned <= e.rows/2 {
				step = min(step, int(s.uncoveredLow)*(gallop-1)/s.weight)
			}
			if uncovered := e.coverAbove(s.sample[from+step]); !e.tryLevel() {
				s.uncoveredLow = uncovered
			}
		}
		var between int64
		s.uncoveredLow, between = e.coverAndCollect(s.low, harvest{ceiling: math.Nextafter(s.high, -infinity), room: room})
		band := e.lanes[0].cells
		if between <= int64(room) {
			return band
		}
		// The sample misled. The cells just collected make one that cannot.
		size := min(len(band), maxSample)
		s.sample, s.weight = s.sample[:0], int(between)/size
		for k := range size {
			s.sample = append(s.sample, band[k*len(band)/size].cost)
		}
		slices.Sort(s.sample)
	}
}

func (e *engine) sampleMatrix() {
	s, cells := &e.levels, len(e.costs)
	size := min(max(cells/sampleShare, minSample), maxSample)
	s.weight = cells / size
	for k := range size {
		if cost := e.costs[scatter(k, cells)]; cost <= e.limit {
			s.sample = append(s.sample, cost*e.factor)
		}
	}
	slices.Sort(s.sample)
}

// goldenRatio is 2^64 over the golden ratio, whose multiples spread evenly and never fall in step.
const goldenRatio = 0x9E3779B97F4A7C15

// scatter returns the k-th of a fixed, evenly spread sequence of places below size.
func scatter(k, size int) int {
	return int((uint64(k+1) * goldenRatio >> 32) * uint64(size) >> 32)
}
