package bottleneck

import (
	"cmp"
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/view"
	"assignq/internal/solver/work"
)

// jump finds the least level at which a blocking set stops blocking. No lower level can have a full assignment.
//
// A set S of k lines that must be assigned needs k opposite lines. Opposite line t becomes its neighbour at the
// level min over s in S of cost[s,t], so the answer is the k-th least of those minima. For k = 1 that is the
// paper's Proposition 1. It takes at most one pass over the matrix.
type jump struct {
	meter *work.Meter
	view  *view.View
	set   problem.Blocking
	// members holds the set's lines, and unmet the opposite lines that are not yet its neighbours.
	members, unmet work.Bitset
	// least is each opposite line's least cost from the set, or -Inf if it is a neighbour already.
	least []float64

	buffer        problem.Buffer
	prices, above []float64
}

// open takes a blocking set of the covering.
func (e *jump) open(meter *work.Meter, v *view.View, set problem.Blocking, unmet work.Bitset) {
	e.meter, e.view, e.set, e.unmet = meter, v, set, unmet
	e.members.ResetEmpty(v.Lines(set.Side))
	for _, line := range set.Members {
		e.members.Add(line)
	}
	fillSet(work.Resize(&e.least, v.Lines(set.Side.Opposite())), unmet, infinity)
	meter.Spend(v.Columns)
}

// fillSet gives the lines of a set a value, and the others -Inf.
func fillSet(values []float64, set work.Bitset, value float64) {
	for line := range values {
		values[line] = [2]float64{-infinity, value}[oneIf(set.Has(int32(line)))]
	}
}

// inBand finds the level from the band alone, which is the cheapest covered cells. It returns infinity if the level
// lies beyond them.
func (e *jump) inBand(cells []cell) float64 {
	for _, c := range cells {
		e.note(c.Line(e.set.Side), c.Line(e.set.Side.Opposite()), c.cost)
	}
	e.meter.Spend(2 * len(cells))
	return e.raise(-infinity, len(e.set.Members))
}

func (e *jump) note(line, opposite int32, cost float64) {
	if oneIf(e.members.Has(line))&oneIf(e.unmet.Has(opposite)) != 0 {
		e.least[opposite] = min(e.least[opposite], cost)
	}
}

// inMatrix finds the level from the matrix. minima are those of the set's side. It may replace the set by a subset.
func (e *jump) inMatrix(minima []float64) float64 {
	switch v := e.view; {
	case e.set.Side != v.LineSide:
		e.readUnmet()
	case v.Sparse() || v.Cells() <= smallArea:
		e.read(e.set.Members)
	default:
		return e.byPrefixes(minima)
	}
	return e.raise(-infinity, len(e.set.Members))
}

// byPrefixes sorts the members by falling minimum, and keeps the prefix that blocks up to the highest level. It
// halves the time on products, such as a job's size over a machine's speed: the first jump nearly ends the search.
func (e *jump) byPrefixes(minima []float64) (level float64) {
	const maxPrefixes, linesPerPrefix = 16, 32
	members, level := e.set.Members, -infinity
	slices.SortFunc(members, func(a, b int32) int { return cmp.Or(cmp.Compare(minima[b], minima[a]), cmp.Compare(a, b)) })
	// A part of the set meets fewer lines than the whole.
	work.Fill(e.least, infinity)
	prefixes := max(1, min(maxPrefixes, len(members)/linesPerPrefix))
	for prefix := range prefixes {
		from, to := len(members)*prefix/prefixes, len(members)*(prefix+1)/prefixes
		e.read(members[from:to])
		if raised := e.raise(level, to); raised > level {
			level, e.set.Members = raised, members[:to]
		}
	}
	return level
}

// read lowers least by the costs of some members, which must be lines that the view stores.
func (e *jump) read(members []int32) {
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

// readUnmet fills least when the view stores the opposite lines rather than the members.
func (e *jump) readUnmet() {
	fillSet(work.Resize(&e.prices, e.view.Lines(e.set.Side)), e.members, 0)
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
func (e *jump) raise(level float64, k int) float64 {
	above, size := work.Resize(&e.above, len(e.least)), 0
	for _, cost := range e.least {
		above[size] = cost
		size += oneIf(cost > level) & oneIf(cost < infinity)
		k -= oneIf(cost <= level)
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
