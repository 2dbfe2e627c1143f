package solver

import (
	"math"
	"slices"
)

// The auction of Bertsekas (1979) estimates prices: each unassigned row takes its best column, and
// lowers that column's price until it is worse, by one step, than the row's second best. Rounds with
// ever smaller steps leave prices so near the true ones that the exact search has little to do.
//
// The first step is the typical gap between a row's best values, and grows only while the first
// round stalls. So no step depends on the range of the costs, which a stand-in such as 1e18 distorts.
const (
	// stepFactor makes one step from another. Steps are powers of two, so whole costs stay exact.
	stepFactor = 4
	// The first round has stalled after this many bids, or list refreshes, for each row.
	patientBids, patientRefreshes = 20, 2
	// maxGrowths gives up on a first round that no step ends, as when there is no assignment.
	maxGrowths = 16
	// stragglers is how many bidders a stalled round may leave. A sparse matrix may leave none:
	// along a band, that would spoil the prices of all the other rows.
	stragglers = 16
	// maxBids for each row ends a later round, and the auction with it.
	maxBids = 256
	// maxLead, in steps, keeps a stand-in for a second best out of the prices.
	maxLead = 1024
	// staleSteps is how far a bid may trust a list beyond its bound. Prices in a neighbourhood tend
	// to fall together, which passes the bound yet leaves the list right.
	staleSteps = 16
	// finestStep, as a share of the largest price, keeps steps from being lost to rounding.
	finestStep = 0x1p-48
)

// auctionState is what an auction holds beyond prices and pairs.
type auctionState struct {
	bidders []int32
	// spareQueue holds the columns that the spare row does not, dearest first.
	spareQueue nodeHeap
}

// openAuction starts the first round, and returns its step.
func (e *engine) openAuction() float64 {
	e.openRound()
	_, exponent := math.Frexp(e.typicalGap())
	return math.Ldexp(0.5, exponent)
}

func (e *engine) openRound() {
	e.clearPairs()
	for row := range resize(&e.bidders, e.rows) {
		e.bidders[row] = int32(row)
	}
	e.openSpareBids()
}

// auction finishes the first round and holds the others. It returns false if the first has no end.
func (e *engine) auction(step float64) bool {
	for growths := 0; !e.bid(step, patientBids*e.rows, patientRefreshes*e.rows) && !e.onlyStragglers(); growths++ {
		// Bids on a sparse matrix soon cost more than finding out whether they can ever end.
		if growths == maxGrowths || growths == 1 && e.sparse() && !e.reopenIfAssignable() {
			return false
		}
		step *= stepFactor
	}
	negligible, widestGap := e.negligibleSlack()/(2*staleSteps), e.ordinaryGap()
	// Errors add up along a path, so a larger matrix needs a finer last step.
	fineness := float64(max(32, e.rows/32))
	for step > max(min(e.typicalGap(), widestGap)/fineness, -finestStep*slices.Min(e.price), finestStep*slices.Max(e.price)) {
		if step <= negligible {
			// Finer rounds may have shed the stand-ins that made so much negligible.
			if negligible = e.negligibleSlack() / (2 * staleSteps); step <= negligible {
				break
			}
		}
		step /= stepFactor
		if e.openRound(); !e.finishRound(step) {
			break
		}
	}
	return true
}

// finishRound holds a later round, and reports whether it ended within maxBids.
func (e *engine) finishRound(step float64) bool {
	for range maxBids / patientBids {
		if e.bid(step, patientBids*e.rows, maxBids*e.rows) || e.onlyStragglers() {
			return true
		}
	}
	return false
}

// onlyStragglers reports whether a stalled round has so few bidders that they are best left to
// paths. They may need a stand-in or the far end of a chain, which bids would take long to reach.
func (e *engine) onlyStragglers() bool { return !e.sparse() && len(e.bidders) <= stragglers }

func (e *engine) reopenIfAssignable() bool {
	defer e.openRound()
	return e.assignableAtSamePrices()
}

// assignableAtSamePrices is assignable, but keeps the columns' prices.
func (e *engine) assignableAtSamePrices() bool {
	prices := slices.Clone(e.price)
	assignable := e.assignable()
	copy(e.price, prices)
	e.level = 0
	return assignable
}

// bid goes on with a round, and reports whether it ended within the given bids and refreshes.
func (e *engine) bid(step float64, bids, refreshes int) bool {
	refreshes += e.candidates.refreshes
	for len(e.bidders) > 0 {
		if bids -= len(e.bidders); bids < 0 || e.candidates.refreshes >= refreshes {
			return false
		}
		outbid := e.bidders[:0]
		for _, row := range e.bidders {
			if former := e.bidFor(row, step); former != none {
				e.mate[RowSide][former] = none
				outbid = append(outbid, former)
			}
		}
		e.bidders, e.unassigned = outbid, len(outbid)
	}
	return true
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
