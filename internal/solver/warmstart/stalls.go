package warmstart

import (
	"math"

	"assignq/internal/solver/bottleneck"
)

// A phase stalls when prices must fall much further than bids of about ε can take them: a price war. The first
// phase responds with a larger ε. A sparse matrix has a second remedy, in any phase: the global update.

// A later phase is abandoned after mostBids bids a row, and the auction ends there.
const mostBids = 256

// A phase on a dense matrix has stalled after denseStallBids bids a row.
const denseStallBids = 20

// finishFirstPhase grows ε until the phase ends, and reports whether it did.
func (a *Auction) finishFirstPhase(circle *bottleneck.Circle) bool {
	const (
		// It has also stalled after stallRefreshes shortlist refreshes a row.
		stallRefreshes = 2
		// After earlyStalls, ε grows by a further factor of lateGrowth, for costs that span hundreds of powers of
		// two. After mostStalls the auction gives up.
		earlyStalls, lateGrowth, mostStalls = 8, 64, 40
	)
	if a.m.Sparse() {
		return a.finishSparsePhase(true)
	}
	for stalls := range mostStalls {
		a.bid(0, denseStallBids*a.m.Rows, stallRefreshes*a.m.Rows)
		if len(a.bidders) <= stragglers {
			return true
		}
		if stalls == earlyStalls {
			if !circle.AssignableUpTo(math.MaxFloat64) {
				return false
			}
			a.openPhase()
		}
		a.epsilon *= scalingFactor
		if stalls >= earlyStalls {
			a.epsilon *= lateGrowth
		}
	}
	return false
}

// finishPhase runs a later phase, and reports whether it ended within mostBids bids a row.
func (a *Auction) finishPhase() bool {
	if a.m.Sparse() {
		return a.finishSparsePhase(false)
	}
	for range mostBids / denseStallBids {
		a.bid(0, denseStallBids*a.m.Rows, mostBids*a.m.Rows)
		if len(a.bidders) <= stragglers {
			return true
		}
	}
	return false
}

// finishSparsePhase runs a phase in rounds of bidsPerRound bids a row. A round has stalled if over a third of its
// bidders remain. It reports whether the auction may go on.
func (a *Auction) finishSparsePhase(first bool) bool {
	const (
		bidsPerRound = 2
		// If the first phase has over rows / manyShare bidders, its first manyStalls stalls only grow ε, which is
		// cheaper than a global update.
		manyShare, manyStalls = 16, 2
		// Up to fewBidders bidders often finish without an update, so they get fewStalls stalls first, unless one
		// has been needed before. An update has fullEpsilon if there are more, or in the first phase.
		fewBidders, fewStalls = 200, 6
		// An update that lowers a price by bigMDrop × ε shows that a big-M cost caused the stall, and not a small ε.
		bigMDrop = 1 << 14
	)
	rows, stalls := a.m.Rows, 0
	for range mostBids {
		before, left := len(a.bidders), stragglers
		if a.update.transposed {
			left = 0 // Updates were needed, so one straggler's path could change every price.
		}
		a.bid(left, bidsPerRound*rows, mostBids*rows)
		if len(a.bidders) <= left {
			return true
		}
		if 3*len(a.bidders) <= before {
			continue
		}
		stalls++
		many, few, drop := first && len(a.bidders) > rows/manyShare, len(a.bidders) <= fewBidders, 0.0
		if waits := many && stalls <= manyStalls || few && stalls <= fewStalls && !a.update.transposed; !waits {
			drop = a.updatePrices(first || !few)
		}
		if drop == infinity {
			return false
		}
		if many && drop < bigMDrop*a.epsilon {
			a.epsilon *= scalingFactor
		}
	}
	return first // Every bidder has a path, so paths can finish.
}

// updatePrices makes a global update, and returns the most that a price fell.
func (a *Auction) updatePrices(fullEpsilon bool) float64 {
	if !a.update.transposed && a.m.ShortRows() != nil && a.m.Rows >= renumberedRows {
		a.copy = renumber(a.m)
		a.m = &a.copy.Matrix
		a.queueBidders()
	}
	drop := a.update.lowerPrices(a.m, a.bidders, a.epsilon, fullEpsilon)
	a.epsilon = max(a.epsilon, powerOfTwoUnder(2*leastEpsilon(a.m)))
	return drop
}
