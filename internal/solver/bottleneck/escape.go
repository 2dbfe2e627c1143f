package bottleneck

import (
	"cmp"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// escape finds the least level at which a blocking set gives way, and so rules out all below.
//
// Any k lines that must be assigned need k opposite lines. Give each opposite line its least cost from the
// set: the k-th least of those is the level. For one line that is the paper's Proposition 1.
// It takes at most one pass over the matrix.
type escape struct {
	meter *work.Meter
	view  *view.View
	set   problem.Blocking
	// members holds the set's lines, and unmet the opposite lines that they meet in no uncovered cell.
	members, unmet work.Bitset
	// least is each opposite line's least cost from the set, or -Inf where the covering has one.
	least []float64

	buffer        problem.Buffer
	prices, above []float64
}

// open takes a blocking set of the covering.
func (e *escape) open(meter *work.Meter, v *view.View, set problem.Blocking, unmet work.Bitset) {
	e.meter, e.view, e.set, e.unmet = meter, v, set, unmet
	e.members.ResetEmpty(v.Lines(set.Side))
	for _, line := range set.Members {
		e.members.Add(line)
	}
	spread(work.Resize(&e.least, v.Lines(set.Side.Opposite())), unmet, infinity)
	meter.Spend(v.Columns)
}

// spread gives the lines of a set a value, and the others -Inf.
func spread(values []float64, set work.Bitset, value float64) {
	for line := range values {
		values[line] = [2]float64{-infinity, value}[count(set.Has(int32(line)))]
	}
}

// inBand reads only the cheapest covered cells, and returns infinity if the level lies beyond them.
func (e *escape) inBand(cells []cell) float64 {
	for _, c := range cells {
		e.note(c.Line(e.set.Side), c.Line(e.set.Side.Opposite()), c.cost)
	}
	e.meter.Spend(2 * len(cells))
	return e.raise(-infinity, len(e.set.Members))
}

func (e *escape) note(line, opposite int32, cost float64) {
	if count(e.members.Has(line))&count(e.unmet.Has(opposite)) != 0 {
		e.least[opposite] = min(e.least[opposite], cost)
	}
}

// inMatrix reads all the costs that matter. minima are those of the set's side. It may cut the set down.
func (e *escape) inMatrix(minima []float64) float64 {
	switch v := e.view; {
	case e.set.Side != v.LineSide:
		e.readUnmet()
	case v.Sparse() || v.Cells() <= smallArea:
		e.read(e.set.Members)
	default:
		return e.byTiers(minima)
	}
	return e.raise(-infinity, len(e.set.Members))
}

// byTiers reads the members dearest first, and cuts the set down to the start that blocks longest.
// It halves the time on products, such as a job's size over a machine's speed: the first jump nearly ends the search.
func (e *escape) byTiers(minima []float64) (level float64) {
	const maxTiers, linesPerTier = 16, 32
	members, level := e.set.Members, -infinity
	slices.SortFunc(members, func(a, b int32) int { return cmp.Or(cmp.Compare(minima[b], minima[a]), cmp.Compare(a, b)) })
	// A part of the set meets fewer lines than the whole.
	work.Fill(e.least, infinity)
	tiers := max(1, min(maxTiers, len(members)/linesPerTier))
	for tier := range tiers {
		from, to := len(members)*tier/tiers, len(members)*(tier+1)/tiers
		e.read(members[from:to])
		if raised := e.raise(level, to); raised > level {
			level, e.set.Members = raised, members[:to]
		}
	}
	return level
}

// read takes members that are lines of the view.
func (e *escape) read(members []int32) {
	for _, line := range members {
		crossings, costs := e.view.Line(int(line), &e.buffer)
		if e.view.Sparse() {
			kernel.FoldListed(e.least, crossings, costs, 0)
		} else {
			kernel.FoldLeast(e.least, costs, 0)
		}
		e.meter.Spend(8 + len(costs))
	}
}

// readUnmet serves when the members cross the lines of the view.
func (e *escape) readUnmet() {
	spread(work.Resize(&e.prices, e.view.Lines(e.set.Side)), e.members, 0)
	for line := range int32(len(e.least)) {
		if !e.unmet.Has(line) {
			continue
		}
		crossings, costs := e.view.Line(int(line), &e.buffer)
		if !e.view.Sparse() {
			e.least[line] = kernel.LeastPriced(costs, e.prices)
		}
		for k, crossing := range crossings {
			e.note(crossing, line, costs[k])
		}
		e.meter.Spend(8 + len(costs))
	}
}

// raise returns the k-th least of the opposite lines' costs, or level if that is more.
func (e *escape) raise(level float64, k int) float64 {
	above, size := work.Resize(&e.above, len(e.least)), 0
	for _, cost := range e.least {
		above[size] = cost
		size += count(cost > level) & count(cost < infinity)
		k -= count(cost <= level)
	}
	e.meter.Spend(4 * len(above))
	switch {
	case k <= 0:
		return level
	case k > size:
		return infinity
	}
	return work.Ranked(above[:size], k-1)
}
