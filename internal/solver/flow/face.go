package flow

// face is the set of rosters that are best for the aims met so far. By complementary slackness, they all have the
// same flow on each arc whose reduced cost for one of those aims is not 0. The network's arcs of that kind are marked
// frozen. These fields say the same of the unlisted cells, without listing them: see admits.
type face struct {
	// limit is the greatest cost of a cell in the face.
	limit float64
	// Two lines are of one class if they have had the same price in every count minimised so far (fewest.go). Only then
	// is an unlisted cell between them tight. A line that can take no further pair has the class closed.
	class   []int32
	classes int32
	// countPrice is each node's potential for the count being minimised, and 0 between counts.
	countPrice []int32
	// potential is nil until the total is least. Then only cells of reduced cost up to tie remain.
	potential []float64
	tie       float64
	// tight is that test for the network's arcs.
	tight func(tail int32, a *arc) bool
}

const closed = -1

// admits reports whether a cell that is not listed may be used.
func (e *engine) admits(row, column int32, cost float64) bool {
	column += e.rows
	return cost <= e.limit && e.class[row] == e.class[column] && e.countPrice[row] == e.countPrice[column] &&
		(e.potential == nil || cost+e.potential[row]-e.potential[column] <= e.tie)
}

// ifOpen is a column's price for the pricer: the one given, unless the column is closed.
func (e *engine) ifOpen(column int32, price float64) float64 {
	if e.class[e.rows+column] == closed {
		return -infinity
	}
	return price
}

// startPricingByCost has the pricer rank every open column's cells by cost alone.
func (e *engine) startPricingByCost() {
	e.pricer.Start(e.limit, func(column int32) float64 { return e.ifOpen(column, 0) })
}

// pick adds a row's cheapest unlisted cells to the pending ones, and returns them. See pricing.Pricer's Cheapest.
func (e *engine) pick(row int32, want int, bound float64) (picked []cell, floor float64) {
	if e.class[row] == closed {
		return nil, infinity
	}
	for _, a := range e.cellsOf(row) {
		e.pricer.Skip(a.head - e.rows)
	}
	count, floor := e.pricer.Cheapest(row, want, bound)
	for column, cost := range e.pricer.Picked {
		e.pending = append(e.pending, cell{cost: cost, row: row, column: column})
	}
	return e.pending[len(e.pending)-count:], floor
}

// closeFullLines takes out of the face each line whose frozen pairs are all that it can take.
func (e *engine) closeFullLines() {
	for line := range e.source {
		if _, _, most := e.loadRange(line); most > 0 {
			continue
		}
		e.class[line] = closed
		arcs := e.arcsOf(line)
		for k := range arcs {
			e.flag(&arcs[k], frozen, true)
		}
	}
}

// forbidAbove takes the cells over a level, none of which is a pair, out of the face.
func (e *engine) forbidAbove(level float64) {
	e.limit = level
	for _, a := range e.liveCells {
		e.flag(a, frozen, a.cost > level)
	}
}
