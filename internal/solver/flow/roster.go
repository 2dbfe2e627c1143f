package flow

import (
	"cmp"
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
	if cost := e.p.UnassignedCost; cost != nil && needed[problem.ColumnSide] == 0 && len(e.p.Previous) == 0 {
		e.limit = justUnder(e.sign * *cost)
	}
	e.closeFullLines()
	e.surveyAll()
	e.complete = true
	for row := range e.rows {
		want := min(e.minimum(row), e.columns) + 1
		e.whole[row] = e.pick(row, int(want), e.limit) > e.limit
		e.complete = e.complete && e.whole[row]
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
	costOf := func(c problem.Cell) float64 { return e.scout.costs.At(int(c.Row), int(c.Column)) }
	for _, c := range e.p.Previous {
		if cost := costOf(c); cost != problem.Forbidden && !problem.Holds(e.p.Pinned, c) {
			e.pending = append(e.pending, cell{cost: e.sign * cost, row: c.Row, column: c.Column, flags: isPrevious})
		}
	}
	for _, c := range e.p.Pinned {
		e.pending = append(e.pending, cell{cost: e.sign * costOf(c), row: c.Row, column: c.Column, flags: frozen, made: true})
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

// priceStayingOut lets the number of pairs fall again from its most, at the unassigned cost for each.
// As it cannot rise, that cost need not appear in any price, however large it is.
func (e *engine) priceStayingOut() (shortfall *problem.Blocking) {
	cost := e.sign * *e.p.UnassignedCost
	shortfall = e.mostPairs()
	more := e.countArc()
	more.cost, e.twin(more).cost = -cost, cost
	e.setRoom(more, tooManyPairs)
	e.setRoom(e.twin(more), int32(e.countPairs()))
	// A shortfall speaks for the whole problem, and only for pairs that beat staying out.
	if shortfall != nil && slices.ContainsFunc(e.p.Previous, func(c problem.Cell) bool {
		return e.p.Prefer == problem.PreferPrevious || e.sign*e.scout.costs.At(int(c.Row), int(c.Column)) == cost
	}) {
		return nil
	}
	e.setRoom(more, 0)
	return shortfall
}

func (e *engine) countPairs() (pairs int) {
	for row := range e.rows {
		for _, a := range e.cellsOf(row) {
			pairs += int(1 - a.room)
		}
	}
	return pairs
}

func (e *engine) worstFrozenPair() float64 {
	worst := -infinity
	for row := range e.rows {
		for _, a := range e.cellsOf(row) {
			if a.has(frozen) && a.made() {
				worst = max(worst, a.cost)
			}
		}
	}
	return worst
}

// dropIdlePairs takes out the pairs that nothing asks for, and that are no better than staying out.
func (e *engine) dropIdlePairs() {
	for row, a := range e.liveCells() {
		cycle := [...]*arc{e.twin(a), e.twin(e.loadArc(row)), e.twin(e.countArc()), e.twin(e.loadArc(a.head))}
		if e.p.Partial || !a.made() || a.has(isPrevious) || e.p.Objective.Sums() && a.cost < cycle[2].cost ||
			slices.ContainsFunc(cycle[:], func(a *arc) bool { return a.room == 0 }) {
			continue
		}
		for _, a := range cycle {
			e.push(a, 1)
		}
	}
}

func (e *engine) pairs() []problem.Pair {
	costs, pairs := e.p.Costs(), make([]problem.Pair, 0, e.countPairs())
	for row := range e.rows {
		from := len(pairs)
		for _, a := range e.cellsOf(row) {
			if column := a.head - e.rows; a.made() {
				pairs = append(pairs, problem.Pair{Row: row, Column: column, Cost: costs.At(int(row), int(column))})
			}
		}
		slices.SortFunc(pairs[from:], func(a, b problem.Pair) int { return cmp.Compare(a.Column, b.Column) })
	}
	return pairs
}
