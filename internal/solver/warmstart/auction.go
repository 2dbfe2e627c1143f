package warmstart

import (
	"math"
	"slices"

	"assignq/internal/solver/bottleneck"
	"assignq/internal/solver/relative"
	"assignq/internal/solver/step"
	"assignq/internal/solver/work"
)

// Auction estimates prices by the auction algorithm with ε-scaling (Bertsekas, 1979 and 1988). Each unassigned
// row takes its best column, and lowers that column's price until it is worse, by ε, than the row's second
// best (bids.go). A phase ends when every row is assigned, within ε of its best. The next has a smaller ε.
//
// It departs from the source in three ways. The first ε is the typical gap between a row's best values, and
// grows only while the first phase stalls, so a stand-in such as 1e18 does not set the scale. A phase keeps
// the pairs that are still within its ε. And it stops short of optimality, which is left to paths.
//
// For n rows, m cells and a cost range C the bound is O(nm log nC). In practice a phase takes 2 to 10 bids
// a row, and the auction is 3 to 10 times as fast as paths alone, dense or sparse.
//
// The zero value is ready, and one that runs again reuses its memory.
type Auction struct {
	m       *relative.Matrix
	epsilon float64
	bidders []int32
	// spareQueue holds the columns that the spare row does not, highest price first.
	spareQueue work.Heap
	update     globalUpdate
	// fetched only keeps the compiler from dropping the reads of fetch.
	fetched float64
}

const (
	// scaling makes one ε from another. They are powers of two, so whole costs stay exact.
	scaling = 4
	// staleEpsilons is how far a bid may trust a shortlist beyond its bound. Prices in a neighbourhood tend to
	// fall together, which passes the bound yet leaves the list right.
	staleEpsilons = 16
	// stragglers is how many rows are best left to paths. They may need a stand-in or the far end of a chain,
	// which bids would take long to reach.
	stragglers = 16
)

// Run improves any prices, and leaves only pairs that are zeros under the new ones. It needs the shortlists.
// circle holds the matrix's pairs. It returns false if it gave up, as it does if there is no assignment.
func (a *Auction) Run(m *relative.Matrix, circle *bottleneck.Circle) bool {
	a.open(m)
	if !a.finishFirstPhase(circle) {
		return false
	}
	sample := sampleCosts(m)
	for !a.isFineEnough(sample) {
		a.epsilon /= scaling
		a.openPhase()
		if len(a.bidders) <= stragglers || !a.finishPhase() {
			break
		}
	}
	if sample.whole {
		floorPrices(m.ColumnPrices)
	}
	m.DropLoosePairs(m.NegligibleSlack(), 0)
	circle.Trace(step.Prices, none, none, 0)
	return true
}

// open starts the first phase. The more rows are assigned already, the nearer the prices are taken to be.
func (a *Auction) open(m *relative.Matrix) {
	a.m, a.update.transposed = m, false
	gap := min(typicalGap(m), sampleCosts(m).widestGap)
	a.epsilon = powerOfTwoUnder(gap * min(1, 8*float64(m.Unassigned+1)/float64(m.Rows)))
	a.queueBidders()
}

func (a *Auction) openPhase() {
	a.m.DropLoosePairs(a.epsilon, staleEpsilons*a.epsilon)
	a.queueBidders()
}

// outrunsShortlists makes a few bids, and reports whether many rows had to be read again for them.
func (a *Auction) outrunsShortlists(m *relative.Matrix) bool {
	a.open(m)
	a.bid(denseStallBids*m.Rows, m.Rows/8)
	return m.Refreshes() >= m.Rows/8
}

// isFineEnough reports whether paths would now finish sooner than further phases.
func (a *Auction) isFineEnough(sample costSample) bool {
	m, rows := a.m, float64(a.m.Rows)
	// Errors add up along a path, so a larger matrix needs a finer ε.
	gap := min(typicalGap(m), sample.widestGap)
	switch {
	case !(a.epsilon > max(gap/max(32, rows/32), a.leastEpsilon())):
		return true
	case sample.whole:
		return a.epsilon <= 4/math.Sqrt(rows) // Flooring the prices will mend the rest.
	default:
		// Where masses of cells tie, gaps shrink with ε, and no ε would part them.
		return gap < 64*a.epsilon && 2*staleEpsilons*a.epsilon <= m.NegligibleSlack()
	}
}

