package points

// Auction: give every row a column whose offer is within a few steps of its best, over all pairs.
//
// This is Bertsekas's auction (1988). A free row takes its best column, and cuts the price by its lead over the
// next best, plus a step. A row bids from a shortlist, and searches the tree only when that has gone stale.
// Unlike the source, it lets a list fall some steps behind first. Prices mostly sink together, which leaves
// the list as good as it was, and a search costs a hundred bids (2 to 3 times faster on 20,000 points).
//
// A round makes O(n²) bids at worst if the last had a step a few times larger, and some ten a row in practice.

import "math"

const (
	// staleSteps is how far a shortlist's best offer may fall behind what the rest might offer.
	staleSteps = 5
	// slackSteps is the most steps by which a pair may miss its row's best offer after a round:
	// those of a stale list, that of the bid, and one for levelling the spare columns.
	slackSteps = staleSteps + 2
)

// auction holds prices, which only ever fall, and the pairs made at them.
type auction struct {
	*instance
	market pricer
	// prices is the market's, by column.
	prices []float64
	lists  []shortlist
	step   float64

	matching
	// costOf is the cost of each row's pair.
	costOf []float64
	spares spares
}

func newAuction(in *instance, prices []float64) *auction {
	market := in.pricer(columnSide, in.sign, func(column int) float64 { return prices[column] })
	return &auction{
		instance: in, market: market, prices: market.Prices(), lists: newShortlists(market),
		matching: *newMatching(in, unmatched(in)), costOf: make([]float64, in.rows), spares: newSpares(in, prices),
	}
}

// round places every row at a step, unless that takes more than so many bids.
func (a *auction) round(step float64, bids int) (finished bool) {
	a.step = step
	a.release()
	for ; len(a.free) > 0 || a.spares.lacking > 0; bids-- {
		a.meter.Spend(listed)
		switch {
		case bids == 0:
			return false
		case a.spares.lacking > 0:
			a.setAside()
		default:
			a.bid(a.nextFree())
		}
	}
	a.levelSpares()
	return true
}

// release frees the rows whose pairs may be too far from their best for the present step.
func (a *auction) release() {
	for row, column := range a.columnOf {
		list := &a.lists[row]
		_, best, _ := list.bestTwo(a.prices)
		if column != none && a.offer(row) > min(best+a.step, list.rest+float64(staleSteps*a.step)) {
			a.rowOf[column] = none
			a.oust(int32(row))
		}
	}
	a.meter.Spend(a.rows * listed)
}

// offer is that of a row's own pair.
func (a *auction) offer(row int) float64 { return a.costOf[row] - a.prices[a.columnOf[row]] }

func (a *auction) bid(row int32) {
	list := &a.lists[row]
	at, best, second := list.bestTwo(a.prices)
	if best > list.rest+float64(staleSteps*a.step) {
		a.meter.Spend(a.effort(1))
		list.draw(a.market, row)
		at, best, second = list.bestTwo(a.prices)
	}
	lead := min(second, list.rest) - best
	if lead < 0 || math.IsInf(lead, 1) {
		lead = 0
	}
	a.columnOf[row], a.costOf[row] = list.columns[at], list.costs[at]
	a.take(list.columns[at], row, lead)
}

// take gives a column to a row, or sets it aside as a spare, and cuts its price.
func (a *auction) take(column, holder int32, lead float64) {
	a.market.Lower(column, a.prices[column]-max(lead+a.step, float64(0x1p-51*math.Abs(a.prices[column]))))
	switch ousted := a.rowOf[column]; ousted {
	case none:
	case spare:
		a.spares.lose(column, a.prices[column])
	default:
		a.oust(ousted)
	}
	a.rowOf[column] = holder
}
