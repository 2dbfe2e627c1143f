package warmstart

import (
	"assignq/internal/problem"
	"assignq/internal/solver/kernel"
	"assignq/internal/solver/work"
)

const (
	// A bid's margin is the row's second best value less its best. From wideMargin × ε on, the price falls by the
	// margin alone, without the extra ε. The pair is then tight, and survives every later phase until it is outbid.
	wideMargin = 4
	// No bid lowers a price by more than maxMargin × ε. That keeps a big-M second best out of the prices.
	maxMargin = 1024
)

func (a *Auction) queueBidders() {
	m := a.m
	m.DealSpares()
	a.bidders = m.AppendUnassigned(a.bidders[:0], problem.RowSide)
	if m.Square() {
		return
	}
	a.dummyQueue = a.dummyQueue[:0]
	for column, row := range m.RowOf {
		if row != m.SpareRow() {
			a.dummyQueue.Push(-m.ColumnPrices[column], int32(column))
		}
	}
}

// bid continues a phase until at most left bidders remain, or it has used the given number of bids or of shortlist
// refreshes.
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

// bidOnShortRows is bidOnShortlists for a sparse matrix whose rows are their own shortlists. The rows of a large
// matrix are far apart in memory, so it prefetches each a few bids ahead, which nearly halves the time.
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

// take gives a row the column that it bids for, and lowers its price. It returns the row that is displaced, or none.
func (a *Auction) take(row, column int32, margin float64) int32 {
	m := a.m
	m.ColumnPrices[column] -= a.priceDrop(margin)
	row, m.RowOf[column] = m.RowOf[column], row
	if row == m.SpareRow() {
		return a.bidForDummyRow(column)
	}
	return row
}

// priceDrop is how much a bid with the given margin lowers its column's price.
func (a *Auction) priceDrop(margin float64) float64 {
	switch {
	case margin < wideMargin*a.epsilon:
		return margin + a.epsilon
	case margin < maxMargin*a.epsilon:
		return margin
	default:
		return maxMargin * a.epsilon
	}
}

// bidForDummyRow has the dummy row, which has just lost a column, bid for another. Its costs are 0, so its best is
// the one of highest price. It returns the row that held that, or none.
func (a *Auction) bidForDummyRow(lost int32) int32 {
	m := a.m
	a.dummyQueue.Push(-m.ColumnPrices[lost], lost)
	best := a.highestQueued()
	a.dummyQueue.Pop()
	m.ColumnPrices[best] -= a.priceDrop(m.ColumnPrices[best] - m.ColumnPrices[a.highestQueued()])
	former := m.RowOf[best]
	m.RowOf[best] = m.SpareRow()
	return former
}

// highestQueued returns the queued column of highest price. Bids do not update the queue, so it reinserts stale
// entries until the top one is current.
func (a *Auction) highestQueued() int32 {
	for prices := a.m.ColumnPrices; a.dummyQueue[0].Key < -prices[a.dummyQueue[0].Line]; {
		column := a.dummyQueue.Pop().Line
		a.dummyQueue.Push(-prices[column], column)
		a.m.Meter.Spend(64)
	}
	return a.dummyQueue[0].Line
}
