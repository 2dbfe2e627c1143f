package warmstart

import (
	"math"

	"assignq/internal/solver/bottleneck"
)

// A phase stalls when its bids are too small for the way that prices have to go. The first phase answers with a
// larger ε. A sparse matrix has a second remedy, in any phase: the global update.

// mostBids for each row end a later phase, and the auction with it.
const mostBids = 256

// denseStallBids for each row make a stall on a dense matrix.
const denseStallBids = 20

// finishFirstPhase grows ε until the phase ends, and reports whether it did.
func (a *Auction) finishFirstPhase(circle *bottleneck.Circle) bool {
	const (
		// stallRefreshes for each row make a stall too.
		stallRefreshes = 2
		// After earlyStalls ε grows lateGrowth times faster, for costs that span hundreds of powers of two.
		// mostStalls give up on a phase that no ε ends.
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
		a.epsilon *= scaling
		if stalls >= earlyStalls {
			a.epsilon *= lateGrowth
		}
	}
	return false
}

// finishPhase holds a later phase, and reports whether it ended within mostBids.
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

// finishSparsePhase judges a phase after every few bids a row. It has stalled if over a third of the bidders are
// still there.
func (a *Auction) finishSparsePhase(first bool) bool {
	const (
		judgedBids = 2
		// One row in crowdShare makes a crowd, whose first stalls only grow ε. That is cheaper than an update.
		crowdShare, crowdPatience = 16, 2
		// Up to fewBidders often find their way alone, unless updates have been needed. More need a steep update.
		fewBidders, patience = 200, 6
		// An update that lowers prices by standInLeap times ε shows that a stand-in, and not ε, was the cause.
		standInLeap = 1 << 14
	)
	rows, stalls := a.m.Rows, 0
	for range mostBids {
		before, left := len(a.bidders), stragglers
		if a.update.transposed {
			left = 0 // Where prices travel far, a straggler would spoil those of all the other rows.
		}
		a.bid(left, judgedBids*rows, mostBids*rows)
		if len(a.bidders) <= left {
			return true
		}
		if 3*len(a.bidders) <= before {
			continue
		}
		stalls++
		crowd, few, leap := first && len(a.bidders) > rows/crowdShare, len(a.bidders) <= fewBidders, 0.0
		if waits := crowd && stalls <= crowdPatience || few && stalls <= patience && !a.update.transposed; !waits {
			leap = a.updatePrices(first || !few)
		}
		if leap == infinity {
			return false
		}
		if crowd && leap < standInLeap*a.epsilon {
			a.epsilon *= scaling
		}
	}
	return first // Every bidder has a path, so paths can finish.
}

// updatePrices makes a global update, and returns the most that a price fell.
func (a *Auction) updatePrices(steep bool) float64 {
	if !a.update.transposed && a.m.ShortRows() != nil && a.m.Rows >= renumberedRows {
		a.copy = renumber(a.m)
		a.m = &a.copy.Matrix
		a.queueBidders()
	}
	leap := a.update.lowerPrices(a.m, a.bidders, a.epsilon, steep)
	a.epsilon = max(a.epsilon, powerOfTwoUnder(2*leastEpsilon(a.m)))
	return leap
}
