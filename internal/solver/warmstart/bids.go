package warmstart

import (
	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

const (
	// A column that leads by clearLead times ε is lowered by its lead alone. Its pair is then a zero, and stays
	// one in every later phase until it is outbid.
	clearLead = 4
	// longestLead, in ε, keeps a stand-in for a second best out of the prices.
	longestLead = 1024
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

// bid goes on with a phase until only so many bidders are left, or it has used the given bids or refreshes of
// shortlists.
func (a *Auction) bid(left, bids, refreshes int) {
	m := a.m
	refreshes += m.Refreshes()
	for len(a.bidders) > left && bids > 0 && m.Refreshes() < refreshes {
		bids -= len(a.bidders)
		if short := m.ShortRows(); short != nil {
			a.bidOnShortRows(short)
		} else {
			a.bidOnShortlists()
		}
	}
	// Bids keep only RowOf, since each write to ColumnOf would miss the cache.
	work.Fill(m.ColumnOf, none)
	for column, row := range m.RowOf {
		if row != none && row != m.SpareRow() {
			m.ColumnOf[row] = int32(column)
		}
	}
	m.Unassigned = len(a.bidders)
}

// bidOnShortlists has each bidder bid once. Those who are outbid become the bidders.
func (a *Auction) bidOnShortlists() {
	outbid := a.bidders[:0]
	for _, row := range a.bidders {
		if column, best, second := a.m.Cheapest(row, staleEpsilons*a.epsilon); column != none {
			row = a.take(row, column, second-best)
		}
		if row != none {
			outbid = append(outbid, row)
		}
	}
	a.bidders = outbid
}

// bidOnShortRows is the same where the rows are their own lists. Those of a large matrix are far apart in memory,
// so it asks for each a few bids ahead, which nearly halves the time.
func (a *Auction) bidOnShortRows(short *problem.Matrix) {
	const ahead = 8
	bidders, prices := a.bidders, a.m.ColumnPrices
	starts, columns, costs := short.RowStart, short.ColumnIndex, short.Cells
	outbid := bidders[:0]
	for k, row := range bidders {
		if k+ahead < len(bidders) {
			from, to := starts[bidders[k+ahead]], starts[bidders[k+ahead]+1]
			kernel.Prefetch(columns[from:to], costs[from:to])
		}
		from, to := starts[row], starts[row+1]
		if place, best, second := kernel.BestTwo(columns[from:to], costs[from:to], prices); place != none {
			row = a.take(row, columns[int(from)+place], second-best)
		}
		if row != none {
			outbid = append(outbid, row)
		}
	}
	a.bidders = outbid
	a.m.Meter.Spend(80 * len(bidders))
}

// take gives a row the column that leads its next best by so much. It returns the row that is left without one,
// or none.
func (a *Auction) take(row, column int32, lead float64) int32 {
	m := a.m
	m.ColumnPrices[column] -= a.bidSize(lead)
	row, m.RowOf[column] = m.RowOf[column], row
	if row == m.SpareRow() {
		return a.bidForSpareRow(column)
	}
	return row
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
