package bottleneck

import (
	"cmp"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/matching"
	"assignq/internal/solver/work"
)

// escape finds the least level at which a blocking set no longer blocks, and so rules out all below.
//
// Any k lines that must be assigned need k opposite lines. Give each opposite line its least cost from the
// set: the k-th least of those is the level. For one line that is the paper's Proposition 1.
// It takes at most one pass over the matrix.
type escape struct {
	// least holds each opposite line's least cost from the set, tier after tier.
	least   []float64
	members work.Bitset
	above   []float64
}

// A set's dearest lines alone may block for longer than the whole, as when each cost is a job's size over a
// machine's speed. So a dense matrix's set is read in tiers, dearest first, and each start of it is tried.
// On such products that saves half the passes.
const maxTiers, linesPerTier = 16, 32

// inBand reads only the ladder's band, and returns infinity if the level lies beyond it.
// The set must come from the matching.
func (e *escape) inBand(l *ladder, m *matching.Matching, set problem.Blocking) float64 {
	least := work.Resize(&e.least, len(m.Mate[set.Side.Opposite()]))
	work.Fill(least, infinity)
	members := e.members.ResetEmpty(len(m.Mate[set.Side]))
	for _, line := range set.Members {
		members.Add(line)
		if partner := m.Mate[set.Side][line]; partner != none {
			least[partner] = l.level
		}
	}
	for _, c := range l.band {
		line, crossing := c.Row, c.Column
		if set.Side == columnSide {
			line, crossing = crossing, line
		}
		if members.Has(line) && c.cost < least[crossing] {
			least[crossing] = c.cost
		}
	}
	l.covering.meter.Spend(len(least) + 2*len(l.band))
	return e.raise(l.level, least, len(set.Members))
}

// inMatrix takes a set that blocks at a level, and its side's minima. It reorders the members, and returns
// those that block longest.
func (e *escape) inMatrix(c *Covering, level float64, set problem.Blocking, minima []float64) (float64, []int32) {
	tiers, width := 1, c.view.Lines(set.Side.Opposite())
	if !c.view.Sparse() && c.view.Cells() > smallArea {
		tiers = max(1, min(maxTiers, len(set.Members)/linesPerTier))
		slices.SortFunc(set.Members, func(a, b int32) int { return cmp.Or(cmp.Compare(minima[b], minima[a]), cmp.Compare(a, b)) })
	}
	work.Fill(work.Resize(&e.least, tiers*width), infinity)
	switch {
	case set.Side == c.view.LineSide:
		e.readAlong(c, set.Members, tiers)
	case c.view.Sparse():
		e.readAcrossSparse(c, set.Members)
	default:
		e.readAcross(c, set.Members, tiers)
	}
	best, least := set.Members, e.least[:width]
	for tier := range tiers {
		kernel.FoldLeast(least, e.least[tier*width:][:width], 0)
		start := set.Members[:len(set.Members)*(tier+1)/tiers]
		if raised := e.raise(level, least, len(start)); raised > level {
			level, best = raised, start
		}
		c.meter.Spend(4 * width)
	}
	return level, best
}

func tierOf(members []int32, tier, tiers int) []int32 {
	return members[len(members)*tier/tiers : len(members)*(tier+1)/tiers]
}

// readAlong reads the members, which are lines of the view.
func (e *escape) readAlong(c *Covering, members []int32, tiers int) {
	for tier := range tiers {
		least := e.least[tier*c.width():][:c.width()]
		for _, line := range tierOf(members, tier, tiers) {
			cells := c.view.Line(int(line), &c.lanes[0].buffer)
			if c.view.Sparse() {
				kernel.FoldListed(least, cells.Columns, cells.Cells, 0)
			} else {
				kernel.FoldLeast(least, cells.Cells, 0)
			}
			c.meter.Spend(8 + len(cells.Cells))
		}
	}
}

// readAcross reads every line of a dense view, where the members cross it.
func (e *escape) readAcross(c *Covering, members []int32, tiers int) {
	for line := range c.lines() {
		costs := c.view.Line(line, &c.lanes[0].buffer).Cells
		for tier := range tiers {
			least := infinity
			for _, crossing := range tierOf(members, tier, tiers) {
				if costs[crossing] < least {
					least = costs[crossing]
				}
			}
			e.least[tier*c.lines()+line] = least
		}
		c.meter.Spend(8 + len(members))
	}
}

func (e *escape) readAcrossSparse(c *Covering, members []int32) {
	e.members.ResetEmpty(c.width())
	for _, crossing := range members {
		e.members.Add(crossing)
	}
	for line := range c.lines() {
		cells := c.view.Line(line, &c.lanes[0].buffer)
		for k, crossing := range cells.Columns {
			if e.members.Has(crossing) && cells.Cells[k] < e.least[line] {
				e.least[line] = cells.Cells[k]
			}
		}
		c.meter.Spend(8 + len(cells.Cells))
	}
}

// raise returns the k-th least of some costs, or level if that is more.
func (e *escape) raise(level float64, costs []float64, k int) float64 {
	above, size := work.Resize(&e.above, len(costs)), 0
	for _, cost := range costs {
		above[size] = cost
		size += count(cost > level) & count(cost < infinity)
		k -= count(cost <= level)
	}
	switch {
	case k <= 0:
		return level
	case k > size:
		return infinity
	}
	return ranked(above[:size], k-1)
}

// ranked returns the cost that sorting would put at a place. It reorders the costs, by Hoare's selection.
func ranked(costs []float64, place int) float64 {
	if place == 0 {
		return kernel.LeastOf(costs)
	}
	for low, high := 0, len(costs)-1; low < high; {
		pivot := costs[low+work.Scatter(low+high, high-low+1)]
		left, right := low, high
		for left <= right {
			for costs[left] < pivot {
				left++
			}
			for costs[right] > pivot {
				right--
			}
			if left <= right {
				costs[left], costs[right] = costs[right], costs[left]
				left, right = left+1, right-1
			}
		}
		if right < place {
			low = left
		}
		if place < left {
			high = right
		}
	}
	return costs[place]
}
