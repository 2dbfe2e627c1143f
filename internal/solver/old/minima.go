package old

import "slices"

// findMinima makes each row's price its least cost. On a square matrix it does the same for
// columns, after subtracting the rows' minima if relative.
func (e *engine) findMinima(relative bool) {
	if e.square() {
		for k := range e.lanes {
			fill(resize(&e.lanes[k].least, e.columns), infinity)
		}
	}
	if relative {
		e.pass(func(e *engine, l *lane, from, to int) { e.minimaOfRows(l, from, to, true) })
	} else {
		e.pass(func(e *engine, l *lane, from, to int) { e.minimaOfRows(l, from, to, false) })
	}
	if !e.square() {
		clear(e.price)
		return
	}
	copy(e.price, e.lanes[0].least)
	for _, l := range e.lanes[1:] {
		foldLeast(e.price, l.least, 0)
	}
}

func (e *engine) minimaOfRows(l *lane, from, to int, relative bool) {
	for i := from; i < to; i++ {
		columns, costs := e.row(i, l)
		if e.square() && !relative && !e.sparse() {
			e.rowPrice[i] = foldLeast(l.least, costs, 0)
			continue
		}
		e.rowPrice[i] = leastOf(costs)
		if !e.square() {
			continue
		}
		less := 0.0
		if relative {
			less = e.rowPrice[i]
		}
		if !e.sparse() {
			foldLeast(l.least, costs, less)
			continue
		}
		for k, j := range columns {
			if x := costs[k] - less; x < l.least[j] {
				l.least[j] = x
			}
		}
	}
}

// coverRowMinima tries to save a pass. If every column that must be assigned holds some row's
// minimum, as where ties abound, the rows' minima are all the zeros of the relative matrix; and if
// they are equal, they are the basic covering too. It reports whether it found so, and has then done
// the work of both findMinima and coverByPrices.
func (e *engine) coverRowMinima(mustBeEqual bool) (uncovered int64, done bool) {
	// With fewer ties in a row than this, some column of a large matrix is likely to be missed.
	const enoughTies = 16
	if e.sparse() || len(e.costs) < cellsPerLane {
		return 0, false
	}
	clear(e.price)
	e.pricingRows, e.levels.ceiling = true, -infinity
	defer func() { e.pricingRows = false }()
	if e.uncoveredPerRow() < enoughTies && (e.square() || mustBeEqual) {
		return 0, false
	}
	least := e.rowPrice[scatter(0, e.rows)]
	for k := range e.triedRows() {
		if mustBeEqual && e.rowPrice[scatter(k, e.rows)] != least {
			return 0, false
		}
	}
	uncovered = e.coverByPrices()
	if mustBeEqual {
		if slices.ContainsFunc(e.rowPrice, func(x float64) bool { return x != least }) {
			return 0, false
		}
		fill(e.price, least)
	}
	return uncovered, !e.square() || e.covering.reachedColumns() == e.columns
}
