package old

import "slices"

// On a wide matrix the proof needs every unused column at the highest price. Searches that start
// from zero prices keep that true by themselves; estimated prices do not. So once prices are
// estimated, an imaginary spare row, all of whose costs are 0, holds the columns that go unused.
// It moves between columns as any row does, and at the end it hands them back.
// A square matrix has no spare row.

// spareRow is the spare row's number.
func (e *engine) spareRow() int32 { return int32(e.rows) }

// dealSpares gives the spare row its columns, the dearest, and makes their price the ceiling of all.
// Rows may lose their pairs.
func (e *engine) dealSpares() {
	if e.square() {
		return
	}
	e.dropSpares()
	prices := resize(&e.paths.openPrice, e.columns)
	copy(prices, e.price)
	splitAt(prices, e.rows, func(price *float64) float64 { return *price })
	e.spend(8 * e.columns)
	ceiling, wanted := prices[e.rows], e.columns-e.rows
	// Columns above the ceiling go first, and of those at it, the unused.
	for turn := range 3 {
		for j, price := range e.price {
			row := e.mate[ColumnSide][j]
			if wanted == 0 || row == e.spareRow() || price < ceiling || price == ceiling && (turn == 0 || turn == 1 && row != none) {
				continue
			}
			if row != none {
				e.unpair(row)
			}
			e.mate[ColumnSide][j], e.price[j] = e.spareRow(), ceiling
			wanted--
		}
		e.spend(e.columns)
	}
}

func (e *engine) dropSpares() {
	for j, row := range e.mate[ColumnSide] {
		if row == e.spareRow() {
			e.mate[ColumnSide][j] = none
		}
	}
}

// returnSpares ends the spare row's part, with the price of its columns moved to 0.
func (e *engine) returnSpares() {
	if e.square() {
		return
	}
	ceiling := slices.Max(e.price)
	for j, row := range e.mate[ColumnSide] {
		if e.price[j] -= ceiling; row == e.spareRow() {
			e.mate[ColumnSide][j], e.price[j] = none, 0
		}
	}
}

// openSpareBids queues the columns that the spare row does not hold, dearest first.
func (e *engine) openSpareBids() {
	if e.square() {
		return
	}
	e.dealSpares()
	e.spareQueue.reset(e.columns)
	for j, row := range e.mate[ColumnSide] {
		if row == none {
			e.spareQueue.lower(int32(j), -e.price[j])
		}
	}
}

// bidSpare has the spare row, which has just lost a column, bid for another. It returns the row
// that held that, or none.
func (e *engine) bidSpare(lost int32, step float64) int32 {
	queue := &e.spareQueue
	queue.lower(lost, -e.price[lost])
	// Prices fall without the queue being told, so the column on top may be out of place.
	refreshTop := func() {
		for len(queue.items) > 0 && queue.least() < -e.price[queue.items[0].node] {
			j, _ := queue.pop()
			queue.lower(j, -e.price[j])
			e.spend(64)
		}
	}
	refreshTop()
	column, _ := queue.pop()
	refreshTop()
	e.price[column] -= bidSize(e.price[column]+queue.least(), step)
	former := e.mate[ColumnSide][column]
	e.mate[ColumnSide][column] = e.spareRow()
	return former
}

// settleSpares settles, in a search that has reached one of the spare row's columns, all of them.
// It returns the offset by which that row reaches other columns.
func (e *engine) settleSpares(entry int32, reached float64) float64 {
	s := &e.paths
	s.spareEntry = entry
	for j, row := range e.mate[ColumnSide] {
		if row == e.spareRow() && int32(j) != entry {
			s.settled = append(s.settled, settledColumn{reached, e.price[j], int32(j)})
		}
	}
	e.spend(4 * e.columns)
	return reached + e.price[entry]
}
