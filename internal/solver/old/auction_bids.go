package old

// bid goes on with a round, and reports whether it ended within the given bids and refreshes.
func (e *engine) bid(step float64, bids, refreshes int) bool {
	refreshes += e.candidates.refreshes
	for len(e.bidders) > 0 {
		if bids -= len(e.bidders); bids < 0 || e.candidates.refreshes >= refreshes {
			return false
		}
		outbid := e.bidders[:0]
		for k, row := range e.bidders {
			if k%fetchedRows == 0 && e.rows >= fetchFrom {
				e.fetch(e.bidders[k:min(k+fetchedRows, len(e.bidders))])
			}
			if former := e.bidFor(row, step); former != none {
				e.mate[RowSide][former] = none
				outbid = append(outbid, former)
			}
		}
		e.bidders, e.unassigned = outbid, len(outbid)
	}
	return true
}

// From fetchFrom rows on, short rows no longer fit in a cache, and are fetched fetchedRows at a time.
const fetchFrom, fetchedRows = 1 << 15, 32

// fetch reads what some bidders will need, so that their cache misses overlap.
func (e *engine) fetch(rows []int32) {
	if !e.rowsAreLists() {
		return
	}
	sum := 0.0
	for _, row := range rows {
		from, to := e.start[row], e.start[row+1]
		sum += e.costs[from] + e.costs[to-1] + float64(e.index[from]+e.index[to-1])
	}
	e.fetched = sum
}

// bidFor makes one row's bid, and returns the row that is left without a column, or none.
func (e *engine) bidFor(row int32, step float64) int32 {
	column, best, second := e.cheapest(row, staleSteps*step)
	if column == none {
		return row
	}
	e.price[column] -= bidSize(second-best, step)
	former := e.mate[ColumnSide][column]
	if e.pair(row, column); former == e.spareRow() {
		return e.bidSpare(column, step)
	}
	return former
}

// bidSize is what a bid takes off the price of a column that leads the next by the given amount.
func bidSize(lead, step float64) float64 {
	if !(lead < maxLead*step) {
		lead = maxLead * step
	}
	return lead + step
}
