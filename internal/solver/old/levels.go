package old

import (
	"math"
	"slices"
)

// levelSearch looks for the least level whose covering holds a full assignment.
//
// The paper steps through the distinct costs one by one. This search gallops and bisects. While
// many cells lie between its bounds it takes levels from a sample of the costs, and each circle
// costs a pass over the matrix. Once they are few it lists them as a band, and circles are cheap.
type levelSearch struct {
	// The engine's blocking set rules out low and all below it. The worst pair of best costs high.
	low, high float64
	best      []cell
	// The covering at low has uncoveredLow cells, and lowPairs, which leave lowUnassigned rows out.
	uncoveredLow  int64
	lowPairs      []int32
	lowUnassigned int

	// sample holds sorted costs, each of which stands for about weight cells.
	sample []float64
	weight int
	// stride is how many sampled costs the next gallop may pass for each unassigned row.
	stride int

	harvest
	// bandFloor is the level above which the last band began.
	bandFloor float64

	blockingRows, reachedColumns bitset
	distinct                     []uint64
}

const (
	// A band may hold one cell in bandShare, at which listing it costs a few passes.
	bandShare   = 64
	minBandRoom = 256
	// The sample takes one cost in sampleShare.
	sampleShare          = 256
	minSample, maxSample = 32, 2048
	// gallop multiplies the number of uncovered cells while no assignment is known, but most rows
	// are placed.
	gallop = 4
	// While over one row in freshShare is unassigned, deflating afresh beats repair.
	freshShare = 4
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
	if s.high, s.uncoveredLow = basic, uncovered; !e.circle(true, stopWhenStuck) {
		s.high = infinity
		e.raiseLow()
		if e.closeBounds(); math.IsInf(s.high, 1) {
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

// closeBounds ends when the blocking set rules out all below high, which is infinite if all fail.
func (e *engine) closeBounds() {
	s, room := &e.levels, bandRoom(len(e.costs))
	s.stride = gallop
	fill(resize(&s.best, e.rows), cell{column: none})
	if s.sample = s.sample[:0]; len(e.costs) > room {
		e.sampleMatrix()
	}
	for misled := false; ; {
		ceiling := e.narrow(room, misled)
		s.bandFloor = s.low
		between := e.coverAndCollect(s.low, s.uncoveredLow, harvest{ceiling: ceiling, room: room})
		if misled = between > int64(room); misled {
			e.sampleBand(between)
			continue
		}
		uncoveredCeiling := s.uncoveredLow + between
		if e.searchBand(e.lanes[0].cells); s.high < infinity || ceiling == math.MaxFloat64 {
			return
		}
		s.low, s.uncoveredLow = ceiling, uncoveredCeiling
	}
}

// narrow tries sampled levels until a band from the low bound should fit in room, and returns that
// band's ceiling. If the last band did not fit, it tries at least one.
func (e *engine) narrow(room int, misled bool) float64 {
	s := &e.levels
	for ; ; misled = false {
		from, _ := slices.BinarySearch(s.sample, math.Nextafter(s.low, infinity))
		to, _ := slices.BinarySearch(s.sample, s.high)
		if from >= to || !misled && (to-from)*s.weight <= room/4 {
			return math.Nextafter(s.high, -infinity)
		}
		step := (to - from) / 2
		if math.IsInf(s.high, 1) && s.lowUnassigned <= e.rows/2 {
			step = min(step, int(s.uncoveredLow)*(gallop-1)/s.weight)
			if !misled && s.uncoveredLow <= int64(room/3) {
				return s.sample[from+min(step, room*2/3/s.weight)]
			}
			// In a thick covering, a few unassigned rows need few more cells.
			step, s.stride = min(step, s.stride*s.lowUnassigned), min(s.stride*gallop, maxSample)
		}
		if uncovered := e.coverAbove(s.sample[from+step]); !e.tryLevel() {
			s.uncoveredLow = uncovered
		}
	}
}

// tryLevel runs a circle on the current covering, and moves one of the bounds to it.
func (e *engine) tryLevel() bool {
	s := &e.levels
	if e.unassigned == 0 {
		e.fallBack()
	}
	if !e.circle(e.unassigned > max(2, e.rows/freshShare), stopWhenStuck) {
		e.raiseLow()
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

func (e *engine) raiseLow() {
	s := &e.levels
	s.low, s.lowUnassigned = e.level, e.unassigned
	copy(resize(&s.lowPairs, e.rows), e.mate[RowSide])
	e.blockStuckRow()
}

// fallBack goes from the best assignment to the most pairs known to be uncovered at a lower level.
func (e *engine) fallBack() {
	s := &e.levels
	for _, c := range s.best {
		if c.cost > e.level {
			e.unpair(c.row)
		}
	}
	if e.unassigned <= s.lowUnassigned {
		return
	}
	e.clearPairs()
	for row, column := range s.lowPairs {
		if column != none {
			e.pair(int32(row), column)
		}
	}
	e.unassigned = s.lowUnassigned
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

// sampleBand replaces a sample that misled by one that cannot, from the start of a band too large.
func (e *engine) sampleBand(between int64) {
	s, band := &e.levels, e.lanes[0].cells
	size := min(len(band), maxSample)
	s.sample, s.weight = s.sample[:0], int(between)/size
	for k := range size {
		s.sample = append(s.sample, band[k*len(band)/size].cost)
	}
	slices.Sort(s.sample)
}

// goldenRatio is 2^64 over the golden ratio, whose multiples spread evenly and never fall in step.
const goldenRatio = 0x9E3779B97F4A7C15

// scatter returns the k-th of a fixed, evenly spread sequence of places below size.
func scatter(k, size int) int {
	return int((uint64(k+1) * goldenRatio >> 32) * uint64(size) >> 32)
}
