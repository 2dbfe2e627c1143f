package bottleneck

import (
	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// levelMover moves a circle's covering from level to level.
//
// A long move covers afresh, in a pass over the matrix. For a short one it lists the band: the cells just above the
// current level. Later moves within the band read only that list. A sample of the costs estimates whether a move is
// short. Distances and products take up to six times as long without the band.
type levelMover struct {
	circle    *Circle
	level     float64
	uncovered int64
	// gain is how many cells the last move uncovered.
	gain int64

	// band holds every cell above floor and up to ceiling.
	band           []cell
	floor, ceiling float64

	sample  sample
	changed []problem.Cell
	costs   []float64
}

const (
	// A band may hold this fraction of the cells, 1/32 or 1/4, at which listing it costs about another pass.
	denseBandShare, sparseBandShare = 32, 4
	minBandCapacity                 = 256
	// A band aims to multiply the uncovered cells by bandGrowth. But a few unassigned rows need few more cells, so
	// it takes at most cells / sharePerRow for each of them.
	bandGrowth, sharePerRow = 4, 256
)

func bandCapacity(cells int, sparse bool) int {
	if sparse {
		return max(minBandCapacity, cells/sparseBandShare)
	}
	return max(minBandCapacity, cells/denseBandShare)
}

// open starts from a covering that is already made.
func (l *levelMover) open(c *Circle, level float64, uncovered int64) {
	l.circle, l.level, l.uncovered = c, level, uncovered
	l.sample.forget()
	l.dropBand()
}

func (l *levelMover) dropBand() { l.floor, l.ceiling = infinity, -infinity }

func (l *levelMover) holds(level float64) bool { return l.floor <= level && level <= l.ceiling }

// hasBand reports whether the band has the cells just above the covering.
func (l *levelMover) hasBand() bool { return l.holds(l.level) }

func (l *levelMover) moveTo(level float64) {
	if level == l.level {
		return
	}
	if level > l.level && !l.holds(level) && l.circle.view.Cells() > smallArea {
		l.listBand(level)
	}
	before := l.uncovered
	if l.holds(level) {
		l.moveInBand(level)
	} else {
		l.dropBand()
		l.uncovered = l.circle.CoverAbove(level)
	}
	l.level, l.gain = level, l.uncovered-before
}

func (l *levelMover) moveInBand(level float64) {
	from, to := min(level, l.level), max(level, l.level)
	work.Reserve(&l.changed, len(l.band))
	for _, c := range l.band {
		if oneIf(from < c.cost)&oneIf(c.cost <= to) != 0 {
			l.changed = append(l.changed, c.Cell)
		}
	}
	l.circle.meter.Spend(len(l.band))
	if level > l.level {
		l.circle.Graph.Add(l.changed)
		l.uncovered += int64(len(l.changed))
	} else {
		l.circle.Graph.Remove(l.changed)
		l.uncovered -= int64(len(l.changed))
	}
}

// listBand lists a band from the covering to well past a level, if the sample says that it fits.
func (l *levelMover) listBand(level float64) {
	c, cells := l.circle, l.circle.view.Cells()
	l.dropBand()
	l.sample.take(c.view)
	capacity := bandCapacity(cells, c.view.Sparse())
	wanted := min((bandGrowth-1)*l.uncovered, int64(max(1, c.Unassigned))*int64(cells/sharePerRow))
	wanted = max(wanted, bandGrowth*l.sample.cellsBetween(l.level, level))
	ceiling := l.sample.levelAbove(l.level, min(wanted, int64(capacity)*2/3))
	// A covering that has outgrown its lists is better made afresh, as bitsets.
	if ceiling < level || c.Graph == &c.lists && l.uncovered > int64(c.capacity) {
		return
	}
	if total := c.collect(&l.band, l.level, ceiling, capacity); total > int64(capacity) {
		// The sample underestimated the band. Resample from the cells just collected, for the next try.
		l.sample.takeFrom(l.band, total)
		return
	}
	l.floor, l.ceiling = l.level, ceiling
}

// between returns a level from low up to, but not including, high. It lies about halfway in cells or, while
// high is infinite, about stride cells above low. low must be a covered cell's cost.
func (l *levelMover) between(low, high float64, stride int64) float64 {
	place := func(costs []float64, weight int64) int {
		if high < infinity {
			return (len(costs) - 1) / 2
		}
		return int(min(stride/weight, int64(len(costs)-1)))
	}
	l.sample.take(l.circle.view)
	if costs := l.sample.within(low, high); place(costs, l.sample.weight) > 0 {
		return costs[place(costs, l.sample.weight)]
	}
	// The sample has too few costs in the range, so choose among the band's.
	if !l.holds(low) {
		l.listBand(low)
	}
	if !l.holds(low) {
		return low
	}
	work.Reserve(&l.costs, len(l.band))
	for _, c := range l.band {
		if low <= c.cost && c.cost < high {
			l.costs = append(l.costs, c.cost)
		}
	}
	return work.Ranked(l.costs, place(l.costs, 1))
}
