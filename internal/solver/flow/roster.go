package flow

import (
	"slices"

	"assignq/internal/problem"
	"assignq/internal/solver/work"
)

// anyRoster lists the first cells and meets the minimums, or returns a set that shows it cannot be done.
func (e *engine) anyRoster() *problem.Blocking {
	needed := [2]int64{-e.excess[e.source], e.excess[e.sink]}
	for _, side := range problem.Sides {
		if needed[side] >= tooManyPairs {
			all := &problem.Blocking{Side: side, Members: make([]int32, e.p.Lines(side))}
			for line := range all.Members {
				all.Members[line] = int32(line)
			}
			return all
		}
	}
	e.send(e.countArc(), int32(max(needed[0], needed[1])))
	work.Reserve(&e.pending, int(min(needed[problem.RowSide], 4*int64(e.rows)))+2*int(e.rows))
	e.listGivenPairs()
	cost := e.p.UnassignedCost
	if cost != nil && needed[problem.ColumnSide] == 0 && (len(e.p.Previous) == 0 || e.byShortfall) {
		// Nothing can force a pair that is no better than staying out.
		e.limit = justUnder(e.sign * *cost)
	}
	e.closeFullLines()
	e.startPricingByCost()
	e.complete = true
	for row := range e.rows {
		want := min(e.minimum(row), e.columns) + 1
		_, floor := e.pick(row, int(want), e.limit)
		e.complete = e.complete && floor > e.limit
	}
	e.list()
	e.circles++
	if c, balanced := e.fill(e.limit); !balanced {
		return e.smallestBlocking(c)
	}
	return nil
}

// listGivenPairs lists the previous pairs, and makes the pinned ones for good.
func (e *engine) listGivenPairs() {
	costOf := func(c problem.Cell) float64 { return e.costs.At(int(c.Row), int(c.Column)) }
	for _, c := range e.p.Previous {
		if cost := costOf(c); cost != problem.Forbidden && !problem.Holds(e.p.Pinned, c) {
			e.pending = append(e.pending, cell{cost: e.sign * cost, row: c.Row, column: c.Column, flags: isPrevious})
		}
	}
	for _, c := range e.p.Pinned {
		pin := cell{cost: e.sign * costOf(c), row: c.Row, column: c.Column, flags: frozen, made: true}
		e.pending = append(e.pending, pin)
	}
	e.list()
	for _, c := range e.p.Pinned {
		for _, line := range [...]int32{c.Row, e.rows + c.Column} {
			if overdrawn := e.excess[line]; overdrawn != 0 && overdrawn < 0 == (line < e.rows) {
				e.send(e.loadArc(line), 1)
			}
		}
	}
}

// priceStayingOut makes the most pairs, and then lets their number fall at the unassigned cost for each row left out.
// As the number cannot rise, that cost need not appear in any potential, however large it is.
func (e *engine) priceStayingOut() (shortfall *problem.Blocking) {
	cost := e.sign * *e.p.UnassignedCost
	shortfall = e.mostPairs()
	more := e.countArc()
	more.cost, e.reverse(more).cost = -cost, cost
	e.setResidual(more, tooManyPairs)
	e.setResidual(e.reverse(more), int32(e.countPairs()))
	// A shortfall proves the count of pairs that beat staying out, and previous pairs may force others.
	if shortfall != nil && !e.byShortfall && slices.ContainsFunc(e.p.Previous, func(c problem.Cell) bool {
		return e.p.Prefer == problem.PreferPrevious || e.sign*e.costs.At(int(c.Row), int(c.Column)) == cost
	}) {
		return nil
	}
	e.setResidual(more, 0)
	return shortfall
}

func (e *engine) countPairs() (count int) {
	for range e.pairs {
		count++
	}
	return count
}

// dropIdlePairs takes out the pairs that nothing asks for, and that are no better than staying out.
func (e *engine) dropIdlePairs() {
	fewer := e.reverse(e.countArc())
	for row, a := range e.pairs {
		if a.has(frozen|isPrevious) || e.p.Objective.Sums() && a.cost < fewer.cost {
			continue
		}
		cycle := [...]*arc{e.reverse(e.loadArc(row)), fewer, e.reverse(e.loadArc(a.head))}
		if cycle[0].residual > 0 && cycle[1].residual > 0 && cycle[2].residual > 0 {
			e.push(e.reverse(a), 1)
			for _, step := range cycle {
				e.push(step, 1)
			}
		}
	}
}

// sortedPairs returns the roster, at the problem's own costs.
func (e *engine) sortedPairs() []problem.Pair {
	costs, pairs := e.p.Costs(), make([]problem.Pair, 0, e.countPairs())
	for row, a := range e.pairs {
		pairs = append(pairs, problem.Pair{Row: row, Column: a.head - e.rows})
	}
	work.Sort(e.meter, pairs, func(a, b problem.Pair) int { return a.Cell().Compare(b.Cell()) })
	// Each cell is a cache miss, and a bare loop lets many be under way at once.
	for k, pair := range pairs {
		pairs[k].Cost = costs.At(int(pair.Row), int(pair.Column))
		e.meter.Spend(1)
	}
	return pairs
}
