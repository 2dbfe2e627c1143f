package flow

import "assignq/internal/problem"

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
