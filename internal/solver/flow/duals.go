package flow

import (
	"math"

	"assignq/internal/problem"
)

// duals turns potentials into prices. A line's price is positive only at its minimum, and negative only
// at its maximum: what rounding leaves otherwise is dropped.
func (e *engine) duals(c *canceller) *problem.Duals {
	potential := c.potential
	source, count := potential[e.source], e.countArc()
	perPair := potential[e.sink] - source
	if !e.p.Partial && (count.room > 0 || perPair > -count.cost-16*(c.slack(source)+c.slack(potential[e.sink]))) {
		perPair = -count.cost
	}
	prices := make([]float64, e.source)
	for line := range e.source {
		price := source - potential[line]
		if line >= e.rows {
			price = potential[line] - (source + perPair)
		}
		if load, least, most := e.leeway(line); price > 0 && load == least && most > 0 || price < 0 && load == most && most > 0 {
			prices[line] = e.sign * price / e.unit
		}
	}
	return &problem.Duals{Rows: prices[:e.rows:e.rows], Columns: prices[e.rows:], PerPair: e.sign*perPair/e.unit + 0}
}

// keepTies narrows the face to the rosters whose total is least. Totals that differ only by rounding tie.
func (e *engine) keepTies(c *canceller, duals *problem.Duals) {
	// This is a little more than the checker lets tie, so that the proof holds for all that it does.
	const tieShare = 0x1.4p-40
	largest, whole := 0.0, true
	note := func(numbers ...float64) {
		for _, x := range numbers {
			largest, whole = max(largest, math.Abs(x)), whole && x == math.Trunc(x)
		}
	}
	note(duals.PerPair)
	note(duals.Rows...)
	note(duals.Columns...)
	for _, a := range e.liveCells {
		if a.made() {
			note(a.cost / e.unit)
		}
	}
	e.potential = c.potential
	if e.tight == nil {
		e.tight = func(tail int32, a *arc) bool {
			return math.Abs(a.cost+(e.potential[tail]-e.potential[a.head])) <= e.tie
		}
	}
	if !whole || largest >= exactWhole {
		e.tie = tieShare * largest * e.unit
	}
	for node := range e.nodes() {
		arcs := e.arcsOf(node)
		for k := range arcs {
			if a := &arcs[k]; node < a.head && !e.tight(node, a) {
				e.flag(a, frozen, true)
			}
		}
	}
}
