package flow

// face is the rosters that are best for the aims met so far. Listed cells and lines are kept in it by
// being frozen. This says which of the other cells it may still use.
type face struct {
	limit float64
	// A cell joins two lines of one class. A line that can take no further pair has the class closed.
	class   []int32
	classes int32
	// tally is each node's price for the count being minimised, and 0 between counts.
	countPrice []int32
	// potential is nil until the total is least. Then only cells of reduced cost up to tie remain.
	potential []float64
	tie       float64
	tight     func(tail int32, a *arc) bool
}

const closed = -1

// admits reports whether a cell that is not listed may be used.
func (e *engine) admits(row, column int32, cost float64) bool {
	column += e.rows
	return cost <= e.limit && e.class[row] == e.class[column] && e.countPrice[row] == e.countPrice[column] &&
		(e.potential == nil || cost+e.potential[row]-e.potential[column] <= e.tie)
}

// ifOpen is a column's price for the scout: the one given, unless the column is closed.
func (e *engine) ifOpen(column int32, price float64) float64 {
	if e.class[e.rows+column] == closed {
		return -infinity
	}
	return price
}

// startPricingByCost starts a survey of every open column, without prices.
func (e *engine) startPricingByCost() {
	e.pricer.Start(e.limit, func(column int32) float64 { return e.ifOpen(column, 0) })
}

// pick adds a row's cheapest cells that are not listed to the pending ones. See pricer.Cheapest.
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

// closeFullLines takes out of the face each line whose frozen pairs leave it no room.
func (e *engine) closeFullLines() {
	for line := range e.source {
		if _, _, most := e.leeway(line); most > 0 {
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
