package flow

import (
	"math"

	"assignq/internal/solver/work"
)

// Where rows far outnumber columns, most bids would only bring the columns' prices to about their level.
// An auction among a sample of the rows, for as large a share of the seats, does that for a fraction of the work.

const (
	// rowsPerColumn is the size of a sample, and leastStride how many times as many rows make one pay.
	rowsPerColumn, leastStride = 12, 4
	// sampleBids is the bids for each pair after which a sample is given up. Its loads may be impossible.
	sampleBids = 64
)

// startAuction returns the auction among all rows, at the best prices that are cheap to find.
func startAuction(e *engine, s scale) *auction {
	stride := e.rows / max(e.columns, 1) / rowsPerColumn
	if stride < leastStride {
		return newAuction(e, s, 1, nil)
	}
	sample := newAuction(e, s, stride, nil)
	sample.bidsLeft = sampleBids * sample.units
	s.fine = max(s.fine, s.usual/scaling/scaling)
	sample.run(s)
	if sample.bidsLeft < 0 {
		return newAuction(e, s, 1, nil)
	}
	s.usual = min(scaling*sample.epsilon, s.usual)
	return newAuction(e, s, 1, sample)
}

// newAuction opens one among every stride-th row, at the prices of an earlier one if there is any.
func newAuction(e *engine, s scale, stride int32, earlier *auction) *auction {
	a := &auction{
		engine: e, bidders: make([]bidder, e.rows), markets: make([]market, e.columns),
		epsilon: s.usual, reach: scaling * s.usual, bidsLeft: math.MaxInt,
	}
	var pairs, allPairs, offers int
	for row := range e.rows {
		load, least, most := e.leeway(row)
		allPairs += int(load)
		if row%stride == 0 {
			a.bidders[row] = bidder{quota: least, least: least, most: most, floor: -infinity}
			pairs, offers = pairs+int(load), offers+shortlist+int(load)+1
		}
	}
	a.units = pairs + int(e.rows/stride)
	a.openHubs(int64(pairs), s, earlier)

	// Each list starts with room for a little more than the roster in hand needs.
	seats := 2*allPairs/int(stride) + int(e.columns)
	var entries []entry
	work.Resize(&entries, offers+seats)
	columns := make([]int32, offers/shortlist+pairs)
	for row := int32(0); row < e.rows; row += stride {
		load, _, most := e.leeway(row)
		b, room := &a.bidders[row], min(load+1, most)
		b.held, b.offers = carve(&columns, room), carve(&entries, shortlist+room)
		a.rowHub.units -= int64(b.least)
	}
	for column := range e.columns {
		load, least, most := e.leeway(e.rows + column)
		m := &a.markets[column]
		m.least, m.most = least/stride, most/stride+min(most%stride, 1)
		m.seats = carve(&entries, min(2*load/stride+1, m.most))
		a.openSeats(column, earlier)
	}
	e.scout.survey(e.limit, func(column int32) float64 { return -a.price(column) })
	return a
}

// openSeats gives a column the vacant seats that its minimum asks for, or all if its price is over the hub's.
func (a *auction) openSeats(column int32, earlier *auction) {
	m := &a.markets[column]
	seats, price := m.least, a.columnHub.price
	if earlier != nil {
		price = earlier.price(column)
	}
	if price > a.columnHub.price {
		seats = m.most
	}
	for range seats {
		m.seats = append(m.seats, entry{key: price, line: vacant})
	}
	a.columnHub.units += int64(seats)
	a.noteSeats(column)
}

// carve takes an empty list with some room from the front of a block.
func carve[T entry | int32](block *[]T, room int32) []T {
	list := (*block)[:0:room]
	*block = (*block)[room:]
	return list
}
