package points

// Auction: give every row a column whose offer is within a few ε of its best, over all pairs.
//
// A cell's offer to its row is cost − price(column), and less is better. This is Bertsekas's auction (1988), with
// prices that fall. A free row takes the column of its best offer v₁, displacing any holder, and lowers that price by
//
//	(v₂ − v₁) + ε, where v₂ is its second-best offer.
//
// A row bids from a shortlist, and searches the tree only when that has gone stale. Unlike the source, it lets a list
// fall a few ε behind first. Prices mostly fall together, which leaves the list as good as it was, and a search costs
// a hundred bids (2 to 3 times faster on 20,000 points).
//
// A round is one phase of ε-scaling. It makes O(n²) bids at worst if the last had an ε a few times larger, and some
// ten a row in practice.

import "math"

const (
	// staleEpsilons is how many ε a shortlist's best offer may be over the bound on the unlisted ones.
	staleEpsilons = 5
	// slackEpsilons is the most multiples of ε by which a pair may miss its row's best offer after a round:
	// those of a stale list, that of the bid, and one for levelling the spare columns.
	slackEpsilons = staleEpsilons + 2
)

// auction holds prices, which only ever fall, and the pairs made at them.
type auction struct {
	*instance
	market pricer
	// prices is the market's, by column.
	prices  []float64
	lists   []shortlist
	epsilon float64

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

// round places every row at an ε, unless that takes more than so many bids.
func (a *auction) round(epsilon float64, bids int) (finished bool) {
	a.epsilon = epsilon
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

// release frees the rows whose pairs may be too far from their best for the present ε.
func (a *auction) release() {
	for row, column := range a.columnOf {
		list := &a.lists[row]
		_, best, _ := list.bestTwo(a.prices)
		if column != none && a.offer(row) > min(best+a.epsilon, list.rest+float64(staleEpsilons*a.epsilon)) {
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
	if best > list.rest+float64(staleEpsilons*a.epsilon) {
		a.meter.Spend(a.effort(1))
		list.draw(a.market, row)
		at, best, second = list.bestTwo(a.prices)
	}
	margin := min(second, list.rest) - best
	if margin < 0 || math.IsInf(margin, 1) {
		margin = 0
	}
	a.columnOf[row], a.costOf[row] = list.columns[at], list.costs[at]
	a.take(list.columns[at], row, margin)
}

// take gives a column to a row, or sets it aside as a spare, and lowers its price by margin + ε.
func (a *auction) take(column, holder int32, margin float64) {
	a.market.Lower(column, a.prices[column]-max(margin+a.epsilon, float64(0x1p-51*math.Abs(a.prices[column]))))
	switch ousted := a.rowOf[column]; ousted {
	case none:
	case spare:
		a.spares.lose(column, a.prices[column])
	default:
		a.oust(ousted)
	}
	a.rowOf[column] = holder
}
