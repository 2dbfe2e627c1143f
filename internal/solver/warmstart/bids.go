package warmstart

import "assignq/internal/problem"

const (
	// A column that leads by clearLead times ε is lowered by its lead alone. Its pair is then a zero, and stays
	// one in every later phase until it is outbid.
	clearLead = 8
	// longestLead, in ε, keeps a stand-in for a second best out of the prices.
	longestLead = 1024
	// From fetchFrom rows on, short rows no longer fit in a cache, and are fetched fetchedRows at a time.
	fetchFrom, fetchedRows = 1 << 14, 32
)

func (a *Auction) queueBidders() {
	m := a.m
	m.DealSpares()
	a.bidders = m.AppendUnassigned(a.bidders[:0], problem.RowSide)
	if m.Square() {
		return
	}
	a.spareQueue = a.spareQueue[:0]
	for column, row := range m.RowOf {
		if row != m.SpareRow() {
			a.spareQueue.Push(-m.ColumnPrices[column], int32(column))
		}
	}
}

// bid goes on with a phase until it ends, or has used the given bids or refreshes of shortlists.
func (a *Auction) bid(bids, refreshes int) {
	m := a.m
	refreshes += m.Refreshes()
	for len(a.bidders) > 0 && bids > 0 && m.Refreshes() < refreshes {
		bids -= len(a.bidders)
		outbid := a.bidders[:0]
		for k, row := range a.bidders {
			if k%fetchedRows == 0 && m.Rows >= fetchFrom {
				a.fetch(a.bidders[k:min(k+fetchedRows, len(a.bidders))])
			}
			if former := a.bidFor(row); former != none {
				m.ColumnOf[former] = none
				outbid = append(outbid, former)
			}
		}
		a.bidders, m.Unassigned = outbid, len(outbid)
	}
}

// fetch reads what some bidders will need, so that their cache misses overlap.
func (a *Auction) fetch(rows []int32) {
	short, sum := a.m.ShortRows(), 0.0
	if short == nil {
		return
	}
	for _, row := range rows {
		if first, last := short.RowStart[row], short.RowStart[row+1]-1; first <= last {
			sum += short.Cells[first] + short.Cells[first+(last-first)/2] + short.Cells[last] + float64(short.ColumnIndex[first]^short.ColumnIndex[last])
		}
	}
	a.fetched = sum
}

// bidFor makes one row's bid, and returns the row that is left without a column, or none.
func (a *Auction) bidFor(row int32) int32 {
	m := a.m
	column, best, second := m.Cheapest(row, staleEpsilons*a.epsilon)
	if column == none {
		return row
	}
	m.ColumnPrices[column] -= a.bidSize(second - best)
	former := m.RowOf[column]
	m.Link(row, column)
	if former == m.SpareRow() {
		return a.bidForSpareRow(column)
	}
	return former
}

// bidSize is what a bid takes off the price of a column that leads the next by the given amount.
func (a *Auction) bidSize(lead float64) float64 {
	switch {
	case lead < clearLead*a.epsilon:
		return lead + a.epsilon
	case lead < longestLead*a.epsilon:
		return lead
	default:
		return longestLead * a.epsilon
	}
}

// bidForSpareRow has the spare row, which has just lost a column, bid for another. It returns the row that
// held that, or none.
func (a *Auction) bidForSpareRow(lost int32) int32 {
	m := a.m
	a.spareQueue.Push(-m.ColumnPrices[lost], lost)
	best := a.dearestQueued()
	a.spareQueue.Pop()
	m.ColumnPrices[best] -= a.bidSize(m.ColumnPrices[best] - m.ColumnPrices[a.dearestQueued()])
	former := m.RowOf[best]
	m.RowOf[best] = m.SpareRow()
	return former
}

// dearestQueued brings the column of highest price to the top. Prices fall without the queue being told.
func (a *Auction) dearestQueued() int32 {
	for prices := a.m.ColumnPrices; a.spareQueue[0].Key < -prices[a.spareQueue[0].Line]; {
		column := a.spareQueue.Pop().Line
		a.spareQueue.Push(-prices[column], column)
		a.m.Meter.Spend(64)
	}
	return a.spareQueue[0].Line
}
