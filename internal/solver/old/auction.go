package old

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
	// After earlyStalls a step grows lateGrowth times faster, for costs that span hundreds of powers
	// of two. maxStalls gives up on a first round that no step ends.
	earlyStalls, lateGrowth, maxStalls = 8, 64, 40
	// A stall that ends in a fall of standInLeap steps was due to a stand-in, and not to the step.
	standInLeap = 1 << 14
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
	distances  distanceSearch
	tightening tightening
	// fetched only keeps the compiler from dropping the reads of fetch.
	fetched float64
}

// openAuction starts the first round, and returns its step.
func (e *engine) openAuction() float64 {
	e.openRound()
	e.distances.made = false
	return powerOfTwoUnder(min(e.typicalGap(), e.ordinaryGap()))
}

// powerOfTwoUnder returns the greatest power of two that is at most x, or 0 if x is.
func powerOfTwoUnder(x float64) float64 {
	fraction, exponent := math.Frexp(min(x, math.MaxFloat64))
	return math.Ldexp(math.Ceil(fraction)/2, exponent)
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
	step, ended := e.finishFirstRound(step)
	if !ended {
		return false
	}
	negligible, widestGap := e.negligibleSlack()/(2*staleSteps), e.ordinaryGap()
	// Errors add up along a path, so a larger matrix needs a finer last step.
	fineness := float64(max(32, e.rows/32))
	for gap, shrinking := e.typicalGap(), 0; step > max(min(gap, widestGap)/fineness, e.leastStep()); {
		if step <= negligible {
			// Finer rounds may have shed the stand-ins that made so much negligible.
			if negligible = e.negligibleSlack() / (2 * staleSteps); step <= negligible {
				break
			}
		}
		// Gaps that shrink with the steps may be nothing but ties.
		if shrinking >= 2 && e.tighten(e.negligibleSlack()/4) {
			break
		}
		step /= stepFactor
		if e.openRound(); !e.finishRound(step) {
			break
		}
		before := gap
		if gap, shrinking = e.typicalGap(), shrinking+1; gap > before/2 {
			shrinking = 0
		}
	}
	return true
}

// leastStep is the finest step that rounding would not lose.
func (e *engine) leastStep() float64 {
	return finestStep * max(-slices.Min(e.price), slices.Max(e.price))
}

// finishFirstRound grows the step until the round ends, and returns it.
func (e *engine) finishFirstRound(step float64) (_ float64, ended bool) {
	for stalls := range maxStalls {
		if e.bid(step, e.patience()*e.rows, patientRefreshes*e.rows) || e.onlyStragglers() {
			return step, true
		}
		if e.sparse() {
			leap := e.lowerByDistances(step)
			if leap == infinity {
				break
			}
			if step = max(step, powerOfTwoUnder(2*e.leastStep())); leap > standInLeap*step && stalls < earlyStalls {
				continue
			}
		} else if stalls == earlyStalls && !e.reopenIfAssignable() {
			break
		}
		if step *= stepFactor; stalls >= earlyStalls {
			step *= lateGrowth
		}
	}
	return step, false
}

// patience is how many bids for each row make a stall. A sparse auction has a remedy, so waits less.
func (e *engine) patience() int {
	if e.sparse() {
		return patientBids / 2
	}
	return patientBids
}

// finishRound holds a later round, and reports whether it ended within maxBids.
func (e *engine) finishRound(step float64) bool {
	for range maxBids / e.patience() {
		if e.bid(step, e.patience()*e.rows, maxBids*e.rows) || e.onlyStragglers() {
			return true
		}
		if e.sparse() && e.lowerByDistances(step) == infinity {
			break
		}
	}
	return false
}

// onlyStragglers reports whether a stalled round has so few bidders that they are best left to
// paths. They may need a stand-in or the far end of a chain, which bids would take long to reach.
func (e *engine) onlyStragglers() bool { return !e.sparse() && len(e.bidders) <= stragglers }

func (e *engine) reopenIfAssignable() bool {
	defer e.openRound()
	return e.assignableAtSamePrices(math.MaxFloat64)
}

// assignableAtSamePrices is assignableUpTo, but keeps the columns' prices.
func (e *engine) assignableAtSamePrices(level float64) bool {
	prices := slices.Clone(e.price)
	assignable := e.assignableUpTo(level)
	copy(e.price, prices)
	e.level = 0
	return assignable
}
