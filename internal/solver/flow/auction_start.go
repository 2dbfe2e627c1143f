package flow

import (
	"math"
	"slices"

	"assignq/internal/solver/work"
)

// Where rows far outnumber columns, most bids would only bring the columns' prices to roughly their final values.
// An auction among a sample of the rows, for the same share of the seats, does that for a fraction of the work
// (2.5 to 6 times faster on 20,000 rows that largely agree about 50 columns).

const (
	// A sample has about rowsPerColumn rows for each column. It pays only if that is at most 1/leastStride of the rows.
	rowsPerColumn, leastStride = 12, 4
	// sampleBids is the bids for each pair after which a sample is given up. Its loads may be impossible.
	sampleBids = 64
	// ε-scaling stops once a phase unseats at most 1/sampleShare of a sample's pairs or, among all rows, at most
	// one pair for every fewShare lines of the smaller side.
	sampleShare, fewShare = 8, 64
)

// holdAuction returns the finished auction among all rows.
func holdAuction(e *engine, s scale) *auction {
	var sample *auction
	if stride := e.rows / max(e.columns, 1) / rowsPerColumn; stride >= leastStride {
		sample = newAuction(e, s, stride, nil)
		sample.bidsLeft = sampleBids * sample.units
		sample.run(s, sample.units/sampleShare)
		switch {
		case sample.bidsLeft < 0:
			sample = nil
		case sample.epsilon <= s.fine:
			// The sample needed the finest ε, so many rows tie. The ties fix the prices for any number of rows,
			// so start at that ε.
			s.usual = s.fine
		default:
			s.usual = min(scaling*sample.epsilon, s.usual)
		}
	}
	a := newAuction(e, s, 1, sample)
	a.run(s, int(min(e.rows, e.columns))/fewShare)
	return a
}

// newAuction opens an auction among every stride-th row, at the prices of an earlier one if there is any.
func newAuction(e *engine, s scale, stride int32, earlier *auction) *auction {
	a := &auction{
		engine: e, bidders: make([]bidder, e.rows), markets: make([]market, e.columns),
		epsilon: s.usual, maxIncrement: scaling * s.usual, bidsLeft: math.MaxInt,
	}
	var allPairs, needed int
	for row := range e.rows {
		load, least, most := e.loadRange(row)
		allPairs += int(load)
		if row%stride == 0 {
			a.bidders[row] = bidder{quota: least, least: least, most: most, floor: -infinity}
			needed += int(least)
		}
	}
	share := max(1/float64(stride), float64(needed)/float64(max(allPairs, 1)))
	pairs := max(needed, int(share*float64(allPairs)))
	a.units = pairs + int(e.rows/stride)
	a.openHubs(int64(pairs), s, earlier)
	a.rowHub.surplus -= int64(needed)

	places := 0.0
	for column := range e.columns {
		_, least, most := e.loadRange(e.rows + column)
		// Rounding each column's share up would leave a sample with too many seats, and so with prices too low.
		before := math.Ceil(places)
		places += share * float64(min(most, e.rows))
		most = max(int32(math.Ceil(places)-before), min(most, 1))
		a.markets[column] = market{least: int32(share * float64(least)), most: most}
		a.openSeats(column, earlier)
	}
	e.pricer.Start(e.limit, func(column int32) float64 { return -a.price(column) })
	return a
}

// openSeats gives a column as many vacant seats as its minimum. If an earlier auction left its price over the hub's,
// it was full, so it gets its maximum.
func (a *auction) openSeats(column int32, earlier *auction) {
	m := &a.markets[column]
	seats, price := m.least, a.columnHub.price
	if earlier != nil {
		price = earlier.price(column)
	}
	if price > a.columnHub.price {
		seats = m.most
	}
	m.seats = slices.Repeat(work.Heap{{Key: price, Line: vacant}}, int(seats))
	a.columnHub.surplus += int64(seats)
	a.noteSeats(column)
}
