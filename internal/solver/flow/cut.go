package flow

import "assignq/internal/problem"

// When the maximum flow over the listed cells leaves some excess, it ends at a minimum cut. That is a cut of the whole
// problem only if no unlisted cell crosses it. So routing alternates with listing some cells that do. Each round
// prices at most the rows on the excesses' side.

// fill routes all the excess that the face's cells up to a level can carry. If some is left, it returns the cut.
func (e *engine) fill(level float64) (c cut, balanced bool) {
	for round := int64(0); ; round++ {
		c, balanced = e.route()
		// While much excess is left, the first round lists no extra cells. That makes it a greedy matching, which is
		// 2 times faster on tied costs.
		extra := min(extraCells*round, mostExtra)
		if round == 0 && c.short < int64(e.rows)/8 {
			extra = extraCells
		}
		if balanced || !e.widen(c, level, extra) {
			return c, balanced
		}
	}
}

// A line gets extraCells more than it needs for each round that has gone by, up to mostExtra.
const extraCells, mostExtra = 3, 24

// widen lists cells up to a level that cross a cut, and reports whether there are any.
// Rows often agree on the cheapest columns, so each column takes only its share of the new cells.
func (e *engine) widen(c cut, level float64, extra int64) bool {
	if e.complete {
		return false
	}
	share := func(line int32) int32 { return e.share(line, c.short, extra) }
	quota, enough := e.quota, int64(0)
	for column := range e.columns {
		quota[column] = 0
		if !c.holds(e.rows + column) {
			quota[column] = share(e.rows + column)
			enough += int64(quota[column])
		}
	}
	e.pricer.Start(min(level, e.limit), func(column int32) float64 {
		if quota[column] == 0 {
			return -infinity
		} else if e.potential != nil {
			return e.ifOpen(column, e.potential[e.rows+column])
		}
		return e.ifOpen(column, 0)
	})
	enough = min(enough, (2+extra)*(c.short+int64(e.rows)/16))
	for row := range e.rows {
		if !c.holds(row) {
			continue
		}
		bound := level
		if e.potential != nil {
			bound = 2*e.tie - e.potential[row]
		}
		picked, _ := e.pick(row, int(share(row)), bound)
		for _, cell := range picked {
			quota[cell.column]--
		}
		if int64(len(e.pending)) >= enough {
			break
		}
	}
	return e.list()
}

// share is how many cells a line gets in a round: what it can take, and some extra. Even a full line can
// exchange its pairs for others. Without a maximum the share grows with the line's listed cells.
func (e *engine) share(line int32, short, extra int64) int32 {
	lines, listed := int64(e.p.Lines(e.side(line))), int64(len(e.cellsOf(line)))
	owed := max(e.excess[line], -e.excess[line])
	takes := owed + min(int64(max(e.loadArc(line).residual, e.maximum(line)-1)), 1+2*short/lines+listed)
	return int32(max(1, min(takes, short)+extra))
}

// blocking turns a cut into a set of lines that need more pairs than their neighbours can give, which violates
// Hoffman's condition for a circulation (1960). With the sink beyond
// the cut, the rows within it are such a set. With the source within it, the columns beyond it are.
// One of the two holds, since the arc from the sink to the source is never full.
func (e *engine) blocking(c cut) *problem.Blocking {
	// If both hubs are on one side of the cut, it is minimums that cannot be met, so lines without one are left out.
	counts := func(line int32) bool {
		return c.holds(e.source) != c.holds(e.sink) || e.minimum(line) > 0 || e.loadArc(line).has(frozen)
	}
	rows, columns := &problem.Blocking{Side: problem.RowSide}, &problem.Blocking{Side: problem.ColumnSide}
	for line := range e.source {
		switch {
		case e.class[line] == closed || !counts(line):
		case line < e.rows && c.holds(line):
			rows.Members = append(rows.Members, line)
		case line >= e.rows && !c.holds(line):
			columns.Members = append(columns.Members, line-e.rows)
		}
	}
	if c.holds(e.sink) || c.holds(e.source) && len(columns.Members) < len(rows.Members) {
		return columns
	}
	return rows
}

// smallestBlocking returns the smaller blocking set of two minimum cuts: that nearest the excesses, and that nearest
// the deficits. People read it, to mend a roster that is infeasible.
func (e *engine) smallestBlocking(c cut) *problem.Blocking {
	first := e.blocking(c)
	if c.way == forward {
		c.search = &e.behind
	} else {
		c.search = &e.ahead
	}
	for widened := true; widened; widened = e.widen(c, e.limit, extraCells) {
		for e.start(); c.expanded < len(c.reached); {
			e.expand(c.search)
		}
	}
	if second := e.blocking(c); len(second.Members) < len(first.Members) {
		return second
	}
	return first
}

// mostPairs adds as many pairs as the face allows, and keeps the count from falling.
// Unless a side is then full, it returns the set which shows that there are no more.
func (e *engine) mostPairs() (shortfall *problem.Blocking) {
	var capacity [2]int64
	for line := range e.source {
		if more := e.loadArc(line); !more.has(frozen) {
			capacity[e.side(line)] += int64(more.residual)
		}
	}
	fewer := e.reverse(e.countArc())
	e.setResidual(fewer, 0)
	e.transfer(e.sink, e.source, min(capacity[0], capacity[1], tooManyPairs))
	c, full := e.fill(e.limit)
	if full {
		return nil
	}
	shortfall = e.blocking(c)
	e.transfer(e.source, e.sink, c.short)
	return shortfall
}