// leastEpsilon is the finest that rounding would not lose.
func (a *Auction) leastEpsilon() float64 {
	prices := a.m.ColumnPrices
	return 0x1p-48 * max(-slices.Min(prices), slices.Max(prices))
}

const (
	// A dense phase has stalled after this many bids, or the first after this many refreshes, for each row.
	denseStallBids, denseStallRefreshes = 20, 2
	// A sparse phase has stalled if this many bids for each row leave over a third of the bidders.
	sparseStallBids = 2
	// mostBids for each row end a later phase, and the auction with it.
	mostBids = 256
	// After earlyStalls ε grows lateGrowth times faster, for costs that span hundreds of powers of two.
	// mostStalls give up on a first phase that no ε ends.
	earlyStalls, lateGrowth, mostStalls = 8, 64, 40
)

// finishFirstPhase grows ε until the phase ends, and reports whether it did.
func (a *Auction) finishFirstPhase(circle *bottleneck.Circle) bool {
	if a.m.Sparse() {
		return a.finishSparsePhase(true)
	}
	for stalls := range mostStalls {
		a.bid(denseStallBids*a.m.Rows, denseStallRefreshes*a.m.Rows)
		if len(a.bidders) <= stragglers {
			return true
		}
		if stalls == earlyStalls {
			if !circle.AssignableUpTo(math.MaxFloat64) {
				return false
			}
			a.openPhase()
		}
		a.grow(stalls)
	}
	return false
}

func (a *Auction) grow(stalls int) {
	a.epsilon *= scaling
	if stalls >= earlyStalls {
		a.epsilon *= lateGrowth
	}
}

// finishPhase holds a later phase, and reports whether it ended within mostBids.
func (a *Auction) finishPhase() bool {
	if a.m.Sparse() {
		return a.finishSparsePhase(false)
	}
	for range mostBids / denseStallBids {
		a.bid(denseStallBids*a.m.Rows, mostBids*a.m.Rows)
		if len(a.bidders) <= stragglers {
			return true
		}
	}
	return false
}

// finishSparsePhase answers a stall with a global update. In the first phase, a stall of many rows also
// grows ε. It may leave no stragglers: along a band, that would spoil the prices of all the other rows.
func (a *Auction) finishSparsePhase(first bool) bool {
	// An update costs several bids a row, so the first few stalls of a crowd and most of a handful go without.
	// One that lowers prices by standInLeap times ε shows that a stand-in, and not ε, was the cause.
	const crowdShare, patience, standInLeap = 64, 3, 1 << 14
	m, stalls := a.m, 0
	for range mostBids {
		before := len(a.bidders)
		a.bid(sparseStallBids*m.Rows, mostBids*m.Rows)
		if len(a.bidders) == 0 {
			return true
		}
		if 3*len(a.bidders) <= before {
			continue
		}
		stalls++
		crowd, leap := first && len(a.bidders) > m.Rows/crowdShare, 0.0
		if waits := crowd && stalls < patience || len(a.bidders) <= stragglers && stalls%patience != 0; !waits {
			leap = a.update.lowerPrices(m, a.bidders, a.epsilon, first)
			a.epsilon = max(a.epsilon, powerOfTwoUnder(2*a.leastEpsilon()))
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

// powerOfTwoUnder returns the greatest power of two that is at most x, or 0 if x is.
func powerOfTwoUnder(x float64) float64 {
	fraction, exponent := math.Frexp(min(x, math.MaxFloat64))
	return math.Ldexp(math.Ceil(fraction)/2, exponent)
}

// floorPrices makes the prices of whole costs whole, so that paths and the checker round nothing.
// It cuts them at the fraction that fewest have, which parts the fewest ties.
func floorPrices(prices []float64) {
	const fractions = 16
	var counts [fractions]int
	for _, price := range prices {
		if fraction := price - math.Floor(price); fraction < 1 {
			counts[int(fraction*fractions)]++
		}
	}
	cut := float64(slices.Index(counts[:], slices.Min(counts[:]))) / fractions
	for column, price := range prices {
		prices[column] = math.Floor(price - cut)
	}
}
